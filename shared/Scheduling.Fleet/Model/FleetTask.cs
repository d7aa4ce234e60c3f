namespace Replan.Scheduling.Fleet;

internal enum TaskState
{
    /// <summary>It must be planned.</summary>
    Open,

    /// <summary>
    /// Reports may name it, but it is not planned: it is beyond the horizon, or another service
    /// includes it.
    /// </summary>
    Dormant,

    Done,
}

/// <summary>One occurrence of one service on one vehicle.</summary>
/// <param name="Occurrence">From 1.</param>
internal sealed record FleetTask(
    Vehicle Vehicle, Component Component, int Occurrence, int Due, int Life, TaskState State)
{
    public string Id { get; } = Component.TaskId(Vehicle.Id, Occurrence);

    /// <summary>
    /// The first day of the tolerance window for the vehicle's arrival. It may lie in the past.
    /// </summary>
    public int First { get; init; }

    /// <summary>The last day of that window.</summary>
    public int Last { get; init; }

    /// <summary>A task that is done has one only if it missed it.</summary>
    public int? Deadline { get; init; }

    public int? PartsReady { get; init; }

    /// <summary>The day until which a planner has put it off. That is then its due day.</summary>
    public int? PostponedUntil { get; init; }

    public Triggers Triggers { get; init; }

    /// <summary>Present where its due day is only a predicted failure day.</summary>
    public FailureDays? Failure { get; init; }

    /// <summary>
    /// Each day of arrival after this one is late. The chance of failure prices the days before it.
    /// </summary>
    public int LateAfter => Failure is null ? Due : Last;

    /// <summary>What its repair cost, where it is done and its report said.</summary>
    public double? RealCost { get; init; }

    /// <summary>Its vehicle is off the road until it is done.</summary>
    public bool IsBrokenDown => Component.Broken && Occurrence == Component.Passed + 1;

    /// <summary>The task as part of which this one is done.</summary>
    public string? IncludedIn { get; init; }
}
