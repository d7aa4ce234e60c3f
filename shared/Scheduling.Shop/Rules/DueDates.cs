namespace Replan.Scheduling.Shop;

/// <summary>The alerts about jobs' due dates. Each names the operation that ends its job.</summary>
internal static class DueDates
{
    private const double Slack = 1e-4;

    public static IEnumerable<Alert> AlertsOf(Brief<ShopProblem> brief, Plan plan)
    {
        var byJob = plan.Assignments.ToLookup(row => row.Asset);
        foreach (var job in brief.Problem.Jobs)
        {
            if (job.Due is not { } due || byJob[job.Id].MaxBy(row => row.End) is not { } last) continue;
            if (last.End <= due + Slack) continue;
            var when = brief.Describe(due);
            var end = brief.Describe(last.End);
            if (last.State == WorkState.Done)
            {
                yield return new(AlertType.DeadlineMissed, last.Task,
                    $"{job.Id} was due at {when}, and was completed at {end}.");
            }
            else if (brief.Now > due + Slack)
            {
                yield return new(AlertType.Overdue, last.Task,
                    $"{job.Id} was due at {when}, and is planned to end at {end}.");
            }
            else
            {
                yield return new(AlertType.DeadlineAtRisk, last.Task,
                    $"{job.Id} is due at {when}, but is planned to end at {end}.");
            }
        }
    }
}
