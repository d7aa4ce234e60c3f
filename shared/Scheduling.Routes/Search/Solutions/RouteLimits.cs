using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A route's standing against the limits on its length and load, with sums from both ends, so that
/// an insertion is judged against them in constant time. The longest day is checked as by Vidal et
/// al.: it fits if a late enough departure keeps every window.
/// </summary>
internal sealed class RouteLimits
{
    private const double DurationTolerance = RoutesSearchModel.Tolerance / 2;

    /// <summary>For each stop: the driving and work from the departure until it is left.</summary>
    private double[] _elapsed = [];

    /// <summary>For each stop: the latest departure that keeps the windows up to it.</summary>
    private double[] _latestDeparture = [];

    /// <summary>For each gap and dimension: what is on board.</summary>
    private double[] _onBoard = [];

    /// <summary>The most that is on board up to that gap.</summary>
    private double[] _peakBefore = [];

    /// <summary>The most that is on board from that gap on.</summary>
    private double[] _peakAfter = [];

    /// <summary>For each dimension: the load at the base, with that of begun jobs.</summary>
    private double[] _setOutWith = [];

    private int _dimensions;
    private double _driving;
    private double _km;

    /// <summary>After a refresh that found a fault.</summary>
    public Rule Broken { get; private set; }

    /// <summary>Returns <see cref="Route.NoFault"/>, or a stop that is in the way.</summary>
    /// <param name="route">With its times worked out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Refresh(Route route)
    {
        var team = route.Team;
        if (route.Count > Math.Max(0, team.MaxJobs)) return Fault(Rule.MaxJobs, route.Count);
        var fault = team.TracksLoads ? RefreshLoads(route) : Route.NoFault;
        return fault == Route.NoFault && team.LimitsLength ? RefreshLength(route) : fault;
    }

    public double OnBoard(int gap, int dimension) => _onBoard[(gap * _dimensions) + dimension];

    /// <summary>Whether a job that keeps every window in a gap keeps the limits too.</summary>
    /// <param name="back">When the team would be home at the earliest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Admits(Route route, SearchJob job, int gap, Leg into, Leg onward, double back)
    {
        var team = route.Team;
        if (route.Count >= team.MaxJobs) return false;
        if (team.TracksLoads && !HasRoomFor(team, job, gap)) return false;
        if (!team.LimitsLength) return true;
        ref readonly var after = ref route.Stops[gap + 1];
        if (_driving + into.Time + onward.Time - after.In.Time > team.MaxDriving) return false;
        if (double.IsFinite(team.MaxDistance) && KmWith(route, job, gap) > team.MaxDistance)
        {
            return false;
        }

        var untilJob = _elapsed[gap] + into.Time;
        var untilNext = untilJob + job.Duration + onward.Time;
        var latestDeparture = double.MinNative(
            _latestDeparture[gap],
            double.MinNative(job.Close - untilJob, after.Latest - untilNext));
        return FitsDuration(team, untilNext + after.Remaining, back - latestDeparture);
    }

