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

    internal double PeriodsPerHour => Calendar?.Unit == TimeUnit.Hour ? 1 : 60;

    internal string TimeUnitName => PeriodsPerHour == 1 ? "hours" : "minutes";

    /// <summary>A length of time with its unit, for a message.</summary>
    internal string Length(double periods) => $"{periods:0.##} {TimeUnitName}";
}
