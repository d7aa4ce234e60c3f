using System.Text;
using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>The routes by which solver workers fetch their input and hand in their answers.</summary>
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
        solve.MapPost("/lease", RenewAsync);
        solve.MapPut("/answer", AnswerAsync).TakesUpTo(Limits.AnswerBytes);
        inside.MapPost("/schedules/{scheduleId:guid}/job", TrialJobAsync);
    }

    /// <summary>The job of a what-if.</summary>
    private static async Task<SolveJob> TrialJobAsync(
        Guid scheduleId, SolveClaim claim, Schedules schedules, HistoryReader history,
        CancellationToken cancel)
    {
        var schedule = await history.ReachAsync(
            await schedules.LoadAsync(scheduleId, cancel), claim.Retracts ?? [], cancel);
        return JobOf(
            schedule, SolveDecisions.Request(schedule) with { HoldUntil = 0, TakesUp = null }, claim);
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
        if (schedule.State.FindSolve(request) is not { Requested: var requested } active)
        {
            return Results.NoContent();
        }

        if (!await claims.TakeAsync(scheduleId, request, claim.Worker, cancel))
        {
            return Results.NoContent();
        }

        if (requested is { IsQuick: true, TakesUp: null })
        {
            var waited = (clock.GetUtcNow() - active.Since).TotalSeconds;
            requested = requested with
            {
                Seconds = Math.Clamp(requested.Seconds - waited, LeastShare * requested.Seconds, requested.Seconds),
            };
        }

        return Results.Ok(JobOf(schedule, requested, claim));
    }

    /// <summary>
    /// Answers with how many reports there are now, which tells a worker that missed the message that
    /// it is overtaken.
    /// </summary>
    private static async Task<IResult> RenewAsync(
        Guid scheduleId, long request, SolveClaim claim, Schedules schedules, Claims claims,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        return schedule.State.FindSolve(request) is not null
            && await claims.TakeAsync(scheduleId, request, claim.Worker, cancel)
            ? Results.Ok(MarkOf(schedule))
            : Results.NoContent();
    }

    private static async Task<IResult> AnswerAsync(
        Guid scheduleId, long request, HttpRequest http, Claims claims, CancellationToken cancel)
    {
        await claims.AnswerAsync(
            scheduleId, request, Encoding.UTF8.GetString(await http.ReadBytesAsync()), cancel);
        return Results.NoContent();
    }

    private static InputMark MarkOf(Schedule schedule) =>
        new(schedule.State.Reports, schedule.State.LastInput.Hash);

    public static SolveJob JobOf(Schedule schedule, SolveRequested requested, SolveClaim claim)
    {
        // The search needs the rows; last time's changes would only add bulk.
        var baseline = schedule.BaselineHolding(requested.HoldUntil) is { } whole
            ? whole with { Plan = whole.Plan with { Changes = [] } }
            : null;
        var settings = schedule.State.Settings;
        var job = new SolveJob(
            schedule.Version, MarkOf(schedule), null, [], baseline, settings.OptionsFor(requested),
            settings.Seconds)
        {
            Improves = requested.IsLong ? schedule.Revision : null,
            Found = requested.TakesUp is null ? null : schedule.Found,
        };
        if (ReportsFor(schedule, claim) is { } unknown)
        {
            return job with
            {
                Reports = [.. unknown.Select(report => report.Document)],
                Meanings = [.. unknown.Select(report => report.Meaning)],
            };
        }

        return schedule.State.Reports == 0
            ? job with { Problem = JsonSerializer.Serialize<object>(schedule.Scenario.Problem, Json.Options) }
            : job with { Snapshot = ScenarioSnapshot.Of(schedule.Scenario, schedule.ReportsKnown, claim.Retracts) };
    }

    /// <summary>
    /// The reports that bring a worker up to date; null when it must start afresh, as after a
    /// retraction.
    /// </summary>
    private static List<Report>? ReportsFor(Schedule schedule, SolveClaim claim)
    {
        if (claim is not { Known: { } known, Retracts: null or [] } || !schedule.Continues(known))
        {
            return null;
        }

        var unknown = schedule.Scenario.ReportsAfter(known.Reports).ToList();
        return unknown.Exists(report => report.Type == ReportType.Retracted) ? null : unknown;
    }
}
