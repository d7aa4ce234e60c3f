namespace Replan.Scheduling.Routes;

/// <summary>Reads and validates a routes document.</summary>
internal static class RoutesReader
{
    public static RoutesProblem Read(Fields document)
    {
        if (document.Owner.Calendar is { HasWholeDays: true })
        {
            document["calendar"].Fault("routes count in minutes or hours; change its unit");
        }

        var missingLatitudes = new List<Field>();
        var locations = document["locations"]
            .Entities(ReadListedLocation, min: 1, max: RoutesProblem.MostLocations);
        var travel = TravelReader.Read(document.Optional("travel"), locations.Count);
        if (travel is { Times: null, Distances: null })
        {
            missingLatitudes.ForEach(latitude => latitude.Fault(
                "is missing; give lat and lon, or give travel.distances and travel.times"));
        }

        var places = locations.Select(location => location.Id).ToHashSet();
        var teams = document["teams"]
            .Entities(new TeamReader(places, travel).Read, min: 1, max: RoutesProblem.MostTeams);
        var jobReader = new JobReader(teams);
        var jobs = document["jobs"].Entities(ReadJob, max: RoutesProblem.MostJobs);
        return new RoutesProblem(travel, locations, teams, jobs);

        Location ReadListedLocation(string id, Fields fields)
        {
            var location = ReadLocation(id, fields);
            if (location.Lat is null) missingLatitudes.Add(fields["lat"]);
            return location;
        }

        Job ReadJob(string id, Fields fields) =>
            jobReader.Read(id, fields, fields["location"].Reference("location", places));
    }

    public static HashSet<string> BreakTasks(IEnumerable<Team> teams) =>
        [.. teams.Where(team => team.Break is not null).Select(team => team.BreakTask)];

    public static Location ReadLocation(string id, Fields fields)
    {
        var (lat, lon) = ReadPair(fields, "lat", 90, "lon", 180);
        var (x, y) = ReadPair(fields, "x", Field.Largest, "y", Field.Largest);
        return new Location(id)
        {
            Lat = lat,
            Lon = lon,
            X = x,
            Y = y,
            Vehicles = fields.Optional("vehicles")?.Ids(),
        };
    }

    /// <summary>Two times, the first no later than the second.</summary>
    public static IReadOnlyList<double> ReadSpan(Field field)
    {
        var faults = field.Faults.Count;
        var span = field.List(ReadTime, min: 2, max: 2);
        if (span.Count != 2) return [0, 0];
        if (span[1] < span[0] && field.Faults.Count == faults) field.Fault("ends before it begins");
        return span;
    }

    public static double ReadTime(Field field) => field.Time(0, RoutesProblem.LatestTime);

    public static double ReadLength(Field field) => field.Number(0, RoutesProblem.LatestTime);

    /// <summary>Two coordinates, of which both or neither must be given.</summary>
    private static (double?, double?) ReadPair(
        Fields fields, string first, double firstLimit, string second, double secondLimit)
    {
        if ((fields.Optional(first), fields.Optional(second)) is (null, null)) return (null, null);
        return (
            fields[first].Number(-firstLimit, firstLimit),
            fields[second].Number(-secondLimit, secondLimit));
    }
}
