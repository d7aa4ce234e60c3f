using System.Text.Json.Serialization;
using Marten;

namespace Replan.Rescheduling;

internal static class ReadSchedule
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("", ListAsync).Needs(Role.Viewer, evenIfLimited: true).WithSummary("List schedules, newest first");
        schedules.MapGet("/{scheduleId:guid}", ShowAsync).Needs(Role.Viewer)
            .WithSummary("Read a schedule, now or as it once stood")
            .WithDescription("`omit` takes `problem`, `plan` or both, with a comma between.");
        schedules.MapGet("/{scheduleId:guid}/charts", ChartsAsync).Needs(Role.Viewer)
            .WithSummary("The kind's own pictures of the published plan");
    }

    private static Task<Page<ScheduleSummary>> ListAsync(
        [AsParameters] Paging paging, Caller caller, IQuerySession session, CancellationToken cancel)
    {
        IQueryable<Standing> all = session.Query<Standing>();
        if (caller.Schedules?.ToArray() is { } allowed) all = all.Where(standing => standing.Id.IsOneOf(allowed));
        return paging.OfAsync(
            all.OrderByDescending(standing => standing.Id),
            it => new ScheduleSummary(it.Id, it.Name, it.Kind, it.Status, it.Head.Version, it.Published?.Revision, it.Reports,
                it.OpenedAt, it.UpdatedAt),
            cancel);
    }

    private static async Task<ScheduleView> ShowAsync(
        Guid scheduleId, long? version, string? asOf, string? omit, Past past, InstanceNews instances, CancellationToken cancel)
    {
        var omitted = omit?.Split(',') ?? [];
        if (omitted.Except(["problem", "plan"]).Any()) throw Refusal.BadParameter("omit", "takes problem, plan or problem,plan");
        var schedule = await past.AtAsync(scheduleId, version, ReadTime(asOf), cancel);
        var (standing, scenario, kind) = (schedule.Standing, schedule.Scenario, schedule.Scenario.Kind);
        return new ScheduleView(
            standing.Id, schedule.Version, standing.Status, standing.Name, standing.Kind, standing.UpdatedAt, standing.Head.Hash,
            new InstanceOfSchedule(standing.Instance, standing.InstanceVersion, await instances.HasNewerAsync(standing, cancel)),
            standing.Settings, scenario.Problem.Calendar, standing.Published?.Revision, standing.Published?.BasedOn,
            standing.Published?.Status, standing.Published?.Bounds, standing.Reasons, kind.QueriesOf(scenario.Problem),
            Planner.AlertsOf(scenario, schedule.BaselineHolding(0)),
            standing.Solve is { } flight ? new SolveInFlight(flight.Request, flight.Since, flight.Asked.Seconds) : null,
            standing.Proposal, kind.ObjectivesOf(scenario.Problem), scenario.Outline.Resources, scenario.Situation,
            omitted.Contains("problem") ? null : scenario.Problem, omitted.Contains("plan") ? null : schedule.Plans.Plan);
    }

    private static async Task<IReadOnlyList<Chart>> ChartsAsync(
        Guid scheduleId, long? version, Past past, CancellationToken cancel)
    {
        var schedule = await past.AtAsync(scheduleId, version, null, cancel);
        var kind = schedule.Scenario.Kind;
        return schedule.Plans.Plan is { } plan
            ? kind.Charts(kind.Prepare(schedule.Scenario, schedule.BaselineHolding(0)), plan)
            : [];
    }

    /// <summary>An unescaped plus sign in a query arrives as a space. A time without an offset is UTC.</summary>
    private static DateTimeOffset? ReadTime(string? text)
    {
        if (text is null) return null;
        if (text.Contains('T')) text = text.Replace(' ', '+');
        return DateTimeOffset.TryParse(text, null, System.Globalization.DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : throw Refusal.BadParameter("asOf", $"must be a time such as 2027-01-29T08:00:00Z, not \"{text}\"");
    }

    private sealed record ScheduleSummary(
        Guid Id, string Name, string Kind, ScheduleStatus Status, long Version, int? Revision, int Reports,
        DateTimeOffset OpenedAt, DateTimeOffset UpdatedAt);

    /// <param name="Time">When this version was recorded.</param>
    /// <param name="Problem">With every standing report applied.</param>
    private sealed record ScheduleView(
        Guid Id, long Version, ScheduleStatus Status, string Name, string Kind, DateTimeOffset Time, string Hash,
        InstanceOfSchedule Instance,
        ScheduleSettings Settings, PlanCalendar? Calendar, int? Revision, long? BasedOn, SolveStatus? PlanStatus,
        IReadOnlyDictionary<string, double>? Bounds,
        IReadOnlyList<string> Reasons, IReadOnlyList<string> Queries, IReadOnlyList<Alert> Alerts, SolveInFlight? Solve, Proposal? Proposal,
        IReadOnlyList<Objective> Objectives, IReadOnlyList<Resource> Resources, Situation Situation, object? Problem,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Plan? Plan);

    private sealed record InstanceOfSchedule(Guid Id, int Version, bool HasNewer);

    private sealed record SolveInFlight(long Request, DateTimeOffset Since, double Seconds);
}
