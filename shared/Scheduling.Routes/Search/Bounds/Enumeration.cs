namespace Replan.Scheduling.Routes;

/// <summary>
/// Tries every plan of a tiny problem whose routes cannot be priced one by one, because jobs on
/// different routes wait for each other or workloads are to be even.
/// </summary>
internal sealed class Enumeration
{
    private const double WorkPerPlan = 6e-4;
    private const int PlansBetweenLooks = 256;

    private readonly RoutesSearchModel _model;
    private readonly Budget _budget;
    private readonly SearchJob[] _jobs;
    private readonly Route[] _routes;
    private readonly Timetable _timetable;
    private readonly GroupTiming _timing;
    private readonly Workloads? _workloads;
    private readonly double[] _costs;
    private Snapshot? _best;
    private long _plans;
    private bool _isInterrupted;

    private Enumeration(RoutesSearchModel model, Budget budget)
    {
        _model = model;
        _budget = budget;
        _jobs = model.CopyJobs();
        _routes = Array.ConvertAll(model.Teams, team => new Route(_jobs, team));
        foreach (var route in _routes) route.Set([]);
        _timetable = new Timetable(model);
        _timing = new GroupTiming(model, _jobs, _timetable);
        _workloads = model.Features.IsBalanced ? new Workloads(model) : null;
        _costs = new double[1 << _jobs.Length];
        Array.Fill(_costs, double.PositiveInfinity);
    }

    public static bool IsNeeded(RoutesSearchModel model) =>
        model.GroupedJobs.Length > 0 || model.Features.IsBalanced;

    /// <summary>At most how many plans there are, times the routes of each.</summary>
    public static double StepsFor(RoutesSearchModel model)
    {
        // Each job goes in any gap of the routes so far, or is left out.
        var steps = (double)model.Teams.Length;
        for (var job = 0; job < model.Jobs.Length; job++) steps *= model.Teams.Length + job + 0.5;
        return steps;
    }

    /// <summary>Null when interrupted.</summary>
    public static Proof? Solve(RoutesSearchModel model, Budget budget)
    {
        var enumeration = new Enumeration(model, budget);
        enumeration.Place(0, 0);
        budget.Spend(enumeration._plans * WorkPerPlan);
        return enumeration is { _isInterrupted: false, _best: { } best }
            ? new Proof(best, enumeration._costs)
            : null;
    }

    /// <param name="set">The jobs before this one that are on routes.</param>
    private void Place(int job, int set)
    {
        if (_isInterrupted) return;
        if (job == _jobs.Length)
        {
            Judge(set);
            return;
        }

        Place(job + 1, set);
        foreach (var route in _routes.Where(route => _jobs[job].Suits(route.Team)))
        {
            for (var gap = 0; gap <= route.Count; gap++)
            {
                route.Insert(gap, job);
                Place(job + 1, set | (1 << job));
                route.Remove(gap + 1, 1);
            }
        }
    }

    private void Judge(int set)
    {
        _plans++;
        if (_plans % PlansBetweenLooks == 0 && _budget.IsInterrupted) _isInterrupted = true;
        if (!Array.TrueForAll(_routes, HasWholePairs)) return;

        // Waiting for each other only adds to the cost, so most plans end here.
        foreach (var job in _model.GroupedJobs) _jobs[job].Restrict(StartLimits.None);
        foreach (var route in _routes)
        {
            if (route.Refresh(_timetable) != Route.NoFault) return;
        }

        if (Cost() >= _costs[set] - Tolerances.Rounding || !_timing.TryAgree(_routes)) return;
        var cost = Cost();
        if (cost >= _costs[set] - Tolerances.Rounding) return;
        _costs[set] = cost;
        var score = Proof.ScoreOf(_model, set, cost);
        if (_best is not null && !score.Beats(_best.Score)) return;
        var tours = Array.ConvertAll(_routes, route => route.ToTour());
        _best = new Snapshot(tours, score) { Limits = _timing.Limits() };
    }

    private bool HasWholePairs(Route route)
    {
        var waiting = 0;
        for (var at = 1; at <= route.Count; at++)
        {
            var job = route.JobAt(at);
            if (job.Pair < 0) continue;
            if (job.IsDelivery && !Proof.Holds(waiting, job.Pair)) return false;
            waiting ^= 1 << (job.IsDelivery ? job.Pair : route.Stops[at].Job);
        }

        return waiting == 0;
    }

    private double Cost()
    {
        var cost = 0.0;
        foreach (var route in _routes) cost += route.Cost;
        if (_workloads is null) return cost;
        foreach (var route in _routes) _workloads.Add(route.Team, route.Work);
        cost += _workloads.Cost;
        foreach (var route in _routes) _workloads.Add(route.Team, -route.Work);
        return cost;
    }
}
