using Marten;

namespace Replan.Rescheduling;

internal static class ReadSchedule
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("", ListAsync)
            .Needs(Role.Viewer, evenIfLimited: true)
            .WithSummary("List schedules, newest first")
            .WithDescription("`archived=true` includes the archived ones.");
        schedules.MapGet("/{scheduleId:guid}", ShowAsync)
            .Needs(Role.Viewer)
            .WithSummary("Read a schedule, now or as it once stood")
            .WithDescription("`omit` takes `problem`, `plan` or both, with a comma between.");
        schedules.MapGet("/{scheduleId:guid}/charts", ChartsAsync)
            .Needs(Role.Viewer)
            .WithSummary("The kind's own pictures of the published plan");
    }

    public static IReadOnlyList<Chart> ChartsOf(Schedule schedule, Plan plan)
    {
        var kind = schedule.Scenario.Kind;
        return kind.Charts(kind.Prepare(schedule.Scenario, schedule.BaselineHolding(0)), plan);
    }

    private static Task<Page<ScheduleSummary>> ListAsync(
        [AsParameters] Paging paging,
        bool? archived,
        Caller caller,
        IQuerySession session,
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
        Guid scheduleId,
        long? version,
        string? asOf,
        string? omit,
        Schedules schedules,
        HistoryReader history,
        InstanceNews instances,
        ScheduleViews views,
        CancellationToken cancel)
    {
        var omitted = omit?.Split(',') ?? [];
        if (omitted.Except(["problem", "plan"]).Any())
        {
            throw Refusal.BadParameter(nameof(omit), "takes problem, plan or problem,plan");
        }

        var schedule = (version, QueryParameters.ReadMoment(nameof(asOf), asOf)) switch
        {
            (null, null) => await schedules.LoadAsync(scheduleId, cancel),
            ({ } number, null) => await history.AtAsync(scheduleId, number, cancel),
            (null, { } time) => await history.AsOfAsync(scheduleId, time, cancel),
            _ => throw Refusal.BadParameter(nameof(asOf), "cannot be given together with version"),
        };
        var hasNewerInstance = await instances.HasNewerAsync(schedule.State, cancel);
        return ScheduleView.Of(schedule, views.AlertsOf(schedule), hasNewerInstance) with
        {
            Problem = omitted.Contains("problem") ? null : schedule.Scenario.Problem,
            Plan = omitted.Contains("plan") ? null : schedule.Plans.Plan,
        };
    }

    private static async Task<IReadOnlyList<Chart>> ChartsAsync(
        Guid scheduleId,
        long? version,
        Schedules schedules,
        HistoryReader history,
        CancellationToken cancel)
    {
        var schedule = version is { } number
            ? await history.AtAsync(scheduleId, number, cancel)
            : await schedules.LoadAsync(scheduleId, cancel);
        return schedule.Plans.Plan is { } plan ? ChartsOf(schedule, plan) : [];
    }
}
