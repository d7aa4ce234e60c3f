namespace Replan.Scheduling.Fleet;

/// <summary>
/// A task still to be planned, with the first and last day of the window for its vehicle's arrival.
/// </summary>
/// <param name="ArriveFrom">The first tick at which the vehicle can be there.</param>
internal sealed record OpenTask(FleetTask Task, int First, int Last, int ArriveFrom)
{
    /// <summary>
    /// The vehicle is off the road for it already, since <see cref="ArriveFrom"/>.
    /// </summary>
    public bool HasArrived { get; init; }

    /// <summary>
    /// The vehicle arrives when the work starts, and may do so after <see cref="Last"/>.
    /// </summary>
    public bool KeepsDriving { get; init; }
}
