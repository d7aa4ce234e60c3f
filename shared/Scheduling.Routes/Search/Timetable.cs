namespace Replan.Scheduling.Routes;

/// <summary>
/// Gives a crew's visits their times where constant-time checks cannot: around a break, outages and the gaps between windows,
/// and holding published starts. A team sets off as late as it can, so that it stays free for other work until then.
/// </summary>
internal sealed class Timetable(Day day)
{
    private const int NoBreak = -1;
    private const double Never = double.PositiveInfinity;

    private readonly int[] _visits = new int[day.Visits.Length + 1];
    private readonly double[] _drives = new double[day.Visits.Length + 2];
    private readonly double[] _latest = new double[day.Visits.Length + 2];
    private readonly double[] _starts = new double[day.Visits.Length + 1];
    private readonly double[] _departures = new double[day.Visits.Length + 1];
    private int _count;
    private int _bestGap;
    private bool _bestHolds;
    private double _back;
    private double _bestCost;
    private double _bestBack;
    private double _awayDrive;

    /// <summary>After a route that does not fit: the position, from 0, of the furthest visit at which it failed.</summary>
    public int FailedAt { get; private set; }

    /// <summary>After <see cref="Fix"/>: when the break starts, if the day needs it.</summary>
    public double? BreakStart { get; private set; }

    /// <summary>The number of visits timed so far, as a measure of work.</summary>
    public long Steps { get; private set; }

    /// <summary>The cost of overtime and of moved starts; infinite when the route does not fit.</summary>
    /// <param name="visit">One more visit, to go after stop <paramref name="gap"/>, or -1.</param>
    public double Cost(Route route, int visit = -1, int gap = -1, double driveIn = 0, double driveOut = 0)
    {
        _count = 0;
        for (var at = 1; at <= route.Count + 1; at++)
        {
            if (at == gap + 1) (_visits[_count], _drives[_count++]) = (visit, driveIn);
            (_visits[_count], _drives[_count++]) = (route.Stops[at].Visit, at == gap + 1 ? driveOut : route.Stops[at].In.Time);
        }

        _count--;
        return Choose(route.Crew);
    }

    /// <summary>The best starts and departures of a route that fits.</summary>
    public (double[] Starts, double[] Departures) Fix(Route route)
    {
        Cost(route);
        Walk(route.Crew, _bestGap, _bestHolds);
        return (_starts[.._count], _departures[.._count]);
    }

    private double Choose(Crew crew)
    {
        _bestCost = Never;
        _bestBack = Never;
        FailedAt = 0;
        _awayDrive = crew.Away is { } away ? day.Roads.Between(away, day.Visits[_visits[0]].Place).Time : _drives[0];
        var isShort = Try(crew, NoBreak);
        if (crew.Break is not { Window: var window } || _back == Never || (isShort && day.ChangeCost == 0)) return _bestCost;

        // A break before a job that can end before the window opens would only delay that job.
        var free = crew.Standing.FreeAt;
        var first = 0;
        var last = 0;
        for (var closes = Math.Max(window[1], free) + Day.Tolerance; last < _count; last++)
        {
            free = _starts[last] + day.Visits[_visits[last]].Duration;
            if (free > closes) break;
            if (free <= window[0]) first = last + 1;
        }

        for (var gap = first; gap <= last; gap++) Try(crew, gap);
        return _bestCost;
    }

    /// <summary>
    /// Times the route with its break before visit <paramref name="gap"/>, and leaves the earliest starts behind.
    /// </summary>
    private bool Try(Crew crew, int gap)
    {
        if (day.ChangeCost > 0) Consider(Walk(crew, gap, holds: true), gap, holds: true);
        var cost = Walk(crew, gap, holds: false);
        Consider(cost, gap, holds: false);
        return cost < Never;
    }

