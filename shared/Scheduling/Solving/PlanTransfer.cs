namespace Replan.Scheduling;

/// <summary>Brings a plan that was made before some reports up to date with them.</summary>
public static class PlanTransfer
{
    /// <summary>
    /// The older plan's rows for the work that is still free. Work that has begun, is new or has
    /// gone is as the current plan has it. The result is not checked.
    /// </summary>
    /// <param name="current">A plan that knows every report of the scenario.</param>
    public static Plan Merge(Scenario scenario, Plan current, Plan older)
    {
        var kind = scenario.Kind;
        var brief = kind.Prepare(scenario, new Baseline(current, scenario.ReportCount));
        var olderRows = older.Assignments.ToLookup(KeyOf);
        var leftOut = older.Unassigned.Select(left => left.Task).ToHashSet();
        var rows = new List<Assignment>();
        foreach (var present in current.Assignments.GroupBy(KeyOf))
        {
            var isKnown = olderRows.Contains(present.Key) || leftOut.Contains(present.Key.Task);
            var isFree = isKnown && !present.Any(row => kind.HasBegun(brief, row))
                && olderRows[present.Key].All(IsAhead);
            rows.AddRange(isFree ? olderRows[present.Key] : present);
        }

        var open = current.Unassigned.Select(left => left.Task).Except(rows.Select(row => row.Task))
            .ToHashSet();
        rows.AddRange(older.Assignments.Where(row => open.Contains(row.Task) && IsAhead(row)));

        var placed = rows.Select(row => row.Task).ToHashSet();
        var dropped = current.Assignments.Select(row => row.Task).Except(placed).ToHashSet();
        var unassigned = current.Unassigned.Where(left =>
            !(open.Contains(left.Task) && placed.Contains(left.Task)))
            .Concat(older.Unassigned.Where(left => dropped.Contains(left.Task)))
            .DistinctBy(left => left.Task);
        return new Plan(Assignment.InOrder(rows)) { Unassigned = [.. unassigned] };

        bool IsAhead(Assignment row) => row.BeginsAt >= brief.Now - Assignment.Tolerance;
    }

    /// <summary>
    /// Gives any plan its objectives, its broken rules and its changes to the baseline.
    /// </summary>
    public static Plan Assess(Scenario scenario, Baseline baseline, Plan plan) =>
        new ResultBuilder(
            scenario.Kind, scenario.Kind.Prepare(scenario, baseline), []).Complete(plan);

    /// <summary>
    /// Repairs what a long solve found before the last reports, and gives it in place of a
    /// re-plan's result if it is still the better plan, its moves counted.
    /// </summary>
    /// <param name="options">
    /// The time for the repair, and the objective and change cost of the long solve.
    /// </param>
    public static Result Prefer(
        Scenario scenario, Baseline baseline, Result replanned, Plan found, SolveOptions options,
        SolveControl? control = null)
    {
        if (replanned.Recommended is not { } current) return replanned;
        var merged = Merge(scenario, current, found);
        var brief = scenario.Kind.Prepare(scenario, baseline, options.ChangeCost);
        var objective = new SearchSettings(scenario, options).Objectives[0];
        var results = new ResultBuilder(scenario.Kind, brief, [objective]);
        var candidate = results.Complete(merged);
        if (!KeepsUpWith(candidate, current))
        {
            var start = new Baseline(candidate, scenario.ReportCount, baseline.HoldUntil);
            var repair = options with { ChangeCost = null, Improve = null };
            if (Planner.Solve(scenario, repair, start, control).Recommended is not { } repaired)
            {
                return replanned;
            }

            candidate = results.Complete(repaired);
        }

        if (!KeepsUpWith(candidate, current) || Price(candidate) >= Price(current))
        {
            return replanned;
        }

        return Incumbent.Replace(replanned, candidate) with
        {
            Alerts = PlanAlerts.Of(scenario, brief, candidate),
        };

        double Price(Plan plan) => PlanRank.PriceOf(plan, objective, brief);
    }

    /// <summary>Whether a plan breaks no rule that another keeps.</summary>
    private static bool KeepsUpWith(Plan plan, Plan other) =>
        (plan.Violations ?? []).All(breach => other.Violations?.Any(breach.Continues) == true);

    private static (string Task, int Pass) KeyOf(Assignment row) => (row.Task, row.Pass ?? 0);
}
