namespace Replan.Scheduling.Routes;

/// <summary>The pictures of a routes plan: a map, and how each team spends its day.</summary>
internal sealed class RoutesCharts
{
    private readonly RoutesProblem _problem;
    private readonly TravelLookup _travel;
    private readonly List<PlannedRoute> _routes;

    private RoutesCharts(RoutesProblem problem, Plan plan)
    {
        _problem = problem;
        _travel = new TravelLookup(problem);
        _routes = PlannedRoute.AllOf(problem, plan).FindAll(route => route.Visits.Count > 0);
    }

    public static IReadOnlyList<Chart> Of(RoutesProblem problem, Plan plan)
    {
        var charts = new RoutesCharts(problem, plan);
        return charts.Map() is { } map ? [map, charts.Days()] : [charts.Days()];
    }

    private static IEnumerable<(string Site, string Label)> Stops(PlannedRoute route)
    {
        if (route.Team.Origin is { } origin) yield return (origin, origin);
        foreach (var visit in route.Visits) yield return (visit.Site, visit.Row.Task);
        if (route.Team.Destination is { } destination) yield return (destination, destination);
    }

    private Chart Days()
    {
        ChartSeries[] series =
        [
            Bars("Working", route => route.Visits.Sum(visit => visit.Row.End - visit.Begins)),
            Bars("Driving", route => route.Driving),
            Bars("Shift", route => route.Shift.To - route.Shift.From) with { IsLimit = true },
        ];
        var hasShifts = _problem.Teams.Any(team => team.Shifts is not null);
        var title = hasShifts ? "Each team's shifts together" : "Each team's day";
        return new Chart(title, ChartType.Bars, _problem.TimeUnitName, series);
    }

    private ChartSeries Bars(string name, Func<PlannedRoute, double> length)
    {
        var points = _routes
            .GroupBy(route => route.Team.Id)
            .Select((team, at) => new ChartPoint(at, Math.Round(team.Sum(length), 2), team.Key));
        return new ChartSeries(name, [.. points]);
    }

    /// <summary>Null when some location has no position.</summary>
    private Chart? Map()
    {
        var isOnEarth = _problem.Locations.All(location => location.Lat is not null);
        if (!isOnEarth && _problem.Locations.Any(location => location.X is null)) return null;
        var paths = _routes.Select(route =>
            new ChartSeries(route.Team.Id + route.Shift.Suffix, [.. Stops(route).Select(Point)]));
        return new Chart("Routes", ChartType.Map, isOnEarth ? "degrees" : "km", [.. paths]);

        ChartPoint Point((string Site, string Label) stop)
        {
            var site = _travel[stop.Site];
            return isOnEarth
                ? new ChartPoint(site.Lon ?? 0, site.Lat ?? 0, stop.Label)
                : new ChartPoint(site.X ?? 0, site.Y ?? 0, stop.Label);
        }
    }
}
