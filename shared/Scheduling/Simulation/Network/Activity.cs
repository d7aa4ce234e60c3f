namespace Replan.Scheduling.Simulation;

/// <summary>
/// A span of a plan whose real times are to be simulated: a visit, a setup, a drive. Its work is
/// the working time between its planned start and end.
/// </summary>
/// <param name="task">What a planner calls it. Several activities may serve one task.</param>
public sealed class Activity(string task, double start, double end)
{
    private readonly List<(Activity Earlier, double Wait)> _predecessors = [];

    public string Task => task;

    public double PlannedStart { get; } = start;

    public double PlannedEnd => end;

    /// <summary>It never starts before this. By default it keeps to its planned start.</summary>
    public double NotBefore { get; init; } = start;

    public WorkingTime Hours { get; init; } = WorkingTime.Always;

    /// <summary>
    /// It starts only where its planned work fits before closing. Any overrun then carries on in
    /// the next working hours.
    /// </summary>
    public bool MustFit { get; init; }

    /// <summary>Its length is as planned, like that of a break.</summary>
    public bool IsCertain { get; init; }

    /// <summary>It was reported completed, so its times are facts.</summary>
    public bool IsDone { get; init; }

    /// <summary>The machine or team can break down while it is at this work.</summary>
    public bool SuffersBreakdowns { get; init; }

    /// <summary>What is out of service while it lasts.</summary>
    public Asset? Asset { get; init; }

    /// <summary>When that asset stops to wait for it. Null: at its real start.</summary>
    public double? OutFrom { get; init; }

    internal int Index { get; set; }

    internal IReadOnlyList<(Activity Earlier, double Wait)> Predecessors => _predecessors;

    /// <summary>Makes it start no sooner than some time after another has ended.</summary>
    /// <param name="earlier">Null is passed over, as for the first in a queue.</param>
    public void Follow(Activity? earlier, double wait = 0)
    {
        if (earlier is not null && earlier != this) _predecessors.Add((earlier, wait));
    }
}
