namespace Replan.Scheduling.Generators;

/// <summary>
/// The named rules of an outage plan. Periods before now are history: they count in the objective,
/// but break no rule.
/// </summary>
internal sealed class GeneratorsChecker
{
    private readonly Brief<GeneratorsProblem> _brief;
    private readonly GeneratorsProblem _problem;
    private readonly Assignment[] _rows;
    private readonly PlanLoad _load;
    private readonly Dictionary<string, Assignment> _begun;

    public GeneratorsChecker(Brief<GeneratorsProblem> brief, IEnumerable<Assignment> rows)
    {
        _brief = brief;
        _problem = brief.Problem;

        // There is only one resource, so whatever a hand-made row calls it makes no difference.
        _rows = [.. rows.Select(row => row with { Resource = GeneratorsProblem.CrewName })];
        _load = new PlanLoad(brief, _rows);
        _begun = brief.Progress.Rows.ToDictionary(row => row.Task);
    }

    public static Verdict Check(Brief<GeneratorsProblem> brief, Plan plan)
    {
        var checker = new GeneratorsChecker(brief, plan.Assignments);
        var load = checker._load;
        var objectives = new Dictionary<string, double>
        {
            [GeneratorsProblem.SquaredReserve] = load.Reserve.Sum(reserve => reserve * reserve),
            ["leastReserve"] = load.Reserve.Min(),
            ["peakCrew"] = load.Crew.Max(),
        };
        return new([.. SharedRules.EachTaskOnce(brief, plan), .. checker.Violations()], objectives);
    }

    /// <summary>What these rows break, whether or not they are all of a plan.</summary>
    public IEnumerable<Violation> Violations() =>
    [
        .. _load.Outages.SelectMany(outage => OfOneRow(outage.Unit, outage.Row)),
        .. SharedRules.BegunWork(_brief, _rows, _begun.Values),
        .. SharedRules.Pins(_brief, _rows),
        .. Reserve(),
        .. Crew(),
        .. _problem.Exclusions.OrderBy(set => set.Id, IdOrder.Instance).SelectMany(Exclusion),
    ];

    /// <summary>An outage that has begun is a fact, so no window or horizon binds it.</summary>
    private IEnumerable<Violation> OfOneRow(Unit unit, Assignment row) =>
        _begun.TryGetValue(unit.Id, out var begun)
            ? [.. WholePeriods(row), .. Duration(row, begun.End - begun.Start)]
            : [.. WholePeriods(row), .. Duration(row, unit.Length),
                .. Window(unit, row), .. Horizon(unit, row)];

    private static IEnumerable<Violation> WholePeriods(Assignment row)
    {
        if (double.IsInteger(row.Start) && double.IsInteger(row.End)) yield break;
        yield return new(
            "whole-periods",
            $"{row.Task} must start and end on whole periods, not at {row.Start} and {row.End}");
    }

    private static IEnumerable<Violation> Duration(Assignment row, double length)
    {
        var planned = row.End - row.Start;
        if (planned == length) yield break;
        yield return new("duration", $"{row.Task} takes {length} periods, not {planned}");
    }

    private IEnumerable<Violation> Window(Unit unit, Assignment row)
    {
        var isOutside = row.Start < unit.Earliest || row.Start > unit.Latest;
        if (!isOutside) yield break;
        var name = _brief.Situation.Pins.TryGetValue(unit.Id, out var pin)
            ? $"{unit.Id} (pinned, report {pin.Report})"
            : unit.Id;
        var window = $"{When(unit.Earliest ?? 0)} to {When(unit.Latest ?? 0)}";
        var message = $"{name} starts at {When(row.Start)}, outside its window of {window}";
        yield return Violation.Of("window", unit.Id, message);
    }

    private IEnumerable<Violation> Horizon(Unit unit, Assignment row)
    {
        if (row.End <= _problem.Periods || unit.FailedAt is not null) yield break;
        yield return Violation.Of(
            "horizon",
            unit.Id,
            $"{unit.Id} ends at {When(row.End)}, after the plan does at {When(_problem.Periods)}");
    }

    private IEnumerable<Violation> Reserve()
    {
        foreach (var run in Overuses(_load.Needed, period => _load.Supply[period]))
        {
            var off = Overuse.List(_load.Off(run.Worst));
            var without = off.Length > 0 ? $"without {off}" : "with every unit running";
            yield return Violation.Of(
                "reserve",
                run.SubjectFor("reserve"),
                $"too little reserve {When(run)}: {run.Needed:0.###} MW needed for demand and "
                + $"margin, {run.Available:0.###} available {without}");
        }
    }

    private IEnumerable<Violation> Crew()
    {
        const string crew = GeneratorsProblem.CrewName;
        var runs = Overuses(period => _load.Crew[period], period => _load.CrewAvailable[period]);
        return
            from run in runs
            let message = run.Describe(crew, _load.CrewUsers(run.Worst), _problem.Calendar)
            select Violation.Of("crew", run.SubjectFor(crew), message);
    }

    private IEnumerable<Violation> Exclusion(Exclusion set)
    {
        if (_load.RowsOf(set).Count() <= set.Max) yield break;
        var counts = _load.CountInMaintenance(set);
        foreach (var run in Overuses(period => counts[period], _ => set.Max))
        {
            var units = Overuse.List(_load.InMaintenance(set, run.Worst).Order(IdOrder.Instance));
            yield return Violation.Of(
                "exclusion",
                run.SubjectFor(set.Id),
                $"exclusion set {set.Id} allows {set.Max} out at once, "
                + $"but {When(run)} has {run.Needed}: {units}");
        }
    }

    private IEnumerable<Overuse> Overuses(Func<int, double> needed, Func<int, double> available) =>
        Overuse.Find((int)_brief.Now, _problem.Periods, needed, available);

    private string When(double time) => _brief.Describe(time);

    private string When(Overuse run) => Overuse.When(run.From, run.Until, _problem.Calendar);
}
