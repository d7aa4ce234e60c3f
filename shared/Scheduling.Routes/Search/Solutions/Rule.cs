namespace Replan.Scheduling.Routes;

/// <summary>
/// A rule that a route can break. The further down the list, the nearer a route that breaks only
/// that rule comes to fitting.
/// </summary>
internal enum Rule
{
    None,
    Road,
    UrgentFirst,
    Window,
    LatestEnd,
    MaxOvertime,
    Capacity,
    MaxJobs,
    MaxDriving,
    MaxDistance,
    MaxDuration,
    ResourceDown,
    Break,
}
