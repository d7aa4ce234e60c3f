namespace Replan.Scheduling.Ships;

/// <summary>
/// Judges any plan by plain counting. This part gives the verdict; the rules are in the parts
/// called Rows, Limits and Supplies. Cycles and Replan walk through a plan and apply them.
/// </summary>
internal sealed partial class ShipsChecker(Brief<ShipsProblem> brief)
{
    private readonly Findings _found = new();
    private readonly PriceList _prices = new(brief.Problem);

    private ShipsProblem Problem => brief.Problem;

    public static Verdict Check(Brief<ShipsProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var found = Examine(brief, plan);
        var occupancy = new Occupancy(brief, found.Stays);
        var jobs = MeanJobs(problem, found.Rows);
        var length = jobs.Sum(job => job.Duration + job.Job.Service);
        var service = jobs.Sum(job => job.Job.Service);
        var objectives = new Dictionary<string, double>
        {
            [ShipsObjectives.Readiness] = occupancy.ReadyPeriods(null),
            [ShipsObjectives.Cost] = jobs.Sum(job => job.Cost),
            [ShipsObjectives.Cycle] = length / problem.Ships.Count,
            [ShipsObjectives.Availability] = length > 0 ? 100 * service / length : 0,
        };
        foreach (var id in problem.SquadronsInOrder().Select(squadron => squadron.Id))
        {
            objectives[ShipsObjectives.ReadinessOf(id)] = occupancy.ReadyPeriods(id);
        }

        var byMaintenance = CostBy(job => job.Job.Maintenance.Id);
        var byShip = CostBy(job => job.Ship.Id);
        var breakdown = new CostBreakdown(ShipsObjectives.Cost, byMaintenance, byShip);
        var violations = found.Violations.Concat(BrokenLimits(brief, occupancy))
            .Concat(new ShipsChecker(brief).BrokenSupplies(found.Purchases));
        return new Verdict([.. violations], objectives, breakdown);

        Dictionary<string, double> CostBy(Func<MeanJob, string> key) =>
            jobs.GroupBy(key).ToDictionary(same => same.Key, same => same.Sum(job => job.Cost));
    }

    /// <summary>
    /// Applies the rules on each ship's own rows. Until time has begun, a re-plan may also lay the
    /// cycles out afresh.
    /// </summary>
    public static Findings Examine(Brief<ShipsProblem> brief, Plan plan)
    {
        var isReplan = ShipsCommitments.IsReplan(brief);
        if (!isReplan || ShipsCommitments.IsAtOutset(brief))
        {
            var unbroken = new ShipsChecker(brief);
            unbroken.CheckCycles(plan);
            if (!isReplan || unbroken._found.Violations.Count == 0) return unbroken._found;
        }

        var checker = new ShipsChecker(brief);
        checker.CheckReplan(plan);
        return checker._found;
    }

    /// <summary>Once passes differ, one cycle holds each job at the mean of its passes.</summary>
    private static List<MeanJob> MeanJobs(ShipsProblem problem, IEnumerable<JobRow> rows)
    {
        var prices = new PriceList(problem);
        return [.. rows.GroupBy(row => row.Job.Task).Select(Mean)];

        MeanJob Mean(IEnumerable<JobRow> passes) => new(
            passes.First().Ship, passes.First().Job, passes.Average(Length), passes.Average(Cost));

        double Cost(JobRow pass) => pass.CostAt(prices);

        static double Length(JobRow pass) => pass.Row.End - pass.Row.Start;
    }

    /// <summary>Counts a pass against the limits, the parts and the budgets.</summary>
    private void Occupy(JobRow pass, bool hasBegun)
    {
        _found.Stays.AddRange(Stay.AllOf(pass.Ship, pass.Name, pass.Row, pass.Mode));
        if (Problem is { Parts: null, Budgets: null }) return;
        _found.Purchases.Add(pass.PurchaseAt(_prices, hasBegun));
    }

    private sealed record MeanJob(Ship Ship, Job Job, double Duration, double Cost);
}
