using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Rescheduling;

/// <summary>A planner starts or stops a solve.</summary>
internal static class SteerSolve
{
    public static void Map(RouteGroupBuilder schedules)
    {
        var schedule = schedules.MapGroup("/{scheduleId:guid}").Needs(Role.Planner);
        schedule.MapPost("/solve", StartAsync)
            .WithSummary("Solve again")
            .WithDescription(
                "The options hold for this solve alone; "
                + "`changeCost` 0 frees it from the published plan. "
                + "It replaces a first solve or another of its sort. "
                + "Reports are answered while it runs.");
        schedule.MapPost("/cancel", CancelAsync)
            .WithSummary("Cancel the solve in flight")
            .WithDescription(
                "A long solve is cancelled before a re-plan. "
                + "With `request`, only that solve is cancelled, "
                + "so that a repeated call leaves the next one alone.");
    }

    private static async Task<Accepted<SolveStarted>> StartAsync(
        Guid scheduleId,
        SolveBody body,
        Caller caller,
        Schedules schedules,
        CancellationToken cancel)
    {
        var changed = await schedules.ChangeAsync(scheduleId, Actor.Of(caller), Start, cancel);
        var schedule = changed.Schedule;
        var started = schedule.State.Solves.Last(solve => solve.Requested.Options is not null);
        var answer = new SolveStarted(schedule.Version, started.Request);
        return TypedResults.Accepted((string?)null, answer);

        void Start(PendingEvents pending)
        {
            var options = body.ToOptions() with { Reliability = body.Reliability };
            var workers = body.Workers ?? 1;
            pending.RecordAll(SolveDecisions.RequestAgain(pending.Schedule, options, workers));
        }
    }

    private static async Task<SolveStopped> CancelAsync(
        Guid scheduleId,
        CancelBody body,
        Caller caller,
        Schedules schedules,
        CancellationToken cancel)
    {
        var changed = await schedules.ChangeAsync(scheduleId, Actor.Of(caller), Cancel, cancel);
        return new SolveStopped(changed.Schedule.Version, changed.Events.Count > 0);

        void Cancel(PendingEvents pending)
        {
            var state = pending.Schedule.State;
            var solve = body.Request is { } named
                ? state.FindSolve(named)
                : state.LongSolve ?? state.Solve;
            if (solve is not null) pending.Record(new SolveCancelled(solve.Request));
        }
    }

    private sealed record SolveBody : SolverFields, IRequestBody<SolveBody>
    {
        /// <summary>The plan is then offered for approval, since it may cost more.</summary>
        public ReliabilityGoal? Reliability { get; init; }

        /// <summary>So many workers search independently, and the best plan is taken.</summary>
        public int? Workers { get; init; }

        public static SolveBody Read(Fields fields)
        {
            var body = new SolveBody
            {
                Reliability = fields.Optional("reliability")?.Object(ReliabilityGoal.Read),
                Workers = fields.Optional("workers")?.Whole(1, Limits.SolveWorkers),
            };
            return WithSolverFields(body, fields);
        }
    }

    private sealed record CancelBody(long? Request = null) : IRequestBody<CancelBody>
    {
        public static CancelBody Read(Fields fields) => new(fields.Optional("request")?.Whole(1));
    }

    private sealed record SolveStarted(long Version, long Request);

    private sealed record SolveStopped(long Version, bool Cancelled);
}
