using Marten;

namespace Replan.Rescheduling;

/// <summary>The routes by which Publishing copies revisions and notices.</summary>
internal static class ServeRevisions
{
    private const int PageSize = 200;

    public static void Map(RouteGroupBuilder inside)
    {
        inside.MapGet("/schedules/{scheduleId:guid}/revisions", PageAsync);
        inside.MapGet("/schedules/{scheduleId:guid}/notices", NoticesAsync);
        inside.MapGet("/revision-heads", HeadsAsync);
    }

    private static async Task<IEnumerable<RevisionHead>> HeadsAsync(
        IQuerySession session, CancellationToken cancel) =>
        from state in await session.Query<ScheduleState>().ToListAsync(cancel)
        select new RevisionHead(state.Id, state.Published?.Revision ?? 0)
        {
            Name = state.Name,
            LastNotice = state.LastNotice,
        };

    /// <param name="after">A version of the stream.</param>
    private static async Task<NoticePage> NoticesAsync(
        Guid scheduleId,
        long after,
        IQuerySession session,
        EventReader streams,
        CancellationToken cancel)
    {
        var state = await session.LoadAsync<ScheduleState>(scheduleId, cancel)
            ?? throw Refusal.NotFound($"schedule {scheduleId}");
        var events = await streams.ReadNoticesAsync(scheduleId, after, PageSize, cancel)
            .ToListAsync(cancel);
        var last = events.Count > 0 ? events[^1].Version : after;
        var through = events.Count == PageSize ? last : Math.Max(last, state.Head.Version);
        var revision = state.Published?.Revision ?? 0;
        return new NoticePage(
            state.Name, state.Kind, revision, through, [.. events.SelectMany(NoticesOf)]);
    }

    private static IEnumerable<Notice> NoticesOf(StoredEvent stored) => stored.Decode() switch
    {
        SolveFailed failed => [NoticeOf(failed, stored)],
        SolveCompleted { Notices: { } types } completed =>
            types.Select(type => NoticeOf(completed, type, stored)),
        _ => [],
    };

    private static Notice NoticeOf(SolveFailed failed, StoredEvent stored)
    {
        var head = new Anchor(stored.Version, stored.Hash);
        return new Notice(
            NoticeType.SolveFailed, head, stored.Time, failed.Request, null, [failed.Reason], null);
    }

    private static Notice NoticeOf(SolveCompleted solve, string type, StoredEvent stored)
    {
        var head = new Anchor(stored.Version, stored.Hash);
        return type == NoticeType.AlertRaised
            ? new Notice(type, head, stored.Time, solve.Request, null, null, solve.AlertsRaised)
            : new Notice(type, head, stored.Time, solve.Request, solve.Status, solve.Reasons, null);
    }

    /// <param name="after">A version of the stream.</param>
    private static async Task<RevisionPage> PageAsync(
        Guid scheduleId,
        long after,
        Schedules schedules,
        EventReader streams,
        CancellationToken cancel)
    {
        var (state, scenario, _) = await schedules.LoadAsync(scheduleId, cancel);
        var revisions = await streams
            .ReadAsync(scheduleId, after, PageSize, EventTypes.PlanPublished, cancel: cancel)
            .Select(Describe)
            .ToListAsync(cancel);
        return new RevisionPage(
            state.Name,
            state.Kind,
            scenario.Problem.Calendar,
            scenario.Outline.Resources,
            state.Published?.Revision ?? 0,
            revisions);
    }

    private static RevisionRecord Describe(StoredEvent stored)
    {
        var published = (PlanPublished)stored.Decode();
        return new RevisionRecord(
            published.Revision,
            published.BasedOn,
            new Anchor(stored.Version, stored.Hash),
            stored.Time,
            published.WaitingSince,
            published.Status,
            published.Bounds,
            published.Plan);
    }
}
