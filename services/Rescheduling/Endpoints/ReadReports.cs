namespace Replan.Rescheduling;

internal static class ReadReports
{
    private const int UsualPage = 100;

    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/reports", HandleAsync).Needs(Role.Viewer)
            .WithSummary("List reports, newest first, by sender, asset and time")
            .WithDescription(
                "`from` and `to` bound the time at which they happened; a date in `to` is the last day. "
                + "`mine=true` gives the caller's own. `actors` and `assets` list what there is to filter by.");

    private static async Task<ReportPage> HandleAsync(
        Guid scheduleId, string? actor, string? asset, string? from, string? to, bool? mine, [AsParameters] Paging paging,
        Caller caller, Schedules schedules, WorkLogs logs, CancellationToken cancel)
    {
        var calendar = (await schedules.LoadAsync(scheduleId, cancel)).Scenario.Problem.Calendar;
        var first = WorkQuery.ReadTime(nameof(from), from, calendar) ?? double.MinValue;
        var last = WorkQuery.ReadEnd(nameof(to), to, calendar) ?? double.MaxValue;
        var all = await logs.ReadAsync(scheduleId, cancel);
        var wanted = all.Reverse()
            .Where(entry => entry.At >= first - Assignment.Tolerance && entry.At < last - Assignment.Tolerance)
            .Where(entry => string.IsNullOrEmpty(actor) || entry.Actor == actor)
            .Where(entry => string.IsNullOrEmpty(asset) || entry.Asset == asset)
            .Where(entry => mine != true || entry.ActorId == caller.Id);
        var page = WorkQuery.PageOf([.. wanted], paging, UsualPage);
        var actors = all.Select(entry => entry.Actor).Distinct().Order(IdOrder.Instance);
        var assets = all.Select(entry => entry.Asset).OfType<string>().Distinct().Order(IdOrder.Instance);
        return new ReportPage(page.Items, page.Total, page.Next, [.. actors], [.. assets]);
    }

    private sealed record ReportPage(
        IReadOnlyList<LogEntry> Items, int Total, int? Next, IReadOnlyList<string> Actors, IReadOnlyList<string> Assets);
}
