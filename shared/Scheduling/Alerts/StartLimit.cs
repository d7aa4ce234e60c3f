namespace Replan.Scheduling;

/// <summary>The alert for work that must start by a given time.</summary>
public static class StartLimit
{
    private const double Slack = Tolerances.Rule;

    /// <param name="row">Its row in the plan; null when it is left out.</param>
    public static Alert? AlertFor(Brief brief, string task, Assignment? row, double latest)
    {
        var isPast = brief.Now > latest + Slack;
        if (row is not null && row.Start <= latest + Slack) return null;
        var fact = row switch
        {
            null => "is left out of the plan",
            { State: WorkState.Started or WorkState.Done } =>
                $"started at {brief.Describe(row.Start)}",
            _ => $"is planned for {brief.Describe(row.Start)}",
        };
        var must = isPast ? "had to" : "must";
        return new Alert(
            isPast ? AlertType.DeadlineMissed : AlertType.DeadlineAtRisk,
            task,
            $"{task} {must} start by {brief.Describe(latest)}, but {fact}.");
    }
}
