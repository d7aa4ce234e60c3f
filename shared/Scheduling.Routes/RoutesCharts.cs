namespace Replan.Scheduling.Routes;

/// <summary>The pictures of a routes plan: a map, and how each team spends its day.</summary>
internal sealed class RoutesCharts
{
    private readonly RoutesProblem _problem;
    private readonly TravelLookup _travel;
    private readonly Dictionary<string, Job> _jobs;
    private readonly List<Tour> _tours;

    private RoutesCharts(RoutesProblem problem, Plan plan)
    {
        _problem = problem;
        _travel = new TravelLookup(problem);
        _jobs = problem.Jobs.ToDictionary(job => job.Id);
        var rows = Assignment.InOrder(plan.Assignments.Where(row => _jobs.ContainsKey(row.Task)))
            .ToLookup(row => row.Resource);
        _tours = problem.Teams
            .Where(team => rows.Contains(team.Id))
            .Select(team => new Tour(team, [.. rows[team.Id]]))
            .ToList();
    }

    public static IReadOnlyList<Chart> Of(RoutesProblem problem, Plan plan)
    {
        var charts = new RoutesCharts(problem, plan);
        return charts.Map() is { } map ? [map, charts.Days()] : [charts.Days()];
    }

    private Chart Days()
    {
        ChartSeries[] series =
        [
            Bars("Working", tour => tour.Rows.Sum(row => row.End - row.Start)),
            Bars("Driving", Driving),
            Bars("Shift", tour => tour.Team.Shift[1] - tour.Team.Shift[0]) with { IsLimit = true },
        ];
        return new Chart("Each team's day", ChartType.Bars, _problem.TimeUnitName, series);
    }

    private ChartSeries Bars(string name, Func<Tour, double> length)
    {
        var points = _tours.Select(
            (tour, index) => new ChartPoint(index, Math.Round(length(tour), 2), tour.Team.Id));
        return new ChartSeries(name, [.. points]);
    }

    private double Driving(Tour tour)
    {
        var sites = Stops(tour).Select(stop => stop.Site).ToList();
        return sites.Zip(sites.Skip(1), _travel.Between).Sum(leg => leg.OrNothing.Time);
    }

    /// <summary>Null when some location has no position.</summary>
    private Chart? Map()
    {
        var isOnEarth = _problem.Locations.All(location => location.Lat is not null);
        if (!isOnEarth && _problem.Locations.Any(location => location.X is null)) return null;
        var paths = _tours.Select(
            tour => new ChartSeries(tour.Team.Id, [.. Stops(tour).Select(Point)]));
        return new Chart("Routes", ChartType.Map, isOnEarth ? "degrees" : "km", [.. paths]);

        ChartPoint Point((string Site, string Label) stop)
        {
            var site = _travel[stop.Site];
            return isOnEarth
                ? new ChartPoint(site.Lon ?? 0, site.Lat ?? 0, stop.Label)
                : new ChartPoint(site.X ?? 0, site.Y ?? 0, stop.Label);
        }
    }

    private IEnumerable<(string Site, string Label)> Stops(Tour tour)
    {
        if (tour.Team.Origin is { } origin) yield return (origin, origin);
        foreach (var row in tour.Rows) yield return (_jobs[row.Task].Location, row.Task);
        if (tour.Team.Destination is { } destination) yield return (destination, destination);
    }

    private sealed record Tour(Team Team, List<Assignment> Rows);
}
