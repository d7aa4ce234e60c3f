namespace Replan.Scheduling.Machines;

/// <summary>
/// The named rules of a machines plan. Parts that have begun are facts: only the others can break
/// a rule.
/// </summary>
internal sealed partial class MachinesChecker
{
    private const double Tolerance = Tolerances.Rule;

    private readonly Brief<MachinesProblem> _brief;
    private readonly Plan _plan;
    private readonly MachinesCommitments _commitments;
    private readonly MachinesLookup _lookup;
    private readonly MachinesCalendar _calendar;
    private readonly List<CheckedPart> _parts;
    private readonly List<CheckedPart> _planned;
    private readonly ILookup<string, CheckedPart> _partsOfJob;
    private readonly ILookup<string, Assignment> _plannedRowsOfJob;

    private MachinesChecker(Brief<MachinesProblem> brief, Plan plan)
    {
        _brief = brief;
        _plan = plan;
        _commitments = MachinesCommitments.Of(brief);
        _lookup = _commitments.Lookup;
        _calendar = MachinesCalendar.Of(brief);
        _parts =
        [
            .. from part in _lookup.WithSetups(plan.Assignments)
               let hasBegun = _commitments.BegunOf(part.Row.Task).Any(row => IsSame(row, part.Row))
               select new CheckedPart(part.Row, part.Setup, hasBegun),
        ];
        _planned = _parts.FindAll(part => !part.HasBegun);
        _partsOfJob = _parts.ToLookup(part => part.Row.Task);
        _plannedRowsOfJob = _planned.ToLookup(part => part.Row.Task, part => part.Row);
    }

    public static Verdict Check(Brief<MachinesProblem> brief, Plan plan)
    {
        var checker = new MachinesChecker(brief, plan);
        var tardiness = checker.TardinessByJob();
        return new Verdict(checker.Violations(), checker.Objectives(tardiness), Split(tardiness));
    }

    /// <summary>Null where no job has a due date.</summary>
    private static CostBreakdown? Split(Dictionary<string, double> tardiness)
    {
        if (tardiness.Count == 0) return null;
        return new CostBreakdown(
            MachinesObjectives.WeightedTardiness,
            new Dictionary<string, double> { ["due-date"] = tardiness.Values.Sum() },
            tardiness.Where(job => job.Value > 0).ToDictionary());
    }

    private static bool IsSame(Assignment a, Assignment b) => a.Resource == b.Resource
        && Math.Abs(a.Start - b.Start) <= Tolerance
        && Math.Abs(a.End - b.End) <= Tolerance
        && Math.Abs((a.Share ?? 1) - (b.Share ?? 1)) <= Tolerance;

    private List<Violation> Violations() =>
    [
        .. _plan.Assignments.Where(row => !_lookup.Knows(row)).Select(KnownTaskAndResource),
        .. _brief.Problem.Jobs.SelectMany(RulesOfJob),
        .. _planned.SelectMany(RulesOfPart),
        .. OneAtATime(),
        .. SetupCrews(),
        .. _planned.Select(ResourceDown).OfType<Violation>(),
        .. BegunWork(),
        .. _commitments.Pins.SelectMany(Pin),
    ];

    /// <summary>The weighted tardiness of each job that has a due date, in id order.</summary>
    private Dictionary<string, double> TardinessByJob()
    {
        var tardiness = new Dictionary<string, double>();
        var jobs = _brief.Problem.Jobs.Where(job => job is { Due: not null, IsCancelled: false });
        foreach (var job in jobs.OrderBy(job => job.Id, IdOrder.Instance))
        {
            var lateness = _partsOfJob[job.Id].Max(part => part.Row.End - job.Due) ?? 0;
            tardiness[job.Id] = (job.Weight ?? 1) * Math.Max(0, lateness);
        }

        return tardiness;
    }

    private Dictionary<string, double> Objectives(Dictionary<string, double> tardiness) => new()
    {
        [MachinesObjectives.Makespan] = _parts.Select(part => part.Row.End).DefaultIfEmpty().Max(),
        [MachinesObjectives.WeightedTardiness] = tardiness.Values.Sum(),
        ["setupTime"] = _parts.Sum(part => part.Setup),
        ["parts"] = _parts.Count,
    };

