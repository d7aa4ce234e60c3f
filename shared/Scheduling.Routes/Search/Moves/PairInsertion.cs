using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Finds the cheapest two gaps of a route for a pickup and its delivery. From each gap for the
/// pickup it follows the route with the delay and the extra load, for as long as a cheaper gap for
/// the delivery may still come.
/// </summary>
internal sealed class PairInsertion(RoutesSolution solution, Rng rng, double blink)
{
    private const double Never = double.PositiveInfinity;
    private const int StepsPerRoute = 8;

    /// <summary>For each gap: the detour to the delivery, were it to go there alone.</summary>
    private readonly Detour[] _detours = new Detour[solution.Jobs.Length + 2];

    private Insertion _best;

    /// <summary>The better of <paramref name="best"/> and what this route offers.</summary>
    /// <param name="first">The first gap that the pickup may take.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Insertion Improve(Insertion best, int index, Route route, int first, int last)
    {
        var pickup = solution.Jobs[index];
        var delivery = solution.Jobs[pickup.Pair];
        var team = route.Team;
        if (!pickup.Suits(team) || !delivery.Suits(team)) return best;
        if (route.Count + 2 > team.MaxJobs) return best;
        var work = pickup.Source.Duration + delivery.Source.Duration;
        var offset = route.UntimedCost - route.Cost
            + team.AssignmentCost(pickup) + team.AssignmentCost(delivery)
            + (solution.Workloads?.CostOfAdding(team, work) ?? 0);
        if (!pickup.IsUrgent) first = Math.Max(first, route.Urgent);
        last = Math.Min(last, pickup.IsUrgent ? route.Urgent : route.Count);
        var stops = route.Stops;
        while (first <= last && stops[first + 1].Latest < pickup.Open + pickup.Duration) first++;
        while (last >= first && stops[last].End > pickup.Close) last--;
        solution.Steps += StepsPerRoute + (route.Count >> 2);
        if (first > last) return best;
        _best = best;
        MeasureDetours(route, delivery, first);
        for (var gap = first; gap <= last; gap++) ScanFrom(route, index, gap, offset);
        return _best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureDetours(Route route, SearchJob delivery, int first)
    {
        var team = route.Team;
        var least = Never;
        for (var gap = route.Count; gap > first; gap--)
        {
            ref readonly var before = ref route.Stops[gap];
            ref readonly var after = ref route.Stops[gap + 1];
            ref var detour = ref _detours[gap];
            detour.Cost = Never;
            var mayFit = before.End <= delivery.Close
                && after.Latest >= delivery.Open + delivery.Duration
                && KeepsUrgentFirst(route, delivery, gap);
            if (mayFit)
            {
                var into = team.Roads.Between(before.Place, delivery.Place);
                var onward = team.Roads.Between(delivery.Place, after.Place);
                detour.Into = into.Time;
                detour.Onward = onward.Time;
                if (ArrivalAfter(delivery, before.End + into.Time, onward.Time) <= after.Latest)
                {
                    detour.Cost = team.Price(Leg.Detour(into, onward, after.In));
                }

                solution.Steps += 3;
            }

            least = double.MinNative(least, detour.Cost);
            detour.LeastFromHere = least;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanFrom(Route route, int index, int gap, double offset)
    {
        var team = route.Team;
        var stops = route.Stops;
        var pickup = solution.Jobs[index];
        var delivery = solution.Jobs[pickup.Pair];
        solution.Steps += 4;
        var into = team.Roads.Between(stops[gap].Place, pickup.Place);
        var leaves = ArrivalAfter(pickup, stops[gap].End + into.Time, 0);
        ref readonly var next = ref stops[gap + 1];
        if (leaves > next.Latest || !CanCarry(route, pickup, gap)) return;
        offset += team.Price(into) - team.Price(next.In);
        if (next.Latest >= delivery.Open && KeepsUrgentFirst(route, delivery, gap))
        {
            var between = team.Roads.Between(pickup.Place, delivery.Place);
            var beyond = team.Roads.Between(delivery.Place, next.Place);
            var arrival = ArrivalAfter(delivery, leaves + between.Time, beyond.Time);
            var cost = offset + team.Price(between) + team.Price(beyond);
            if (cost < _best.Cost) Offer(route, index, gap, gap, cost, arrival);
        }

        var onward = team.Roads.Between(pickup.Place, next.Place);
        var clock = leaves + onward.Time;
        if (clock > next.Latest) return;
        offset += team.Price(onward);
        for (var at = gap + 1; at <= route.Count; at++)
        {
            ref readonly var detour = ref _detours[at];
            if (offset + detour.LeastFromHere >= _best.Cost) return;
            var job = route.JobAt(at);
            clock = double.MaxNative(clock, job.Open) + job.Duration;
            if (clock > delivery.Close || !CanCarry(route, pickup, at)) return;
            if (offset + detour.Cost < _best.Cost)
            {
                var arrival = ArrivalAfter(delivery, clock + detour.Into, detour.Onward);
                Offer(route, index, gap, at, offset + detour.Cost, arrival);
            }

            clock += stops[at + 1].In.Time;
            solution.Steps++;
        }
    }

    /// <param name="arrival">At the stop after the delivery.</param>
    private void Offer(
        Route route, int index, int gap, int deliveryGap, double cost, double arrival)
    {
        var team = route.Team;
        ref readonly var after = ref route.Stops[deliveryGap + 1];
        if (arrival > after.Latest) return;
        cost += team.Overtime(after.ReturnAfter(arrival));
        if (cost >= _best.Cost || rng.Chance(blink)) return;
        var pickup = solution.Jobs[index];
        var delivery = solution.Jobs[pickup.Pair];
        if (team.NeedsTimetable || team.LimitsLength || HasOwnLoad(pickup) || HasOwnLoad(delivery))
        {
            var work = pickup.Source.Duration + delivery.Source.Duration;
            cost = solution.Probe.CostWith(route, index, gap, deliveryGap) - route.Cost
                + (solution.Workloads?.CostOfAdding(team, work) ?? 0);
            solution.Steps += 2 * route.Count;
        }

        if (cost < _best.Cost) _best = new Insertion(team.Index, gap, cost, deliveryGap);
    }

    /// <summary>At the next stop after a job; infinite if the job's window has closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ArrivalAfter(SearchJob job, double arrival, double onward)
    {
        var start = double.MaxNative(arrival, job.Open);
        return start <= job.Close ? start + job.Duration + onward : Never;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool KeepsUrgentFirst(Route route, SearchJob job, int gap) =>
        job.IsUrgent ? gap <= route.Urgent : gap >= route.Urgent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CanCarry(Route route, SearchJob pickup, int gap) =>
        !route.Team.TracksLoads || route.Limits.CanCarry(route.Team, pickup.Transfer, gap);

    private static bool HasOwnLoad(SearchJob job) =>
        job.Loads.AsSpan().ContainsAnyExcept(0) || job.Pickup.AsSpan().ContainsAnyExcept(0);

    private struct Detour
    {
        public double Into;
        public double Onward;
        public double Cost;
        public double LeastFromHere;
    }
}
