using System.Globalization;

namespace Replan.Rescheduling;

internal static class ReadFigures
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/figures", HandleAsync).Needs(Role.Viewer)
            .WithSummary("On-time share, downtime and spend by month and by asset, planned beside actual")
            .WithDescription("`month`, such as 2027-01, narrows the assets, and `asset` narrows the months.");

    private static async Task<FiguresView> HandleAsync(
        Guid scheduleId, string? month, string? asset, Schedules schedules, ScheduleViews views, WorkLogs logs, CancellationToken cancel)
    {
        if (month is not null && !DateOnly.TryParseExact($"{month}-01", "yyyy-MM-dd", out _))
        {
            throw Refusal.BadParameter(nameof(month), $"must be a month such as 2027-01, not \"{month}\"");
        }

        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var tasks = TasksOf(schedule, views.AgendaOf(schedule), await logs.ReadAsync(scheduleId, cancel)).ToList();
        var ofAsset = tasks.Where(task => asset is null || task.Asset == asset);
        var ofMonth = tasks.Where(task => month is null || task.Month == month);
        return new FiguresView(
            Line("total", ofAsset.Where(task => month is null || task.Month == month)),
            [.. Lines(ofAsset.Where(task => task.Month is not null).GroupBy(task => task.Month ?? ""))],
            [.. Lines(ofMonth.GroupBy(task => task.Asset))]);
    }

    /// <summary>Completed work counts as planned and as done. Open work counts as the published plan has it.</summary>
    private static IEnumerable<TalliedTask> TasksOf(Schedule schedule, IReadOnlyList<AgendaItem> agenda, IReadOnlyList<LogEntry> log)
    {
        var calendar = schedule.Scenario.Problem.Calendar;
        foreach (var entry in log)
        {
            if (entry is not { IsRetracted: null, Asset: { } asset, Work: var (_, planned, actual) }) continue;
            if (planned is not null) yield return new TalliedTask(asset, MonthOf(planned.Start), IsActual: false, planned);
            var isAssumed = actual.Cost is null && planned?.Cost is not null;
            var paid = actual with { Cost = actual.Cost ?? planned?.Cost };
            yield return new TalliedTask(asset, MonthOf(actual.Start), IsActual: true, paid, isAssumed);
        }

        foreach (var item in agenda)
        {
            if (item is not { State: not WorkState.Done, Asset: { } asset, Start: { } start, End: { } end }) continue;
            var span = new WorkSpan(item.Resource, item.Arrive ?? start, start, end, item.Cost, item.IsOnTime);
            yield return new TalliedTask(asset, MonthOf(start), IsActual: false, span);
        }

        string? MonthOf(double time) => calendar?.ToMoment(time).ToString("uuuu-MM", CultureInfo.InvariantCulture);
    }

    private static IEnumerable<FiguresLine> Lines(IEnumerable<IGrouping<string, TalliedTask>> groups) =>
        groups.OrderBy(group => group.Key, IdOrder.Instance).Select(group => Line(group.Key, group));

    private static FiguresLine Line(string id, IEnumerable<TalliedTask> tasks)
    {
        var byFact = tasks.ToLookup(task => task.IsActual);
        return new FiguresLine(id, Tally.Of([.. byFact[false]]), Tally.Of([.. byFact[true]]));
    }

    private sealed record FiguresView(FiguresLine Total, IReadOnlyList<FiguresLine> Months, IReadOnlyList<FiguresLine> Assets);

    private sealed record FiguresLine(string Id, Tally Planned, Tally Actual);
}
