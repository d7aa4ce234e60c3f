using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling.Kinds;

namespace Replan.Rescheduling;

/// <summary>
/// Brings a running schedule in line with a newer export, through the reports that the export
/// implies.
/// </summary>
internal static class ApplyExport
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPost("/{scheduleId:guid}/updates", HandleAsync)
            .Needs(Role.Planner)
            .Produces<UpdateReceipt>(StatusCodes.Status202Accepted)
            .Produces<UpdateReceipt>()
            .WithSummary("Apply a newer export as the reports that it implies")
            .WithDescription(
                "Without `instance`, it takes the newest version of the schedule's own. "
                + "`preview` lists the reports and stores nothing. "
                + "`reports` applies only those of a preview that it holds.");

    private static async Task<IResult> HandleAsync(
        Guid scheduleId,
        DeferredBody<UpdateBody> request,
        Caller caller,
        Peers peers,
        Schedules schedules,
        ReportBatch batch,
        CancellationToken cancel)
    {
        var (state, scenario, _) = await schedules.LoadAsync(scheduleId, cancel);
        var body = await request.ReadAsync(fields => UpdateBody.Read(fields, scenario));
        var instanceId = body.Instance ?? state.Instance;

        // The reports would show a caller the content of any instance that they can name.
        if (caller.Schedules is not null && instanceId != state.Instance)
        {
            throw Refusal.Forbidden($"{caller.Name} is limited to this schedule's own instance");
        }

        var instance = await InstanceNews.FetchAsync(peers, instanceId, body.Version, cancel);
        var newer = ReadProblem(instance, scenario.Kind);
        var isSameVersion =
            state.Instance == instanceId && state.InstanceVersion == instance.Version;
        var at = body.TimeIn(scenario, new Faults());

        IReadOnlyList<JsonElement> reports = [];
        var changed = await schedules.ChangeAsync(scheduleId, Actor.Of(caller), ApplyAsync, cancel);
        var receipt = new UpdateReceipt(changed.Schedule.Version, reports);
        return changed.Events.Count == 0 ? Results.Ok(receipt) : Results.Accepted(value: receipt);

        async Task ApplyAsync(PendingEvents pending)
        {
            reports = body.Reports ?? ReportsImpliedBy(newer, pending.Schedule, at);
            if (body.Preview == true || (isSameVersion && reports.Count == 0)) return;

            pending.Schedule.State.MustBeOpen();
            var faults = new Faults();
            var fields = reports.Select(
                (report, index) => new Field(report, faults, path: $"reports[{index}]"));
            await batch.RecordAsync(pending, caller, [.. fields], cancel);
            pending.Record(new ExportApplied(instanceId, instance.Version, reports.Count));
        }
    }

    private static Problem ReadProblem(InstanceDocument instance, IKind kind)
    {
        var newer = AllKinds.Registry.ReadAccepted(Json.Parse(instance.Problem));
        if (newer.Kind == kind) return newer.Problem;
        throw new BadInputException(
            "instance", $"is a {newer.Kind.Name} problem, but the schedule is a {kind.Name} one");
    }

    private static List<JsonElement> ReportsImpliedBy(Problem newer, Schedule schedule, double? at)
    {
        var scenario = schedule.Scenario;
        var time = at ?? Math.Max(DayExported(newer, scenario.Problem), scenario.Situation.Now);
        var implied = scenario.Kind.ReportsImpliedBy(scenario, newer, time)
            ?? throw new BadInputException(
                "instance",
                $"a {scenario.Kind.Name} schedule cannot take a newer export; "
                + "send reports, or open a new schedule");
        var prefix = $"export-{schedule.Version}";
        return [.. implied.Select((report, index) => WithId(report, $"{prefix}-{index + 1}"))];
    }

    /// <summary>An export's calendar starts on the day that it was made.</summary>
    private static double DayExported(Problem export, Problem running)
    {
        if (export.Calendar is null || running.Calendar is null) return 0;
        var isKnown = running.Calendar.TryGetTime(export.Calendar.Start, out var start, out _);
        return isKnown ? Math.Floor(start) : 0;
    }

    private static JsonElement WithId(JsonObject report, string id)
    {
        report.Insert(0, "id", id);
        return Json.ToElement(report);
    }

    /// <param name="At">A number of periods, or a date.</param>
    private sealed record UpdateBody(
        Guid? Instance = null,
        int? Version = null,
        JsonElement? At = null,
        bool? Preview = null,
        IReadOnlyList<JsonElement>? Reports = null) : IRequestBody
    {
        public static UpdateBody Read(Fields fields, Scenario scenario)
        {
            var body = new UpdateBody(
                fields.Optional("instance")?.Uuid("instance"),
                fields.Optional("version")?.Whole(1),
                fields.Optional("at")?.Value);

            // Read here so that its fault is listed together with the others.
            _ = body.TimeIn(scenario, fields.Owner.Faults);
            return body with
            {
                Preview = fields.Optional("preview")?.Flag(),
                Reports = fields.Optional("reports")?
                    .List(report => report.Value, max: Limits.ReportsPerRequest),
            };
        }

        public double? TimeIn(Scenario scenario, Faults faults)
        {
            if (At is not { } at) return null;
            var problem = scenario.Problem;
            return scenario.Kind.ReadTime(new Field(at, faults, problem.Calendar, "at"), problem);
        }
    }

    private sealed record UpdateReceipt(long Version, IReadOnlyList<JsonElement> Reports);
}
