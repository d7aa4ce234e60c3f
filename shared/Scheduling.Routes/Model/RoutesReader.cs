using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>Reads and validates a routes document.</summary>
internal static class RoutesReader
{
    private const int MostWindows = 100;
    private const int MostJobsNamed = 6;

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
        if (travel.All.Any(profile => profile is { Times: null, Distances: null }))
        {
            missingLatitudes.ForEach(latitude => latitude.Fault(
                "is missing; give lat and lon, or give travel.distances and travel.times"));
        }

        var places = locations.Select(location => location.Id).ToHashSet();
        var teamReader = new TeamReader(places, travel);
        var teams = document["teams"]
            .Entities(teamReader.Read, min: 1, max: RoutesProblem.MostTeams);
        var lateCost = document.Optional("lateCostPerDay")?.Number();
        var jobReader = new JobReader(teams, hasLateCost: lateCost is not null);
        var linkedFields = new Dictionary<string, Fields>();
        var jobs = document["jobs"].Entities(ReadJob, max: RoutesProblem.MostJobs);
        CheckLinks(jobs, job => linkedFields.GetValueOrDefault(job.Id));
        teamReader.CheckInitialRoutes(jobs);
        return new RoutesProblem(travel, locations, teams, jobs)
        {
            Holidays = OptionalHolidays(document),
            LoadUnits = document.Optional("loadUnits")?.Ids(max: Amounts.MostDimensions),
            LateCostPerDay = lateCost,
            BalanceCost = document.Optional("balanceCost")?.Number(),
        };

        Location ReadListedLocation(string id, Fields fields)
        {
            var location = ReadLocation(id, fields);
            if (location.Lat is null) missingLatitudes.Add(fields["lat"]);
            return location;
        }

        Job ReadJob(string id, Fields fields)
        {
            var job = jobReader.Read(id, fields, fields["location"].Reference("location", places));
            if (job.IsLinked) linkedFields[id] = fields;
            return job;
        }
    }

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
            Setup = OptionalLength(fields, "setup"),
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

    public static double? OptionalLength(Fields fields, string name) =>
        fields.Optional(name) is { } field ? ReadLength(field) : null;

    /// <summary>A number for each dimension of load. One number is a list of one.</summary>
    public static IReadOnlyList<double>? OptionalAmounts(Fields fields, string name)
    {
        if (fields.Optional(name) is not { } field) return null;
        return field.Value.ValueKind == JsonValueKind.Number
            ? [field.Number()]
            : field.List(amount => amount.Number(), max: Amounts.MostDimensions);
    }

    public static IReadOnlyList<double>? OptionalHolidays(Fields fields) =>
        fields.Optional("holidays") is { } days ? Shift.ReadHolidays(days) : null;

    public static (IReadOnlyList<double>? One, IReadOnlyList<IReadOnlyList<double>>? Several)
        ReadWindows(Fields fields, Func<Field, IReadOnlyList<double>> read)
    {
        var one = fields.Optional("window") is { } given ? read(given) : null;
        var several = fields.Optional("windows")
            ?.List(read, min: 1, max: MostWindows)
            .OrderBy(span => span[0])
            .ToList();
        RefuseBoth(fields, "window", "windows");
        return (one, several);
    }

    public static void RefuseBoth(Fields fields, string one, string several)
    {
        if (fields.Optional(one) is null || fields.Optional(several) is null) return;
        fields[several].Fault($"give either {one} or {several}, not both");
    }

    /// <param name="fieldsOf">
    /// Where a job's faults go; null for a job that is not in question.
    /// </param>
    public static void CheckLinks(IReadOnlyList<Job> jobs, Func<Job, Fields?> fieldsOf)
    {
        if (!jobs.Any(job => job.IsLinked)) return;
        var links = new JobLinks(jobs);
        var faults = jobs
            .Where(job => job.IsLinked)
            .SelectMany(job => links.FaultsOf(job).Select(fault => (Job: job, Fault: fault)))
            .ToList();
        var inQuestion = jobs.Select(fieldsOf).OfType<Fields>().FirstOrDefault();
        foreach (var (job, (field, message)) in faults)
        {
            (fieldsOf(job)?[field] ?? inQuestion?.Owner)?.Fault(message);
        }

        if (faults.Count > 0 || links.Blocked() is not [var first, ..] blocked) return;
        var names = SharedClashes.Listing(blocked.ConvertAll(job => job.Id), MostJobsNamed);
        (fieldsOf(first) ?? inQuestion)?.Owner.Fault(
            $"{names} can never start: after, with and delivers lead round in a circle");
    }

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
