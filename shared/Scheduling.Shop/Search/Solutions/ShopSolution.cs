namespace Replan.Scheduling.Shop;

/// <summary>
/// A solution, in the one form that all methods exchange. A <see cref="Decoder"/> gives it its
/// starts and its score.
/// </summary>
internal sealed class ShopSolution(int operations)
{
    /// <summary>
    /// The operations in the order in which they take their machines and jobs. It respects every
    /// ordered job.
    /// </summary>
    public int[] Order { get; } = new int[operations];

    /// <summary>By operation, the index of its option.</summary>
    public int[] Choice { get; } = new int[operations];

    /// <summary>
    /// By operation, whether it waits for its published start when it is ready sooner.
    /// </summary>
    public bool[] Waits { get; } = new bool[operations];

    public long[] Start { get; } = new long[operations];

    public Score Score { get; set; }

    public ShopSolution Clone()
    {
        var clone = new ShopSolution(operations);
        clone.CopyFrom(this);
        return clone;
    }

    public void CopyFrom(ShopSolution other)
    {
        other.Order.AsSpan().CopyTo(Order);
        other.Choice.AsSpan().CopyTo(Choice);
        other.Waits.AsSpan().CopyTo(Waits);
        other.Start.AsSpan().CopyTo(Start);
        Score = other.Score;
    }

    /// <summary>A tie goes to the lower index, which keeps ordered jobs in order.</summary>
    public void SortByStart()
    {
        for (var operation = 0; operation < operations; operation++) Order[operation] = operation;
        Array.Sort(Order, (a, b) => Start[a] != Start[b] ? Start[a].CompareTo(Start[b]) : a - b);
    }
}
