namespace Replan.Scheduling.Machines;

/// <summary>
/// What a new plan is bound to: the parts that have begun, the work that is left, and the pins on
/// that work.
/// </summary>
internal sealed class MachinesCommitments
{
    private readonly Brief<MachinesProblem> _brief;
    private readonly ILookup<string, Assignment> _begun;
    private readonly Dictionary<string, JobPin> _pins;

    private MachinesCommitments(Brief<MachinesProblem> brief)
    {
        _brief = brief;
        Lookup = new MachinesLookup(brief.Problem);
        Limits = brief.Problem.HasClosedHours ? new ShiftLimits(brief, Lookup) : null;
        Begun = brief.Progress.Rows;
        _begun = Begun.ToLookup(row => row.Task);
        _pins = brief.Situation.Pins.Values.Select(OnWorkLeft).OfType<JobPin>()
            .ToDictionary(pin => pin.Job);
    }

    public MachinesLookup Lookup { get; }

    /// <summary>Null where nothing ever closes.</summary>
    public ShiftLimits? Limits { get; }

    public IReadOnlyList<Assignment> Begun { get; }

    /// <summary>In id order.</summary>
    public IEnumerable<JobPin> Pins => _pins.Values.OrderBy(pin => pin.Job, IdOrder.Instance);

    public static MachinesCommitments Of(Brief<MachinesProblem> brief) =>
        brief.Derive(static own => new MachinesCommitments(own));

    public IEnumerable<Assignment> BegunOf(string job) => _begun[job];

    public bool HasBegun(Assignment published) =>
        _begun.Contains(published.Task) && !Waiting(published.Task).Contains(published);

    public JobPin? PinOf(string job) => _pins.GetValueOrDefault(job);

    /// <summary>The share of a job that is still to be planned.</summary>
    public double ShareLeft(string job)
    {
        var left = 1 - _begun[job].Sum(row => row.Share ?? 1);
        return left > MachinesWork.NegligibleShare && !Lookup.Job(job).IsCancelled ? left : 0;
    }

    /// <summary>Why what is left of a job cannot be planned at all; null if it can.</summary>
    public string? WhyImpossible(string job)
    {
        if (!Lookup.HasMachineFor(job)) return "no machine can run it";
        var machines = _brief.Problem.Machines.Select(machine => machine.Id);
        if (Limits is null || Limits.CanMake(machines, job, ShareLeft(job))) return null;
        return Limits.Explain(job, ShareLeft(job));
    }

    /// <summary>Whether a machine can run a share of a job as one part.</summary>
    public bool CanTake(string machine, string job, double share) =>
        Lookup.Time(machine, job) is not null
        && (Limits is null || Limits.LargestShare(machine, job) >= share - Tolerances.Rounding);

    /// <summary>
    /// Whether a machine has had its one part of a job, so that the rest must go elsewhere.
    /// </summary>
    public bool IsDoneWith(string machine, string job)
    {
        var mayResume = _brief.Problem is { Splitting: false } or { Resuming: true };
        if (mayResume || !HasBegunOn(machine, job)) return false;
        if (PinOf(job) is { } pin && pin.Names(machine)) return false;
        var others = _brief.Problem.Machines.Select(other => other.Id)
            .Where(other => Lookup.Time(other, job) is not null && !HasBegunOn(other, job));
        return Limits?.CanMake(others, job, ShareLeft(job)) ?? others.Any();
    }

    /// <summary>
    /// A job's published parts, other than those that have begun or whose place a begun part has
    /// taken.
    /// </summary>
    public List<Assignment> Waiting(string job)
    {
        var rows = _brief.PublishedRows(job).Where(Lookup.Knows).OrderBy(row => row.Start).ToList();
        foreach (var begun in _begun[job])
        {
            var nearest = rows.MinBy(
                row => (row.Resource != begun.Resource, Math.Abs(row.Start - begun.Start)));
            if (nearest is not null) rows.Remove(nearest);
        }

        return rows;
    }

    private bool HasBegunOn(string machine, string job) =>
        _begun[job].Any(row => row.Resource == machine);

    /// <summary>
    /// A pinned start has been honoured once the job has begun, and lapses once its time has
    /// passed.
    /// </summary>
    private JobPin? OnWorkLeft(Pin pin)
    {
        var left = ShareLeft(pin.Task);
        if (left == 0) return null;
        var now = _brief.Now - Assignment.Tolerance;
        if (pin is not { Resource: null, Start: null })
        {
            var isStartSpent = _begun.Contains(pin.Task) || pin.Start < now;
            var start = isStartSpent ? null : pin.Start;
            return new JobPin(pin.Task, pin.Report, pin.Resource, start, []);
        }

        var parts = Waiting(pin.Task);
        var published = parts.Sum(row => row.Share ?? 1);
        var isWhole = Math.Abs(published - left) <= MachinesWork.NegligibleShare;
        var isAhead = parts.TrueForAll(row => row.BeginsAt >= now);
        return isWhole && isAhead ? new JobPin(pin.Task, pin.Report, null, null, parts) : null;
    }
}
