using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling;

/// <summary>
/// One thread's view of a stretch of a solve's time or work. Under a work limit nothing here
/// depends on the clock or on other threads, so a search that steers only by its budget is
/// repeatable.
/// </summary>
public sealed class Budget
{
    /// <summary>Work between looks at the clock: about 20 microseconds.</summary>
    private const double LookEvery = 0.02;

    private readonly SolveWatch _watch;
    private readonly Budget? _whole;
    private readonly Tally _tally;
    private readonly double _fromWork;
    private readonly double _toWork;
    private readonly double _fromSeconds;
    private readonly double _toSeconds;
    private volatile bool _isFinished;
    private Budget[] _rivals = [];

    /// <summary>
    /// A budget for a whole solve, starting now. It ends at whichever limit comes first.
    /// </summary>
    public Budget(
        double? seconds, double? work, Objective? objective = null, SolveControl? control = null)
    {
        _toSeconds = seconds is { } limit ? limit - TimeToCheck(limit) : double.PositiveInfinity;
        _toWork = work ?? double.PositiveInfinity;
        _watch = new SolveWatch(
            _toSeconds, objective ?? new Objective("objective"), control ?? new SolveControl());
        _tally = new Tally();
    }

    private Budget(Budget whole, Tally tally, double toWork, double toSeconds)
    {
        _watch = whole._watch;
        _whole = whole;
        _tally = tally;
        _fromWork = tally.Spent;
        _toWork = toWork;
        _fromSeconds = _watch.Elapsed;
        _toSeconds = toSeconds;
    }

    /// <summary>
    /// Whether effort is counted in work, so that the result must not depend on timing.
    /// </summary>
    public bool IsRepeatable => double.IsFinite(_toWork);

    /// <summary>Work spent by this thread since the solve began.</summary>
    public double Spent => _tally.Spent;

    /// <summary>Seconds since the solve began.</summary>
    public double Elapsed => _watch.Elapsed;

    /// <summary>
    /// What is left in units of work, taking a unit as a millisecond under a time limit.
    /// </summary>
    public double Left =>
        Math.Max(0, IsRepeatable ? _toWork - Spent : 1000 * (_toSeconds - Elapsed));

    /// <summary>
    /// How much of this stretch is used, from 0 to 1: the clock of a cooling schedule.
    /// </summary>
    public double Fraction
    {
        get
        {
            var (used, size) = IsRepeatable
                ? (Spent - _fromWork, _toWork - _fromWork)
                : (Elapsed - _fromSeconds, _toSeconds - _fromSeconds);
            return used < size ? used / size : 1;
        }
    }

    /// <summary>
    /// The solve is cancelled, cut short or out of time: return at once with whatever there is.
    /// Construction, which must finish however little work is allowed, asks this and not
    /// <see cref="IsOver"/>.
    /// </summary>
    public bool IsInterrupted => _watch.IsInterrupted;

    /// <summary>
    /// Nobody wants the result any more. Work that must finish even past the time limit asks only
    /// this.
    /// </summary>
    public bool IsCancelled => _watch.IsCancelled;

    /// <summary>This stretch is used up or finished, or the solve is interrupted.</summary>
    public bool IsOver => Spent >= _toWork || IsFinished || Elapsed >= _toSeconds || IsInterrupted;

    private bool IsFinished => _isFinished || _whole is { IsFinished: true };

    /// <summary>
    /// Counts work, in units of roughly a millisecond, and says whether to go on. Cheap enough for
    /// an inner loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(double work)
    {
        var spent = _tally.Spent + work;
        _tally.Spent = spent;
        return (spent < _tally.NextLook && spent < _toWork) || Look();
    }

    /// <summary>
    /// The next <paramref name="share"/> of what is left, for one phase on this thread.
    /// </summary>
    public Budget Part(double share) => Next(share * Left);

