using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;

namespace Replan.Rescheduling;

/// <summary>
/// Server-sent events: each event of the stream in brief, with its version as the id, and the
/// solver's progress.
/// </summary>
internal static class FollowSchedule
{
    /// <summary>How soon an append by another copy of the service is noticed.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);

    /// <summary>The client then reconnects, which a revoked key cannot.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(5);

    private const int PollsBetweenPings = 30;

    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/stream", HandleAsync).Needs(Role.Viewer)
            .Produces<string>(contentType: "text/event-stream")
            .WithSummary("Follow a schedule as server-sent events")
            .WithDescription(
                "It resumes after `Last-Event-ID`, or else `after`; with neither, it starts now.");

    private static async Task<IResult> HandleAsync(
        Guid scheduleId, long? after, HttpContext context, EventReader streams, LiveUpdates updates,
        IHostApplicationLifetime lifetime)
    {
        var newest = await streams.VersionOfAsync(scheduleId, context.RequestAborted)
            ?? throw Refusal.NotFound($"schedule {scheduleId}");
        if (context.Request.Headers["Last-Event-ID"].ToString() is { Length: > 0 } last)
        {
            after = long.TryParse(last, out var id)
                ? id
                : throw Refusal.BadParameter("Last-Event-ID", "must be the version of an event");
        }

        context.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(
            FollowAsync(
                scheduleId, after ?? newest, streams, updates, lifetime.ApplicationStopping,
                context.RequestAborted));
    }

    private static async IAsyncEnumerable<SseItem<object>> FollowAsync(
        Guid id, long after, EventReader streams, LiveUpdates updates, CancellationToken stopping,
        [EnumeratorCancellation] CancellationToken cancel)
    {
        var started = System.Diagnostics.Stopwatch.StartNew();
        var shown = updates.ProgressOf(id);
        for (var polls = 0; started.Elapsed < Longest && !stopping.IsCancellationRequested; polls++)
        {
            var change = updates.NextChange(id);
            await foreach (var stored in streams.ReadAsync(id, after, isBrief: true, cancel: cancel))
            {
                after = stored.Version;
                yield return new SseItem<object>(stored, stored.Type) { EventId = $"{after}" };
            }

            if (updates.ProgressOf(id) is { } progress && progress != shown)
            {
                yield return new SseItem<object>(shown = progress, "progress");
            }

            if (polls % PollsBetweenPings == 0)
            {
                yield return new SseItem<object>(new { Version = after }, "ping");
            }

            await change.WaitAsync(Poll, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
