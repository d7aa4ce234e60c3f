namespace Replan.Scheduling.Routes;

/// <summary>
/// Exchanges the ends of two routes, also known as 2-opt*, which moves more jobs at once than a
/// string holds. Each move returns false when the trial is not worth going on with.
/// </summary>
internal sealed class TailExchange(
    RoutesSolution solution, Neighbours neighbours, RoutesSearchSettings settings, Rng rng)
{
    private const int NearJobs = 16;
    private const int MostTeamsCompared = 12;
    private const int StepsPerComparison = 10;

    private readonly int[] _first = new int[solution.Jobs.Length];
    private readonly int[] _second = new int[solution.Jobs.Length];

    /// <summary>Makes a near job follow the seed: by 2-opt*, or within a route by 2-opt.</summary>
    public bool TryJoinNeighbour(int seed)
    {
        var near = neighbours.Of(seed);
        var next = near[rng.Next(Math.Min(near.Length, NearJobs))];
        if (solution.TeamOf[seed] < 0 || solution.TeamOf[next] < 0) return false;
        var own = solution.Routes[solution.TeamOf[seed]];
        var other = solution.Routes[solution.TeamOf[next]];
        var from = own.PositionOf(seed);
        var to = other.PositionOf(next);
        var drive = own.Team.Roads.Between(own.Stops[from].Place, other.Stops[to].Place).Time;
        if (own.Stops[from].End + drive > other.Stops[to].Latest) return false;
        return own == other ? TryReverse(own, from + 1, to) : TryExchange(own, from, other, to - 1);
    }

    /// <summary>Hands the end of the seed's route to an idle team.</summary>
    public bool TrySplitRoute(int seed)
    {
        if (solution.TeamOf[seed] < 0 || solution.Idle.Count == 0) return false;
        var route = solution.Routes[solution.TeamOf[seed]];
        var idle = solution.Routes[solution.Idle.Pick(rng)];
        return TryExchange(route, route.PositionOf(seed) - 1, idle, 0);
    }

    /// <summary>
    /// Lets the seed's team swap its whole route with the most promising of a few others, whose
    /// base or prices may suit it better.
    /// </summary>
    public bool TrySwapTeams(int seed)
    {
        if (solution.TeamOf[seed] < 0) return false;
        var own = solution.Routes[solution.TeamOf[seed]];
        var partner = own;
        var least = double.PositiveInfinity;
        for (var tries = rng.Between(1, MostTeamsCompared); tries > 0; tries--)
        {
            var other = solution.Routes[PickTeam()];
            var swapped = Estimate(own, other.Team) + Estimate(other, own.Team);
            var change = swapped - own.UntimedCost - (other.Count > 0 ? other.UntimedCost : 0);
            if (other != own && change < least)
            {
                partner = other;
                least = change;
            }

            solution.Steps += StepsPerComparison + own.Count + other.Count;
        }

        return partner != own && TryExchange(own, 0, partner, 0);
    }

    private int PickTeam()
    {
        var busy = solution.Busy;
        var pick = rng.Next(busy.Count + solution.Idle.Count);
        return pick < busy.Count ? busy.Items[pick] : solution.Idle.Items[pick - busy.Count];
    }

    /// <summary>
    /// Roughly what a route's travel would cost with another team. A job that the team cannot do
    /// counts for its share again.
    /// </summary>
    private static double Estimate(Route route, SearchTeam team)
    {
        if (route.Count == 0) return 0;
        var stops = route.Stops;
        var cost = team.FixedCost
            + team.Price(team.Roads.Between(team.Start, stops[1].Place))
            + team.Price(team.Roads.Between(stops[route.Count].Place, team.End));
        var misfits = 0;
        for (var at = 1; at <= route.Count; at++)
        {
            if (at > 1) cost += team.Price(stops[at].In);
            if (!route.JobAt(at).Suits(team)) misfits++;
            cost += team.PriceOfWork(route.JobAt(at));
        }

        return cost + (misfits * route.UntimedCost / route.Count);
    }

    private bool TryReverse(Route route, int from, int to)
    {
        if (to <= from || route.JobAt(from).Close < route.Stops[to].End) return false;
        route.Read(1, route.Count, _first);
        _first.AsSpan(from - 1, to - from + 1).Reverse();
        solution.Rewrite(route.Team.Index, _first.AsSpan(0, route.Count));
        return true;
    }

    /// <summary>Each route keeps its first jobs, and takes the rest of the other's.</summary>
    private bool TryExchange(Route a, int keptOfA, Route b, int keptOfB)
    {
        var lengthA = a.Read(1, keptOfA, _first);
        var lengthB = b.Read(1, keptOfB, _second);
        lengthA += b.Read(keptOfB + 1, b.Count, _first.AsSpan(lengthA));
        lengthB += a.Read(keptOfA + 1, a.Count, _second.AsSpan(lengthB));
        solution.Rewrite(a.Team.Index, _first.AsSpan(0, lengthA));
        solution.Rewrite(b.Team.Index, _second.AsSpan(0, lengthB));
        return solution.Removed.Count <= settings.LongestString;
    }
}
