using System.Text.Json;
using System.Text.Json.Nodes;
using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Replan.Scheduling.Kinds;

namespace Replan.Rescheduling;

internal static class OpenSchedule
{
    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapPost("", HandleAsync)
            .Needs(Role.Planner)
            .WithSummary("Open a schedule and start its first solve")
            .WithDescription(
                "With an `Idempotency-Key` header, the same request again gives the same id.");

    private static async Task<Accepted<ScheduleCreated>> HandleAsync(
        OpenScheduleBody body,
        HttpRequest http,
        Caller caller,
        Peers peers,
        Schedules schedules,
        IQuerySession session,
        CancellationToken cancel)
    {
        var instance = await InstanceNews.FetchAsync(peers, body.Instance, body.Version, cancel);
        var settings = body.ToSettings();
        var problem = ProblemOf(instance, body.ConfirmWithin);
        var opened = new ScheduleOpened(
            body.Name ?? instance.Name, instance.Id, instance.Version, settings, problem);

        var id = Guid.CreateVersion7();
        var key = IdempotencyKey.Of(http, caller, () => Fingerprint(body), id);
        Action<IDocumentSession>? storeKey = key is null ? null : store => store.Insert(key);
        IdempotencyKey? earlier = null;
        await schedules.ChangeAsync(id, Actor.Of(caller), OpenAsync, cancel, storeKey);

        var made = earlier?.Made ?? id;
        return TypedResults.Accepted($"/api/v1/schedules/{made}", new ScheduleCreated(made));

        // A request that loses the race for its key decides again, and then finds the winner's.
        async Task OpenAsync(PendingEvents pending)
        {
            earlier = key is null ? null : await key.FindEarlierAsync(session, cancel);
            if (earlier is not null) return;
            pending.Record(opened);

            // Refuses a method or an objective that the problem's kind does not have.
            _ = new SearchSettings(pending.Schedule.Scenario, settings.Options);
            WallTime.MustHaveCalendar(pending.Schedule);
            pending.FollowWallClock();
        }
    }

    /// <summary>
    /// What makes two requests the same. Stored keys hold its hash, so its form must not change.
    /// </summary>
    private static string Fingerprint(OpenScheduleBody body) => JsonSerializer.Serialize(
        new
        {
            body.Instance,
            body.Version,
            body.Name,
            body.ConfirmWithin,
            Settings = body.ToSettings(),
        },
        Json.Options);

    /// <exception cref="BadInputException">
    /// The problem's kind does not take that <c>confirmWithin</c>.
    /// </exception>
    private static string ProblemOf(InstanceDocument instance, double? confirmWithin)
    {
        if (confirmWithin is null || JsonNode.Parse(instance.Problem) is not { } problem)
        {
            return instance.Problem;
        }

        problem["confirmWithin"] = confirmWithin;
        var text = problem.ToJsonString(Json.Options);
        _ = AllKinds.Registry.Read(Json.Parse(text));
        return text;
    }

    /// <param name="ConfirmWithin">In place of the problem's own.</param>
    private sealed record OpenScheduleBody(
        Guid Instance,
        int? Version = null,
        string? Name = null,
        double? ConfirmWithin = null,
        double? ReplanSeconds = null,
        Approval? Approval = null,
        ClockMode? Clock = null) : SolverFields, IRequestBody<OpenScheduleBody>
    {
        public static OpenScheduleBody Read(Fields fields)
        {
            var body = new OpenScheduleBody(
                fields["instance"].Uuid("instance"),
                fields.Optional("version")?.Whole(1),
                fields.Optional("name")?.Id(),
                fields.Optional("confirmWithin")?.Number(0));
            return WithSolverFields(body, fields) with
            {
                ReplanSeconds = ReadSeconds(fields.Optional("replanSeconds")),
                Approval = ChangeSchedule.ReadApproval(fields),
                Clock = ChangeSchedule.ReadClock(fields),
            };
        }

        public ScheduleSettings ToSettings()
        {
            // Under a limit of work, time only guards against a solve that never ends.
            var usualSeconds = Work is null ? SolveOptions.DefaultSeconds : Limits.SolveSeconds;
            var seconds = Seconds ?? usualSeconds;
            return new ScheduleSettings(
                seconds,
                ReplanSeconds ?? Math.Min(seconds, ScheduleSettings.UsualReplanSeconds),
                Approval ?? Rescheduling.Approval.Auto,
                ToOptions() with { Seconds = null })
            {
                Clock = Clock,
            };
        }
    }

    private sealed record ScheduleCreated(Guid Id);
}
