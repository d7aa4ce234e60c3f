namespace Replan.Scheduling.Generators;

/// <summary>
/// The named rules of an outage plan. Periods before now are history: they count in the objective, but break no rule.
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

    private int Now => (int)_brief.Now;

    public static Verdict Check(Brief<GeneratorsProblem> brief, Plan plan)
    {
        var checker = new GeneratorsChecker(brief, plan.Assignments);
        var objectives = new Dictionary<string, double>
        {
            [GeneratorsProblem.SquaredReserve] = checker._load.Reserve.Sum(reserve => reserve * reserve),
            ["leastReserve"] = checker._load.Reserve.Min(),
            ["peakCrew"] = checker._load.Crew.Max(),
        };
        return new Verdict([.. SharedRules.EachTaskOnce(brief, plan), .. checker.Violations()], objectives);
    }

    /// <summary>What these rows break, whether or not they are all of a plan.</summary>
    public IEnumerable<Violation> Violations() =>
    [
        .. _load.Outages.SelectMany(outage => Timing(outage.Unit, outage.Row)),
        .. SharedRules.BegunWork(_brief, _rows, _begun.Values),
        .. SharedRules.Pins(_brief, _rows),
        .. Reserve(),
        .. Crew(),
        .. _problem.Exclusions.OrderBy(set => set.Id, IdOrder.Instance).SelectMany(Exclusion),
    ];

    private IEnumerable<Violation> Timing(Unit unit, Assignment row)
    {
        if (!double.IsInteger(row.Start) || !double.IsInteger(row.End))
        {
            yield return new("whole-periods", $"{unit.Id} must start and end on whole periods, not at {row.Start} and {row.End}");
        }

        var begun = _begun.GetValueOrDefault(unit.Id);
        var length = begun is null ? unit.Length : begun.End - begun.Start;
        if (row.End - row.Start != length)
        {
            yield return new("duration", $"{unit.Id} takes {length} periods, not {row.End - row.Start}");
        }

        if (begun is not null) yield break;

        if (row.Start < unit.Earliest || row.Start > unit.Latest)
        {
            var pinned = _brief.Situation.Pins.TryGetValue(unit.Id, out var pin) ? $" (pinned, report {pin.Report})" : "";
            var window = $"{_brief.Describe(unit.Earliest ?? 0)} to {_brief.Describe(unit.Latest ?? 0)}";
            yield return Violation.Of(
                "window", unit.Id, $"{unit.Id}{pinned} starts at {_brief.Describe(row.Start)}, outside its window of {window}");
        }

        if (row.End > _problem.Periods && unit.FailedAt is null)
        {
            var ends = $"{unit.Id} ends at {_brief.Describe(row.End)}";
            yield return Violation.Of("horizon", unit.Id,
                $"{ends}, after the plan does at {_brief.Describe(_problem.Periods)}");
        }
    }

    private string When(Overuse run) => Overuse.When(run.From, run.Until, _problem.Calendar);

    private IEnumerable<Violation> Reserve() =>
        from run in Overuse.Find(Now, _problem.Periods, _load.Needed, period => _load.Supply[period])
        let off = Overuse.List(_load.Off(run.Worst))
        select Violation.Of(
            "reserve",
            run.SubjectFor("reserve"),
            $"too little reserve {When(run)}: {run.Needed:0.###} MW needed for demand and "
            + $"margin, {run.Available:0.###} available {(off.Length > 0 ? $"without {off}" : "with every unit running")}");

    private IEnumerable<Violation> Crew() =>
        from run in Overuse.Find(Now, _problem.Periods, period => _load.Crew[period], period => _load.CrewAvailable[period])
        select Violation.Of(
            "crew",
            run.SubjectFor(GeneratorsProblem.CrewName),
            run.Describe(GeneratorsProblem.CrewName, _load.CrewUsers(run.Worst), _problem.Calendar));

    private IEnumerable<Violation> Exclusion(Exclusion set)
    {
        var rows = _load.RowsOf(set).ToList();
        if (rows.Count <= set.Max) return [];
        var counts = new int[_problem.Periods];
        foreach (var row in rows)
        {
            for (var period = Math.Max(0, Math.Ceiling(row.Start)); period < Math.Min(row.End, counts.Length); period++)
            {
                counts[(int)period]++;
            }
        }

        return Overuse.Find(Now, counts.Length, period => counts[period], _ => set.Max).Select(
            run => Violation.Of(
                "exclusion",
                run.SubjectFor(set.Id),
                $"exclusion set {set.Id} allows {set.Max} out at once, but {When(run)} "
                + $"has {run.Needed}: {Overuse.List(_load.InMaintenance(set, run.Worst).Order(IdOrder.Instance))}"));
    }
}
