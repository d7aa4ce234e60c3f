namespace Replan.Scheduling.Ships;

/// <summary>What no plan of unbroken cycles can beat, by counting.</summary>
internal static class ShipsLowerBound
{
    public static Score Of(ShipsSearchModel model)
    {
        var cost = model.Ships.Sum(ship => ship.Modes.Sum(modes => modes.Min(mode => mode.Cost)));
        var unready = model.Ready.Select((_, group) => LeastUnready(model, group));
        return new Score(cost, model.ShortestLength, [.. unready]);
    }

    /// <summary>The fewest periods of a steady state's horizon that a ship is in dock.</summary>
    public static long LeastAway(ShipCycle cycle, int horizon)
    {
        var service = cycle.Jobs.Sum(job => job.Service);
        long fewestPasses = horizon / cycle.Longest;
        long mostPasses = (horizon + cycle.Shortest - 1) / cycle.Shortest;
        var byDockings = fewestPasses * (cycle.Shortest - service);
        var byServices = horizon - (mostPasses * service);
        return Math.Max(byDockings, byServices);
    }

    /// <summary>
    /// Ready periods hold only so many ships away. The rest must go into unready ones, which the
    /// limits cap too.
    /// </summary>
    private static int LeastUnready(ShipsSearchModel model, int group)
    {
        var members = model.Ships.Where(ship => ship.ReadyGroups.Contains(group)).ToList();
        if (!model.Problem.Repeat || members.Count == 0) return 0;
        var horizon = model.Problem.Horizon;
        var awayWhenReady = (long)model.Ready[group][0];
        var spare = MostAway(model, members) - awayWhenReady;
        var away = members.Sum(ship => LeastAway(ship.Cycle, horizon));
        var beyond = away - (horizon * awayWhenReady);
        if (beyond <= 0 || spare <= 0) return 0;
        return (int)Math.Min(horizon, (beyond + spare - 1) / spare);
    }

    /// <summary>How many of these ships the limits let be away at once.</summary>
    private static long MostAway(ShipsSearchModel model, List<SearchShip> members)
    {
        var most = members.GroupBy(ship => ship.Cycle.Ship.Squadron).Sum(squadron =>
            squadron.First().StrengthLimits.Select(MostRoom).Append(squadron.Count()).Min());

        // A ship is away in a pause too, where it uses nothing.
        if (members.Exists(ship => ship.MayUseNothing)) return most;
        var usages = (
            from ship in members.DistinctBy(ship => ship.Cycle.Ship.Class)
            from mode in ship.Modes.SelectMany(modes => modes)
            select ship.Usages[mode.Usage]).ToList();
        for (var limit = 0; limit < model.ResourceCount; limit++)
        {
            var least = usages.Min(usage => UnitsOf(usage, limit));
            if (least > 0) most = Math.Min(most, MostRoom(limit) / least);
        }

        return most;

        long MostRoom(int limit) => (long)model.Limits[limit].Take(model.Cells).Max();
    }

    private static long UnitsOf(Usage usage, int limit)
    {
        var index = Array.IndexOf(usage.Limits, limit);
        return index < 0 ? 0 : (long)usage.Units[index];
    }
}
