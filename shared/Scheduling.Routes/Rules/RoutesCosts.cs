namespace Replan.Scheduling.Routes;

/// <summary>What a plan costs, by rule and by team.</summary>
internal sealed class RoutesCosts
{
    private readonly double _periodsPerHour;
    private readonly List<PlannedRoute> _used;
    private readonly List<Job> _leftOut;

    public RoutesCosts(RoutesProblem problem, Plan plan, List<PlannedRoute> routes)
    {
        _periodsPerHour = problem.PeriodsPerHour;
        _used = routes.FindAll(route => route.Visits.Count > 0);
        var done = plan.Assignments.Select(row => row.Task).ToHashSet();
        _leftOut = [.. problem.Jobs.Where(job => !done.Contains(job.Id))];
    }

    public Dictionary<string, double> Figures() => new()
    {
        [RoutesKind.Cost] = ByRule().Values.Sum(),
        ["distance"] = _used.Sum(route => route.Km),
        ["driving"] = _used.Sum(route => route.Driving),
        ["overtime"] = _used.Sum(route => route.Overtime),
        ["teamsUsed"] = _used.Count,
    };

    public CostBreakdown Breakdown() => new(RoutesKind.Cost, ByRule(), ByAsset());

    private Dictionary<string, double> ByRule() => new()
    {
        ["travel"] = _used.Sum(TravelCost),
        ["overtime"] = _used.Sum(OvertimeCost),
        ["teams"] = _used.Sum(route => route.Team.FixedCost),
        ["skipped"] = _leftOut.Sum(job => job.SkipCost ?? 0),
    };

    private Dictionary<string, double> ByAsset()
    {
        var teams = _used.Select(route => (Name: route.Team.Id, Cost: CostOf(route)));
        var skipped = _leftOut
            .Where(job => job.SkipCost > 0)
            .Select(job => (Name: $"{job.Id} (skipped)", Cost: job.SkipCost ?? 0));
        return teams.Concat(skipped)
            .GroupBy(entry => entry.Name, entry => entry.Cost)
            .ToDictionary(costs => costs.Key, costs => costs.Sum());
    }

    private double CostOf(PlannedRoute route) =>
        TravelCost(route) + OvertimeCost(route) + route.Team.FixedCost;

    private double TravelCost(PlannedRoute route) =>
        (route.Km * route.Team.CostPerKm)
        + (route.Driving / _periodsPerHour * route.Team.DrivingPerHour);

    private double OvertimeCost(PlannedRoute route) =>
        route.Overtime / _periodsPerHour * route.Team.OvertimePerHour;
}
