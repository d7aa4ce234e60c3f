using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>What a new plan is bound to: the parts that have begun, the work that is left, and the pins on that work.</summary>
internal sealed class Commitments
{
    private static readonly ConditionalWeakTable<Brief, Commitments> Known = [];

    private readonly MachinesProblem _problem;
    private readonly ILookup<string, Assignment> _begun;
    private readonly Dictionary<string, JobPin> _pins = [];

    private Commitments(Brief<MachinesProblem> brief)
    {
        _problem = brief.Problem;
        Lookup = new Lookup(brief.Problem);
        Begun = brief.Progress.Rows;
        _begun = Begun.ToLookup(row => row.Task);
        foreach (var pin in brief.Situation.Pins.Values)
        {
            if (OnWorkLeft(brief, pin) is { } standing) _pins[pin.Task] = standing;
        }
    }

    public Lookup Lookup { get; }

    public IReadOnlyList<Assignment> Begun { get; }

    /// <summary>In id order.</summary>
    public IEnumerable<JobPin> Pins => _pins.Values.OrderBy(pin => pin.Job, IdOrder.Instance);

    public static Commitments Of(Brief<MachinesProblem> brief) => Known.GetValue(brief, _ => new Commitments(brief));

    /// <summary>The crews that are not absent at a time.</summary>
    public static int CrewsAt(Brief<MachinesProblem> brief, double time)
    {
        var all = brief.Problem.CrewCount;
        var absent = brief.OutagesOf(MachinesProblem.CrewPool).Where(outage => outage.From <= time && time < outage.Until);
        return (int)Math.Max(0, all - absent.Sum(outage => outage.Units ?? all));
    }

    public IEnumerable<Assignment> BegunOf(string job) => _begun[job];

    public JobPin? PinOf(string job) => _pins.GetValueOrDefault(job);

    /// <summary>The share of a job that is still to be planned.</summary>
    public double Left(string job) =>
        1 - _begun[job].Sum(row => row.Share ?? 1) is var left and > MachinesWork.Crumb
            && !Lookup.Job(job).IsCancelled ? left : 0;

    /// <summary>Whether a machine has had its one part of a job, so that the rest must go elsewhere.</summary>
    public bool IsDoneWith(string machine, string job) =>
        _problem is { Splitting: true, Resuming: not true } && HasBegunOn(machine, job)
        && !(PinOf(job) is { } pin && (pin.Machine == machine || pin.Parts.Any(part => part.Resource == machine)))
        && _problem.Machines.Any(other => Lookup.Time(other.Id, job) is not null && !HasBegunOn(other.Id, job));

    /// <summary>A job's published parts, other than those that have begun or that a begun part has taken the place of.</summary>
    public IEnumerable<Assignment> Waiting(Brief brief, string job)
    {
        var rows = brief.PublishedRows(job).Where(Lookup.Knows).OrderBy(row => row.Start).ToList();
        foreach (var begun in _begun[job].Where(_ => rows.Count > 0))
        {
            rows.Remove(rows.MinBy(row => (row.Resource != begun.Resource, Math.Abs(row.Start - begun.Start)))!);
        }

        return rows;
    }

    private bool HasBegunOn(string machine, string job) => _begun[job].Any(row => row.Resource == machine);

    /// <summary>A pinned start has been honoured once the job has begun, and lapses once its time has passed.</summary>
    private JobPin? OnWorkLeft(Brief brief, Pin pin)
    {
        if (Left(pin.Task) == 0) return null;
        if (pin is not { Resource: null, Start: null })
        {
            var isSpent = _begun.Contains(pin.Task) || pin.Start < brief.Now - Assignment.Tolerance;
            return new(pin.Task, pin.Report, pin.Resource, isSpent ? null : pin.Start, []);
        }

        List<Assignment> parts = [.. Waiting(brief, pin.Task)];
        var isWhole = Math.Abs(parts.Sum(row => row.Share ?? 1) - Left(pin.Task)) <= MachinesWork.Crumb;
        var isAhead = parts.TrueForAll(row => row.BeginsAt >= brief.Now - Assignment.Tolerance);
        return isWhole && isAhead ? new(pin.Task, pin.Report, null, null, parts) : null;
    }
}

/// <summary>A pin as it bears on the parts of a job that have not begun.</summary>
/// <param name="Machine">Makes all of them.</param>
/// <param name="Start">Of the first of them.</param>
/// <param name="Parts">For a pin that gave neither: the published parts, each of which keeps its machine and start.</param>
internal sealed record JobPin(string Job, string Report, string? Machine, double? Start, IReadOnlyList<Assignment> Parts);
