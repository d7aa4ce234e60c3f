namespace Replan.Rescheduling;

internal static class ChangeSchedule
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPatch("/{scheduleId:guid}", HandleAsync)
            .Needs(Role.Planner)
            .WithSummary("Rename or archive a schedule, or change its approval or its clock")
            .WithDescription(
                "An archived schedule takes no reports, is left out of lists, "
                + "and keeps its history.");

    public static Approval? ReadApproval(Fields fields) =>
        fields.Optional("approval")?.OneOf("auto", "manual") switch
        {
            null => null,
            "manual" => Approval.Manual,
            _ => Approval.Auto,
        };

    public static ClockMode? ReadClock(Fields fields) =>
        fields.Optional("clock")?.OneOf("reports", "wall") switch
        {
            null => null,
            "wall" => ClockMode.Wall,
            _ => ClockMode.Reports,
        };

    private static async Task<ScheduleSummary> HandleAsync(
        Guid scheduleId,
        ChangeBody body,
        Caller caller,
        Schedules schedules,
        CancellationToken cancel)
    {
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
        string? Name = null,
        bool? Archived = null,
        Approval? Approval = null,
        ClockMode? Clock = null) : IRequestBody<ChangeBody>
    {
        public static ChangeBody Read(Fields fields) => new(
            fields.Optional("name")?.Id(),
            fields.Optional("archived")?.Flag(),
            ReadApproval(fields),
            ReadClock(fields));
    }
}
