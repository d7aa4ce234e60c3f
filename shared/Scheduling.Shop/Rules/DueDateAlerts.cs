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
            if (EndLimit.AlertFor(brief, job.Id, last, due) is { } alert) yield return alert;
        }
    }
}
