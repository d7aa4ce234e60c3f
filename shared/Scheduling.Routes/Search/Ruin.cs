using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The ways to open a trial: each changes routes near a seed and lifts visits for <see cref="Recreate"/> to place.
/// </summary>
internal sealed class Ruin(Solution solution, Neighbours neighbours, Inserter inserter, Rng rng, Tuning tuning)
{
    private const int MostUnplacedTaken = 6;
    private const int LongestChain = 3;
    private const int CrewsCompared = 12;

    /// <summary>The chance that a string is split, and that the run left standing in it grows by one more visit.</summary>
    private const double Split = 0.5;
    private const double Grow = 0.9;

    private readonly Day _day = solution.Day;
    private readonly int[] _first = new int[solution.CrewOf.Length];
    private readonly int[] _second = new int[solution.CrewOf.Length];
    private readonly IndexSet _cut = new(solution.Routes.Length);

    /// <summary>
    /// String removal, after Christiaens and Vanden Berghe: a run of visits from each of a few routes near the seed. Unplaced
    /// visits among them are taken up too.
    /// </summary>
    /// <param name="visits">How many visits the region has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Strings(int seed, int visits)
    {
        var longest = Math.Clamp((double)visits / Math.Max(1, solution.Busy.Count), 1, tuning.LongestString);
        var strings = 1 + (int)(rng.NextDouble() * Math.Max(1, (4 * tuning.Removed / (1 + longest)) - 1));
        var mayCutTwice = solution.Busy.Count < strings;
        var taken = 0;
        _cut.Clear();
        foreach (var visit in neighbours.Of(seed))
        {
            var crew = solution.CrewOf[visit];
            if (crew == Solution.Unplaced && taken < MostUnplacedTaken && solution.Lifted.Add(visit)) taken++;
            if (crew < 0 || !(_cut.Add(crew) || mayCutTwice)) continue;
            Cut(crew, visit, longest);
            if (--strings == 0) break;
        }
    }

    /// <summary>
    /// Puts a lifted visit on an idle crew's route, which a greedy insertion would seldom find worth the drive out.
    /// </summary>
    public void OpenRoute()
    {
        if (solution.Idle.Count == 0 || solution.Lifted.Count == 0) return;
        var visit = solution.Lifted.Pick(rng);
        if (solution.CrewOf[visit] == Solution.Unplaced
            && inserter.Within(visit, solution.Idle.Pick(rng)) is { Exists: true } opening)
        {
            solution.Insert(visit, opening);
        }
    }

    /// <summary>
    /// Makes a near visit follow the seed, by exchanging the ends of their routes or reversing what lies between them. This moves
    /// more visits at once than a string holds.
    /// </summary>
    public bool Join(int seed)
    {
        var near = neighbours.Of(seed);
        var next = near[rng.Next(Math.Min(near.Length, 16))];
        var one = solution.CrewOf[seed];
        var other = solution.CrewOf[next];
        if (one < 0 || other < 0) return false;
        Route a = solution.Routes[one];
        Route b = solution.Routes[other];
        var i = a.PositionOf(seed);
        var k = b.PositionOf(next);
        if (a.Stops[i].End + _day.Roads.Between(a.Stops[i].Place, b.Stops[k].Place).Time > b.Stops[k].Latest) return false;
        if (one != other) return Exchange(a, i, b, k - 1);
        if (k <= i + 1 || _day.Visits[a.Stops[i + 1].Visit].Close < a.Stops[k].End) return false;
        a.Read(1, a.Count, _first);
        _first.AsSpan(i, k - i).Reverse();
        solution.Rewrite(one, _first.AsSpan(0, a.Count));
        return true;
    }

    /// <summary>Hands the end of the seed's route to an idle crew.</summary>
    public bool SplitRoute(int seed)
    {
        if (solution.CrewOf[seed] < 0 || solution.Idle.Count == 0) return false;
        var route = solution.Routes[solution.CrewOf[seed]];
        return Exchange(route, route.PositionOf(seed) - 1, solution.Routes[solution.Idle.Pick(rng)], 0);
    }

    /// <summary>
    /// Lets the seed's crew swap its whole route with the most promising of a few others, whose base or prices may suit it
    /// better.
    /// </summary>
    public bool SwapCrews(int seed)
    {
        if (solution.CrewOf[seed] < 0) return false;
        var own = solution.Routes[solution.CrewOf[seed]];
        var least = double.PositiveInfinity;
        var partner = own;
        for (var tries = rng.Between(1, CrewsCompared); tries > 0; tries--)
        {
            var pick = rng.Next(solution.Busy.Count + solution.Idle.Count);
            var other = solution.Routes[pick < solution.Busy.Count
                ? solution.Busy.Items[pick]
                : solution.Idle.Items[pick - solution.Busy.Count]];
            var change = Estimate(own, other.Crew)
                + Estimate(other, own.Crew) - own.Travel - (other.Count > 0 ? other.Travel : 0);
            if (other != own && change < least)
            {
                partner = other;
                least = change;
            }

            solution.Steps += 10 + own.Count + other.Count;
        }

        return partner != own && Exchange(own, 0, partner, 0);
    }

