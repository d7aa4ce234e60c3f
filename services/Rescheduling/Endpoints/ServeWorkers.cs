using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>The endpoints at which workers fetch their input and hand in their answers.</summary>
internal static class ServeWorkers
{
    /// <summary>
    /// A re-plan's time counts from its request, so a backlog drains; it keeps at least this share.
    /// </summary>
    private const double LeastShare = 0.1;

    public static void Map(RouteGroupBuilder inside)
    {
        var solve = inside.MapGroup("/solves/{scheduleId:guid}/{request:long}");
        solve.MapPost("/claim", ClaimAsync);
        solve.MapPost("/help", HelpAsync);
        solve.MapPost("/lease", RenewAsync);
        solve.MapPut("/answer", AnswerAsync).TakesUpTo(Limits.AnswerBytes);
        inside.MapPost("/schedules/{scheduleId:guid}/job", WhatIfJobAsync);
    }

    public static SolveJob JobOf(Schedule schedule, SolveRequested requested, SolveClaim claim)
    {
        // The search needs the rows; last time's changes would only add bulk.
        var baseline = schedule.BaselineHolding(requested.HoldUntil) is { } whole
            ? whole with { Plan = whole.Plan with { Changes = [] } }
            : null;
        var settings = schedule.State.Settings;
        var options = settings.OptionsFor(requested);
        var job = new SolveJob(
            schedule.Version, MarkOf(schedule), null, [], baseline, options, settings.Seconds)
        {
            Improves = requested.IsLong ? schedule.Revision : null,
            Workers = requested.Workers,
            Found = requested.TakesUp is null ? null : schedule.Found,
        };

        var scenario = schedule.Scenario;
        if (ReportsUnknownTo(claim, schedule) is { } unknown)
        {
            return job with
            {
                Reports = [.. unknown.Select(report => report.Document)],
                Meanings = [.. unknown.Select(report => report.Meaning)],
            };
        }

        if (schedule.State.Reports == 0)
        {
            var problem = JsonSerializer.Serialize<object>(scenario.Problem, Json.Options);
            return job with { Problem = problem };
        }

        var snapshot = ScenarioSnapshot.Of(scenario, schedule.ReportsKnown, claim.Retracts);
        return job with { Snapshot = snapshot };
    }

    private static async Task<SolveJob> WhatIfJobAsync(
        Guid scheduleId, SolveClaim claim, Schedules schedules, HistoryReader history,
        CancellationToken cancel)
    {
        var present = await schedules.LoadAsync(scheduleId, cancel);
        var schedule = await history.ReachAsync(present, claim.Retracts ?? [], cancel);
        var requested = SolveDecisions.Request(schedule) with { HoldUntil = 0, TakesUp = null };
        return JobOf(schedule, requested, claim);
    }

    /// <summary>
    /// The job holds the schedule as it is now, so reports that came while the request waited go
    /// along with it.
    /// </summary>
    private static async Task<IResult> ClaimAsync(
        Guid scheduleId, long request, SolveClaim claim, Schedules schedules, Claims claims,
        ReportPriority priority, TimeProvider clock, CancellationToken cancel)
    {
        await priority.GiveWayAsync(cancel);
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        if (schedule.State.FindSolve(request) is not { } solve) return Results.NoContent();

        var isTaken = await claims.TryTakeAsync(scheduleId, request, claim.Worker, cancel);
        return isTaken
            ? Results.Ok(JobOf(schedule, WithTimeLeft(solve, clock.GetUtcNow()), claim))
            : Results.NoContent();
    }

    /// <summary>
    /// The same job as the worker with the lease was given, so that their plans can be compared.
    /// </summary>
    private static async Task<IResult> HelpAsync(
        Guid scheduleId, long request, long basedOn, SolveClaim claim, Schedules schedules,
        HistoryReader history, CancellationToken cancel)
    {
        var present = await schedules.LoadAsync(scheduleId, cancel);
        if (present.State.FindSolve(request) is not { } solve) return Results.NoContent();

        var schedule = present.Version == basedOn
            ? present
            : await history.AtAsync(scheduleId, basedOn, cancel);
        return Results.Ok(JobOf(schedule, solve.Requested, claim));
    }

    /// <summary>
    /// Answers with how many reports there are now, which tells a worker that missed the message
    /// that it is overtaken.
    /// </summary>
    private static async Task<IResult> RenewAsync(
        Guid scheduleId, long request, SolveClaim claim, Schedules schedules, Claims claims,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        if (schedule.State.FindSolve(request) is null) return Results.NoContent();

        var isRenewed = await claims.TryTakeAsync(scheduleId, request, claim.Worker, cancel);
        return isRenewed ? Results.Ok(MarkOf(schedule)) : Results.NoContent();
    }

    private static async Task<IResult> AnswerAsync(
        Guid scheduleId, long request, HttpRequest http, SolveOutcomes outcomes,
        CancellationToken cancel)
    {
        await outcomes.CompleteAsync(scheduleId, request, await http.ReadBytesAsync(), cancel);
        return Results.NoContent();
    }

    private static SolveRequested WithTimeLeft(ActiveSolve solve, DateTimeOffset now)
    {
        var requested = solve.Requested;
        if (requested is not { IsQuick: true, TakesUp: null }) return requested;
        var whole = requested.Seconds;
        var left = whole - (now - solve.Since).TotalSeconds;
        return requested with { Seconds = Math.Clamp(left, LeastShare * whole, whole) };
    }

    private static InputMark MarkOf(Schedule schedule) =>
        new(schedule.State.Reports, schedule.State.LastInput.Hash);

    /// <summary>
    /// The reports that bring a worker up to date; null when it must start afresh, as after a
    /// retraction.
    /// </summary>
    private static List<Report>? ReportsUnknownTo(SolveClaim claim, Schedule schedule)
    {
        if (claim is not { Known: { } known, Retracts: null or [] }) return null;
        if (!schedule.Continues(known)) return null;
        var unknown = schedule.Scenario.ReportsAfter(known.Reports).ToList();
        return unknown.Exists(report => report.Type == ReportType.Retracted) ? null : unknown;
    }
}
