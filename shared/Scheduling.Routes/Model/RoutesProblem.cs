namespace Replan.Scheduling.Routes;

/// <summary>
/// Jobs at sites, to be shared among teams that drive to them. A period is a minute unless the
/// calendar says hour.
/// </summary>
public sealed record RoutesProblem(
    Travel Travel,
    IReadOnlyList<Location> Locations,
    IReadOnlyList<Team> Teams,
    IReadOnlyList<Job> Jobs)
    : Problem(RoutesKind.KindName)
{
    internal const int LatestTime = 100_000_000;
    internal const int MostJobs = 20_000;
    internal const int MostTeams = 5_000;
    internal const int MostLocations = 30_000;
    internal const int MostLocationsInMatrix = 5_000;

    /// <summary>A time within each day on which no weekly shift begins.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    /// <summary>What each dimension of load counts, such as kg. Only messages use it.</summary>
    public IReadOnlyList<string>? LoadUnits { get; init; }

    /// <summary>For the jobs with a due date that give no price of their own.</summary>
    public double? LateCostPerDay { get; init; }

    /// <summary>The price of each hour of job time that a team has above its fair share.</summary>
    public double? BalanceCost { get; init; }

    internal double PeriodsPerHour => Calendar?.Unit == TimeUnit.Hour ? 1 : 60;

    internal string TimeUnitName => PeriodsPerHour == 1 ? "hours" : "minutes";

    /// <summary>A length of time with its unit, for a message.</summary>
    internal string Length(double periods) => $"{periods:0.##} {TimeUnitName}";

    /// <summary>An amount of load with what it counts, for a message.</summary>
    internal string Amount(double amount, int dimension)
    {
        if (dimension < LoadUnits?.Count) return $"{amount:0.###} {LoadUnits[dimension]}";
        return dimension == 0 ? $"{amount:0.###}" : $"{amount:0.###} in dimension {dimension + 1}";
    }

    internal double LateCostOf(Job job) => job.LateCostPerDay ?? LateCostPerDay ?? 0;
}
