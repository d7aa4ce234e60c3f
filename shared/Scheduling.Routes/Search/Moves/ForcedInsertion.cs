namespace Replan.Scheduling.Routes;

/// <summary>Insertions that a greedy choice would not make.</summary>
internal sealed class ForcedInsertion(
    RoutesSolution solution, Neighbours neighbours, CheapestInsertion cheapest, Rng rng)
{
    /// <summary>How often the route is any at all, and not that of a near job.</summary>
    private const double AnyRouteShare = 0.2;

    private const int MostChainTries = 5;
    private const int NearJobs = 8;

    /// <summary>
    /// Puts a removed job on an idle team's route, which a greedy insertion would seldom find worth
    /// the drive out.
    /// </summary>
    public void OpenRoute()
    {
        if (solution.Idle.Count == 0 || solution.Removed.Count == 0) return;
        var job = solution.Removed.Pick(rng);
        if (solution.TeamOf[job] != RoutesSolution.Unplaced) return;
        if (solution.Jobs[job].Group is not null) return;
        var insertion = cheapest.Within(job, solution.Idle.Pick(rng));
        if (insertion.Exists) solution.Insert(job, insertion);
    }

    /// <summary>
    /// Forces an unplaced job into a route and ejects what then does not fit, which finds room that
    /// no single insertion has. False when the team that was drawn cannot do it.
    /// </summary>
    public bool TryInsertWithEjection(int seed)
    {
        if (solution.Jobs[seed].IsDelivery) seed = solution.Jobs[seed].Pair;
        var job = solution.Jobs[seed];

        // A grouped job needs its times agreed, which only the insertion of its group does.
        if (job.Group is not null)
        {
            solution.TakeUp(seed);
            return true;
        }

        var team = PickTeam(seed);
        var route = solution.Edit(team);
        if (!job.Suits(route.Team)) return false;
        var gap = PickGap(route, job);
        if (job.Pair >= 0)
        {
            var delivery = solution.Jobs[job.Pair];
            if (!delivery.Suits(route.Team)) return false;
            solution.Force(job.Pair, team, Math.Max(gap, PickGap(route, delivery)));
        }

        solution.Force(seed, team, gap);
        if (route.Team.Roads.HasMatrix) ChainNeighbours(seed, route, gap);
        solution.Repair(team, seed);
        return true;
    }

    private int PickTeam(int seed)
    {
        var near = neighbours.Of(seed);
        var team = solution.TeamOf[near[rng.Next(near.Length)]];
        if (team >= 0 && !rng.Chance(AnyRouteShare)) return team;
        var takesIdle = solution.Busy.Count == 0 || (solution.Idle.Count > 0 && rng.Chance(0.5));
        return (takesIdle ? solution.Idle : solution.Busy).Pick(rng);
    }

    /// <summary>Any gap that lies about the job's window.</summary>
    private int PickGap(Route route, SearchJob job)
    {
        var first = job.IsUrgent ? 0 : route.Urgent;
        var last = job.IsUrgent ? route.Urgent : route.Count;
        while (first < last && route.Stops[first + 1].Latest < job.Open) first++;
        while (last > first && route.Stops[last].End > job.Close) last--;
        return rng.Between(first, last);
    }

    /// <summary>Brings near jobs along, as a site may be reached only by way of another.</summary>
    private void ChainNeighbours(int seed, Route route, int gap)
    {
        var near = neighbours.Of(seed);
        var length = 1;
        for (var tries = rng.Next(MostChainTries + 1); tries > 0; tries--)
        {
            var job = near[rng.Next(Math.Min(near.Length, NearJobs))];
            var team = solution.TeamOf[job];
            if (team == route.Team.Index || team == RoutesSolution.Elsewhere) continue;
            if (!solution.Jobs[job].Suits(route.Team)) continue;
            if (solution.Jobs[job] is not { Pair: < 0, Group: null }) continue;
            if (team >= 0) solution.Remove(job);
            solution.Force(job, route.Team.Index, gap + (rng.Chance(0.5) ? 0 : length));
            length++;
        }
    }
}
