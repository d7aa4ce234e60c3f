namespace Replan.Scheduling.Routes.Formats;

/// <summary>
/// A problem's ids, places, times and loads as VROOM's output gives them. Its ids are numbers, so
/// where a problem has names, its jobs or teams are numbered in order and described by their names.
/// </summary>
internal sealed class VroomTerms
{
    private const double SecondsPerHour = 3600;

    private readonly RoutesProblem _problem;
    private readonly JobLinks _links;
    private readonly Dictionary<string, int> _sites;
    private readonly Dictionary<string, Numbered> _jobs;
    private readonly Dictionary<string, Numbered> _teams;
    private readonly long _origin;
    private readonly int _dimensions;

    public VroomTerms(RoutesProblem problem)
    {
        _problem = problem;
        _links = new JobLinks(problem.Jobs);
        _sites = problem.Locations.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        _jobs = Number(problem.Jobs.Select(job => (job.Id, WithoutType(job), job.Description)));
        _teams = Number(problem.Teams.Select(team => (team.Id, team.Id, team.Description)));
        _origin = problem.Calendar?.ToMoment(0).ToInstant().ToUnixTimeSeconds() ?? 0;
        var ofJobs = problem.Jobs.Select(job => Math.Max(
            job.Loads?.Count ?? Math.Sign(job.Load), job.Pickup?.Count ?? 0));
        _dimensions = problem.Teams.Select(team => team.AllCapacities.Count).Concat(ofJobs).Max();
        HasDistances = problem.Teams.All(team => problem.Travel.For(team.Profile).HasKm);
    }

    public bool HasDistances { get; }

    public static long Whole(double value) =>
        (long)Math.Round(value, MidpointRounding.AwayFromZero);

    public long Seconds(double periods) =>
        Whole(periods * SecondsPerHour / _problem.PeriodsPerHour);

    public double Periods(long seconds) => seconds * _problem.PeriodsPerHour / SecondsPerHour;

    /// <summary>A Unix timestamp under a calendar, and else the seconds from the start.</summary>
    public long Moment(double time) => _origin + Seconds(time);

    public long? Metres(double km) => HasDistances ? Whole(km * VroomValues.MetresPerKm) : null;

    /// <summary>The sum in every dimension; null in a problem without loads.</summary>
    public double[]? Load(IEnumerable<IReadOnlyList<double>?> amounts)
    {
        if (_dimensions == 0) return null;
        var all = amounts.ToList();
        return [.. Enumerable.Range(0, _dimensions).Select(SumIn)];

        // Adding 0 turns the -0 that rounding may leave into 0.
        double SumIn(int dimension) =>
            Math.Round(all.Sum(own => Amounts.At(own, dimension)), 6) + 0;
    }

    /// <summary>What a job takes off the vehicle.</summary>
    public IReadOnlyList<double>?[] DeliveredBy(Job job) =>
        [job.AllLoads, _links.Find(job.Delivers)?.Pickup];

    public VroomRoute RouteOf(Team team) => new(_teams[team.Id].Id, _teams[team.Id].Description);

    public VroomSubject SubjectOf(Job job) => At(TypeOf(job), job.Location) with
    {
        Id = _jobs[job.Id].Id,
        Description = _jobs[job.Id].Description,
    };

    public VroomSubject At(string type, string site)
    {
        var place = _problem.Locations[_sites[site]];
        return new VroomSubject(type)
        {
            Location = place is { Lon: { } lon, Lat: { } lat } ? [lon, lat] : null,
            LocationIndex = _problem.Travel.All.Any(own => own.Times is not null)
                ? _sites[site]
                : null,
        };
    }

    public static VroomSubject SubjectOf(Team team, Break? rule)
    {
        var position = team.AllBreaks.TakeWhile(other => !ReferenceEquals(other, rule)).Count();
        return new VroomSubject("break")
        {
            Id = AsNumber(rule?.Id) ?? (ulong)position + 1,
            Description = rule?.Description ?? (AsNumber(rule?.Id) is null ? rule?.Id : null),
        };
    }

    /// <summary>Null unless the text is a number as VROOM writes it, which "007" is not.</summary>
    private static ulong? AsNumber(string? text) =>
        ulong.TryParse(text, out var number) && $"{number}" == text ? number : null;

    private static Dictionary<string, Numbered> Number(
        IEnumerable<(string Name, string Stem, string? Description)> things)
    {
        var all = things.ToList();
        var areNumbers = all.TrueForAll(thing => AsNumber(thing.Stem) is not null);
        var numbered = new Dictionary<string, Numbered>();
        foreach (var (index, (name, stem, description)) in all.Index())
        {
            var named = description is null ? name : $"{name}: {description}";
            numbered[name] = areNumbers
                ? new Numbered(AsNumber(stem) ?? 0, description)
                : new Numbered((ulong)index + 1, named);
        }

        return numbered;
    }

    private string TypeOf(Job job)
    {
        if (job.Delivers is not null) return VroomValues.Delivery;
        return _links.DeliveryOf(job) is null ? VroomValues.Job : VroomValues.Pickup;
    }

    private string WithoutType(Job job)
    {
        var prefix = VroomValues.TaskId(TypeOf(job), "");
        return job.Id.StartsWith(prefix, StringComparison.Ordinal)
            ? job.Id[prefix.Length..]
            : job.Id;
    }

    private sealed record Numbered(ulong Id, string? Description);
}
