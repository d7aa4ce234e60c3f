namespace Replan.Scheduling.Fleet;

/// <summary>Every task of a problem.</summary>
internal sealed class TaskList
{
    private readonly Dictionary<string, FleetTask> _byId;

    public TaskList(FleetProblem problem)
    {
        All = [.. problem.Vehicles.SelectMany(problem.TasksOf)];
        _byId = new(All.Count);
        foreach (var task in All)
        {
            if (!_byId.TryAdd(task.Id, task)) RepeatedId = task.Id;
        }
    }

    public IReadOnlyList<FleetTask> All { get; }

    /// <summary>
    /// An id that two tasks share, as <c>a/b</c> with <c>c</c> and <c>a</c> with <c>b/c</c> would.
    /// </summary>
    public string? RepeatedId { get; }

    public FleetTask? Find(string? id) => id is null ? null : _byId.GetValueOrDefault(id);
}
