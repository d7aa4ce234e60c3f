namespace Replan.Scheduling.Routes;

/// <summary>
/// Moves work to earlier shifts where that costs nothing. The annealing is too coarse to notice so
/// small a gain.
/// </summary>
internal static class EarlierShifts
{
    private const int MostPasses = 4;
    private const int ShiftsTriedForEach = 60;

    public static void Apply(
        RoutesSolution solution, Neighbours neighbours, Func<bool> isInterrupted)
    {
        var cheapest = new CheapestInsertion(solution, neighbours, new Rng(0));
        var byTime = solution.Model.Teams.OrderBy(team => team.FreeAt).ToList();
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var before = solution.Score;
            foreach (var team in byTime.TakeWhile(_ => !isInterrupted()))
            {
                SwapWithEarlier(solution, team, byTime);
            }

            for (var job = 0; job < solution.Jobs.Length && !isInterrupted(); job++)
            {
                Relocate(solution, cheapest, job);
            }

            if (!solution.Score.Beats(before)) return;
        }
    }

    private static void SwapWithEarlier(
        RoutesSolution solution, SearchTeam team, List<SearchTeam> byTime)
    {
        var tour = solution.Routes[team.Index].ToTour();
        var candidates = byTime
            .TakeWhile(other => other.FreeAt < team.FreeAt)
            .Where(other => (other.Start, other.End) == (team.Start, team.End))
            .Where(other => solution.Routes[other.Index].Count < tour.Length)
            .Where(other => tour.All(job => CouldGoTo(solution.Jobs[job], other)))
            .Take(ShiftsTriedForEach);
        foreach (var other in candidates)
        {
            solution.Rewrite(team.Index, solution.Routes[other.Index].ToTour());
            solution.Rewrite(other.Index, tour);
            if (TryKeep(solution)) return;
        }
    }

    private static bool CouldGoTo(SearchJob job, SearchTeam team) =>
        job.Suits(team) && job.Open <= team.LatestReturn;

    private static void Relocate(RoutesSolution solution, CheapestInsertion cheapest, int job)
    {
        if (solution.TeamOf[job] < 0 || solution.Jobs[job].IsDelivery) return;
        solution.Remove(job);
        var insertion = cheapest.Nearby(job, -solution.RouteChange);
        if (insertion.Exists) solution.Insert(job, insertion);
        TryKeep(solution);
    }

    /// <summary>Ends the trial, and keeps it if it is a gain that leaves no job out.</summary>
    private static bool TryKeep(RoutesSolution solution)
    {
        var isGain = solution.Change().Beats(default) && solution.AreGroupsWhole();
        foreach (var job in solution.Removed.Items) isGain &= solution.TeamOf[job] >= 0;
        if (isGain) solution.Keep();
        else solution.Undo();
        return isGain;
    }
}
