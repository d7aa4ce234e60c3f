using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Finds the cheapest place for a job, or for the pair that it is in. Windows, overtime, urgency,
/// load and limits take constant time for each gap.
/// </summary>
/// <param name="blink">
/// The chance of overlooking a place that would be the best so far, which varies what a greedy
/// insertion builds.
/// </param>
internal sealed class CheapestInsertion(
    RoutesSolution solution, Neighbours neighbours, Rng rng, double blink = 0)
{
    /// <summary>Up to this many routes, looking at all is quicker than finding near ones.</summary>
    private const int FewRoutes = 8;

    private const int NearJobs = 24;
    private const int IdleTeamsTried = 2;
    private const int StepsPerRoute = 4;

    private readonly SearchJob[] _jobs = solution.Jobs;
    private readonly Roads _roads = solution.Model.Roads;
    private readonly bool _isBalanced = solution.Workloads is not null;
    private readonly PairInsertion _pairs = new(solution, rng, blink);

    /// <summary>Whether any team, or any job, can be scanned in the one usual way.</summary>
    private readonly bool _isUniform =
        solution.Model.Features is { HasPairs: false, HasGroups: false }
        && solution.Model.Teams.All(team => team.Roads == solution.Model.Roads);

    /// <summary>For each team, the number of the last search that looked at its route.</summary>
    private readonly long[] _seenAt = new long[solution.Routes.Length];

    private long _search;
    private Insertion _best;

    /// <summary>One that overlooks nothing, for use outside the annealing.</summary>
    public static CheapestInsertion For(RoutesSolution solution) =>
        new(solution, new Neighbours(solution.Model), new Rng(0));

    /// <summary>
    /// The best place below a limit on the changed routes, the routes nearby and a few idle ones.
    /// </summary>
    public Insertion Nearby(int job, double limit) => Find(job, limit, isThorough: false);

    public Insertion Anywhere(int job, double limit) => Find(job, limit, isThorough: true);

    /// <summary>The best place in a run of gaps of one route.</summary>
    public Insertion Within(int job, int team, int first = 0, int last = int.MaxValue)
    {
        var place = _jobs[job].Place;
        var route = solution.Routes[team];
        _best = Insertion.None;
        if (_roads.HasMatrix) ScanAny(job, route, _roads.MatrixAround(place), first, last);
        else ScanAny(job, route, new GreatCircleLegs(_roads, place), first, last);
        return _best;
    }

    /// <summary>Every place where a job fits, the cheapest first.</summary>
    public IEnumerable<Insertion> Everywhere(int job) =>
        from route in solution.Routes
        from gap in Enumerable.Range(0, route.Count + 1)
        let insertion = Within(job, route.Team.Index, gap, gap)
        where insertion.Exists
        orderby insertion.Cost
        select insertion;

    /// <summary>The cheapest route of its own.</summary>
    public Insertion OnIdle(int job)
    {
        var best = Insertion.None;
        foreach (var team in solution.Idle.Items)
        {
            var insertion = Within(job, team);
            if (insertion.Cost < best.Cost) best = insertion;
        }

        return best;
    }

    /// <summary>Puts a job in its best place, if it has one that is worth the cost.</summary>
    public void Place(int index)
    {
        if (solution.TeamOf[index] >= 0) return;
        if (_jobs[index].Group is { } group)
        {
            new GroupInsertion(solution, this, neighbours, rng).Place(group);
            return;
        }

        var worth = solution.MustPlace(index)
            ? double.PositiveInfinity
            : solution.SkipCostOf(index);
        var best = Anywhere(index, worth);
        if (best.Exists) solution.InsertAndKeep(index, best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Insertion Find(int job, double limit, bool isThorough)
    {
        var place = _jobs[job].Place;
        _best = Insertion.NoneBelow(limit);
        _search++;
        if (_roads.HasMatrix) ScanRoutes(job, _roads.MatrixAround(place), isThorough);
        else ScanRoutes(job, new GreatCircleLegs(_roads, place), isThorough);
        return _best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanRoutes<TLegs>(int job, in TLegs legs, bool isThorough)
        where TLegs : struct, ILegs
    {
        var load = _jobs[job].Load;
        foreach (var team in solution.Changed.Items) ScanOnce(job, load, team, legs);
        if (isThorough || solution.Busy.Count <= FewRoutes)
        {
            foreach (var team in solution.Busy.Items) ScanOnce(job, load, team, legs);
        }
        else
        {
            var near = neighbours.Of(job);
            foreach (var other in near.AsSpan(0, Math.Min(NearJobs, near.Length)))
            {
                var team = solution.TeamOf[other];
                if (team >= 0) ScanOnce(job, load, team, legs);
            }

            solution.Steps += NearJobs / 2;
        }

        if (isThorough || solution.Idle.Count <= IdleTeamsTried)
        {
            foreach (var team in solution.Idle.Items) ScanOnce(job, load, team, legs);
            return;
        }

        for (var tried = 0; tried < IdleTeamsTried; tried++)
        {
            ScanOnce(job, load, solution.Idle.Pick(rng), legs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanOnce<TLegs>(int job, double load, int team, in TLegs legs)
        where TLegs : struct, ILegs
    {
        if (_seenAt[team] == _search) return;
        _seenAt[team] = _search;
        var route = solution.Routes[team];
        if (route.Load + load <= route.Room) ScanAny(job, route, legs, 0, int.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanAny<TLegs>(int job, Route route, in TLegs legs, int first, int last)
        where TLegs : struct, ILegs
    {
        if (_isUniform) Scan(job, route, legs, first, last);
        else ScanSpecial(job, route, legs, first, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanSpecial<TLegs>(int index, Route route, in TLegs legs, int first, int last)
        where TLegs : struct, ILegs
    {
        var job = _jobs[index];
        var team = route.Team;
        foreach (var partner in job.Partners)
        {
            if (solution.TeamOf[partner] == team.Index) return;
        }

        if (job.Pair >= 0)
        {
            _best = _pairs.Improve(_best, job.IsDelivery ? job.Pair : index, route, first, last);
        }
        else if (team.Roads == _roads)
        {
            Scan(index, route, legs, first, last);
        }
        else
        {
            Scan(index, route, new TeamLegs(team.Roads, job.Place), first, last);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan<TLegs>(int index, Route route, in TLegs legs, int first, int last)
        where TLegs : struct, ILegs
    {
        var job = _jobs[index];
        var team = route.Team;
        if (!job.Suits(team) || route.Load + job.Load > route.Room) return;
        if (!job.IsUrgent) first = Math.Max(first, route.Urgent);
        last = Math.Min(last, job.IsUrgent ? route.Urgent : route.Count);
        var stops = route.Stops;
        var open = job.Open;
        var close = job.Close;
        var duration = job.Duration;

        // What the route's times cost now is taken off here, and their new cost is added below.
        var offset = route.UntimedCost - route.Cost + team.AssignmentCost(job);
        if (_isBalanced || route.Load + job.Load > team.Capacity)
        {
            offset += Surcharge(route, job);
            if (route.Load + job.Load > team.Capacity
                && solution.OverloadCost(route, job.Load) >= _best.Cost)
            {
                return;
            }
        }

        solution.Steps += StepsPerRoute;

        // Most routes are full: the work alone, with no detour, makes them too late or too dear.
        if (legs.IsMetric && team.PerOvertime > 0 && route.Count > 0)
        {
            var back = stops[0].End + stops[1].In.Time + stops[1].Remaining + duration;
            if (back > team.LatestReturn || offset + team.Overtime(back) >= _best.Cost) return;
        }

        var steps = 0;
        var gap = first;
        while (gap <= last && stops[gap + 1].Latest < open + duration) gap++;
        for (; gap <= last; gap++)
        {
            ref readonly var before = ref stops[gap];
            ref readonly var after = ref stops[gap + 1];
            if (before.End > close) break;
            var leastDrive = legs.IsMetric ? after.In.Time : 0;
            if (before.End + duration + leastDrive > after.Latest) continue;
            steps += legs.IsMetric ? 4 : 2;
            var into = legs.From(before.Place);
            var onward = legs.To(after.Place);
            var start = double.MaxNative(before.End + into.Time, open);
            var arrival = start + duration + onward.Time;
            var cost = offset + team.Price(Leg.Detour(into, onward, after.In));

            // One branch for all three is mispredicted less often than three.
            if (!((cost < _best.Cost) & (start <= close) & (arrival <= after.Latest))) continue;
            var home = after.ReturnAfter(arrival);
            if (team.HasLimits && !Admits(route, job, gap, home)) continue;
            var overtime = team.Overtime(home);
            if (cost + overtime >= _best.Cost || rng.Chance(blink)) continue;
            cost = team.NeedsTimetable
                ? TimedCost(route, index, gap, cost, into.Time, onward.Time)
                : cost + overtime;
            if (cost < _best.Cost) _best = new Insertion(team.Index, gap, cost);
        }

        solution.Steps += steps + ((gap - first) >> 1);
    }

    // What follows is kept out of the loop above, whose values then stay in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Surcharge(Route route, SearchJob job) =>
        (solution.Workloads?.CostOfAdding(route.Team, job.Source.Duration) ?? 0)
        + solution.OverloadCost(route, job.Load);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Admits(Route route, SearchJob job, int gap, double back)
    {
        var into = route.Team.Roads.Between(route.Stops[gap].Place, job.Place);
        var onward = route.Team.Roads.Between(job.Place, route.Stops[gap + 1].Place);
        if (route.Limits.Admits(route, job, gap, into, onward, back)) return true;
        solution.Steps += 2;
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double TimedCost(
        Route route, int job, int gap, double untimed, double driveIn, double driveOut)
    {
        if (!route.Team.HasDutyRules)
        {
            return untimed + solution.Timetable.Cost(route, job, gap, driveIn, driveOut);
        }

        solution.Steps += 2 * route.Count;
        var change = solution.Probe.CostWith(route, job, gap) - route.Cost;
        return change + Surcharge(route, _jobs[job]);
    }
}
