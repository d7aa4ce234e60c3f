namespace Replan.Scheduling.Ships;

/// <summary>What no plan of unbroken cycles can beat, by counting.</summary>
internal static class CycleBounds
{
    public static Tally Of(Yard yard, Goals goals) => new(
        yard.Hulls.Sum(hull => hull.Ways.Sum(ways => ways.Min(way => way.Cost))),
        yard.ShortestLength,
        [.. Enumerable.Range(0, goals.Groups.Count).Select(group => LeastUnready(yard, group))]);

    /// <summary>The fewest periods of a steady state's horizon that the ship spends in dock.</summary>
    public static long LeastAway(Rota rota, int horizon)
    {
        var service = rota.Jobs.Sum(job => job.Service);
        var fewestPasses = horizon / rota.LongestCycle;
        var mostPasses = (horizon + rota.ShortestCycle - 1) / rota.ShortestCycle;
        return Math.Max((long)fewestPasses * (rota.ShortestCycle - service), horizon - ((long)mostPasses * service));
    }

    /// <summary>
    /// Ready periods hold only so many ships away. The rest must go into unready ones, which the limits cap too.
    /// </summary>
    private static int LeastUnready(Yard yard, int group)
    {
        var members = yard.Hulls.Where(hull => hull.ReadyLanes.Contains(group)).ToList();
        if (!yard.Problem.Repeat || members.Count == 0) return 0;
        var horizon = yard.Problem.Horizon;
        var whenReady = (long)yard.Ready[group][0];
        var byStrength = members.GroupBy(hull => hull.Rota.Ship.Squadron).Sum(squadron =>
            squadron.First().StrengthLanes.Select(MostRoom).Append(squadron.Count()).Min());
        var footprints = members.DistinctBy(hull => hull.Rota.Ship.Class)
            .SelectMany(hull => hull.Ways.SelectMany(ways => ways).Select(way => hull.Footprints[way.Footprint])).ToList();
        var byResources =
            from lane in Enumerable.Range(0, yard.ResourceLanes)
            let least = footprints.Min(print => Array.IndexOf(print.Lanes, lane) is >= 0 and var index ? print.Units[index] : 0)
            where least > 0
            select MostRoom(lane) / (long)least;
        var spare = byResources.Append(byStrength).Min() - whenReady;
        var beyond = members.Sum(hull => LeastAway(hull.Rota, horizon)) - (horizon * whenReady);
        return beyond <= 0 || spare <= 0 ? 0 : (int)Math.Min(horizon, (beyond + spare - 1) / spare);

        long MostRoom(int lane) => (long)yard.Limits[lane].Take(yard.Cells).Max();
    }
}
