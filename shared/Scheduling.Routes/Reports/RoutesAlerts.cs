namespace Replan.Scheduling.Routes;

/// <summary>Warns of jobs that will not start within their windows.</summary>
internal static class RoutesAlerts
{
    public static IEnumerable<Alert> Of(Brief<RoutesProblem> brief, Plan plan)
    {
        var rows = plan.Assignments.ToLookup(row => row.Task);
        var leftOut = plan.Unassigned.Select(entry => entry.Task).ToHashSet();
        foreach (var job in brief.Problem.Jobs)
        {
            var row = rows[job.Id].FirstOrDefault();
            var isMissing = job.SkipCost is null && leftOut.Contains(job.Id);
            if ((row is null && !isMissing) || job.LatestStart is not { } latest) continue;
            if (StartLimit.AlertFor(brief, job.Id, row, latest) is { } alert) yield return alert;
        }
    }
}
