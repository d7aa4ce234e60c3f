namespace Replan.Rescheduling;

internal static class ReadEvents
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/events", HandleAsync)
            .Needs(Role.Viewer)
            .WithSummary("Read a schedule's events in order")
            .WithDescription(
                "`brief` leaves out the problem and the plans' rows. "
                + "`type` picks one type of event.");

    private static async Task<EventPage> HandleAsync(
        Guid scheduleId,
        long? after,
        int? limit,
        string? type,
        bool? brief,
        EventReader streams,
        CancellationToken cancel)
    {
        if (after < 0) throw Refusal.BadParameter(nameof(after), "must be at least 0");
        QueryParameters.MustBeText(nameof(type), type);

        var size = Paging.Size(limit);
        var events = await streams
            .ReadAsync(scheduleId, after ?? 0, size, type, brief ?? false, cancel)
            .ToListAsync(cancel);
        var newest = await streams.VersionOfAsync(scheduleId, cancel)
            ?? throw Refusal.NotFound($"schedule {scheduleId}");
        var mayHaveMore = events.Count == size && events[^1].Version < newest;
        return new EventPage(events, newest, mayHaveMore ? events[^1].Version : null);
    }

    /// <param name="Next">The <c>after</c> of the next page, while there may be one.</param>
    private sealed record EventPage(IReadOnlyList<StoredEvent> Events, long Version, long? Next);
}
