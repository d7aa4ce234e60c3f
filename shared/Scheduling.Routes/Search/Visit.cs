using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>A job that has not begun, as the search sees it: with its pin folded into its window and its teams.</summary>
internal sealed class Visit
{
    /// <summary>
    /// How much worse it is to leave out an urgent job than a routine one, and a pinned job than an urgent one.
    /// </summary>
    private const long Rank = 2 * RoutesProblem.MostJobs;

    public readonly int Place;
    public readonly double Open;
    public readonly double Close;
    public readonly double Duration;
    public readonly double Load;
    public readonly bool IsUrgent;

    /// <summary>The crew that the published plan gives it, or -1 when moving it costs nothing.</summary>
    public readonly int Home = -1;

    public readonly double PublishedStart;

    /// <summary>What another crew or another start adds to the cost.</summary>
    public readonly double MovePrice;

    /// <summary>What leaving it out adds to the cost.</summary>
    public readonly double SkipCost;

    /// <summary>What leaving it out adds to the harm, which outranks any cost; 0 for an optional job.</summary>
    public readonly long Harm;

    /// <summary>One bit for each crew that may do it.</summary>
    private readonly ulong[] _able;

    public Visit(Job job, int place, ulong[] able, Pin? pin, (int Crew, double Start)? published, double movePrice)
    {
        Job = job;
        Pin = pin;
        Place = place;
        _able = able;
        Duration = job.Duration;
        Load = job.Load;
        IsUrgent = job.Urgent;
        var windows = job.AllWindows;
        (Open, Close) = windows.Count == 0 ? (0, double.PositiveInfinity) : (windows[0][0], windows.Max(window => window[1]));
        if (pin?.Start is { } start)
        {
            Open = start;
            Close = job.MayStartAt(start, Day.Tolerance) ? start : double.NegativeInfinity;
        }
        else if (windows.Count > 1)
        {
            Windows = [.. windows.Select(window => (window[0], window[1] + Day.Tolerance))];
        }

        Close += Day.Tolerance;
        if (published is { } was && movePrice > 0) (Home, PublishedStart) = was;
        MovePrice = Home >= 0 ? movePrice : 0;
        SkipCost = (job.SkipCost ?? 0) + MovePrice;
        Harm = pin is not null ? Rank * Rank : job.SkipCost is not null ? 0 : IsUrgent ? Rank : 1;
    }

    public Job Job { get; }

    public Pin? Pin { get; }

    /// <summary>Set when there are several; <see cref="Open"/> and <see cref="Close"/> then span them all.</summary>
    public (double Open, double Close)[]? Windows { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Suits(Crew crew) => ((_able[crew.Index >> 6] >> crew.Index) & 1) != 0;

    /// <summary>The first allowed start from <paramref name="time"/> on, or infinity.</summary>
    public double FirstStart(double time)
    {
        if (Windows is null) return time <= Close ? double.MaxNative(time, Open) : double.PositiveInfinity;
        foreach (var (open, close) in Windows)
        {
            if (time <= close) return double.MaxNative(time, open);
        }

        return double.PositiveInfinity;
    }
}
