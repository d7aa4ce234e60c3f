namespace Replan.Scheduling.Routes;

/// <summary>Ranks the places where a new job could go in the published routes.</summary>
internal static class RoutesSlots
{
    /// <summary>
    /// Of several new jobs, the first takes each good place in turn and the others go where they then cost least.
    /// </summary>
    public static IEnumerable<Plan> Find(Brief<RoutesProblem> brief, int count)
    {
        var day = new Day(brief);
        var solution = new Solution(day);
        var writer = new PlanWriter(day);
        var inserter = new Inserter(solution, new Neighbours(day), new Rng(0));
        solution.Load(day.PublishedTours);
        var leftOut = brief.Published?.Unassigned.Select(entry => entry.Task).ToHashSet() ?? [];
        var lacking = Enumerable.Range(0, day.Visits.Length).Where(visit => !brief.PublishedRows(day.Visits[visit].Job.Id).Any())
            .ToList();
        if (lacking.FindAll(visit => !leftOut.Contains(day.Visits[visit].Job.Id)) is [_, ..] added) lacking = added;
        if (lacking.Count == 0) yield break;

        var openings = solution.Routes
            .SelectMany(route => Enumerable.Range(0, route.Count + 1).Select(
                gap => inserter.Within(lacking[0], route.Crew.Index, gap, gap)))
            .Where(opening => opening.Exists).OrderBy(opening => opening.Cost).Take(count).ToList();
        foreach (var opening in openings)
        {
            solution.Load(day.PublishedTours);
            solution.Lifted.Add(lacking[0]);
            solution.Insert(lacking[0], opening);
            solution.Keep();
            foreach (var visit in lacking.Skip(1)) inserter.Place(visit);
            yield return writer.Write(solution);
        }
    }
}