    /// <summary>
    /// Forces an unplaced seed into a route, alone or in a chain with near visits, and lifts what then does not fit. It finds
    /// room
    /// that no single insertion has, and sites that can only be reached by way of another.
    /// </summary>
    public bool Graft(int seed)
    {
        var near = neighbours.Of(seed);
        var host = solution.CrewOf[near[rng.Next(near.Length)]];
        if (host < 0 || rng.Chance(0.2))
        {
            var crews = solution.Busy.Count == 0 || (solution.Idle.Count > 0 && rng.Chance(0.5)) ? solution.Idle : solution.Busy;
            host = crews.Pick(rng);
        }

        var route = solution.Edit(host);
        if (!_day.Visits[seed].Suits(route.Crew)) return false;
        var (gap, last) = _day.Visits[seed].IsUrgent ? (0, route.Urgent) : (route.Urgent, route.Count);
        while (gap < last && route.Stops[gap + 1].Latest < _day.Visits[seed].Open) gap++;
        while (last > gap && route.Stops[last].End > _day.Visits[seed].Close) last--;
        gap = rng.Between(gap, last);
        solution.Force(seed, host, gap);
        for (var (length, tries) = (1, _day.Roads.HasMatrix ? rng.Next(2 * LongestChain) : 0); tries > 0; tries--)
        {
            var link = near[rng.Next(Math.Min(near.Length, 8))];
            var crew = solution.CrewOf[link];
            if (crew == host || crew == Solution.Elsewhere || !_day.Visits[link].Suits(route.Crew)) continue;
            if (crew >= 0)
            {
                solution.Lift(crew, solution.Routes[crew].PositionOf(link), 1);
                solution.Mend(crew);
            }

            solution.Force(link, host, gap + (rng.Chance(0.5) ? 0 : length));
            length++;
        }

        solution.Mend(host, seed);
        return true;
    }

    /// <summary>
    /// Roughly what a route's travel would cost with another crew. A visit that the crew cannot do counts for its share again.
    /// </summary>
    private double Estimate(Route route, Crew crew)
    {
        if (route.Count == 0) return 0;
        var stops = route.Stops;
        var misfits = 0;
        var cost = crew.FixedCost + crew.Price(_day.Roads.Between(crew.Start, stops[1].Place))
            + crew.Price(_day.Roads.Between(stops[route.Count].Place, crew.End));
        for (var at = 1; at <= route.Count; at++)
        {
            if (at > 1) cost += crew.Price(stops[at].In);
            if (!_day.Visits[stops[at].Visit].Suits(crew)) misfits++;
        }

        return cost + (misfits * route.Travel / route.Count);
    }

    /// <summary>Each route keeps its stops up to the given one, and takes the rest of the other's.</summary>
    private bool Exchange(Route a, int keptOfA, Route b, int keptOfB)
    {
        var lengthA = a.Read(1, keptOfA, _first);
        var lengthB = b.Read(1, keptOfB, _second);
        lengthA += b.Read(keptOfB + 1, b.Count, _first.AsSpan(lengthA));
        lengthB += a.Read(keptOfA + 1, a.Count, _second.AsSpan(lengthB));
        solution.Rewrite(a.Crew.Index, _first.AsSpan(0, lengthA));
        solution.Rewrite(b.Crew.Index, _second.AsSpan(0, lengthB));
        return solution.Lifted.Count <= tuning.LongestString;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(int crew, int visit, double longest)
    {
        var route = solution.Routes[crew];
        var length = Math.Min(route.Count, 1 + (int)(rng.NextDouble() * Math.Min(route.Count, longest)));

        // A split string leaves a run in its middle standing.
        var spared = length > 1 && length < route.Count && rng.Chance(Split) ? 1 : 0;
        while (spared > 0 && length + spared < route.Count && rng.Chance(Grow)) spared++;
        var at = route.PositionOf(visit);
        var span = length + spared;
        var from = rng.Between(Math.Max(1, at - span + 1), Math.Min(at, route.Count - span + 1));
        var head = spared > 0 ? rng.Between(1, length - 1) : length;
        if (spared > 0) solution.Lift(crew, from + head + spared, length - head);
        solution.Lift(crew, from, head);
        solution.Mend(crew);
    }
}
