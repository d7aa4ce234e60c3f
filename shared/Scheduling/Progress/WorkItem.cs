namespace Replan.Scheduling;

/// <summary>
/// One piece of work that begins and ends as a whole: a task, a part or pass of one, or a visit.
/// </summary>
/// <param name="row">
/// Where it is published. For reported work that no plan held: where it most likely was.
/// </param>
public sealed class WorkItem(Assignment row, Evidence evidence)
{
    public Assignment Row => row;

    public Evidence Evidence => evidence;

    public bool IsPublished { get; init; } = true;

    /// <summary>The tasks that it does.</summary>
    public IReadOnlyList<string> Tasks { get; init; } = [row.Task];

    /// <summary>
    /// Whether, once started, it is taken to run on until it is reported completed.
    /// </summary>
    public bool MayOverrun { get; init; } = true;
}

/// <summary>What the standing reports say of one piece of work.</summary>
public sealed record Evidence
{
    public Actual? Started { get; init; }

    public Actual? Completed { get; init; }

    public Actual? Missed { get; init; }

    public Failure? Broken { get; init; }

    public Pin? Pin { get; init; }

    public bool IsReported => Started is not null || Completed is not null;

    public static Evidence Of(Situation situation, string task) => new()
    {
        Started = situation.Starts.GetValueOrDefault(task),
        Completed = situation.Completions.GetValueOrDefault(task),
        Missed = situation.Misses.GetValueOrDefault(task),
        Broken = situation.Breakdowns.GetValueOrDefault(task),
        Pin = situation.Pins.GetValueOrDefault(task),
    };
}

/// <summary>A resource or asset that work has to itself from a time until its end.</summary>
/// <param name="Name">
/// With its noun, as "machine m1", since a resource and an asset may share an id.
/// </param>
public readonly record struct Hold(string Name, double From);
