namespace Replan.Rescheduling;

internal static class ReadReports
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/reports", HandleAsync)
            .Needs(Role.Viewer)
            .WithSummary("List reports, newest first, by sender, asset and time")
            .WithDescription(
                "`from` and `to` bound the time at which they happened; "
                + "a date in `to` is the last day. `mine=true` gives the caller's own. "
                + "`actors` and `assets` list what there is to filter by.");

    private static async Task<ReportPage> HandleAsync(
        Guid scheduleId,
        string? actor,
        string? asset,
        string? from,
        string? to,
        bool? mine,
        [AsParameters] Paging paging,
        Caller caller,
        Schedules schedules,
        WorkLogs logs,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var calendar = schedule.Scenario.Problem.Calendar;
        var first = QueryParameters.ReadTime(nameof(from), from, calendar) ?? double.MinValue;
        var last = QueryParameters.ReadEnd(nameof(to), to, calendar) ?? double.MaxValue;

        var all = await logs.ReadAsync(scheduleId, cancel);
        var wanted = all.Reverse()
            .Where(entry => entry.At >= first - Assignment.Tolerance)
            .Where(entry => entry.At < last - Assignment.Tolerance)
            .Where(entry => string.IsNullOrEmpty(actor) || entry.Actor == actor)
            .Where(entry => string.IsNullOrEmpty(asset) || entry.Asset == asset)
            .Where(entry => mine != true || entry.ActorId == caller.Id);
        var page = paging.Of([.. wanted]);
        var actors = DistinctInOrder(all.Select(entry => entry.Actor));
        var assets = DistinctInOrder(all.Select(entry => entry.Asset));
        return new ReportPage(page.Items, page.Total, page.Next, actors, assets);
    }

    private static List<string> DistinctInOrder(IEnumerable<string?> names) =>
        [.. names.OfType<string>().Distinct().Order(IdOrder.Instance)];

    private sealed record ReportPage(
        IReadOnlyList<LogEntry> Items,
        int Total,
        int? Next,
        IReadOnlyList<string> Actors,
        IReadOnlyList<string> Assets);
}
