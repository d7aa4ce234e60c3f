namespace Replan.Scheduling.Machines;

/// <summary>What people are told of the jobs' due dates.</summary>
internal static class MachinesDueDates
{
    public static TaskTermsLookup TermsOf(MachinesProblem problem)
    {
        var terms = problem.Jobs.Where(job => job is { Due: not null, IsCancelled: false })
            .ToDictionary(
                job => job.Id, job => new TaskTerms { Due = job.Due, DueRule = DueRule.End });
        return (task, _) => terms.GetValueOrDefault(task);
    }

    public static IEnumerable<Alert> AlertsOf(Brief<MachinesProblem> brief, Plan plan)
    {
        var parts = plan.Assignments.ToLookup(row => row.Task);
        foreach (var job in brief.Problem.Jobs)
        {
            if (job is not { Due: { } due, IsCancelled: false }) continue;
            if (parts[job.Id].MaxBy(row => row.End) is not { } last) continue;
            if (EndLimit.AlertFor(brief, job.Id, last, due) is { } alert) yield return alert;
        }
    }
}
