namespace Replan.Scheduling.Routes;

/// <summary>Warns of jobs that will miss their windows, latest ends or due dates.</summary>
internal sealed class RoutesAlerts(Brief<RoutesProblem> brief)
{
    private readonly PlanDays _days = new(brief.Problem.Calendar);

    public static IEnumerable<Alert> Of(Brief<RoutesProblem> brief, Plan plan)
    {
        var alerts = new RoutesAlerts(brief);
        var rows = plan.Assignments.ToLookup(row => row.Task);
        var leftOut = plan.Unassigned.Select(entry => entry.Task).ToHashSet();
        foreach (var job in brief.Problem.Jobs)
        {
            var row = rows[job.Id].FirstOrDefault();
            var isMissing = job.SkipCost is null && leftOut.Contains(job.Id);
            if (row is null && !isMissing) continue;
            var limit = alerts.StartTooLate(job, row) ?? alerts.EndTooLate(job, row);
            if (limit is not null) yield return limit;
            if (alerts.Overdue(job, row) is { } overdue) yield return overdue;
        }
    }

    private Alert? StartTooLate(Job job, Assignment? row)
    {
        var setup = (row?.Start - row?.SetupStart) ?? 0;
        return job.LatestStart is { } latest
            ? StartLimit.AlertFor(brief, job.Id, row, latest + setup)
            : null;
    }

    private Alert? EndTooLate(Job job, Assignment? row)
    {
        if (job.LatestEnd is not { } latest || row?.End <= latest + Tolerances.Rule) return null;
        var isPast = brief.Now > latest + Tolerances.Rule;
        var fact = row is null ? "is left out of the plan" : $"ends at {brief.Describe(row.End)}";
        return new Alert(
            isPast ? AlertType.DeadlineMissed : AlertType.DeadlineAtRisk,
            job.Id,
            $"{job.Id} {(isPast ? "had to" : "must")} end by {brief.Describe(latest)}, "
            + $"but {fact}.");
    }

    private Alert? Overdue(Job job, Assignment? row)
    {
        var days = _days.DaysLate(job, brief.Now);
        if (days == 0 || row?.State is not null) return null;
        var fact = row is null
            ? "is left out of the plan"
            : $"is planned for {brief.Describe(row.Start)}";
        var since = days == 1 ? "yesterday" : $"{days} days ago";
        return new Alert(AlertType.Overdue, job.Id, $"{job.Id} was due {since}, and {fact}.");
    }
}
