namespace Replan.Scheduling;

/// <summary>Gathers a plan's alerts: those that every kind has, and the kind's own.</summary>
internal static class PlanAlerts
{
    /// <summary>
    /// The alerts of the published plan, with its rows where and as the reports now have them.
    /// </summary>
    public static IReadOnlyList<Alert> OfPublished(Scenario scenario, Brief brief)
    {
        var progress = brief.Progress;
        var published = brief.Published ?? new Plan([]);

        // Work that is to be planned again stays in view until a plan has it.
        var open = published.Assignments
            .Where(row => !progress.HasBegun(row) && brief.Outline.Tasks.Contains(row.Task))
            .Select(row => row with { State = IsUnconfirmed(row) ? WorkState.Unconfirmed : null });
        return Of(scenario, brief, published with { Assignments = [.. progress.Rows, .. open] });

        bool IsUnconfirmed(Assignment row) =>
            row.Start < brief.Now - Assignment.Tolerance
                && progress.SetbackOf(row)?.Type is SetbackType.Lapsed or SetbackType.Displaced;
    }

    /// <param name="plan">Its rows have their states.</param>
    public static IReadOnlyList<Alert> Of(Scenario scenario, Brief brief, Plan plan)
    {
        var kind = scenario.Kind;
        var problem = scenario.Problem;
        var queries = kind.QueriesOf(problem)
            .Select(query => new Alert(AlertType.Query, null, query));
        var byType = plan.Assignments.Select(row => OfRow(brief, problem, row)).OfType<Alert>()
            .Where(alert => brief.Outline.Tasks.Contains(alert.Task ?? ""))
            .Concat(kind.AlertsOf(brief, plan))
            .DistinctBy(alert => (alert.Type, alert.Task))
            .Concat(queries)
            .ToLookup(alert => alert.Type);
        return [.. AlertType.All.SelectMany(InTaskOrder)];

        IEnumerable<Alert> InTaskOrder(string type) =>
            byType[type].OrderBy(alert => alert.Task, IdOrder.Instance);
    }

    private static Alert? OfRow(Brief brief, Problem problem, Assignment row) => row switch
    {
        { State: WorkState.Unconfirmed } => new Alert(
            AlertType.Unconfirmed,
            row.Task,
            $"{row.Task} was planned for {brief.Describe(row.Start)} and has not been reported. "
            + $"Report it started, completed or missed{Expiry(brief, problem, row)}."),
        { State: WorkState.Started, Overrunning: true } => new Alert(
            AlertType.Overdue,
            row.Task,
            $"{row.Task} started at {brief.Describe(row.Start)} and should have ended by now. "
            + "Report it completed, or change its duration."),
        { State: WorkState.Started } when row.End < brief.Now - Assignment.Tolerance => new Alert(
            AlertType.Unconfirmed,
            row.Task,
            $"{row.Task} started at {brief.Describe(row.Start)} and was not reported completed, "
            + "though other work has taken its place since. Report it completed or missed."),
        _ => null,
    };

    private static string Expiry(Brief brief, Problem problem, Assignment row) =>
        row.End + problem.ConfirmWithin is { } expiry && expiry > brief.Now
            ? $", or it is planned again at {brief.Describe(expiry)}"
            : "";
}
