using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>Closes a trial: places the lifted visits one by one, in an order drawn from several.</summary>
internal sealed class Recreate(Solution solution, Inserter inserter, Rng rng)
{
    /// <summary>
    /// The share of trials in which optional visits go in whatever they cost, as a cluster may pay where no one of them does.
    /// </summary>
    private const double BoldShare = 0.1;

    private readonly Day _day = solution.Day;
    private readonly int[] _queue = new int[solution.CrewOf.Length];
    private readonly double[] _keys = new double[solution.CrewOf.Length];

    /// <summary>
    /// False when it gave up, because the trial was going to raise the harm, or the cost by more than the allowance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(double allowance)
    {
        var count = 0;
        var hasOptional = false;
        var mayMendHarm = false;
        var order = rng.Next(12);
        foreach (var index in solution.Lifted.Items)
        {
            var visit = _day.Visits[index];
            if (solution.WasUnplaced(index)) allowance += visit.SkipCost;
            hasOptional |= visit.Harm == 0;
            mayMendHarm |= solution.Missing.Has(index);
            if (solution.CrewOf[index] == Solution.Unplaced) Enqueue(index, Key(visit, order), count++);
        }

        var isBold = hasOptional && rng.Chance(BoldShare);
        if (mayMendHarm || isBold) allowance = double.PositiveInfinity;
        foreach (var index in _queue.AsSpan(0, count))
        {
            var visit = _day.Visits[index];
            var limit = allowance - solution.RouteChange;
            var opening = inserter.Nearby(index, visit.Harm > 0 || isBold ? limit : double.MinNative(limit, visit.SkipCost));
            if (!opening.Exists && solution.Missing.Has(index) && rng.Chance(0.1)) opening = inserter.Anywhere(index, limit);
            if (opening.Exists) solution.Insert(index, opening);
            else if (visit.Harm > 0 ? !mayMendHarm : visit.SkipCost > limit) return false;
            else allowance -= visit.SkipCost;
        }

        if (hasOptional) DropUnprofitable();
        return true;
    }

    /// <summary>
    /// Leaves out again each lifted optional visit whose detour and overtime have come to cost more than it is worth.
    /// </summary>
    private void DropUnprofitable()
    {
        foreach (var index in solution.Lifted.Items)
        {
            var visit = _day.Visits[index];
            var crew = solution.CrewOf[index];
            if (visit.Harm > 0 || crew < 0) continue;
            var route = solution.Routes[crew];
            var at = route.PositionOf(index);
            ref readonly Stop before = ref route.Stops[at - 1];
            ref readonly Stop after = ref route.Stops[at + 1];
            var direct = _day.Roads.Between(before.Place, after.Place);
            var arrival = before.End + direct.Time;
            var without = route.Count == 1 ? route.Crew.IdleCost
                : arrival > after.Latest || route.Crew.NeedsTimetable ? double.PositiveInfinity
                : route.Travel + route.Crew.Price(direct) - route.Crew.Price(route.Stops[at].In) - route.Crew.Price(after.In)
                    + route.Crew.Overtime(Math.Max(arrival + after.Rest, after.Floor));
            if (without + visit.SkipCost >= route.Cost) continue;
            solution.Lift(crew, at, 1);
            solution.Mend(crew);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Key(Visit visit, int order) => (1e-3 * rng.NextDouble()) + order switch
    {
        < 4 => 0,
        < 6 => visit.Load > 0 ? -visit.Load : -visit.Duration,
        < 8 => -_day.Roads.Between(_day.Crews[0].Start, visit.Place).Time,
        8 => visit.Harm > 0 ? _day.Roads.Between(_day.Crews[0].Start, visit.Place).Time : Field.Largest - visit.SkipCost,
        9 => double.MinNative(visit.Close, Field.Largest) - visit.Open,
        10 => visit.Open,
        _ => -double.MinNative(visit.Close, Field.Largest),
    };

    private void Enqueue(int visit, double key, int at)
    {
        for (; at > 0 && _keys[at - 1] > key; at--)
        {
            _keys[at] = _keys[at - 1];
            _queue[at] = _queue[at - 1];
        }

        _keys[at] = key;
        _queue[at] = visit;
    }
}
