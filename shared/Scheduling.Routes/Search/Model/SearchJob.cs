using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A job that has not begun, as the search sees it. Where it has a setup or takes teams different
/// times, its window and duration are the most generous, and only a timetable is exact.
/// </summary>
internal sealed class SearchJob : SearchJobCore
{
    private const double Tolerance = RoutesSearchModel.Tolerance;

    /// <summary>One bit for each team that may do it.</summary>
    private readonly ulong[] _eligible;

    /// <summary>Its own windows, which bound the start of its setup.</summary>
    private readonly (double Open, double Close)[] _windows;

    private readonly StartLimits _fixedLimits;
    private readonly double _usualSetup;
    private readonly double _longestSetup;
    private readonly double _lastClose;

    public SearchJob(
        Job job, int place, Location site, ulong[] eligible, Pin? pin, StartLimits fixedLimits)
    {
        Source = job;
        Pin = pin;
        Place = place;
        IsUrgent = job.Urgent;
        Duration = job.DurationByType?.Values.Append(job.Duration).Min() ?? job.Duration;
        SoonerWeight = 1 + (job.Priority / 25.0);
        _eligible = eligible;
        _fixedLimits = fixedLimits;
        _usualSetup = job.Setup ?? site.Setup ?? 0;
        _longestSetup = job.SetupByType?.Values.Append(_usualSetup).Max() ?? _usualSetup;
        _windows = job.AllWindows.Count == 0
            ? [(0, double.PositiveInfinity)]
            : [.. job.AllWindows.Select(window => (window[0], window[1] + Tolerance))];
        _lastClose = _windows.Max(window => window.Close);
        var isPinnedInWindow = pin?.Start is { } start && job.MayStartAt(start, Tolerance);
        if (_windows.Length > 1 && (!isPinnedInWindow || HasSetup)) Windows = _windows;
        Restrict(StartLimits.None);
    }

    public Job Source { get; }

    public string Id => Source.Id;

    public Pin? Pin { get; }

    /// <summary>What it needs from the base, in each dimension.</summary>
    public required double[] Loads { get; init; }

    /// <summary>What begun work has picked up for it. It is on board until then.</summary>
    public required double[] Collected { get; init; }

    /// <summary>What goes back to the base from it.</summary>
    public required double[] Pickup { get; init; }

    /// <summary>What is picked up here for its pair, or, below 0, delivered from it.</summary>
    public required double[] Transfer { get; init; }

    public required double PublishedStart { get; init; }

    /// <summary>What another team or another start adds to the cost.</summary>
    public required double MovePrice { get; init; }

    /// <summary>What leaving it out adds to the cost.</summary>
    public required double SkipCost { get; init; }

    /// <summary>What leaving it out adds to the harm; 0 for an optional job.</summary>
    public required long Harm { get; init; }

    public required int DueDay { get; init; }

    public required double LateCostPerDay { get; init; }

    /// <summary>The first day on which any team works.</summary>
    public required int FirstDay { get; init; }

    public required double UrgencyPerDay { get; init; }

    /// <summary>Of jobs that cost the same on any day, those with priority go first.</summary>
    public double SoonerWeight { get; }

    public bool IsRequired => Harm > 0;

    public bool HasSetup => _longestSetup > 0;

    /// <summary>
    /// Set when there are several. Its earliest and latest start then span them all.
    /// </summary>
    public (double Open, double Close)[]? Windows { get; }

    /// <summary>Whether it is the second of its pair.</summary>
    public bool IsDelivery { get; set; }

    public JobGroup? Group { get; set; }

    /// <summary>Its position in <see cref="RoutesSearchModel.GroupedJobs"/>.</summary>
    public int LimitsIndex { get; set; }

    /// <summary>The jobs that start together with it.</summary>
    public int[] Partners { get; set; } = [];

    public int[] Predecessors { get; set; } = [];

    public int[] Successors { get; set; } = [];

    public IEnumerable<int> TimedWith => Partners.Concat(Predecessors).Concat(Successors);

    /// <summary>Those that are fixed, and those that its group sets in this solution.</summary>
    public StartLimits Limits { get; private set; }

    public SearchJob Copy() => (SearchJob)MemberwiseClone();

    /// <summary>Replaces the limits that its group sets. Its route must be refreshed.</summary>
    public void Restrict(StartLimits limits)
    {
        Limits = _fixedLimits.And(limits);
        Open = Math.Max(_windows[0].Open, Limits.From - _longestSetup);
        Close = Math.Min(_lastClose, Math.Min(Limits.By, Limits.EndBy - Duration) + Tolerance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Suits(SearchTeam team) => ((_eligible[team.Index >> 6] >> team.Index) & 1) != 0;

    public bool IsMovedAt(double start) => Math.Abs(start - PublishedStart) > Tolerance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DurationFor(SearchTeam team) =>
        Source.DurationByType is null ? Duration : Source.DurationFor(team.Source);

    /// <summary>Its setup for a team that comes from a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SetupFrom(int place, SearchTeam team)
    {
        if (!HasSetup || place == Place) return 0;
        return Job.ForType(Source.SetupByType, team.Source) ?? _usualSetup;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LateCostOn(int day) => day > DueDay ? (day - DueDay) * LateCostPerDay : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double UrgencyOn(int day) => (day - FirstDay) * UrgencyPerDay;

    /// <summary>The first allowed start from <paramref name="time"/> on, or infinity.</summary>
    public double FirstStart(double time)
    {
        var start = double.MaxNative(time, Open);
        if (Windows is not null) start = FirstInWindow(start);
        return start <= Close ? start : double.PositiveInfinity;
    }

    /// <summary>The first moment from a time on that is in one of its own windows.</summary>
    public double FirstInWindow(double time)
    {
        foreach (var (open, close) in _windows)
        {
            if (time <= close) return double.MaxNative(time, open);
        }

        return double.PositiveInfinity;
    }
}
