using System.Text.Json;
using System.Text.Json.Nodes;
using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Replan.Scheduling.Kinds;

namespace Replan.Rescheduling;

internal static class OpenSchedule
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPost("", HandleAsync).Needs(Role.Planner).Takes<OpenScheduleBody>()
            .WithSummary("Open a schedule and start its first solve")
            .WithDescription(
                "With an `Idempotency-Key` header, the same request again gives the same id.");

    private static async Task<Accepted<ScheduleCreated>> HandleAsync(
        HttpRequest http, Caller caller, Peers peers, Schedules schedules, IQuerySession session,
        CancellationToken cancel)
    {
        var order = await http.ReadAsync(ReadOrder);
        var instance = await InstanceNews.FetchAsync(peers, order.Instance, order.Version, cancel);
        var opened = new ScheduleOpened(
            order.Name ?? instance.Name, instance.Id, instance.Version, order.Settings,
            ProblemOf(instance, order));
        var id = Guid.CreateVersion7();
        var key = IdempotencyKey.Of(
            http, caller, () => JsonSerializer.Serialize(order, Json.Options), id);
        IdempotencyKey? earlier = null;
        await schedules.ChangeAsync(
            id, Actor.Of(caller), OpenAsync, cancel, key is null ? null : store => store.Insert(key));
        id = earlier?.Made ?? id;
        return TypedResults.Accepted($"/api/v1/schedules/{id}", new ScheduleCreated(id));

        // A request that loses the race for its key decides again, and then finds the winner's.
        async Task OpenAsync(PendingEvents pending)
        {
            earlier = key is null ? null : await key.FindEarlierAsync(session, cancel);
            if (earlier is not null) return;
            pending.Record(opened);
            _ = new SearchSettings(pending.Schedule.Scenario, order.Settings.Options);
            WallTime.MustHaveCalendar(pending.Schedule);
            pending.FollowWallClock();
        }
    }

    private static Order ReadOrder(Fields fields) => new(
        fields["instance"].Uuid("instance"),
        fields.Optional("version")?.Whole(1),
        fields.Optional("name")?.Id(),
        fields.Optional("confirmWithin")?.Number(0),
        ReadSettings(fields));

    /// <exception cref="BadInputException">
    /// The problem's kind does not take that <c>confirmWithin</c>.
    /// </exception>
    private static string ProblemOf(InstanceDocument instance, Order order)
    {
        if (order.ConfirmWithin is not { } periods
            || JsonNode.Parse(instance.Problem) is not { } problem)
        {
            return instance.Problem;
        }

        problem["confirmWithin"] = periods;
        var text = problem.ToJsonString(Json.Options);
        _ = AllKinds.Registry.Read(Json.Parse(text));
        return text;
    }

    private static ScheduleSettings ReadSettings(Fields fields)
    {
        var options = SolveOptionsForm.Read(fields);
        var seconds = options.Seconds
            ?? (options.Work is null ? SolveOptions.DefaultSeconds : Limits.SolveSeconds);
        var replanSeconds = SolveOptionsForm.ReadSeconds(fields.Optional("replanSeconds"))
            ?? Math.Min(seconds, ScheduleSettings.UsualReplanSeconds);
        var approval = ChangeSchedule.ReadApproval(fields) ?? Approval.Auto;
        return new ScheduleSettings(seconds, replanSeconds, approval, options with { Seconds = null })
        {
            Clock = ChangeSchedule.ReadClock(fields),
        };
    }

    private sealed record OpenScheduleBody(
        Guid Instance, int? Version = null, string? Name = null, double? Seconds = null,
        double? ReplanSeconds = null, Approval? Approval = null,
        double? Work = null, int? Seed = null, int? Threads = null, string? Method = null,
        IReadOnlyList<string>? Objectives = null,
        double? ChangeCost = null, IReadOnlyDictionary<string, string>? Parameters = null,
        JsonElement? Tuning = null, ClockMode? Clock = null, double? ConfirmWithin = null);

    /// <param name="ConfirmWithin">In place of the problem's own.</param>
    private sealed record Order(
        Guid Instance, int? Version, string? Name, double? ConfirmWithin, ScheduleSettings Settings);

    private sealed record ScheduleCreated(Guid Id);
}