    private void Consider(double cost, int gap, bool holds)
    {
        var isSooner = cost < Never && cost <= _bestCost + 1e-9 && _back < _bestBack - Day.Tolerance && _bestGap != NoBreak;
        if (cost < _bestCost - 1e-9 || isSooner)
        {
            _bestCost = cost;
            _bestBack = _back;
            _bestGap = gap;
            _bestHolds = holds;
        }
    }

    /// <param name="holds">Whether a visit waits for its published start where the rest of the day allows.</param>
    private double Walk(Crew crew, int gap, bool holds)
    {
        var rest = gap == NoBreak ? 0 : crew.Break?.Duration ?? 0;
        var (opens, closes) = gap == NoBreak
            ? (0, 0)
            : (crew.Break?.Window[0] ?? 0, Math.Max(crew.Break?.Window[1] ?? 0, crew.Standing.FreeAt));
        if (holds) FindLatest(crew, gap, rest, closes);
        Steps = Steps + _count;
        _back = Never;
        BreakStart = null;
        var free = crew.Standing.FreeAt;
        var moved = 0.0;
        for (var at = 0; ; at++)
        {
            var drive = at == 0 ? _awayDrive : _drives[at];
            var arrival = free + drive;
            var rested = double.NegativeInfinity;
            if (at == 0) arrival = double.MaxNative(arrival, crew.Ready + _drives[0] + (gap == 0 ? rest : 0));
            if (at == gap)
            {
                if (free > closes + Day.Tolerance) return Fail(at - 1);
                BreakStart = Math.Max(free, opens);
                rested = Math.Max(free, opens) + rest;
                arrival = Math.Max(arrival, Math.Max(free + drive + rest, rested));
            }

            if (at == _count)
            {
                if (arrival > crew.LatestReturn) return Fail(at - 1);
                _back = arrival;
                var lacksBreak = gap == NoBreak && crew.Break is not null && arrival > crew.Team.BreakNeededAfter + Day.Tolerance;
                return lacksBreak ? Never : crew.Overtime(arrival) + moved;
            }

            var visit = day.Visits[_visits[at]];
            var isHome = visit.Home == crew.Index;
            if (holds && isHome && visit.PublishedStart <= _latest[at]) arrival = double.MaxNative(arrival, visit.PublishedStart);
            var start = Place(crew, visit, arrival, drive, rested, rest, out _departures[at]);
            if (start == Never) return Fail(at);
            if (isHome && Math.Abs(start - visit.PublishedStart) > Day.Tolerance) moved += visit.MovePrice;
            _starts[at] = start;
            free = start + visit.Duration;
        }
    }

    /// <summary>
    /// The first start from <paramref name="earliest"/> on that is in a window, with neither drive nor work in an outage.
    /// </summary>
    /// <param name="rested">When the break in this gap ends; a drive that begins before then is that much longer.</param>
    private static double Place(
        Crew crew, Visit visit, double earliest, double drive, double rested, double rest, out double departure)
    {
        var start = visit.FirstStart(earliest);
        departure = start - drive - (start - drive < rested - Day.Tolerance ? rest : 0);
        foreach (var outage in crew.Outages)
        {
            if (start == Never || !outage.Overlaps(departure, start + visit.Duration)) continue;
            start = visit.FirstStart(Math.Max(outage.Until, rested) + drive);
            departure = start - drive;
        }

        return start;
    }

    private void FindLatest(Crew crew, int gap, double rest, double closes)
    {
        var latest = gap == NoBreak && crew.Break is not null
            ? Math.Min(crew.LatestReturn, crew.Team.BreakNeededAfter + Day.Tolerance)
            : crew.LatestReturn;
        for (var at = _count - 1; at >= 0; at--)
        {
            var visit = day.Visits[_visits[at]];
            var ends = at + 1 == gap
                ? Math.Min(closes + Day.Tolerance, latest - _drives[at + 1] - rest)
                : latest - _drives[at + 1];
            _latest[at] = latest = double.MinNative(visit.Close, ends - visit.Duration);
        }
    }

    private double Fail(int at)
    {
        FailedAt = Math.Max(FailedAt, at);
        return Never;
    }
}
