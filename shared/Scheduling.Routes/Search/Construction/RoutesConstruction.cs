namespace Replan.Scheduling.Routes;

/// <summary>Builds and completes plans greedily.</summary>
internal static class RoutesConstruction
{
    private const int MostBases = 50;

    /// <summary>
    /// A job joins a cluster if it costs less than this share of the drive out there and back.
    /// </summary>
    private const double DetourShare = 0.1;

    /// <summary>
    /// Places each unplaced job where it costs least, the most important and least flexible first,
    /// until no more will go in. False when it was interrupted.
    /// </summary>
    /// <param name="isInterrupted">Asked between jobs. What is not placed then stays out.</param>
    public static bool TryFill(RoutesSolution solution, Func<bool> isInterrupted)
    {
        var cheapest = CheapestInsertion.For(solution);
        var order = Comparer<int>.Create((a, b) => Compare(solution.Model, a, b));
        Score before;
        do
        {
            before = solution.Score;
            int[] waiting = [.. solution.Missing.Items, .. solution.Skipped.Items];
            Array.Sort(waiting, order);

            // A group is tried as a whole, so once is enough.
            foreach (var job in waiting.DistinctBy(
                job => solution.Jobs[job].Group?.Members[0] ?? job))
            {
                if (isInterrupted()) return false;
                cheapest.Place(job);
            }
        }
        while (solution.Score.Beats(before));

        return true;
    }

    /// <summary>
    /// Builds compact routes one at a time, each around the remotest required job that is left. On
    /// a large day, greedy insertion alone stretches its first routes over the whole map, which
    /// takes the search long to undo.
    /// </summary>
    public static void Cluster(
        RoutesSolution solution, Neighbours neighbours, Func<bool> isInterrupted)
    {
        var cheapest = new CheapestInsertion(solution, neighbours, new Rng(0));
        foreach (var seed in RemotestFirst(solution))
        {
            if (isInterrupted()) return;
            if (solution.TeamOf[seed] >= 0 || solution.Jobs[seed].Group is not null) continue;
            var alone = cheapest.OnIdle(seed);
            if (!alone.Exists) continue;
            var limit = DetourShare * alone.Cost;
            var nearby = cheapest.Nearby(seed, limit);
            if (nearby.Exists) solution.InsertAndKeep(seed, nearby);
            if (solution.TeamOf[seed] >= 0) continue;
            solution.InsertAndKeep(seed, alone);
            if (solution.TeamOf[seed] < 0) continue;
            foreach (var near in neighbours.Of(seed)) AddIfCheap(near, alone.Team, limit);
        }

        void AddIfCheap(int index, int team, double limit)
        {
            if (solution.TeamOf[index] >= 0 || solution.Jobs[index].Group is not null) return;
            var insertion = cheapest.Within(index, team);
            var isWorthIt = solution.MustPlace(index)
                || insertion.Cost < solution.SkipCostOf(index);
            if (insertion.Cost < limit && isWorthIt) solution.InsertAndKeep(index, insertion);
        }
    }

    private static int[] RemotestFirst(RoutesSolution solution)
    {
        var model = solution.Model;
        var bases = model.Teams.Select(team => team.Start).Distinct().Take(MostBases).ToArray();
        var jobs = solution.Missing.Items.ToArray();
        var nearness = Array.ConvertAll(
            jobs, job => -bases.Min(home => model.Roads.Between(home, model.Jobs[job].Place).Time));
        Array.Sort(nearness, jobs);
        return jobs;
    }

    private static int Compare(RoutesSearchModel model, int first, int second)
    {
        var a = model.Jobs[first];
        var b = model.Jobs[second];
        var order = b.Harm.CompareTo(a.Harm);
        if (order == 0) order = (a.Group is null).CompareTo(b.Group is null);
        if (order == 0) order = a.DueDay.CompareTo(b.DueDay);
        if (order == 0) order = (a.Close - a.Open).CompareTo(b.Close - b.Open);
        if (order == 0) order = model.DriveOutTo(b).CompareTo(model.DriveOutTo(a));
        return order != 0 ? order : first - second;
    }
}
