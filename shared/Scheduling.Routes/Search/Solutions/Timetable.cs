using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Gives a team's jobs their times where constant-time checks cannot: around a break, outages and
/// the gaps between windows, and holding published starts. A team sets off as late as it can, so
/// that it stays free for other work until then. It is the quick way for a team with at most
/// one break, and hands any team with more rules to a <see cref="DutyTimetable"/>.
/// </summary>
internal sealed class Timetable(RoutesSearchModel model)
{
    private const int NoBreak = -1;
    private const double Never = double.PositiveInfinity;
    private const double Tolerance = RoutesSearchModel.Tolerance;
    private const double CostTolerance = Tolerances.Rounding;

    private readonly int[] _tour = new int[model.Jobs.Length + 1];
    private readonly double[] _drives = new double[model.Jobs.Length + 2];
    private readonly double[] _latest = new double[model.Jobs.Length + 2];
    private readonly double[] _starts = new double[model.Jobs.Length + 1];
    private readonly double[] _departures = new double[model.Jobs.Length + 1];
    private readonly DutyTimetable _duty = new(model);
    private SearchJob[] _jobs = model.Jobs;
    private long _steps;
    private int _count;

    /// <summary>The drive to the first job from where the team really is.</summary>
    private double _firstDrive;

    private double _back;
    private double? _breakStart;
    private Choice _best;

    /// <summary>
    /// After a route that does not fit: the position, from 0, of the furthest job at which it
    /// failed.
    /// </summary>
    public int FailedAt { get; private set; }

    /// <summary>The number of jobs timed so far, as a measure of work.</summary>
    public long Steps => _steps + _duty.Steps;

    /// <summary>
    /// The cost of overtime and of moved starts; infinite when the route does not fit.
    /// </summary>
    /// <param name="job">
    /// One more job, to go in <paramref name="gap"/>, or -1. A team with duty rules takes none.
    /// </param>
    public double Cost(
        Route route, int job = -1, int gap = -1, double driveIn = 0, double driveOut = 0)
    {
        if (route.Team.HasDutyRules)
        {
            var cost = _duty.Cost(route);
            FailedAt = _duty.FailedAt;
            return cost;
        }

        _jobs = route.Jobs;
        _count = 0;
        for (var at = 1; at <= route.Count + 1; at++)
        {
            var followsNewJob = at == gap + 1;
            if (followsNewJob) Append(job, driveIn);
            Append(route.Stops[at].Job, followsNewJob ? driveOut : route.Stops[at].In.Time);
        }

        // The last entry is the way home.
        _count--;
        Choose(route.Team);
        return _best.Cost;
    }

    /// <summary>The best times of a route that fits.</summary>
    public RouteTimes TimesOf(Route route)
    {
        Cost(route);
        if (route.Team.HasDutyRules) return _duty.Times();
        Simulate(route.Team, _best.BreakGap, _best.HoldsStarts);
        var jobs = _departures[.._count].Zip(_starts, (from, start) => new TimedJob(from, start));
        List<TimedBreak> breaks = _breakStart is { } rest ? [new(route.Team.Breaks[0], rest)] : [];
        return new RouteTimes([.. jobs], breaks, []);
    }

    /// <summary>The start and end of one job of a route that fits.</summary>
    public TimeRange SpanAt(Route route, int stop)
    {
        var start = StartAt(route, stop);
        return new TimeRange(start, start + route.JobAt(stop).DurationFor(route.Team));
    }

    private double StartAt(Route route, int stop)
    {
        var team = route.Team;
        if (!team.NeedsTimetable && !team.HasDutyRules)
        {
            return route.Stops[stop].End - route.JobAt(stop).Duration;
        }

        Cost(route);
        if (team.HasDutyRules) return _duty.StartAt(stop);
        Simulate(team, _best.BreakGap, _best.HoldsStarts);
        return _starts[stop - 1];
    }

    /// <summary>
    /// The first start from <paramref name="earliest"/> on that is in a window, with neither drive
    /// nor work in an outage.
    /// </summary>
    /// <param name="breakEnd">
    /// When the break in this gap ends. A drive that begins before then is that much longer.
    /// </param>
    private static (double Start, double Departure) FirstStart(
        SearchTeam team, SearchJob job, double earliest, double drive, double breakEnd, double rest)
    {
        var start = job.FirstStart(earliest);
        var departure = start - drive - (start - drive < breakEnd - Tolerance ? rest : 0);
        foreach (var outage in team.Outages)
        {
            if (start == Never || !outage.Overlaps(departure, start + job.Duration)) continue;
            start = job.FirstStart(Math.Max(outage.Until, breakEnd) + drive);
            departure = start - drive;
        }

        return (start, departure);
    }

