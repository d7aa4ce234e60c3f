using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A job that has not begun, as the search sees it: with its pin folded into its window and its
/// teams.
/// </summary>
internal sealed class SearchJob
{
    /// <summary>
    /// How much worse it is to leave out an urgent job than a routine one, and a pinned job than an
    /// urgent one.
    /// </summary>
    private const long Rank = 2 * RoutesProblem.MostJobs;

    private const double Tolerance = RoutesSearchModel.Tolerance;

    public readonly int Place;

    /// <summary>The earliest start.</summary>
    public readonly double Open;

    /// <summary>The latest start.</summary>
    public readonly double Close = double.PositiveInfinity;

    public readonly double Duration;
    public readonly double Load;
    public readonly bool IsUrgent;

    /// <summary>The team that the published plan gives it; -1 when moving it is free.</summary>
    public readonly int PublishedTeam = -1;

    public readonly double PublishedStart;

    /// <summary>What another team or another start adds to the cost.</summary>
    public readonly double MovePrice;

    /// <summary>What leaving it out adds to the cost.</summary>
    public readonly double SkipCost;

    /// <summary>What leaving it out adds to the harm; 0 for an optional job.</summary>
    public readonly long Harm;

    /// <summary>One bit for each team that may do it.</summary>
    private readonly ulong[] _eligible;

    public SearchJob(
        Job job,
        int place,
        ulong[] eligible,
        Pin? pin,
        (int Team, double Start)? published,
        double movePrice)
    {
        Source = job;
        Pin = pin;
        Place = place;
        _eligible = eligible;
        Duration = job.Duration;
        Load = job.Load;
        IsUrgent = job.Urgent;
        var windows = job.AllWindows;
        if (pin?.Start is { } start)
        {
            Open = start;
            Close = job.MayStartAt(start, Tolerance) ? start : double.NegativeInfinity;
        }
        else if (windows.Count > 0)
        {
            Open = windows[0][0];
            Close = windows.Max(window => window[1]);
            if (windows.Count > 1)
            {
                Windows = [.. windows.Select(window => (window[0], window[1] + Tolerance))];
            }
        }

        Close += Tolerance;
        if (published is { } was && movePrice > 0)
        {
            PublishedTeam = was.Team;
            PublishedStart = was.Start;
            MovePrice = movePrice;
        }

        SkipCost = (job.SkipCost ?? 0) + MovePrice;
        Harm = HarmOf(job, pin);
    }

    public Job Source { get; }

    public string Id => Source.Id;

    public Pin? Pin { get; }

    public bool IsRequired => Harm > 0;

    /// <summary>
    /// Set when there are several. <see cref="Open"/> and <see cref="Close"/> then span them all.
    /// </summary>
    public (double Open, double Close)[]? Windows { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Suits(SearchTeam team) => ((_eligible[team.Index >> 6] >> team.Index) & 1) != 0;

    public bool IsMovedAt(double start) => Math.Abs(start - PublishedStart) > Tolerance;

    /// <summary>The first allowed start from <paramref name="time"/> on, or infinity.</summary>
    public double FirstStart(double time)
    {
        if (Windows is null)
        {
            return time <= Close ? double.MaxNative(time, Open) : double.PositiveInfinity;
        }

        foreach (var (open, close) in Windows)
        {
            if (time <= close) return double.MaxNative(time, open);
        }

        return double.PositiveInfinity;
    }

    private static long HarmOf(Job job, Pin? pin)
    {
        if (pin is not null) return Rank * Rank;
        if (job.SkipCost is not null) return 0;
        return job.Urgent ? Rank : 1;
    }
}
