namespace Replan.Scheduling.Shop;

/// <summary>A job as the search sees it.</summary>
/// <param name="First">The index of its first operation that is still to be planned.</param>
/// <param name="End">The index after that of its last.</param>
internal sealed record SearchJob(string Id, int First, int End, bool IsOrdered)
{
    /// <summary>Before this, it is not released or is still busy with begun work.</summary>
    public long Ready { get; init; }

    /// <summary>When the last of its fixed rows ends.</summary>
    public long FixedEnd { get; init; }

    public long Due { get; init; }

    /// <summary>0 without a due date.</summary>
    public double Weight { get; init; }

    /// <summary>The jobs that it waits for. Each has a lower index.</summary>
    public List<int> Predecessors { get; } = [];

    /// <summary>The jobs that wait for it.</summary>
    public List<int> Successors { get; } = [];

    public bool IsLinked => Predecessors.Count + Successors.Count > 0;

    public int Count => End - First;

    public IEnumerable<int> Operations => Enumerable.Range(First, Count);

    public double Tardiness(long end) => Weight * Math.Max(0, Math.Max(end, FixedEnd) - Due);
}
