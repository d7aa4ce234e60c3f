namespace Replan.Rescheduling;

/// <summary>What people are told when a solve ends. Nothing is told twice while it lasts.</summary>
internal static class Notices
{
    /// <summary>
    /// An alert's identity. A query that is about no one task has only its words.
    /// </summary>
    public static string KeyOf(Alert alert) => $"{alert.Type} {alert.Task ?? alert.Message}";

    /// <param name="alerts">
    /// Those of the plan that the solve publishes; null when the published plan stays.
    /// </param>
    public static SolveCompleted Add(
        Schedule schedule, SolveCompleted completed, IReadOnlyList<Alert>? alerts = null)
    {
        alerts ??= Planner.AlertsOf(schedule.Scenario, schedule.BaselineHolding(0));
        var raised = alerts.Where(alert => !schedule.OpenAlerts.Contains(KeyOf(alert))).ToList();
        var cleared = schedule.OpenAlerts.Except(alerts.Select(KeyOf));
        var notices = new List<string>();
        if (raised.Count > 0) notices.Add(NoticeType.AlertRaised);

        var isPublished = completed.Disposition == Disposition.Published;
        var isNewClash = !isPublished && IsNewClash(schedule.State, completed);
        if (isNewClash) notices.Add(NoticeType.ScheduleInfeasible);
        var isNewProposal = completed.Disposition == Disposition.Proposed
            && (isNewClash || schedule.State.UndecidedSince is null);
        if (isNewProposal || completed.Disposition == Disposition.Offered)
        {
            notices.Add(NoticeType.ProposalWaiting);
        }

        return completed with
        {
            Notices = notices.Count > 0 ? notices : null,
            AlertsRaised = raised.Count > 0 ? raised : null,
            AlertsCleared = cleared.Count > 0 ? cleared : null,
        };
    }

    private static bool IsNewClash(ScheduleState state, SolveCompleted completed)
    {
        if (completed.Status is not (SolveStatus.Infeasible or SolveStatus.Unknown)) return false;
        if (state.Outcome is not (ScheduleStatus.Infeasible or ScheduleStatus.Unknown)) return true;
        var told = state.Proposal?.Plans.SelectMany(plan => plan.Violations ?? []).ToList() ?? [];
        return completed.Plans.SelectMany(plan => plan.Violations ?? [])
            .Any(breach => !told.Exists(breach.Continues));
    }
}
