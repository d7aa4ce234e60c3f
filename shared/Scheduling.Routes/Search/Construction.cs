namespace Replan.Scheduling.Routes;

/// <summary>Builds and completes plans greedily.</summary>
internal static class Construction
{
    private const int MostBases = 50;

    /// <summary>A visit joins a cluster if it costs less than this share of the drive out to the cluster and back.</summary>
    private const double DetourShare = 0.1;

    /// <summary>
    /// Places each unplaced visit where it costs least, the most important and least flexible first, until no more will go in.
    /// </summary>
    /// <param name="isInterrupted">Asked between visits; what is not placed by then stays out.</param>
    /// <returns>Whether it finished.</returns>
    public static bool Fill(Solution solution, Func<bool> isInterrupted)
    {
        var day = solution.Day;
        var inserter = new Inserter(solution, new Neighbours(day), new Rng(0));
        var order = Comparer<int>.Create((a, b) => Compare(day, a, b));
        for (var hasPlaced = true; hasPlaced;)
        {
            int[] waiting = [.. solution.Missing.Items, .. solution.Skipped.Items];
            Array.Sort(waiting, order);
            var before = solution.Score;
            foreach (var visit in waiting)
            {
                if (isInterrupted()) return false;
                inserter.Place(visit);
            }

            hasPlaced = solution.Score.Beats(before);
        }

        return true;
    }

    /// <summary>
    /// Builds compact routes one at a time, each around the remotest required visit that is left. On a large day, greedy
    /// insertion alone stretches its first routes over the whole map, which takes the search long to undo.
    /// </summary>
    public static void Cluster(Solution solution, Neighbours neighbours, Func<bool> isInterrupted)
    {
        var day = solution.Day;
        var inserter = new Inserter(solution, neighbours, new Rng(0));
        var bases = day.Crews.Select(crew => crew.Start).Distinct().Take(MostBases).ToArray();
        var seeds = solution.Missing.Items.ToArray();
        var nearness = new double[seeds.Length];
        for (var at = 0; at < seeds.Length; at++)
        {
            nearness[at] = double.NegativeInfinity;
            foreach (var home in bases)
            {
                nearness[at] = Math.Max(nearness[at], -day.Roads.Between(home, day.Visits[seeds[at]].Place).Time);
            }
        }

        Array.Sort(nearness, seeds);
        foreach (var seed in seeds)
        {
            if (isInterrupted()) return;
            if (solution.CrewOf[seed] >= 0 || inserter.OnIdle(seed) is not { Exists: true } opening) continue;
            var limit = DetourShare * opening.Cost;
            if (inserter.Take(seed, inserter.Nearby(seed, limit)) || !inserter.Take(seed, opening)) continue;
            foreach (var near in neighbours.Of(seed))
            {
                if (solution.CrewOf[near] >= 0 || inserter.Within(near, opening.Crew) is not { Exists: true } place) continue;
                if (place.Cost < limit && (day.Visits[near].Harm > 0 || place.Cost < day.Visits[near].SkipCost))
                {
                    inserter.Take(near, place);
                }
            }
        }
    }

    private static int Compare(Day day, int first, int second)
    {
        Visit a = day.Visits[first];
        Visit b = day.Visits[second];
        var order = b.Harm.CompareTo(a.Harm);
        if (order == 0) order = (a.Close - a.Open).CompareTo(b.Close - b.Open);
        if (order == 0)
        {
            order = day.Roads.Between(day.Crews[0].Start, b.Place).Time.CompareTo(
                day.Roads.Between(day.Crews[0].Start, a.Place).Time);
        }

        return order != 0 ? order : first - second;
    }
}
