using System.Text.Json;

namespace Replan.Rescheduling;

internal static class SendReports
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPost("/{scheduleId:guid}/reports", HandleAsync)
            .Needs(Role.Operator)
            .Produces<ReportReceipt>(StatusCodes.Status202Accepted)
            .Produces<ReportReceipt>()
            .WithSummary("Report what happened")
            .WithDescription(
                "The body is a report, or a list of reports that are stored all or none.");

    private static async Task<IResult> HandleAsync(
        Guid scheduleId,
        DeferredBody<JsonElement> request,
        Caller caller,
        Schedules schedules,
        ReportBatch batch,
        ReportPriority priority,
        CancellationToken cancel)
    {
        var body = await request.ReadJsonAsync();
        var version = 0L;
        var changed = await priority.CountAsync(
            () => schedules.ChangeAsync(scheduleId, Actor.Of(caller), RecordAsync, cancel));

        var scenario = changed.Schedule.Scenario;
        var queries = scenario.Kind.QueriesOf(scenario.Problem);
        var receipt = new ReportReceipt(version, queries.Count > 0 ? queries : null);
        return changed.Events.Count == 0 ? Results.Ok(receipt) : Results.Accepted(value: receipt);

        async Task RecordAsync(PendingEvents pending)
        {
            version = await batch.RecordAsync(pending, caller, ReportList.Read(body), cancel);
        }
    }

    /// <param name="Version">Of the report's event.</param>
    /// <param name="Queries">
    /// What a planner should look into, such as a meter reading too high to believe.
    /// </param>
    private sealed record ReportReceipt(long Version, IReadOnlyList<string>? Queries);
}
