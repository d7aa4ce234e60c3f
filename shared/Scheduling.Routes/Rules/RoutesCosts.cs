namespace Replan.Scheduling.Routes;

/// <summary>What a plan costs, by rule and by team.</summary>
internal sealed class RoutesCosts
{
    private readonly RoutesProblem _problem;
    private readonly List<PlannedRoute> _used;
    private readonly List<Job> _leftOut;

    /// <summary>Each job that is planned after the day on which it is due.</summary>
    private readonly List<(Job Job, int Days)> _late;

    /// <summary>By team: the hours of job time above its fair share.</summary>
    private readonly Dictionary<string, double> _excess = [];

    public RoutesCosts(RoutesProblem problem, Plan plan, List<PlannedRoute> routes)
    {
        _problem = problem;
        _used = routes.FindAll(route => route.Visits.Count > 0);
        var done = plan.Assignments.Select(row => row.Task).ToHashSet();
        _leftOut = [.. problem.Jobs.Where(job => !done.Contains(job.Id))];
        var days = new PlanDays(problem.Calendar);
        _late =
        [
            .. from visit in _used.SelectMany(route => route.Visits)
               where visit.Job is not null
               let late = days.DaysLate(visit.Job!, visit.Row.Start)
               where late > 0
               select (visit.Job!, late),
        ];
        if (problem.BalanceCost is null) return;
        var shares = FairShares.Of(problem);
        foreach (var team in _used.GroupBy(route => route.Team.Id))
        {
            var work = team.SelectMany(route => route.Jobs).Sum(job => job.Duration);
            _excess[team.Key] = Math.Max(0, work - shares[team.Key]) / problem.PeriodsPerHour;
        }
    }

    private bool HasDueDates => _problem.Jobs.Any(job => job.Due is not null);

    public Dictionary<string, double> Figures()
    {
        var figures = new Dictionary<string, double>
        {
            [RoutesKind.Cost] = ByRule().Values.Sum(),
            ["distance"] = _used.Sum(route => route.Km),
            ["driving"] = _used.Sum(route => route.Driving),
            ["overtime"] = _used.Sum(route => route.Overtime),
            ["teamsUsed"] = _used.DistinctBy(route => route.Team.Id).Count(),
        };
        if (HasDueDates) figures["daysLate"] = _late.Sum(late => (double)late.Days);
        if (_problem.BalanceCost is not null) figures["imbalance"] = _excess.Values.Sum();
        return figures;
    }

    public CostBreakdown Breakdown() => new(RoutesKind.Cost, ByRule(), ByAsset());

    private Dictionary<string, double> ByRule()
    {
        var costs = new Dictionary<string, double>
        {
            ["travel"] = _used.Sum(route => route.TravelCost),
            ["overtime"] = _used.Sum(route => route.OvertimeCost),
            ["teams"] = _used.Sum(route => route.Team.FixedCost),
            ["skipped"] = _leftOut.Sum(job => job.SkipCost ?? 0),
        };
        if (_problem.Teams.Any(team => team.WorkingPerHour > 0))
        {
            costs["working"] = _used.Sum(route => route.WorkingCost);
        }

        if (HasDueDates) costs["late"] = _late.Sum(LateCost);
        if (_problem.BalanceCost is { } price) costs["balance"] = price * _excess.Values.Sum();
        return costs;
    }

    private Dictionary<string, double> ByAsset()
    {
        IEnumerable<(string Name, double Cost)> entries =
        [
            .. _used.Select(route => (route.Team.Id, route.Cost)),
            .. _excess.Select(team => (team.Key, team.Value * (_problem.BalanceCost ?? 0))),
            .. _late.Select(late => ($"{late.Job.Id} (late)", LateCost(late))),
            .. _leftOut
                .Where(job => job.SkipCost > 0)
                .Select(job => ($"{job.Id} (skipped)", job.SkipCost ?? 0)),
        ];
        return entries
            .GroupBy(entry => entry.Name, entry => entry.Cost)
            .ToDictionary(costs => costs.Key, costs => costs.Sum());
    }

    private double LateCost((Job Job, int Days) late) => late.Days * _problem.LateCostOf(late.Job);
}