    /// <summary>
    /// The next <paramref name="work"/> units, or milliseconds under a time limit, on this thread.
    /// </summary>
    public Budget Next(double work) => IsRepeatable
        ? new Budget(this, _tally, Math.Min(_toWork, Spent + work), _toSeconds)
        : new Budget(this, _tally, _toWork, Math.Min(_toSeconds, Elapsed + (work / 1000)));

    /// <summary>
    /// What is left, less the time that the checker will need for the result. A work limit counts
    /// the search alone, so there nothing is kept back.
    /// </summary>
    /// <param name="mostShare">The largest share of what is left that may be kept back.</param>
    public Budget LeavingTimeToCheck(double milliseconds, double mostShare = 0.5)
    {
        if (IsRepeatable) return this;
        var left = Left;
        return Next(left - Math.Min(milliseconds, mostShare * left));
    }

    /// <summary>
    /// Runs workers side by side, each with all that is left of this stretch, and charges the
    /// busiest one's work. To stay repeatable they exchange nothing until they have returned, and a
    /// tie goes to the lowest index.
    /// </summary>
    public void InParallel(int workers, Action<int, Budget> work)
    {
        var budgets = new Budget[workers];
        for (var i = 0; i < workers; i++)
        {
            budgets[i] = new Budget(this, new Tally { Spent = Spent }, _toWork, _toSeconds);
        }

        // Under a work limit a worker may stop only those that it would beat in a tie.
        for (var i = 0; i < workers; i++)
        {
            budgets[i]._rivals = IsRepeatable ? budgets[i..] : budgets;
        }

        ExceptionDispatchInfo? failure = null;
        var threads = Enumerable.Range(1, workers - 1)
            .Select(i => new Thread(() => Run(i)) { IsBackground = true })
            .ToList();
        threads.ForEach(thread => thread.Start());
        Run(0);
        threads.ForEach(thread => thread.Join());
        failure?.Throw();

        // How far a worker got before another stopped it depends on timing, so under a work limit
        // it does not count.
        var finisher = IsRepeatable ? Array.FindIndex(budgets, budget => budget._isFinished) : -1;
        var counted = budgets.Take(finisher < 0 ? workers : finisher + 1);
        _tally.Spent = counted.Max(budget => budget.Spent);

        void Run(int index)
        {
            try
            {
                work(index, budgets[index]);
            }
            catch (Exception error)
            {
                var captured = ExceptionDispatchInfo.Capture(error);
                Interlocked.CompareExchange(ref failure, captured, null);
                foreach (var budget in budgets) budget._isFinished = true;
            }
        }
    }

    /// <summary>
    /// Ends this stretch because nothing better can be found. A worker's own budget ends its fellow
    /// workers' too.
    /// </summary>
    public void Finish()
    {
        _isFinished = true;
        foreach (var rival in _rivals) rival._isFinished = true;
    }

    /// <summary>
    /// Tells of a valid plan and its first objective. Until one is told of, a solve cannot be cut
    /// short.
    /// </summary>
    public void Found(double value) => _watch.Found(value);

    /// <summary>Tells of a proved bound on the first objective.</summary>
    public void Proved(double bound) => _watch.Proved(bound);

    /// <summary>
    /// The seconds of a time limit that are kept back for the checker: 4% of a short one, and
    /// little more than 1% of a long one.
    /// </summary>
    private static double TimeToCheck(double limit) =>
        Math.Min(0.04 * limit, 0.02 + (0.012 * limit));

    private bool Look()
    {
        var isOver = IsOver;
        _tally.NextLook = isOver ? 0 : Spent + LookEvery;
        return !isOver;
    }

    /// <summary>
    /// Padded to a cache line of its own, as each thread writes to its tally all the time.
    /// </summary>
    [StructLayout(LayoutKind.Explicit)]
    private sealed class Tally
    {
        [FieldOffset(64)]
        public double Spent;

        [FieldOffset(72)]
        public double NextLook;
    }
}
