namespace Replan.Scheduling.Routes;

/// <summary>Ranks the places where a new job could go in the published routes.</summary>
internal static class RoutesSlots
{
    /// <summary>
    /// Of several new jobs, the first takes each good place in turn and the others go where they
    /// then cost least.
    /// </summary>
    public static IEnumerable<Plan> Find(Brief<RoutesProblem> brief, int count)
    {
        var model = RoutesSearchModelBuilder.Build(brief);
        var jobs = JobsToPlace(model);
        if (jobs.Count == 0) yield break;
        var solution = new RoutesSolution(model);
        var writer = new RoutesPlanWriter(model);
        var cheapest = CheapestInsertion.For(solution);
        solution.LoadPublished();
        if (model.Jobs[jobs[0]].Group is not null)
        {
            // Its time depends on other jobs, so there is one answer for the whole group.
            jobs.ForEach(cheapest.Place);
            yield return writer.Write(solution);
            yield break;
        }

        var insertions = cheapest.Everywhere(jobs[0]).Take(count).ToList();
        foreach (var insertion in insertions)
        {
            solution.LoadPublished();
            solution.InsertAndKeep(jobs[0], insertion);
            foreach (var job in jobs.Skip(1)) cheapest.Place(job);
            yield return writer.Write(solution);
        }
    }

    /// <summary>The new jobs or, if there are none, those that the plan left out.</summary>
    private static List<int> JobsToPlace(RoutesSearchModel model)
    {
        var brief = model.Brief;
        var leftOut = brief.Published?.Unassigned.Select(entry => entry.Task).ToHashSet() ?? [];
        var lacking = Enumerable.Range(0, model.Jobs.Length)
            .Where(job => !brief.PublishedRows(model.Jobs[job].Id).Any())
            .ToList();
        var added = lacking.FindAll(job => !leftOut.Contains(model.Jobs[job].Id));
        return added.Count > 0 ? added : lacking;
    }
}
