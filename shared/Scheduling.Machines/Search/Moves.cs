using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Random changes to a layout. Each is priced before it is made, and made only if its price is within an allowance; most stop at
/// the price of their work, before any queue is read.
/// </summary>
internal sealed partial class Moves(Mill mill, Survey survey, Layout layout, Prices prices, Rng rng)
{
    /// <summary>A queue up to this long is searched whole; in a longer one only a job's best predecessors are tried.</summary>
    private const int ShortQueue = 14;

    private readonly Mill _mill = mill;
    private readonly Survey _survey = survey;
    private readonly Layout _layout = layout;
    private readonly Prices _prices = prices;
    private readonly Rng _rng = rng;

    /// <summary>How often a part goes to a random place, or to the end, and not where its setups are least.</summary>
    public double Whim { get; set; }

    /// <summary>A machine to take parts from more often than from the others.</summary>
    public int Focus { get; set; }

    /// <summary>By machine: the ends that a split should bring together.</summary>
    public double[] Ends { get; set; } = layout.Load;

    /// <summary>The price of the last move that was made.</summary>
    public double Price { get; private set; }

    /// <summary>The job that the last move began with.</summary>
    public int Job { get; private set; }

    /// <summary>Makes two neighbouring stretches of a queue change places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Reorder(double allowance)
    {
        var (machine, place) = AnyPart();
        var count = _layout.Count[machine];
        if (count < 2) return false;
        int a = place;
        int b;
        int c;
        if (_rng.NextDouble() < Whim)
        {
            b = place + 1;
            c = _rng.Next(count + 1);
        }
        else if (count <= ShortQueue / 2)
        {
            b = _rng.Next(count + 1);
            c = _rng.Next(count + 1);
        }
        else
        {
            // The job gets a good predecessor, and so does the job that loses its own by that.
            b = AfterGoodPredecessor(machine, Job);
            c = b < count && _rng.Next(4) > 0 ? AfterGoodPredecessor(machine, _layout.At(machine, b))
                : _rng.Next(2) == 0 ? place + 1
                : _rng.Next(count + 1);

            // The three cuts give both their predecessors only if they lie in this order around the queue.
            if ((b < a ? 1 : 0) + (a < c ? 1 : 0) + (c < b ? 1 : 0) != 2) return false;
        }

        var first = Math.Min(a, Math.Min(b, c));
        var last = Math.Max(a, Math.Max(b, c));
        var middle = a + b + c - first - last;
        if (first == middle || middle == last) return false;
        var x = _layout.At(machine, first);
        var y = _layout.At(machine, middle);
        var z = _layout.At(machine, last);
        var delta = _mill.Setup(machine, _layout.At(machine, first - 1), y)
            + _mill.Setup(machine, _layout.At(machine, last - 1), x)
            + _mill.Setup(machine, _layout.At(machine, middle - 1), z)
            - _layout.SetupOf(machine, x) - _layout.SetupOf(machine, y) - _layout.SetupOf(machine, z);
        if (!Affords(PriceOf(machine, 0, delta), allowance)) return false;
        _layout.Exchange(machine, first, middle, last);
        return true;
    }

    /// <summary>Changes when a part gets its crew.</summary>
    public bool Nudge()
    {
        var (machine, _) = AnyPart();
        var reach = (_survey.SetupTime + _layout.PartOf(machine, Job).Setup) * Math.Exp((4 * _rng.NextDouble()) - 3);
        var isReset = _layout.PartOf(machine, Job).Bias != 0 && _rng.Next(2) == 0;
        _layout.SetBias(machine, Job, isReset ? 0 : _rng.Next(2) == 0 ? reach : -reach);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Affords(double price, double allowance) => (Price = price) <= allowance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PriceOf(int machine, double work, double setups) =>
        _prices.Of(machine, work + setups) + (_prices.Crew * setups);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Machine, int Place) AnyPart()
    {
        var machine = _rng.Next(5) == 0 ? Focus : _rng.Next(_mill.Machines);
        if (_layout.Count[machine] == 0) machine = _layout.Homes(_rng.Next(_mill.Jobs))[0];
        var place = _rng.Next(_layout.Count[machine]);
        Job = _layout.At(machine, place);
        return (machine, place);
    }

    /// <summary>Another machine for a job, mostly one of its best; its own when it has no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OtherMachine(int job, int own)
    {
        var ranked = _survey.Ranked[job];
        var draw = _rng.NextDouble();
        if (ranked.Length == 1 || _mill.IsLocked[job]) return own;
        var rank = (int)(draw * draw * draw * (ranked.Length - 1));
        return ranked[rank] == own ? ranked[rank + 1] : ranked[rank];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AfterGoodPredecessor(int machine, int job)
    {
        var jobs = _survey.Predecessors(machine, job);
        var draw = _rng.NextDouble();
        var before = jobs[(int)(draw * draw * jobs.Length)];
        if (before < 0) return 0;
        return _layout.Has(machine, before) ? _layout.Queue(machine).IndexOf(before) + 1 : _rng.Next(_layout.Count[machine] + 1);
    }

    /// <summary>
    /// Where a run of jobs from head to tail adds least to a machine's setups, not counting those within the run.
    /// </summary>
    /// <param name="leaving">
    /// The place of a part that will be gone by then, or beyond the queue. The place found allows for it.
    /// </param>
    private (int Place, double Delta) BestPlace(int machine, int head, int tail, int leaving = int.MaxValue)
    {
        var count = _layout.Count[machine] - (leaving == int.MaxValue ? 0 : 1);
        var best = count;
        var least = Delta(count);
        if (Whim > 0 && _rng.NextDouble() < Whim)
        {
            best = _rng.Next(3) == 0
                ? count
                : Math.Min(count, _rng.Next(2) == 0 && leaving < count ? leaving : _rng.Next(count + 1));
            return (best, Delta(best));
        }

        if (count <= ShortQueue)
        {
            for (var place = 0; place < count; place++) Consider(place);
            return (best, least);
        }

        if (leaving < count) Consider(leaving);
        Consider(_rng.Next(count));
        foreach (var before in _survey.Predecessors(machine, head))
        {
            if (before >= 0 && !_layout.Has(machine, before)) continue;
            var at = before < 0 ? -1 : _layout.Queue(machine).IndexOf(before);
            if (at != leaving) Consider(at < leaving ? at + 1 : at);
        }

        return (best, least);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Consider(int place)
        {
            var delta = Delta(place);
            if (delta < least)
            {
                best = place;
                least = delta;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Delta(int place)
        {
            var before = _layout.At(machine, place > leaving ? place : place - 1);
            var next = _layout.At(machine, place >= leaving ? place + 1 : place);
            var broken = place == leaving ? _mill.Setup(machine, before, next) : _layout.SetupOf(machine, next);
            return _mill.Setup(machine, before, head) + _mill.Setup(machine, tail, next) - broken;
        }
    }
}
