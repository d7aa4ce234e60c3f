using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

internal enum TaskState
{
    /// <summary>It must be planned.</summary>
    Open,

    /// <summary>Reports may name it, but it is not planned: it is beyond the horizon, or another service includes it.</summary>
    Dormant,

    Done,
}

/// <summary>One occurrence of one service on one vehicle.</summary>
/// <param name="Occurrence">From 1.</param>
internal sealed record FleetTask(Vehicle Vehicle, Component Component, int Occurrence, int Due, int Life, TaskState State)
{
    public string Id { get; } = Component.TaskId(Vehicle.Id, Occurrence);

    /// <summary>The first day of the tolerance window for the vehicle's arrival. It may lie in the past.</summary>
    public int First { get; init; }

    /// <summary>The last day of that window.</summary>
    public int Last { get; init; }

    /// <summary>A task that is done has one only if it missed it.</summary>
    public int? Deadline { get; init; }

    public int? PartsReady { get; init; }

    /// <summary>The day until which a planner has put it off. That is then its due day.</summary>
    public int? PostponedUntil { get; init; }

    public Triggers Triggers { get; init; }

    /// <summary>What its repair cost, where it is done and its report said.</summary>
    public double? RealCost { get; init; }

    /// <summary>Its vehicle is off the road until it is done.</summary>
    public bool IsBrokenDown => Component.Broken && Occurrence == Component.Passed + 1;

    /// <summary>The task as part of which this one is done.</summary>
    public string? IncludedIn { get; init; }
}

/// <summary>Every task of a problem, worked out once.</summary>
internal sealed class TaskList
{
    private static readonly ConditionalWeakTable<FleetProblem, TaskList> Known = [];

    private readonly Dictionary<string, FleetTask> _byId;

    private TaskList(FleetProblem problem)
    {
        All = [.. problem.Vehicles.SelectMany(vehicle => Forecast.Of(problem, vehicle))];
        _byId = new(All.Count);
        foreach (var task in All)
        {
            if (!_byId.TryAdd(task.Id, task)) Twin = task.Id;
        }
    }

    public IReadOnlyList<FleetTask> All { get; }

    /// <summary>An id that two tasks share, as <c>a/b</c> with <c>c</c> and <c>a</c> with <c>b/c</c> would.</summary>
    public string? Twin { get; }

    public static TaskList Of(FleetProblem problem) => Known.GetValue(problem, given => new TaskList(given));

    public FleetTask? Find(string? id) => id is null ? null : _byId.GetValueOrDefault(id);
}
