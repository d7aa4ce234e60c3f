using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Rescheduling;

/// <summary>A planner starts or stops a solve.</summary>
internal static class SteerSolve
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapPost("/{scheduleId:guid}/solve", StartAsync).Needs(Role.Planner).Takes<SolveBody>()
            .WithSummary("Solve again")
            .WithDescription(
                "The options hold for this solve alone; `changeCost` 0 frees it from the published plan. "
                + "It replaces a first solve or another of its sort. Reports are answered while it runs.");
        schedules.MapPost("/{scheduleId:guid}/cancel", CancelAsync).Needs(Role.Planner)
            .Takes<CancelBody>()
            .WithSummary("Cancel the solve in flight")
            .WithDescription(
                "A long solve is cancelled before a re-plan. "
                + "With `request`, only that solve is cancelled, so that a repeated call leaves the next one alone.");
    }

    private static async Task<Accepted<SolveStarted>> StartAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Schedules schedules, CancellationToken cancel)
    {
        var options = await http.ReadAsync(SolveOptionsForm.Read);
        var requested = await schedules.ChangeAsync(
            scheduleId, Actor.Of(caller),
            pending => pending.RecordAll(SolveDecisions.RequestAgain(pending.Schedule, options)), cancel);
        var request = requested.Schedule.State.Solves.Last(solve => solve.Requested.Options is not null).Request;
        return TypedResults.Accepted((string?)null, new SolveStarted(requested.Schedule.Version, request));
    }

    private static async Task<SolveStopped> CancelAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Schedules schedules, CancellationToken cancel)
    {
        var request = await http.ReadAsync(fields => fields.Optional("request")?.Whole(1));
        var stopped = await schedules.ChangeAsync(scheduleId, Actor.Of(caller), Cancel, cancel);
        return new SolveStopped(stopped.Schedule.Version, stopped.Events.Count > 0);

        void Cancel(PendingEvents pending)
        {
            var state = pending.Schedule.State;
            var solve = request is { } named ? state.FindSolve(named) : state.LongSolve ?? state.Solve;
            if (solve is not null) pending.Record(new SolveCancelled(solve.Request));
        }
    }

    private sealed record SolveBody(
        double? Seconds = null, double? Work = null, int? Seed = null, int? Threads = null,
        string? Method = null, IReadOnlyList<string>? Objectives = null, double? ChangeCost = null,
        IReadOnlyDictionary<string, string>? Parameters = null,
        System.Text.Json.JsonElement? Tuning = null);

    private sealed record CancelBody(long? Request = null);

    private sealed record SolveStarted(long Version, long Request);

    private sealed record SolveStopped(long Version, bool Cancelled);
}