    private Violation KnownTaskAndResource(Assignment unknown)
    {
        var place = unknown.Resource ?? "nothing";
        return _brief.Outline.Tasks.Contains(unknown.Task)
            ? new("known-resource", $"{unknown.Task} is on {place}, which is not a machine")
            : new("known-task", $"there is no task {unknown.Task}");
    }

    /// <summary>Of the begun parts, only each machine's last can be in the way.</summary>
    private IEnumerable<Violation> OneAtATime()
    {
        var lastBegun = _parts.Where(part => part.HasBegun)
            .GroupBy(part => part.Row.Resource, (_, queue) => queue.MaxBy(part => part.Row.End)!);
        var spans = lastBegun.Concat(_planned)
            .Select(part => (part.Row.Resource!, part.Row.Task, part.Row.BeginsAt, part.Row.End));
        return SharedRules.OneAtATime(_brief, "one-at-a-time", spans);
    }

    /// <summary>
    /// A crew is busy from the setup's start for as long as the setup takes, even if the part
    /// starts later.
    /// </summary>
    private IEnumerable<Violation> SetupCrews()
    {
        var waiting = new Queue<CheckedPart>(
            _parts.Where(part => part.CrewUntil > part.CrewFrom).OrderBy(part => part.CrewFrom));
        if (waiting.Count == 0) yield break;
        var from = waiting.Peek().CrewFrom;
        var until = waiting.Max(part => part.CrewUntil);
        var roster = CrewRoster.AtWork(_brief, from, until);
        var starts = waiting.Select(part => part.CrewFrom);
        var moments = starts.Union(roster.ChangesBetween(from, until)).Order();
        var running = new List<CheckedPart>();
        foreach (var time in moments.ToList())
        {
            while (waiting.Count > 0 && waiting.Peek().CrewFrom <= time)
            {
                running.Add(waiting.Dequeue());
            }

            running.RemoveAll(part => part.CrewUntil <= time);
            var crews = roster.At(time);
            if (running.Count <= crews || running.TrueForAll(part => part.HasBegun)) continue;
            var names = string.Join(", ", running.Select(part => part.Name));
            var need = $"setups need {running.Count} crews at {_brief.Describe(time)} ({names})";
            yield return new("setup-crews", $"{need}, with {crews} at work");
        }
    }

    private IEnumerable<Violation> BegunWork() =>
        from row in _commitments.Begun
        where !_partsOfJob[row.Task].Any(part => IsSame(part.Row, row))
        let span = $"from {_brief.Describe(row.Start)} to {_brief.Describe(row.End)}"
        select new Violation(
            "begun-work", $"{row.Task} has begun, so it must stay on {row.Resource} {span}");

    private IEnumerable<Violation> Pin(JobPin pin)
    {
        var rows = _plannedRowsOfJob[pin.Job].ToList();
        if (pin.Machine is { } machine && rows.Find(row => row.Resource != machine) is { } away)
        {
            yield return Broken(machine, $"is on {away.Resource}");
        }

        if (pin.Start is { } start
            && rows.MinBy(row => row.Start) is { } first
            && Math.Abs(first.Start - start) > Tolerance)
        {
            var actual = _brief.Describe(first.Start);
            yield return Broken(_brief.Describe(start), $"starts at {actual}");
        }

        foreach (var part in pin.Parts.Where(part => !rows.Exists(row => IsInPlace(row, part))))
        {
            var place = $"{part.Resource} at {_brief.Describe(part.Start)}";
            yield return Broken(place, "is not there");
        }

        static bool IsInPlace(Assignment row, Assignment pinned) =>
            row.Resource == pinned.Resource && Math.Abs(row.Start - pinned.Start) <= Tolerance;

        Violation Broken(string place, string fact) => Violation.Of(
            "pin", pin.Job, $"{pin.Job} is pinned to {place} (report {pin.Report}) but {fact}");
    }

    /// <param name="Setup">The length of the setup that it needs.</param>
    private sealed record CheckedPart(Assignment Row, double Setup, bool HasBegun)
    {
        public string Name => $"{Row.Task} on {Row.Resource}";

        public double Share => Row.Share ?? 1;

        public double CrewFrom => Row.BeginsAt + Tolerance;

        public double CrewUntil => Math.Min(Row.Start, Row.BeginsAt + Setup) - Tolerance;
    }
}