    /// <summary>Whether something can be carried through a gap, on top of all else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanCarry(SearchTeam team, double[] amounts, int gap)
    {
        for (var dimension = 0; dimension < amounts.Length; dimension++)
        {
            var load = OnBoard(gap, dimension) + amounts[dimension];
            if (load > team.Capacities[dimension]) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FitsDuration(SearchTeam team, double withoutWaiting, double leavingLate) =>
        withoutWaiting <= team.MaxDuration + DurationTolerance && leavingLate <= team.MaxDuration;

    private static void Reserve(ref double[] values, int size)
    {
        if (values.Length < size) values = new double[2 * size];
    }

    private double KmWith(Route route, SearchJob job, int gap)
    {
        var roads = route.Team.Roads;
        var from = route.Stops[gap].Place;
        var to = route.Stops[gap + 1].Place;
        var replaced = route.Count == 0 ? 0 : roads.Km(from, to);
        return _km + roads.Km(from, job.Place) + roads.Km(job.Place, to) - replaced;
    }

    private bool HasRoomFor(SearchTeam team, SearchJob job, int gap)
    {
        for (var dimension = 0; dimension < _dimensions; dimension++)
        {
            var at = (gap * _dimensions) + dimension;
            var capacity = team.Capacities[dimension];
            var load = job.Loads[dimension];
            if (_setOutWith[dimension] + load > capacity) return false;
            if (_peakBefore[at] + load + job.Collected[dimension] > capacity) return false;
            if (_peakAfter[at] + job.Pickup[dimension] > capacity) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RefreshLoads(Route route)
    {
        var team = route.Team;
        _dimensions = team.Capacities.Length;
        var size = (route.Count + 1) * _dimensions;
        Reserve(ref _setOutWith, _dimensions);
        Reserve(ref _onBoard, size);
        Reserve(ref _peakBefore, size);
        Reserve(ref _peakAfter, size);
        for (var dimension = 0; dimension < _dimensions; dimension++)
        {
            var capacity = team.Capacities[dimension];
            var toDeliver = 0.0;
            var load = team.Begun.PickedUp[dimension];
            for (var at = 1; at <= route.Count; at++)
            {
                toDeliver += route.JobAt(at).Loads[dimension];
                load += route.JobAt(at).Collected[dimension];
            }

            load += toDeliver;
            _setOutWith[dimension] = toDeliver + team.Begun.Delivered[dimension];
            var isOverloaded = load > capacity || _setOutWith[dimension] > capacity;
            if (route.Count > 0 && isOverloaded) return Fault(Rule.Capacity, route.Count);
            var peak = load;
            _onBoard[dimension] = load;
            _peakBefore[dimension] = peak;
            for (var at = 1; at <= route.Count; at++)
            {
                var job = route.JobAt(at);
                load += job.Pickup[dimension] + job.Transfer[dimension] - job.Loads[dimension];
                if (load > capacity) return Fault(Rule.Capacity, at);
                peak = double.MaxNative(peak, load);
                _onBoard[(at * _dimensions) + dimension] = load;
                _peakBefore[(at * _dimensions) + dimension] = peak;
            }

            peak = 0;
            for (var at = size - _dimensions + dimension; at >= 0; at -= _dimensions)
            {
                peak = double.MaxNative(peak, _onBoard[at]);
                _peakAfter[at] = peak;
            }
        }

        return Route.NoFault;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RefreshLength(Route route)
    {
        var team = route.Team;
        var stops = route.Stops;
        var count = route.Count;
        Reserve(ref _elapsed, count + 1);
        Reserve(ref _latestDeparture, count + 1);
        _elapsed[0] = 0;
        _latestDeparture[0] = double.PositiveInfinity;
        _driving = 0;
        _km = 0;
        if (count == 0) return Route.NoFault;
        for (var at = 1; at <= count; at++)
        {
            var job = route.JobAt(at);
            var untilJob = _elapsed[at - 1] + stops[at].In.Time;
            _elapsed[at] = untilJob + job.Duration;
            _latestDeparture[at] = double.MinNative(_latestDeparture[at - 1], job.Close - untilJob);
            _driving += stops[at].In.Time;
        }

        var home = stops[count + 1].In.Time;
        _driving += home;
        if (_driving > team.MaxDriving) return Fault(Rule.MaxDriving, count);
        for (var at = 0; at <= count && double.IsFinite(team.MaxDistance); at++)
        {
            _km += team.Roads.Km(stops[at].Place, stops[at + 1].Place);
        }

        if (_km > team.MaxDistance) return Fault(Rule.MaxDistance, count);
        var leavingLate = stops[count].End + home - (stops[1].Latest - stops[1].In.Time);
        return FitsDuration(team, _elapsed[count] + home, leavingLate)
            ? Route.NoFault
            : Fault(Rule.MaxDuration, count);
    }

    private int Fault(Rule rule, int stop)
    {
        Broken = rule;
        return stop;
    }
}
