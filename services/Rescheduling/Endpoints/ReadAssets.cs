namespace Replan.Rescheduling;

internal static class ReadAssets
{
    public static void Map(RouteGroupBuilder schedules)
    {
        var assets = schedules.MapGroup("/{scheduleId:guid}/assets").Needs(Role.Viewer);
        assets.MapGet("", ListAsync)
            .WithSummary("List the vehicles, units or ships that have work, each with its next");
        assets.MapGet("/{**asset}", ShowAsync)
            .WithSummary(
                "One vehicle, unit or ship: all that was reported of it, and its open work");
    }

    private static async Task<Page<AssetSummary>> ListAsync(
        Guid scheduleId,
        [AsParameters] Paging paging,
        Schedules schedules,
        ScheduleViews views,
        CancellationToken cancel)
    {
        var assets = views.AgendaOf(await schedules.LoadAsync(scheduleId, cancel))
            .Where(item => item.Asset is not null)
            .GroupBy(item => item.Asset ?? "")
            .Select(work => new AssetSummary(work.Key, Upcoming(work).FirstOrDefault()))
            .OrderBy(asset => asset.Id, IdOrder.Instance);
        return paging.Of([.. assets], Limits.PageSize);
    }

    private static async Task<AssetView> ShowAsync(
        Guid scheduleId,
        string asset,
        Schedules schedules,
        ScheduleViews views,
        WorkLogs logs,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var log = await logs.ReadAsync(scheduleId, cancel);

        // Routing decodes every escape in a path but that of the slash.
        var id = asset.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
        var work = views.AgendaOf(schedule).Where(item => item.Asset == id).ToList();
        var reports = log.Where(entry => entry.Asset == id).ToList();
        if (work.Count + reports.Count == 0)
        {
            throw Refusal.NotFound($"work on \"{id}\", and no report of it", nameof(asset));
        }

        var history = reports
            .Where(entry => entry is { IsRetracted: null, Type: not ReportType.Retracted })
            .OrderByDescending(entry => entry.At)
            .ThenByDescending(entry => entry.Version);
        return new AssetView(id, [.. history], [.. Upcoming(work)]);
    }

    private static IEnumerable<AgendaItem> Upcoming(IEnumerable<AgendaItem> work) => work
        .Where(item => item.State != WorkState.Done)
        .OrderBy(item => item.Due ?? item.Start ?? double.MaxValue);

    /// <param name="Next">Its open work that is due first.</param>
    private sealed record AssetSummary(string Id, AgendaItem? Next);

    /// <param name="History">The reports that were not retracted, the latest first.</param>
    /// <param name="Upcoming">In the order in which it is due.</param>
    private sealed record AssetView(
        string Id, IReadOnlyList<LogEntry> History, IReadOnlyList<AgendaItem> Upcoming);
}
