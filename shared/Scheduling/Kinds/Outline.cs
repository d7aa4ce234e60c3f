namespace Replan.Scheduling;

/// <summary>Something that work is done by or with.</summary>
/// <param name="Group">
/// A name that reports may use for several resources at once, as a workshop for its teams.
/// </param>
/// <param name="IsPool">It has interchangeable units, of which an outage may take some.</param>
public sealed record Resource(string Id, string? Group = null, bool IsPool = false)
{
    /// <summary>A person whom rows name as their worker, and never as their resource.</summary>
    public bool? IsWorker { get; init; }

    /// <summary>Its weekly hours, for showing beside its work. Null is round the clock.</summary>
    public IReadOnlyList<Shift>? Shifts { get; init; }

    /// <summary>A time within each day on which none of its shifts begins.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    public IReadOnlyList<TimeRange>? Overtime { get; init; }
}

/// <summary>The names in a problem, by which reports and plans refer to it.</summary>
public sealed class Outline
{
    private readonly PlanCalendar? _calendar;
    private readonly Lazy<HashSet<string>> _tasks;
    private readonly Lazy<IReadOnlyList<Resource>> _resources;
    private readonly Lazy<Dictionary<string, Resource[]>> _members;

    internal Outline(IKind kind, Problem problem)
    {
        _calendar = problem.Calendar;
        _tasks = new(() => [.. kind.TasksOf(problem)]);
        _resources = new(() => [.. kind.ResourcesOf(problem)]);
        _members = new(() => Resources.Select(resource => (Name: resource.Id, Resource: resource))
            .Concat(
                Resources.Where(resource => resource.Group is not null)
                    .Select(resource => (Name: resource.Group ?? "", Resource: resource)))
            .GroupBy(entry => entry.Name, entry => entry.Resource)
            .ToDictionary(group => group.Key, group => group.ToArray()));
    }

    public IReadOnlySet<string> Tasks => _tasks.Value;

    public IReadOnlyList<Resource> Resources => _resources.Value;

    internal IReadOnlyCollection<string> ResourceIds =>
        [.. Resources.Select(resource => resource.Id)];

    internal IReadOnlyCollection<string> ResourceNames => _members.Value.Keys;

    /// <summary>The resource of that id, or the resources of that group.</summary>
    public IReadOnlyList<Resource> MembersOf(string name) =>
        _members.Value.GetValueOrDefault(name) ?? [];

    /// <summary>Whether <paramref name="name"/> is the resource or its group.</summary>
    public bool IsIn(string? resource, string name) =>
        MembersOf(name).Any(member => member.Id == resource);

    /// <summary>
    /// A time as the planner reads it: its date under a calendar, else its number.
    /// </summary>
    public string Describe(double time) => _calendar?.Describe(time) ?? time.ToString("0.###");
}
