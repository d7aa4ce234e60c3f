namespace Replan.Scheduling.Routes;

/// <summary>
/// What the inner loops read of a <see cref="SearchJob"/>. The runtime lays out the fields of a
/// base class first and together, so they share a cache line.
/// </summary>
internal abstract class SearchJobCore
{
    public int Place { get; protected init; }

    public double Duration { get; protected init; }

    public bool IsUrgent { get; protected init; }

    /// <summary>The earliest start.</summary>
    public double Open { get; protected set; }

    /// <summary>The latest start.</summary>
    public double Close { get; protected set; }

    /// <summary>What it needs from the base, in the first dimension.</summary>
    public required double Load { get; init; }

    /// <summary>The team that the published plan gives it; -1 when moving it is free.</summary>
    public required int PublishedTeam { get; init; }

    /// <summary>The job that picks up for it or delivers for it; -1 if none has to.</summary>
    public int Pair { get; set; } = -1;
}
