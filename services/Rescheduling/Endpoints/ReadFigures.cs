using System.Globalization;

namespace Replan.Rescheduling;

internal static class ReadFigures
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/figures", HandleAsync)
            .Needs(Role.Viewer)
            .WithSummary(
                "On-time share, downtime and spend by month and by asset, planned beside actual")
            .WithDescription(
                "`month`, such as 2027-01, narrows the assets, and `asset` narrows the months.");

    private static async Task<FiguresView> HandleAsync(
        Guid scheduleId,
        string? month,
        string? asset,
        Schedules schedules,
        ScheduleViews views,
        WorkLogs logs,
        CancellationToken cancel)
    {
        if (month is not null && !DateOnly.TryParseExact($"{month}-01", "yyyy-MM-dd", out _))
        {
            throw Refusal.BadParameter(
                nameof(month), $"must be a month such as 2027-01, not \"{month}\"");
        }

        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var log = await logs.ReadAsync(scheduleId, cancel);
        var open = OpenTasks(schedule, views.AgendaOf(schedule));
        var tasks = CompletedTasks(schedule, log).Concat(open).ToList();
        var ofAsset = tasks.Where(task => asset is null || task.Asset == asset);
        var ofMonth = tasks.Where(IsInMonth);
        var dated = ofAsset.Where(task => task.Month is not null);
        return new FiguresView(
            Total: Line("total", ofAsset.Where(IsInMonth)),
            Months: Lines(dated, task => task.Month ?? ""),
            Assets: Lines(ofMonth, task => task.Asset));

        bool IsInMonth(TalliedTask task) => month is null || task.Month == month;
    }

    /// <summary>Each counts twice: as it was planned, and as it was done.</summary>
    private static IEnumerable<TalliedTask> CompletedTasks(
        Schedule schedule, IReadOnlyList<LogEntry> log)
    {
        foreach (var entry in log)
        {
            if (entry is not { IsRetracted: null, Asset: { } asset, Work: { } work }) continue;
            var (_, planned, actual) = work;
            if (planned is not null)
            {
                yield return new(asset, MonthOf(planned, schedule), IsActual: false, planned);
            }

            var isCostAssumed = actual.Cost is null && planned?.Cost is not null;
            var paid = actual with { Cost = actual.Cost ?? planned?.Cost };
            yield return new(asset, MonthOf(actual, schedule), IsActual: true, paid, isCostAssumed);
        }
    }

    /// <summary>They count as the published plan has them.</summary>
    private static IEnumerable<TalliedTask> OpenTasks(
        Schedule schedule, IReadOnlyList<AgendaItem> agenda)
    {
        foreach (var item in agenda)
        {
            if (item.State == WorkState.Done) continue;
            if (item is not { Asset: { } asset, Start: { } start, End: { } end }) continue;
            var arrive = item.Arrive ?? start;
            var span = new WorkSpan(item.Resource, arrive, start, end, item.Cost, item.IsOnTime);
            yield return new(asset, MonthOf(span, schedule), IsActual: false, span);
        }
    }

    private static string? MonthOf(WorkSpan work, Schedule schedule) =>
        schedule.Scenario.Problem.Calendar?.ToMoment(work.Start)
            .ToString("uuuu-MM", CultureInfo.InvariantCulture);

    private static List<FiguresLine> Lines(
        IEnumerable<TalliedTask> tasks, Func<TalliedTask, string> lineOf)
    {
        var groups = tasks.GroupBy(lineOf).OrderBy(group => group.Key, IdOrder.Instance);
        return [.. groups.Select(group => Line(group.Key, group))];
    }

    private static FiguresLine Line(string id, IEnumerable<TalliedTask> tasks) => new(
        id,
        Planned: Tally.Of([.. tasks.Where(task => !task.IsActual)]),
        Actual: Tally.Of([.. tasks.Where(task => task.IsActual)]));

    private sealed record FiguresView(
        FiguresLine Total, IReadOnlyList<FiguresLine> Months, IReadOnlyList<FiguresLine> Assets);

    private sealed record FiguresLine(string Id, Tally Planned, Tally Actual);
}
