using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Replan.Formats;

namespace Replan.Publishing;

internal static class FeedEndpoints
{
    private const string FloatingTimes = "These times of day have no zone, so Google Calendar will "
        + "take them for UTC. Make the link again with a timeZone, such as Europe/Rome.";

    // Raised when the same revision is written differently, so that a cached copy is not taken for current.
    private const int Layout = 2;

    public static void Map(RouteGroupBuilder plans, WebApplication app)
    {
        var feeds = plans.MapGroup("/{scheduleId:guid}/feeds").Needs(Role.Planner);
        feeds.MapPost("", CreateAsync).Takes<FeedBody>().WithSummary("Make a link to a calendar")
            .WithDescription(
                "For a `resource` (a team, or a workshop with all its teams), an `asset`, or everything. "
                + "`timeZone` gives a zone to times of day that have none. The link is shown only here.");
        feeds.MapGet("", ListAsync).WithSummary("List a schedule's calendar links");
        feeds.MapDelete("/{id:guid}", RevokeAsync).WithSummary("Revoke a link");
        app.MapGet("/feeds/{token}.ics", ServeAsync).Needs(Role.Nobody, evenIfLimited: true)
            .Produces<string>(contentType: "text/calendar")
            .WithTags("Calendar feeds").WithSummary("A calendar; the link itself is the credential");
        app.MapMethods("/feeds/{token}.ics", [HttpMethods.Head], ServeAsync)
            .Needs(Role.Nobody, evenIfLimited: true)
            .ExcludeFromDescription();
    }

    private static async Task<Created<FeedView>> CreateAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Revisions revisions, IDocumentSession session, TimeProvider clock,
        CancellationToken cancel)
    {
        var (schedule, _, plan) = await revisions.FindAsync(scheduleId, null, "revision", cancel);
        if (schedule.Calendar is null)
        {
            throw new BadInputException("calendar", "the problem has none, so its plan has no dates to show");
        }

        var body = await http.ReadAsync(fields => new FeedBody(
            fields.Optional("resource")?.Reference(
                "resource", [.. schedule.Resources.SelectMany(it => new[] { it.Id, it.Group }).OfType<string>()]),
            fields.Optional("asset")?.Reference(
                "asset", [.. plan.Assignments.Select(row => row.Asset).OfType<string>().Distinct()]),
            fields.Optional("timeZone") is { } zone ? ReadZone(zone) : null));
        var token = Secrets.New();
        var feed = new Feed(
            Guid.CreateVersion7(), scheduleId, body.Resource, body.Asset, Secrets.Hash(token), caller.Name,
            clock.GetUtcNow())
        {
            TimeZone = schedule.Calendar.TimeZone is null ? body.TimeZone : null,
        };
        session.Store(feed);
        await session.SaveChangesAsync(cancel);
        var floats = feed.TimeZone is null && CalendarFeed.NeedsZone(schedule.Calendar, plan.Assignments);
        var view = FeedView.Of(
            feed) with
        { Path = $"/feeds/{token}.ics", Warning = floats ? FloatingTimes : null };
        return TypedResults.Created((string?)null, view);
    }

    private static string ReadZone(Field field)
    {
        var zone = field.Text();
        if (CalendarFeed.ZoneFault(zone) is { } cause) field.Fault(cause);
        return zone;
    }

    private static Task<Page<FeedView>> ListAsync(
        Guid scheduleId, [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel) =>
        paging.OfAsync(session.Query<Feed>().Where(feed => feed.Schedule == scheduleId).OrderByDescending(feed => feed.Id),
            FeedView.Of, cancel);

    private static async Task<NoContent> RevokeAsync(Guid scheduleId, Guid id, IDocumentSession session, CancellationToken cancel)
    {
        if ((await session.LoadAsync<Feed>(id, cancel))?.Schedule != scheduleId) throw Refusal.NotFound($"feed {id}");
        session.Delete<Feed>(id);
        session.Delete<FeedState>(id);
        await session.SaveChangesAsync(cancel);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> ServeAsync(
        string token, Revisions revisions, IDocumentSession session, CancellationToken cancel)
    {
        var hash = Secrets.Hash(token);
        var feed = await session.Query<Feed>().FirstOrDefaultAsync(feed => feed.TokenHash == hash, cancel)
            ?? throw Refusal.NotFound("such feed, or it was revoked");
        var unpacked = await revisions.FindAsync(feed.Schedule, null, "revision", cancel);
        var state = await session.LoadAsync<FeedState>(feed.Id, cancel) ?? new FeedState(feed.Id, 0, []);
        if (state.Revision < unpacked.Revision.Number)
        {
            state = state.Showing(feed.RowsOf(unpacked), unpacked.Revision.Number, unpacked.Revision.PublishedAt);
            session.Store(state);
            await session.SaveChangesAsync(cancel);
        }

        var name = string.Join(": ", new[] { unpacked.Schedule.Name, feed.Resource, feed.Asset }.OfType<string>());
        var calendar = CalendarFeed.Write(
            name, $"{feed.Schedule}", unpacked.Schedule.Calendar ?? throw Refusal.NotFound("calendar"),
            state.Entries,
            new FeedOptions { TimeZone = feed.TimeZone });
        return Results.Bytes(
            calendar.Bytes, calendar.ContentType, entityTag: new($"\"{state.Revision}.{Layout}\""));
    }

    private sealed record FeedBody(string? Resource = null, string? Asset = null, string? TimeZone = null);

    /// <param name="Path">The link, from the gateway's root.</param>
    private sealed record FeedView(
        Guid Id, string? Resource, string? Asset, string CreatedBy, DateTimeOffset CreatedAt, string? Path = null)
    {
        public string? TimeZone { get; init; }

        public string? Warning { get; init; }

        public static FeedView Of(Feed feed) =>
            new(feed.Id, feed.Resource, feed.Asset, feed.CreatedBy,
                feed.CreatedAt)
            { TimeZone = feed.TimeZone };
    }
}
