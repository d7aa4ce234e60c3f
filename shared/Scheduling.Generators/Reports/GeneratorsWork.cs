namespace Replan.Scheduling.Generators;

/// <summary>
/// An outage shares the crew with others, and a failed unit that waits for the crew has not begun.
/// </summary>
internal sealed class GeneratorsWork(Brief<GeneratorsProblem> brief) : WorkRules(brief)
{
    private readonly Dictionary<string, Unit> _units =
        brief.Problem.Units.ToDictionary(unit => unit.Id);

    public override IEnumerable<WorkItem> List() =>
        from unit in brief.Problem.Units.OrderBy(unit => unit.Id, IdOrder.Instance)
        where unit.HasOutage
        let evidence = Evidence.Of(brief.Situation, unit.Id)
        let published = brief.PublishedRows(unit.Id).FirstOrDefault()
        where published is not null || evidence.IsReported
        let row = published ?? unit.RowAt(0)
        select new WorkItem(row, evidence) { IsPublished = published is not null };

    public override double BeginsAt(WorkItem work) => work.Row.Start;

    public override Assignment Place(WorkItem work, string? resource, double start) =>
        _units[work.Row.Task].RowAt(start);

    /// <summary>A repair did not start before its unit failed.</summary>
    public override double StartFor(WorkItem work, string? resource, double end)
    {
        var failedAt = _units[work.Row.Task].FailedAt ?? 0;
        return Math.Max(base.StartFor(work, resource, end), Math.Min(end, failedAt));
    }

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        if (row.Start < _units[row.Task].Earliest) return new(SetbackType.Contradicted);

        // Only from now on: that the crew was stretched in the past is no proof against an outage.
        var until = Math.Min(row.End, brief.Problem.Periods);
        for (var period = (int)Math.Max(brief.Now, row.Start); period < until; period++)
        {
            var underWay = progress.Begun
                .Where(other => other.Row?.Start <= period && period < other.Row.End)
                .ToList();
            var fact = underWay
                .Find(other => other.IsReported && IsNoRoomBeside(other, underWay, row, period));
            if (fact is null) continue;
            return new(
                SetbackType.Displaced,
                $"gives way to {fact.Work.Row.Task}, which has started (report {fact.Report})");
        }

        return null;
    }

    private bool IsNoRoomBeside(
        WorkStatus fact, List<WorkStatus> others, Assignment row, int period)
    {
        var rows = others.Select(other => other.Row).OfType<Assignment>().Append(row).ToList();
        var crew = rows.Sum(one => _units[one.Task].CrewAfter(period - (int)one.Start));
        if (crew > brief.Problem.Crew[period] + Assignment.Tolerance) return true;
        return brief.Problem.Exclusions
            .Where(set => set.Units.Contains(row.Task) && set.Units.Contains(fact.Work.Row.Task))
            .Any(set => rows.Count(one => set.Units.Contains(one.Task)) > set.Max);
    }
}
