namespace Replan.Scheduling.Routes;

/// <summary>Tries an insertion on a copy of a route, under every rule.</summary>
internal sealed class RouteProbe(SearchJob[] jobs, SearchTeam anyTeam, Timetable timetable)
{
    /// <summary>The route as it was last tried.</summary>
    public Route Route { get; } = new(jobs, anyTeam);

    /// <summary>What the route would cost; infinite if it would break a rule.</summary>
    /// <param name="job">A job alone, or the pickup of a pair.</param>
    /// <param name="deliveryGap">
    /// The gap of the route, as it is now, for the pair's delivery.
    /// </param>
    public double CostWith(Route route, int job, int gap, int deliveryGap = -1)
    {
        Route.CopyFrom(route);
        if (deliveryGap >= 0) Route.Insert(deliveryGap, jobs[job].Pair);
        Route.Insert(gap, job);
        return Route.Refresh(timetable) == Route.NoFault ? Route.Cost : double.PositiveInfinity;
    }
}
