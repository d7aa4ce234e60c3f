using System.Text.Json.Serialization;
using Marten;

namespace Replan.Rescheduling;

internal static class ReadSchedule
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("", ListAsync).Needs(Role.Viewer, evenIfLimited: true)
            .WithSummary("List schedules, newest first")
            .WithDescription("`archived=true` includes the archived ones.");
        schedules.MapGet("/{scheduleId:guid}", ShowAsync).Needs(Role.Viewer)
            .WithSummary("Read a schedule, now or as it once stood")
            .WithDescription("`omit` takes `problem`, `plan` or both, with a comma between.");
        schedules.MapGet("/{scheduleId:guid}/charts", ChartsAsync).Needs(Role.Viewer)
            .WithSummary("The kind's own pictures of the published plan");
    }

    private static Task<Page<ScheduleSummary>> ListAsync(
        [AsParameters] Paging paging, bool? archived, Caller caller, IQuerySession session,
        CancellationToken cancel)
    {
        IQueryable<ScheduleState> all = session.Query<ScheduleState>();
        if (archived != true) all = all.Where(state => state.ArchivedAt == null);
        if (caller.Schedules?.ToArray() is { } allowed)
        {
            all = all.Where(state => state.Id.IsOneOf(allowed));
        }

        return paging.OfAsync(all.OrderByDescending(state => state.Id), ScheduleSummary.Of, cancel);
    }

    private static async Task<ScheduleView> ShowAsync(
        Guid scheduleId, long? version, string? asOf, string? omit, Schedules schedules,
        HistoryReader history, InstanceNews instances, ScheduleViews views, CancellationToken cancel)
    {
        var omitted = omit?.Split(',') ?? [];
        if (omitted.Except(["problem", "plan"]).Any())
        {
            throw Refusal.BadParameter("omit", "takes problem, plan or problem,plan");
        }

        var schedule = await ((version, ReadTime(asOf)) switch
        {
            (null, null) => schedules.LoadAsync(scheduleId, cancel),
            ({ } number, null) => history.AtAsync(scheduleId, number, cancel),
            (null, { } time) => history.AsOfAsync(scheduleId, time, cancel),
            _ => throw Refusal.BadParameter("asOf", "cannot be given together with version"),
        });
        var state = schedule.State;
        var scenario = schedule.Scenario;
        var kind = scenario.Kind;
        return new ScheduleView(
            state.Id, schedule.Version, state.Status, state.Name, state.Kind, state.UpdatedAt,
            state.Head.Hash, state.ArchivedAt is not null,
            new InstanceOfSchedule(
                state.Instance, state.InstanceVersion, await instances.HasNewerAsync(state, cancel)),
            state.Settings, scenario.Problem.Calendar, kind.UnitsOf(scenario.Problem),
            state.Published?.Revision, state.Published?.BasedOn,
            state.Published?.Status, state.Published?.Bounds, state.Reasons,
            kind.QueriesOf(scenario.Problem),
            views.AlertsOf(schedule),
            SolveInFlight.Of(state), state.Shown, kind.ObjectivesOf(scenario.Problem),
            scenario.Outline.Resources, scenario.Situation,
            omitted.Contains("problem") ? null : scenario.Problem,
            omitted.Contains("plan") ? null : schedule.Plans.Plan);
    }

    private static async Task<IReadOnlyList<Chart>> ChartsAsync(
        Guid scheduleId, long? version, Schedules schedules, HistoryReader history,
        CancellationToken cancel)
    {
        var schedule = version is { } number
            ? await history.AtAsync(scheduleId, number, cancel)
            : await schedules.LoadAsync(scheduleId, cancel);
        var kind = schedule.Scenario.Kind;
        return schedule.Plans.Plan is { } plan
            ? kind.Charts(kind.Prepare(schedule.Scenario, schedule.BaselineHolding(0)), plan)
            : [];
    }

    /// <summary>
    /// An unescaped plus sign in a query arrives as a space. A time without an offset is UTC.
    /// </summary>
    private static DateTimeOffset? ReadTime(string? text)
    {
        if (text is null) return null;
        if (text.Contains('T')) text = text.Replace(' ', '+');
        return DateTimeOffset.TryParse(
            text, null, System.Globalization.DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : throw Refusal.BadParameter(
                "asOf", $"must be a time such as 2027-01-29T08:00:00Z, not \"{text}\"");
    }

    /// <param name="Time">When this version was recorded.</param>
    /// <param name="Problem">With every standing report applied.</param>
    private sealed record ScheduleView(
        Guid Id, long Version, ScheduleStatus Status, string Name, string Kind, DateTimeOffset Time,
        string Hash, bool Archived, InstanceOfSchedule Instance,
        ScheduleSettings Settings, PlanCalendar? Calendar, DisplayUnits Units,
        int? Revision, long? BasedOn, SolveStatus? PlanStatus,
        IReadOnlyDictionary<string, double>? Bounds,
        IReadOnlyList<string> Reasons, IReadOnlyList<string> Queries, IReadOnlyList<Alert> Alerts,
        SolveInFlight? Solve, Proposal? Proposal, IReadOnlyList<Objective> Objectives,
        IReadOnlyList<Resource> Resources, Situation Situation, object? Problem,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Plan? Plan);

    private sealed record InstanceOfSchedule(Guid Id, int Version, bool HasNewer);

    /// <param name="LastOutcome">
    /// Only of a long solve, which no report waits for: how the last other solve ended.
    /// </param>
    private sealed record SolveInFlight(
        long Request, DateTimeOffset Since, double Seconds, ScheduleStatus? LastOutcome)
    {
        public static SolveInFlight? Of(ScheduleState state) => state.Solves.FirstOrDefault() is { } solve
            ? new(
                solve.Request, solve.Since, solve.Requested.Seconds,
                solve.Requested.IsLong ? state.Outcome : null)
            : null;
    }
}
