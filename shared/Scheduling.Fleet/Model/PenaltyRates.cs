namespace Replan.Scheduling.Fleet;

/// <summary>
/// The terms on which a problem's penalties are charged. They steer the search, and are not money.
/// </summary>
internal sealed class PenaltyRates
{
    /// <summary>A day late costs this many times the day's share of the repair's cost.</summary>
    public const double UsualLateFactor = 1000;

    /// <summary>
    /// What a repair is taken to be worth in a fleet that gives no prices at all.
    /// </summary>
    private const double NominalRepair = 100;

    /// <summary>
    /// Urgent work is rated as though the dearest repair lasted only so many days.
    /// </summary>
    private const double UrgentLife = 30;

    private readonly FleetProblem _problem;

    public PenaltyRates(FleetProblem problem)
    {
        _problem = problem;
        var costs = problem.Workshops.SelectMany(workshop => workshop.Repairs.Values)
            .Select(repair => repair.Cost)
            .Where(cost => cost > 0)
            .DefaultIfEmpty(NominalRepair)
            .Order()
            .ToList();
        TypicalRepair = costs.Average();
        var factor = Math.Max(1, problem.LateFactor ?? UsualLateFactor);
        Urgent = problem.Waiting == Waiting.OnRoad ? factor * costs[^1] / UrgentLife : 0;
    }

    /// <summary>The mean cost of the repairs that have one.</summary>
    public double TypicalRepair { get; }

    /// <summary>
    /// For each day that work with a deadline is late, or that a vehicle stands waiting. It puts
    /// these ahead of a backlog of vehicles that can still drive.
    /// </summary>
    public double Urgent { get; }

    /// <summary>
    /// An uncertain failure is priced by its chance. That stops rising at the end of its window, so
    /// a vehicle that keeps driving must be charged for the days after.
    /// </summary>
    public double LateFactorOf(FleetTask task)
    {
        var service = task.Component;
        if (task.Failure is not null && !KeepsDriving(service)) return 0;
        return service.LateFactor ?? _problem.LateFactor ?? UsualLateFactor;
    }

    /// <summary>
    /// Whether the vehicle stays on the road until the work starts, unless it has broken down.
    /// </summary>
    public bool KeepsDriving(Component service) =>
        _problem.Waiting == Waiting.OnRoad || service.Fault?.Drivable == true;

    /// <summary>
    /// The cost that a task's early and late penalties are shares of. Where no window forces it,
    /// work without a price would otherwise never be done.
    /// </summary>
    public double WorthOf(Component service, double cost) =>
        cost == 0 && KeepsDriving(service) ? TypicalRepair : cost;

    /// <summary>
    /// For each day by which a task ends within its margin. It does not depend on the workshop.
    /// </summary>
    public double MarginOf(FleetTask task) => UsualLateFactor * TypicalRepair / task.Life;
}
