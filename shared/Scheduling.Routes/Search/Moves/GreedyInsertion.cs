using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Ends a trial: places the removed jobs one by one, in an order drawn from several.
/// </summary>
internal sealed class GreedyInsertion(
    RoutesSolution solution, Neighbours neighbours, CheapestInsertion cheapest, Rng rng)
{
    /// <summary>
    /// The share of trials in which optional jobs go in whatever they cost, as a cluster may pay
    /// where no one of them does.
    /// </summary>
    private const double ClusterShare = 0.1;

    /// <summary>How often a required job with no place nearby is tried on every route.</summary>
    private const double AnywhereShare = 0.1;

    /// <summary>How often a grouped job takes its whole group to new places and times.</summary>
    private const double RegroupShare = 0.4;

    private const double TieBreak = 1e-3;

    /// <summary>Each order is drawn as often as it is listed.</summary>
    private static readonly Order[] Orders =
    [
        Order.Random, Order.Random, Order.Random, Order.Random,
        Order.Largest, Order.Largest, Order.Farthest, Order.Farthest,
        Order.Nearest, Order.NarrowestWindow, Order.EarliestOpening, Order.LatestClosing,
    ];

    private readonly RoutesSearchModel _model = solution.Model;
    private readonly SearchJob[] _jobs = solution.Jobs;
    private readonly int[] _queue = new int[solution.Jobs.Length];
    private readonly double[] _keys = new double[solution.Jobs.Length];
    private readonly GroupInsertion _groups = new(solution, cheapest, neighbours, rng);

    /// <summary>The groups that this trial has placed anew.</summary>
    private readonly IndexSet _regrouped = new(solution.Model.GroupedJobs.Length);

    private int _queued;

    private enum Order
    {
        Random,
        Largest,
        Farthest,
        Nearest,
        NarrowestWindow,
        EarliestOpening,
        LatestClosing,
    }

    /// <summary>While there are any, a required job may stay out at its price.</summary>
    public Penalties? Penalties { get; set; }

    /// <summary>
    /// Jobs are placed until the trial is sure to raise the harm, or the cost by more than
    /// the allowance. False when it gave up for that reason.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsertAll(double allowance)
    {
        var order = Orders[rng.Next(Orders.Length)];
        var hasOptional = false;
        var mayLowerHarm = false;
        _queued = 0;
        _regrouped.Clear();
        foreach (var index in solution.Removed.Items)
        {
            var job = _jobs[index];
            if (solution.WasUnplaced(index))
            {
                allowance += job.SkipCost + (Penalties?.Of(index) ?? 0);
            }

            hasOptional |= !job.IsRequired;
            mayLowerHarm |= Penalties is null && solution.Missing.Has(index);
            if (solution.TeamOf[index] != RoutesSolution.Unplaced || job.IsDelivery) continue;
            Enqueue(index, (TieBreak * rng.NextDouble()) + Key(job, order));
        }

        var triesCluster = hasOptional && rng.Chance(ClusterShare);
        if (mayLowerHarm || triesCluster) allowance = double.PositiveInfinity;
        foreach (var index in _queue.AsSpan(0, _queued))
        {
            if (_jobs[index].Group is { } group)
            {
                InsertGrouped(index, group);
                continue;
            }

            var isRequired = Penalties is null && solution.MustPlace(index);
            var worth = solution.SkipCostOf(index) + (Penalties?.WithPair(index) ?? 0);
            var limit = allowance - solution.RouteChange - solution.OverloadChange();
            var insertion = FindPlace(index, limit, isRequired || triesCluster ? limit : worth);
            if (insertion.Exists)
            {
                solution.Insert(index, insertion);
                continue;
            }

            var mayStayOut = isRequired ? mayLowerHarm : worth <= limit;
            if (!mayStayOut) return false;
            allowance -= worth;
        }

        if (hasOptional) RemoveUnprofitable();
        return _model.GroupedJobs.Length == 0 || solution.AreGroupsWhole();
    }

    /// <summary>Within the limits that it has, or else anew with all of its group.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void InsertGrouped(int job, JobGroup group)
    {
        if (_regrouped.Has(group.Index)) return;
        var mayRegroup = solution.IsWithinRegion(group);
        if (!solution.WasUnplaced(job) && !(mayRegroup && rng.Chance(RegroupShare)))
        {
            var insertion = cheapest.Nearby(job, double.PositiveInfinity);
            if (insertion.Exists) solution.Insert(job, insertion);
        }

        if (solution.TeamOf[job] >= 0 || !mayRegroup) return;
        _regrouped.Add(group.Index);
        _groups.Reinsert(group);
    }

    /// <summary>Infinite where that cannot be told in constant time.</summary>
    private static double CostWithout(Route route, int at)
    {
        var team = route.Team;
        if (route.Count == 1) return team.IdleCost;
        ref readonly var before = ref route.Stops[at - 1];
        ref readonly var after = ref route.Stops[at + 1];
        var direct = team.Roads.Between(before.Place, after.Place);
        var arrival = before.End + direct.Time;
        if (arrival > after.Latest || team.NeedsTimetable) return double.PositiveInfinity;
        return route.UntimedCost
            + team.Price(direct) - team.Price(route.Stops[at].In) - team.Price(after.In)
            - team.PriceOfWork(route.JobAt(at))
            + team.Overtime(after.ReturnAfter(arrival));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Insertion FindPlace(int job, double limit, double worth)
    {
        var nearby = cheapest.Nearby(job, double.MinNative(limit, worth));
        var looksFurther = !nearby.Exists && solution.Missing.Has(job) && rng.Chance(AnywhereShare);
        return looksFurther ? cheapest.Anywhere(job, limit) : nearby;
    }

    /// <summary>
    /// Leaves out again each optional job of the trial whose detour and overtime have come to cost
    /// more than it is worth.
    /// </summary>
    private void RemoveUnprofitable()
    {
        foreach (var index in solution.Removed.Items)
        {
            var job = _jobs[index];
            var team = solution.TeamOf[index];
            if (job.IsRequired || team < 0 || job.Pair >= 0 || job.Group is not null) continue;
            var route = solution.Routes[team];
            var without = CostWithout(route, route.PositionOf(index));
            var worth = job.SkipCost + (Penalties?.Of(index) ?? 0);
            if (without + worth < route.Cost) solution.Remove(index);
        }
    }

    /// <summary>The job with the lowest key goes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Key(SearchJob job, Order order) => order switch
    {
        Order.Random => 0,
        Order.Largest => job.Load > 0 ? -job.Load : -job.Duration,
        Order.Farthest => -_model.DriveOutTo(job),
        Order.Nearest => job.IsRequired ? _model.DriveOutTo(job) : Field.Largest - job.SkipCost,
        Order.NarrowestWindow => double.MinNative(job.Close, Field.Largest) - job.Open,
        Order.EarliestOpening => job.Open,
        _ => -double.MinNative(job.Close, Field.Largest),
    };

    private void Enqueue(int job, double key)
    {
        var at = _queued;
        for (; at > 0 && _keys[at - 1] > key; at--)
        {
            _keys[at] = _keys[at - 1];
            _queue[at] = _queue[at - 1];
        }

        _keys[at] = key;
        _queue[at] = job;
        _queued++;
    }
}
