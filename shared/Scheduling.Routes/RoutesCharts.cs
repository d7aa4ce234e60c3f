namespace Replan.Scheduling.Routes;

/// <summary>The pictures of a routes plan: a map, and how each team spends its day.</summary>
internal static class RoutesCharts
{
    public static IReadOnlyList<Chart> Of(RoutesProblem problem, Plan plan)
    {
        var atlas = new Atlas(problem);
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var rows = Assignment.InOrder(plan.Assignments.Where(row => jobs.ContainsKey(row.Task))).ToLookup(row => row.Resource);
        var tours = problem.Teams.Where(team => rows.Contains(team.Id)).Select(team => (Team: team, Rows: rows[team.Id].ToList()))
            .ToList();
        var days = new Chart("Each team's day", ChartType.Bars, problem.PeriodsPerHour == 1 ? "hours" : "minutes",
        [
            Bars("Working", (_, own) => own.Sum(row => row.End - row.Start)),
            Bars("Driving", (team, own) => Stops(team, own)
                .Zip(Stops(team, own).Skip(1), (a, b) => atlas.Between(a.Site, b.Site).OrNothing.Time).Sum()),
            Bars("Shift", (team, _) => team.Shift[1] - team.Shift[0]) with { IsLimit = true },
        ]);
        var isOnEarth = problem.Locations.All(location => location.Lat is not null);
        if (!isOnEarth && problem.Locations.Any(location => location.X is null)) return [days];
        var paths = tours.Select(tour => new ChartSeries(tour.Team.Id, [.. Stops(tour.Team, tour.Rows).Select(Point)]));
        return [new Chart("Routes", ChartType.Map, isOnEarth ? "degrees" : "km", [.. paths]), days];

        ChartSeries Bars(string name, Func<Team, List<Assignment>, double> length) =>
            new(name, [.. tours.Select(
                (tour, index) => new ChartPoint(index, Math.Round(length(tour.Team, tour.Rows), 2), tour.Team.Id))]);

        IEnumerable<(string Site, string Label)> Stops(Team team, List<Assignment> own)
        {
            if (team.Origin is { } origin) yield return (origin, origin);
            foreach (var row in own) yield return (jobs[row.Task].Location, row.Task);
            if (team.Destination is { } destination) yield return (destination, destination);
        }

        ChartPoint Point((string Site, string Label) stop) => atlas[stop.Site] is var at && isOnEarth
            ? new ChartPoint(at.Lon ?? 0, at.Lat ?? 0, stop.Label)
            : new ChartPoint(at.X ?? 0, at.Y ?? 0, stop.Label);
    }
}
