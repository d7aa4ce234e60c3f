namespace Replan.Scheduling.Shop;

/// <summary>What a schedule achieves, in ticks.</summary>
/// <param name="Moves">Published steps that are now elsewhere or at another time, each by its weight.</param>
/// <param name="PinMiss">How badly pinned starts are missed; 0 in a valid schedule.</param>
internal readonly record struct Score(
    long Makespan, long TotalWorkload, long CriticalWorkload, double Tardiness, int Moves, double PinMiss)
{
    public double this[Measure measure] => measure switch
    {
        Measure.Makespan => Makespan,
        Measure.TotalWorkload => TotalWorkload,
        Measure.CriticalWorkload => CriticalWorkload,
        _ => Tardiness,
    };

    public double[] Point(Measure[] measures)
    {
        var point = new double[measures.Length];
        for (var i = 0; i < point.Length; i++) point[i] = this[measures[i]];
        return point;
    }
}

/// <summary>
/// A solution, in the one form that all methods exchange. A <see cref="Decoder"/> gives it its starts and score.
/// </summary>
internal sealed class Schedule(int steps)
{
    /// <summary>The steps in the order in which they take their machines and jobs; it respects every ordered job.</summary>
    public int[] Order { get; } = new int[steps];

    /// <summary>By step, the index of its option.</summary>
    public int[] Choice { get; } = new int[steps];

    /// <summary>By step, whether it waits for its published start even though it could begin sooner.</summary>
    public bool[] Waits { get; } = new bool[steps];

    public long[] Start { get; } = new long[steps];

    public Score Score { get; set; }

    public Schedule Clone() => new Schedule(steps).CopyFrom(this);

    public Schedule CopyFrom(Schedule other)
    {
        other.Order.AsSpan().CopyTo(Order);
        other.Choice.AsSpan().CopyTo(Choice);
        other.Waits.AsSpan().CopyTo(Waits);
        other.Start.AsSpan().CopyTo(Start);
        Score = other.Score;
        return this;
    }

    /// <summary>Orders the steps by their starts. A tie goes to the lower index, which keeps ordered jobs in order.</summary>
    public Schedule OrderByStart()
    {
        for (var step = 0; step < steps; step++) Order[step] = step;
        Array.Sort(Order, (a, b) => Start[a] != Start[b] ? Start[a].CompareTo(Start[b]) : a - b);
        return this;
    }
}
