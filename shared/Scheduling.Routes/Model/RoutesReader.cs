namespace Replan.Scheduling.Routes;

/// <summary>Reads and validates a routes document.</summary>
internal static class RoutesReader
{
    private const double UsualSpeed = 50;
    private const double UsualDetour = 1.3;
    private const int MostWindows = 100;

    public static RoutesProblem Read(Fields document)
    {
        if (document.Owner.Calendar is { HasWholeDays: true })
        {
            document["calendar"].Fault("routes count in minutes or hours; change its unit");
        }

        var placeless = new List<Field>();
        var locations = document["locations"].Entities(
            (id, fields) =>
            {
                var location = ReadLocation(id, fields);
                if (location.Lat is null) placeless.Add(fields["lat"]);
                return location;
            },
            min: 1,
            max: RoutesProblem.MostLocations);
        var travel = document.Optional("travel")?.Object(fields => ReadTravel(fields, locations.Count))
            ?? new Travel(UsualSpeed, UsualDetour);
        if (travel is { Times: null, Distances: null })
        {
            placeless.ForEach(lat => lat.Fault("is missing; give lat and lon, or give travel.distances and travel.times"));
        }

        var places = locations.Select(location => location.Id).ToHashSet();
        var hasKm = travel.Times is null || travel.Distances is not null;
        var teams = document["teams"].Entities(new TeamReader(places, hasKm).Read, min: 1, max: RoutesProblem.MostTeams);
        var breaks = BreakTasks(teams);
        var jobs = document["jobs"].Entities(
            (id, fields) => ReadJob(id, fields, fields["location"].Reference("location", places), breaks),
            max: RoutesProblem.MostJobs);
        return new RoutesProblem(travel, locations, teams, jobs);
    }

    public static HashSet<string> BreakTasks(IEnumerable<Team> teams) =>
        [.. teams.Where(team => team.Break is not null).Select(team => team.BreakTask)];

    public static Location ReadLocation(string id, Fields fields)
    {
        var (lat, lon) = ReadPair(fields, "lat", 90, "lon", 180);
        var (x, y) = ReadPair(fields, "x", Field.Largest, "y", Field.Largest);
        return new Location(id) { Lat = lat, Lon = lon, X = x, Y = y, Vehicles = fields.Optional("vehicles")?.Ids() };
    }

    /// <param name="old">
    /// The job as it stood, when the fields give only what has changed. A null field then clears its value.
    /// </param>
    public static Job ReadJob(string id, Fields fields, string location, IReadOnlySet<string> breaks, Job? old = null)
    {
        if (breaks.Contains(id)) fields["id"].Fault($"\"{id}\" is the name under which plans list that team's break");
        var duration = old is not null && fields.Optional("duration") is null
            ? old.Duration
            : fields["duration"].Number(0, RoutesProblem.LatestTime);
        var window = fields.Optional("window") is { } one ? ReadSpan(one) : null;
        var windows = fields.Optional("windows")?.List(ReadSpan, min: 1, max: MostWindows).OrderBy(span => span[0]).ToList();
        if (window is not null && windows is not null) fields["windows"].Fault("give either window or windows, not both");
        var before = Kept("window") is null ? null : Kept("windows");
        return new Job(id, location, duration)
        {
            Skills = fields.Optional("skills")?.Ids() ?? Kept("skills")?.Skills,
            Urgent = fields.Optional("urgent")?.Flag() ?? Kept("urgent")?.Urgent ?? false,
            Window = window ?? before?.Window,
            Windows = windows ?? before?.Windows,
            Load = fields.Optional("load")?.Number() ?? Kept("load")?.Load ?? 0,
            SkipCost = fields.Optional("skipCost")?.Number() ?? Kept("skipCost")?.SkipCost,
        };

        Job? Kept(string name) =>
            old is not null && fields[name].Value.ValueKind == System.Text.Json.JsonValueKind.Undefined ? old : null;
    }

    /// <summary>Two times, the first no later than the second.</summary>
    public static IReadOnlyList<double> ReadSpan(Field field)
    {
        var faults = field.Faults.Count;
        var span = field.List(time => time.Time(0, RoutesProblem.LatestTime), min: 2, max: 2);
        if (span.Count != 2) return [0, 0];
        if (span[1] < span[0] && field.Faults.Count == faults) field.Fault("ends before it begins");
        return span;
    }

    /// <summary>Where either row has no road, neither has.</summary>
    public static void Agree(double[] distances, double[] times)
    {
        if (distances.Length != times.Length) return;
        for (var i = 0; i < times.Length; i++)
        {
            if (double.IsInfinity(distances[i] + times[i])) distances[i] = times[i] = double.PositiveInfinity;
        }
    }

    private static (double?, double?) ReadPair(
        Fields fields, string first, double firstLimit, string second, double secondLimit) =>
        (fields.Optional(first), fields.Optional(second)) is (null, null)
            ? (null, null)
            : (fields[first].Number(-firstLimit, firstLimit), fields[second].Number(-secondLimit, secondLimit));

    private static Travel ReadTravel(Fields fields, int size)
    {
        var distances = ReadMatrix(fields.Optional("distances"), size);
        var times = ReadMatrix(fields.Optional("times"), size);
        if (distances is not null && times is null) fields["times"].Fault("is missing; distances need a matrix of times too");
        for (var row = 0; row < Math.Min(distances?.Length ?? 0, times?.Length ?? 0); row++)
        {
            Agree(distances![row], times![row]);

            // Sharing equal rows halves what the search pulls through the cache.
            if (times[row].AsSpan().SequenceEqual(distances[row])) times[row] = distances[row];
        }

        return new Travel(
            fields.Optional("speed")?.Number(0.1, 10_000) ?? UsualSpeed, fields.Optional("detour")?.Number(1, 100) ?? UsualDetour)
        {
            Distances = distances,
            Times = times,
        };
    }

    private static double[][]? ReadMatrix(Field? field, int size)
    {
        if (field is null) return null;
        if (size > RoutesProblem.MostLocationsInMatrix)
        {
            field.Fault($"a matrix may cover at most {RoutesProblem.MostLocationsInMatrix} locations, not {size}");
        }

        return size is 0 or > RoutesProblem.MostLocationsInMatrix
            ? []
            : [.. field.List(row => row.Numbers(count: size, whenNull: double.PositiveInfinity), size, size)];
    }
}
