namespace Replan.Scheduling.Ships;

/// <summary>Judges any plan by plain counting.</summary>
internal static class ShipsChecker
{
    public static Verdict Check(Brief<ShipsProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var found = Examine(brief, plan);
        var occupancy = new Occupancy(brief, found.Stays);
        var prices = problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Cost);

        // Once passes differ, one cycle holds each job at the mean of its passes.
        var jobs = found.Rows.GroupBy(entry => entry.Job.Task, (_, passes) => (
            passes.First().Ship,
            passes.First().Job,
            Duration: passes.Average(pass => pass.Row.End - pass.Row.Start),
            Cost: passes.Average(pass => (pass.Row.End - pass.Row.Start)
                * pass.Job.Modes[pass.Row.Mode ?? 0].Uses.Sum(use => use.Value * prices[use.Key])))).ToList();
        var length = jobs.Sum(job => job.Duration + job.Job.Service);
        var objectives = new Dictionary<string, double>
        {
            [ShipsObjectives.Readiness] = occupancy.ReadyPeriods(null),
            [ShipsObjectives.Cost] = jobs.Sum(job => job.Cost),
            [ShipsObjectives.Cycle] = length / problem.Ships.Count,
            [ShipsObjectives.Availability] = length > 0 ? 100 * jobs.Sum(job => job.Job.Service) / length : 0,
        };
        foreach (var id in problem.Squadrons.Select(squadron => squadron.Id).Order(IdOrder.Instance))
        {
            objectives[ShipsObjectives.ReadinessOf(id)] = occupancy.ReadyPeriods(id);
        }

        var breakdown = new CostBreakdown(
            ShipsObjectives.Cost,
            jobs.GroupBy(job => job.Job.Maintenance.Id).ToDictionary(group => group.Key, group => group.Sum(job => job.Cost)),
            jobs.GroupBy(job => job.Ship.Id).ToDictionary(group => group.Key, group => group.Sum(job => job.Cost)));
        return new Verdict([.. found.Violations, .. occupancy.Breaches()], objectives, breakdown);
    }

    /// <summary>
    /// Applies the rules on each ship's own rows. Until time has begun, a re-plan may also lay the cycles out afresh.
    /// </summary>
    public static Findings Examine(Brief<ShipsProblem> brief, Plan plan)
    {
        if (!Standing.IsReplan(brief)) return CycleRules.Check(brief, plan);
        return Standing.IsAtOutset(brief) && CycleRules.Check(brief, plan) is { Violations: [] } unbroken
            ? unbroken
            : ReplanRules.Check(brief, plan);
    }
}
