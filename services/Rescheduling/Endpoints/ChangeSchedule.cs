namespace Replan.Rescheduling;

internal static class ChangeSchedule
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPatch("/{scheduleId:guid}", HandleAsync).Needs(Role.Planner).Takes<ChangeBody>()
            .WithSummary("Rename or archive a schedule, or change its approval or its clock")
            .WithDescription(
                "An archived schedule takes no reports, is left out of lists, and keeps its history.");

    public static Approval? ReadApproval(Fields fields) => fields.Optional("approval") is { } given
        ? given.OneOf("auto", "manual") == "manual" ? Approval.Manual : Approval.Auto
        : null;

    public static ClockMode? ReadClock(Fields fields) => fields.Optional("clock") is { } given
        ? given.OneOf("reports", "wall") == "wall" ? ClockMode.Wall : ClockMode.Reports
        : null;

    private static async Task<ScheduleSummary> HandleAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Schedules schedules, CancellationToken cancel)
    {
        var body = await http.ReadAsync(fields => new ChangeBody(
            fields.Optional("name")?.Id(), fields.Optional("archived")?.Flag(), ReadApproval(fields),
            ReadClock(fields)));
        var changed = await schedules.ChangeAsync(
            scheduleId, Actor.Of(caller), pending => Change(pending, body), cancel);
        return ScheduleSummary.Of(changed.Schedule.State);
    }

    /// <summary>Records only what differs, so the same request again stores nothing.</summary>
    private static void Change(PendingEvents pending, ChangeBody body)
    {
        var state = pending.Schedule.State;
        var changed = new ScheduleChanged(
            body.Name == state.Name ? null : body.Name,
            body.Archived == state.ArchivedAt.HasValue ? null : body.Archived,
            body.Approval == state.Settings.Approval ? null : body.Approval,
            body.Clock == (state.Settings.Clock ?? ClockMode.Reports) ? null : body.Clock);
        if (changed == new ScheduleChanged(null, null, null, null)) return;
        if (changed.Archived == true)
        {
            pending.RecordAll(state.Solves.Select(solve => new SolveCancelled(solve.Request)));
        }

        pending.Record(changed);
        WallTime.MustHaveCalendar(pending.Schedule);
        pending.FollowWallClock();

        // Archiving may have cancelled the answer to the last reports.
        var isBehind = state.Published is null || state.Published.Reports < state.Reports;
        if (changed.Archived == false && state.Outcome == ScheduleStatus.Cancelled && isBehind)
        {
            pending.Record(SolveDecisions.Request(pending.Schedule), Actor.Replan);
        }
    }

    private sealed record ChangeBody(
        string? Name = null, bool? Archived = null, Approval? Approval = null, ClockMode? Clock = null);
}
