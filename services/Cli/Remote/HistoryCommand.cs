namespace Replan.Cli;

internal static class HistoryCommand
{
    public static Command Create()
    {
        var schedule = GatewayFlags.ScheduleArgument();
        var after = new Option<long>("--after")
        {
            Description = "Only the events after this version",
            HelpName = "N",
        };
        var command = new Command("history", "List what was reported and decided, by whom and when")
        {
            schedule,
            after,
        };
        var gateway = new GatewayFlags(command);
        command.SetAction(async (given, cancel) =>
        {
            using var client = gateway.Connect(given);
            var events = await ReadAsync(
                client,
                given.GetValue(schedule),
                given.GetValue(after),
                isBrief: !gateway.WantsJson(given),
                cancel);
            if (gateway.WantsJson(given)) Terminal.WriteJson(new { Events = events });
            else Show(events);
        });
        return command;
    }

    public static async Task<List<JsonElement>> ReadAsync(
        GatewayClient client, Guid id, long after, bool isBrief, CancellationToken cancel)
    {
        var events = new List<JsonElement>();
        for (long? next = after; next is not null;)
        {
            var page = await client.GetAsync<EventPage>(
                $"schedules/{id}/events?after={next}&limit={Limits.PageSize}&brief={isBrief}",
                cancel);
            events.AddRange(page.Events);
            next = page.Next;
        }

        return events;
    }

    public static void Show(IEnumerable<JsonElement> events) => Terminal.Table(
        ["Version", "Recorded (UTC)", "By", "Event", "Details"],
        events.Select(it => (string?[])
        [
            Text(it, "version"),
            $"{it.GetProperty("time").GetDateTimeOffset():yyyy-MM-dd HH:mm:ss}",
            Text(it, "actor"),
            Text(it, "type"), Details(Text(it, "type"), it.GetProperty("data")),
        ]));

    private static string? Details(string? type, JsonElement data) => type switch
    {
        "schedule-opened" => Text(data, "name"),
        "report-received" => DescribeReport(data),
        "schedule-changed" => string.Join(
            ", ", data.EnumerateObject().Select(field => $"{field.Name}: {field.Value}")),
        "export-applied" => $"{Text(data, "reports")} reports",
        "solve-requested" => $"up to {Text(data, "seconds")} s",
        "solve-completed" => $"{Text(data, "status")}, {Text(data, "disposition")}",
        "plan-published" => $"revision {Text(data, "revision")}, {Text(data, "moved")} moved",
        _ => Text(data, "reason") ?? Text(data, "note"),
    };

    private static string DescribeReport(JsonElement report)
    {
        var subject = Text(report, "task") ?? Text(report, "resource");
        var what = $"{Text(report, "type")} {subject}".TrimEnd();
        return $"{what} at {Text(report, "at")} ({Text(report, "id")})".Replace("  ", " ");
    }

    private static string? Text(JsonElement owner, string field) =>
        owner.TryGetProperty(field, out var value)
            && value.ValueKind is JsonValueKind.String or JsonValueKind.Number
            ? $"{value}"
            : null;

    private sealed record EventPage(IReadOnlyList<JsonElement> Events, long? Next);
}
