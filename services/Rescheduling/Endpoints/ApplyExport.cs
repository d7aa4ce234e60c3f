using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Rescheduling;

/// <summary>
/// Brings a running schedule in line with a newer export, through the reports that the export
/// implies.
/// </summary>
internal static class ApplyExport
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPost("/{scheduleId:guid}/updates", HandleAsync).Needs(Role.Planner)
            .Takes<UpdateBody>()
            .Produces<UpdateReceipt>(StatusCodes.Status202Accepted).Produces<UpdateReceipt>()
            .WithSummary("Apply a newer export as the reports that it implies")
            .WithDescription(
                "Without `instance`, it takes the newest version of the schedule's own. "
                + "`preview` lists the reports and stores nothing. "
                + "`reports` applies only those of a preview that it holds.");

    private static async Task<IResult> HandleAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Peers peers, Schedules schedules,
        ReportBatch batch, CancellationToken cancel)
    {
        var (state, scenario, _) = await schedules.LoadAsync(scheduleId, cancel);
        var kind = scenario.Kind;
        var (id, version, at, isPreview, chosen) = await http.ReadAsync(fields => (
            fields.Optional("instance")?.Uuid("instance") ?? state.Instance,
            fields.Optional("version")?.Whole(1),
            fields.Optional("at") is { } given
                ? kind.ReadTime(
                    new Field(given.Value, given.Faults, scenario.Problem.Calendar, "at"),
                    scenario.Problem)
                : (double?)null,
            fields.Optional("preview")?.Flag() ?? false,
            fields.Optional("reports")?.List(report => report.Value, max: Limits.ReportsPerRequest)));

        // The reports would show a caller the content of any instance that they can name.
        if (caller.Schedules is not null && id != state.Instance)
        {
            throw Refusal.Forbidden($"{caller.Name} is limited to this schedule's own instance");
        }

        var instance = await InstanceNews.FetchAsync(peers, id, version, cancel);
        var newer = Scheduling.Kinds.AllKinds.Registry.ReadAccepted(Json.Parse(instance.Problem));
        if (newer.Kind != kind)
        {
            throw new BadInputException(
                "instance", $"is a {newer.Kind.Name} problem, but the schedule is a {kind.Name} one");
        }

        List<JsonElement> reports = [];
        var pending = await schedules.ChangeAsync(
            scheduleId,
            Actor.Of(caller),
            async pending =>
            {
                reports = chosen?.ToList() ?? Derive(pending.Schedule, newer.Problem, at);
                var isKnown = reports.Count == 0
                    && (state.Instance, state.InstanceVersion) == (id, instance.Version);
                if (isPreview || isKnown) return;
                pending.Schedule.State.MustBeOpen();
                var faults = new Faults();
                var fields = reports.Select((report, index) =>
                    new Field(report, faults, path: $"reports[{index}]"));
                await batch.RecordAsync(pending, caller, [.. fields], cancel);
                pending.Record(new ExportApplied(id, instance.Version, reports.Count));
            },
            cancel);
        var receipt = new UpdateReceipt(pending.Schedule.Version, reports);
        return pending.Events.Count == 0 ? Results.Ok(receipt) : Results.Accepted(value: receipt);
    }

    private static List<JsonElement> Derive(Schedule schedule, Problem newer, double? at)
    {
        var scenario = schedule.Scenario;

        // An export starts on the day that it was made.
        var exported = newer.Calendar is { } its && scenario.Problem.Calendar is { } ours
            && ours.TryGetTime(its.Start, out var start, out _) ? Math.Floor(start) : 0;
        var implied = scenario.Kind.ReportsImpliedBy(
            scenario, newer, at ?? Math.Max(exported, scenario.Situation.Now))
            ?? throw new BadInputException(
                "instance",
                $"a {scenario.Kind.Name} schedule cannot take a newer export; send reports, or open a new schedule");
        return [.. implied.Select((report, index) => WithId(report, $"export-{schedule.Version}-{index + 1}"))];
    }

    private static JsonElement WithId(JsonObject report, string id)
    {
        report.Insert(0, "id", id);
        return Json.ToElement(report);
    }

    private sealed record UpdateBody(
        Guid? Instance = null, int? Version = null, JsonElement? At = null, bool? Preview = null,
        IReadOnlyList<JsonElement>? Reports = null);

    private sealed record UpdateReceipt(long Version, IReadOnlyList<JsonElement> Reports);
}
