namespace Replan.Scheduling;

/// <summary>The alert for a job that should end by a given time.</summary>
public static class EndLimit
{
    /// <param name="last">The row that ends the job.</param>
    public static Alert? AlertFor(Brief brief, string job, Assignment last, double due)
    {
        if (last.End <= due + Tolerances.Rule) return null;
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