    private static bool NeedsBreak(SearchTeam team, double back) =>
        team.Breaks is [var rule] && back > rule.NeededAfter + Tolerance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int job, double drive)
    {
        _tour[_count] = job;
        _drives[_count] = drive;
        _count++;
    }

    /// <summary>Tries the day without a break, and with it in each gap that makes sense.</summary>
    private void Choose(SearchTeam team)
    {
        _best = _best with { Cost = Never, Back = Never };
        FailedAt = 0;
        _firstDrive = team.Away is { } away
            ? team.Roads.Between(away, _jobs[_tour[0]].Place).Time
            : _drives[0];
        var fitsWithoutBreak = Try(team, NoBreak);
        if (team.Breaks is not [var rule] || _back == Never) return;
        if (fitsWithoutBreak && model.ChangeCost == 0) return;

        // A break before a job that can end before the window opens would only delay that job.
        var closes = Math.Max(rule.Closes, team.FreeAt) + Tolerance;
        var first = 0;
        var last = 0;
        for (; last < _count; last++)
        {
            var free = _starts[last] + _jobs[_tour[last]].Duration;
            if (free > closes) break;
            if (free <= rule.Opens) first = last + 1;
        }

        for (var gap = first; gap <= last; gap++) Try(team, gap);
    }

    /// <summary>Times the route with its break in a gap, and leaves the earliest starts.</summary>
    private bool Try(SearchTeam team, int gap)
    {
        if (model.ChangeCost > 0) Consider(Simulate(team, gap, holds: true), gap, holds: true);
        var cost = Simulate(team, gap, holds: false);
        Consider(cost, gap, holds: false);
        return cost < Never;
    }

    private void Consider(double cost, int gap, bool holds)
    {
        var isAsCheap = cost < Never && cost <= _best.Cost + CostTolerance;
        var isSooner = _back < _best.Back - Tolerance && _best.BreakGap != NoBreak;
        if (cost < _best.Cost - CostTolerance || (isAsCheap && isSooner))
        {
            _best = new Choice(cost, _back, gap, holds);
        }
    }

    /// <summary>Follows the route from start to end, and returns what its times cost.</summary>
    /// <param name="holds">
    /// Whether a job waits for its published start where the rest of the day allows.
    /// </param>
    private double Simulate(SearchTeam team, int breakGap, bool holds)
    {
        var rule = breakGap == NoBreak ? null : team.Breaks[0];
        var rest = rule?.Duration ?? 0;
        var closes = rule is null ? 0 : Math.Max(rule.Closes, team.FreeAt);
        if (holds) FindLatestStarts(team, breakGap, rest, closes);
        _steps += _count;
        _back = Never;
        _breakStart = null;
        var free = team.FreeAt;
        var moveCost = 0.0;
        for (var at = 0; ; at++)
        {
            var drive = at == 0 ? _firstDrive : _drives[at];
            var arrival = free + drive;
            var breakEnd = double.NegativeInfinity;
            if (at == 0)
            {
                var fromStart = team.Ready + _drives[0] + (breakGap == 0 ? rest : 0);
                arrival = double.MaxNative(arrival, fromStart);
            }

            if (at == breakGap)
            {
                if (free > closes + Tolerance) return Fail(at - 1);
                var breakStart = Math.Max(free, rule?.Opens ?? 0);
                _breakStart = breakStart;
                breakEnd = breakStart + rest;
                arrival = Math.Max(arrival, Math.Max(free + drive + rest, breakEnd));
            }

            if (at == _count)
            {
                if (arrival > team.LatestReturn) return Fail(at - 1);
                _back = arrival;
                var lacksBreak = breakGap == NoBreak && NeedsBreak(team, arrival);
                return lacksBreak ? Never : team.Overtime(arrival) + moveCost;
            }

            var job = _jobs[_tour[at]];
            var isPublishedHere = job.PublishedTeam == team.Index;
            if (holds && isPublishedHere && job.PublishedStart <= _latest[at])
            {
                arrival = double.MaxNative(arrival, job.PublishedStart);
            }

            var (start, departure) = FirstStart(team, job, arrival, drive, breakEnd, rest);
            if (start == Never) return Fail(at);
            if (isPublishedHere && job.IsMovedAt(start)) moveCost += job.MovePrice;
            _departures[at] = departure;
            _starts[at] = start;
            free = start + job.Duration;
        }
    }

    private void FindLatestStarts(SearchTeam team, int breakGap, double rest, double closes)
    {
        var latest = breakGap == NoBreak && team.Breaks is [var rule]
            ? Math.Min(team.LatestReturn, rule.NeededAfter + Tolerance)
            : team.LatestReturn;
        for (var at = _count - 1; at >= 0; at--)
        {
            var job = _jobs[_tour[at]];
            var latestEnd = latest - _drives[at + 1];
            if (at + 1 == breakGap) latestEnd = Math.Min(closes + Tolerance, latestEnd - rest);
            latest = double.MinNative(job.Close, latestEnd - job.Duration);
            _latest[at] = latest;
        }
    }

    private double Fail(int at)
    {
        FailedAt = Math.Max(FailedAt, at);
        return Never;
    }

    private readonly record struct Choice(double Cost, double Back, int BreakGap, bool HoldsStarts);
}
