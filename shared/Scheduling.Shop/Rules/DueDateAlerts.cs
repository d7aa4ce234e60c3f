namespace Replan.Scheduling.Shop;

/// <summary>The alerts about jobs' due dates. Each names the operation that ends its job.</summary>
internal static class DueDateAlerts
{
    public static IEnumerable<Alert> Of(Brief<ShopProblem> brief, Plan plan)
    {
        var byJob = plan.Assignments.ToLookup(row => row.Asset);
        foreach (var job in brief.Problem.Jobs)
        {
            var last = byJob[job.Id].MaxBy(row => row.End);
            if (job.Due is not { } due || last is null) continue;
            if (last.End > due + Tolerances.Rule) yield return OfLateJob(brief, job.Id, due, last);
        }
    }

    private static Alert OfLateJob(Brief brief, string job, double due, Assignment last)
    {
        var when = brief.Describe(due);
        var end = brief.Describe(last.End);
        if (last.State == WorkState.Done)
        {
            var missed = $"{job} was due at {when}, and was completed at {end}.";
            return new Alert(AlertType.DeadlineMissed, last.Task, missed);
        }

        if (brief.Now > due + Tolerances.Rule)
        {
            var overdue = $"{job} was due at {when}, and is planned to end at {end}.";
            return new Alert(AlertType.Overdue, last.Task, overdue);
        }

        var atRisk = $"{job} is due at {when}, but is planned to end at {end}.";
        return new Alert(AlertType.DeadlineAtRisk, last.Task, atRisk);
    }
}
