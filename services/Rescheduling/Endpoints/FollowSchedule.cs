using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;

namespace Replan.Rescheduling;

/// <summary>
/// Server-sent events: each event of the stream in brief, with its version as the id, and the
/// solver's progress.
/// </summary>
internal static class FollowSchedule
{
    private const string ResumeHeader = "Last-Event-ID";
    private const int PollsBetweenPings = 30;

    /// <summary>How soon an append by another copy of the service is noticed.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>The client then reconnects, which a revoked key cannot.</summary>
    private static readonly TimeSpan LongestConnection = TimeSpan.FromMinutes(5);

    public static void Map(RouteGroupBuilder schedules) =>
        schedules.MapGet("/{scheduleId:guid}/stream", HandleAsync)
            .Needs(Role.Viewer)
            .Produces<string>(contentType: "text/event-stream")
            .WithSummary("Follow a schedule as server-sent events")
            .WithDescription(
                "It resumes after `Last-Event-ID`, or else `after`; with neither, it starts now.");

    private static async Task<IResult> HandleAsync(
        Guid scheduleId,
        long? after,
        HttpContext context,
        EventReader streams,
        LiveUpdates updates,
        IHostApplicationLifetime lifetime)
    {
        var cancel = context.RequestAborted;
        var newest = await streams.VersionOfAsync(scheduleId, cancel)
            ?? throw Refusal.NotFound($"schedule {scheduleId}");
        var seen = LastEventSeen(context.Request) ?? after ?? newest;

        // Otherwise nginx would hold events back until its buffer is full.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(
            FollowAsync(scheduleId, seen, streams, updates, lifetime.ApplicationStopping, cancel));
    }

    private static long? LastEventSeen(HttpRequest request)
    {
        var text = request.Headers[ResumeHeader].ToString();
        if (text.Length == 0) return null;
        if (long.TryParse(text, out var version)) return version;
        throw Refusal.BadParameter(ResumeHeader, "must be the version of an event");
    }

    private static async IAsyncEnumerable<SseItem<object>> FollowAsync(
        Guid id,
        long after,
        EventReader streams,
        LiveUpdates updates,
        CancellationToken stopping,
        [EnumeratorCancellation] CancellationToken cancel)
    {
        var connected = Stopwatch.StartNew();
        var shown = updates.ProgressOf(id);
        for (var polls = 0; IsOpen(); polls++)
        {
            var change = updates.NextChange(id);
            var unseen = streams.ReadAsync(id, after, isBrief: true, cancel: cancel);
            await foreach (var stored in unseen)
            {
                after = stored.Version;
                yield return new SseItem<object>(stored, stored.Type) { EventId = $"{after}" };
            }

            if (updates.ProgressOf(id) is { } progress && progress != shown)
            {
                shown = progress;
                yield return new SseItem<object>(progress, "progress");
            }

            if (polls % PollsBetweenPings == 0)
            {
                yield return new SseItem<object>(new { Version = after }, "ping");
            }

            await change.WaitAsync(PollInterval, cancel)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        bool IsOpen() => connected.Elapsed < LongestConnection && !stopping.IsCancellationRequested;
    }
}
