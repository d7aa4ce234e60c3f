using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A place for a visit: after stop <paramref name="Gap"/> of a crew's route, and what it adds to the cost there.
/// </summary>
internal readonly record struct Opening(int Crew, int Gap, double Cost)
{
    public bool Exists => Crew >= 0;
}

/// <summary>Finds the cheapest place for a visit. Windows, overtime, urgency and load take constant time for each gap.</summary>
internal sealed class Inserter(Solution solution, Neighbours neighbours, Rng rng)
{
    /// <summary>With no more busy crews than this, looking at all of them is quicker than finding the near ones.</summary>
    private const int FewCrews = 8;
    private const int NearVisits = 24;
    private const int IdleTried = 2;

    private readonly Day _day = solution.Day;
    private readonly long[] _seenAt = new long[solution.Routes.Length];
    private long _search;
    private Opening _best;

    /// <summary>
    /// The chance of overlooking a place that would be the best so far, which varies what a greedy insertion builds.
    /// </summary>
    public double Blink { get; set; }

    /// <summary>
    /// The best place below <paramref name="limit"/> on the changed routes, the routes nearby and a few idle ones.
    /// </summary>
    public Opening Nearby(int visit, double limit) => Find(visit, limit, isThorough: false);

    public Opening Anywhere(int visit, double limit) => Find(visit, limit, isThorough: true);

    /// <summary>The best place on one route, among the gaps from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public Opening Within(int visit, int crew, int first = 0, int last = int.MaxValue)
    {
        var place = _day.Visits[visit].Place;
        _best = new Opening(-1, 0, double.PositiveInfinity);
        if (_day.Roads.HasMatrix) Scan(visit, solution.Routes[crew], _day.Roads.MatrixAround(place), first, last);
        else Scan(visit, solution.Routes[crew], new SphereSpokes(_day.Roads, place), first, last);
        return _best;
    }

    /// <summary>The cheapest route of its own.</summary>
    public Opening OnIdle(int visit)
    {
        var best = new Opening(-1, 0, double.PositiveInfinity);
        foreach (var crew in solution.Idle.Items)
        {
            if (Within(visit, crew) is var opening && opening.Cost < best.Cost) best = opening;
        }

        return best;
    }

    /// <summary>Puts a visit in its best place, if it has one that is worth the cost.</summary>
    public bool Place(int index)
    {
        var visit = _day.Visits[index];
        return Take(index, Anywhere(index, visit.Harm > 0 ? double.PositiveInfinity : visit.SkipCost));
    }

    /// <summary>Puts a visit in a place, if it is one, outside any trial.</summary>
    public bool Take(int index, Opening opening)
    {
        if (!opening.Exists) return false;
        solution.Lifted.Add(index);
        solution.Insert(index, opening);
        solution.Keep();
        return solution.CrewOf[index] >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Opening Find(int visit, double limit, bool isThorough)
    {
        var place = _day.Visits[visit].Place;
        _best = new Opening(-1, 0, limit);
        _search = _search + 1;
        if (_day.Roads.HasMatrix) Survey(visit, _day.Roads.MatrixAround(place), isThorough);
        else Survey(visit, new SphereSpokes(_day.Roads, place), isThorough);
        return _best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey<TSpokes>(int visit, in TSpokes spokes, bool isThorough)
        where TSpokes : struct, ISpokes
    {
        var load = _day.Visits[visit].Load;
        foreach (var crew in solution.Touched.Items) Consider(visit, load, crew, spokes);
        if (isThorough || solution.Busy.Count <= FewCrews)
        {
            foreach (var crew in solution.Busy.Items) Consider(visit, load, crew, spokes);
        }
        else
        {
            var near = neighbours.Of(visit);
            foreach (var other in near.AsSpan(0, Math.Min(NearVisits, near.Length)))
            {
                if (solution.CrewOf[other] is >= 0 and var crew) Consider(visit, load, crew, spokes);
            }

            solution.Steps += NearVisits / 2;
        }

        if (isThorough || solution.Idle.Count <= IdleTried)
        {
            foreach (var crew in solution.Idle.Items) Consider(visit, load, crew, spokes);
        }
        else
        {
            for (var tried = 0; tried < IdleTried; tried++) Consider(visit, load, solution.Idle.Pick(rng), spokes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider<TSpokes>(int visit, double load, int crew, in TSpokes spokes)
        where TSpokes : struct, ISpokes
    {
        if (_seenAt[crew] == _search) return;
        _seenAt[crew] = _search;
        var route = solution.Routes[crew];
        if (route.Load + load <= route.Crew.Capacity) Scan(visit, route, spokes, 0, int.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan<TSpokes>(int index, Route route, in TSpokes spokes, int first, int last)
        where TSpokes : struct, ISpokes
    {
        var visit = _day.Visits[index];
        var crew = route.Crew;
        if (!visit.Suits(crew) || route.Load + visit.Load > crew.Capacity) return;
        (first, last) = visit.IsUrgent
            ? (first, Math.Min(last, route.Urgent))
            : (Math.Max(first, route.Urgent), Math.Min(last, route.Count));
        var stops = route.Stops;
        var open = visit.Open;
        var close = visit.Close;
        var duration = visit.Duration;
        var offset = route.Travel - route.Cost + Day.Toll(visit, crew);
        var steps = 0;
        solution.Steps += 4;

        // Most routes are full: the work alone, with no detour, would make them too late or too dear.
        if (spokes.IsMetric && crew.PerOvertime > 0 && route.Count > 0)
        {
            var back = stops[0].End + stops[1].In.Time + stops[1].Rest + duration;
            if (back > crew.LatestReturn || offset + crew.Overtime(back) >= _best.Cost) return;
        }

        var gap = first;
        while (gap <= last && stops[gap + 1].Latest < open + duration) gap++;
        for (; gap <= last; gap++)
        {
            ref readonly Stop before = ref stops[gap];
            ref readonly Stop after = ref stops[gap + 1];
            if (before.End > close) break;
            if (before.End + duration + (spokes.IsMetric ? after.In.Time : 0) > after.Latest) continue;
            steps += spokes.IsMetric ? 4 : 2;
            Leg into = spokes.From(before.Place);
            Leg onward = spokes.To(after.Place);
            var start = double.MaxNative(before.End + into.Time, open);
            var arrival = start + duration + onward.Time;
            var cost = offset + crew.Price(new Leg(into.Km + onward.Km - after.In.Km, into.Time + onward.Time - after.In.Time));
            if (!((cost < _best.Cost) & (start <= close) & (arrival <= after.Latest))) continue;
            var overtime = crew.Overtime(double.MaxNative(arrival + after.Rest, after.Floor));
            if (cost + overtime >= _best.Cost || rng.Chance(Blink)) continue;
            cost += crew.NeedsTimetable ? solution.Timetable.Cost(route, index, gap, into.Time, onward.Time) : overtime;
            if (cost < _best.Cost) _best = new Opening(crew.Index, gap, cost);
        }

        solution.Steps += steps + ((gap - first) >> 1);
    }
}
