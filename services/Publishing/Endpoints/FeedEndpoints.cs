using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Replan.Formats;

namespace Replan.Publishing;

internal static class FeedEndpoints
{
    private const string FeedPath = "/feeds/{token}.ics";

    private const string FloatingTimes =
        "These times of day have no zone, so Google Calendar will take them for UTC. "
        + "Make the link again with a timeZone, such as Europe/Rome.";

    /// <summary>
    /// Raise it when the same revision is written differently, so that a cached copy is not taken
    /// for current.
    /// </summary>
    private const int LayoutVersion = 2;

    public static void Map(RouteGroupBuilder plans, WebApplication app)
    {
        var feeds = plans.MapGroup("/{scheduleId:guid}/feeds").Needs(Role.Planner);
        feeds.MapPost("", CreateAsync)
            .WithSummary("Make a link to a calendar")
            .WithDescription(
                "For a `resource` (a team, or a workshop with all its teams), an `asset`, "
                + "or everything. `timeZone` gives a zone to times of day that have none. "
                + "The link is shown only here.");
        feeds.MapGet("", ListAsync).WithSummary("List a schedule's calendar links");
        feeds.MapDelete("/{id:guid}", RevokeAsync).WithSummary("Revoke a link");
        app.MapGet(FeedPath, ServeAsync)
            .Needs(Role.Nobody, evenIfLimited: true)
            .Produces<string>(contentType: "text/calendar")
            .WithTags("Calendar feeds")
            .WithSummary("A calendar; the link itself is the credential");
        app.MapMethods(FeedPath, [HttpMethods.Head], ServeAsync)
            .Needs(Role.Nobody, evenIfLimited: true)
            .ExcludeFromDescription();
    }

    private static async Task<Created<FeedView>> CreateAsync(
        Guid scheduleId,
        DeferredBody<FeedBody> request,
        Caller caller,
        Revisions revisions,
        IDocumentSession session,
        TimeProvider clock,
        CancellationToken cancel)
    {
        var (schedule, _, plan) = await revisions.FindAsync(scheduleId, null, "revision", cancel);
        var calendar = schedule.Calendar ?? throw new BadInputException(
            "calendar", "the problem has none, so its plan has no dates to show");
        var body = await request.ReadAsync(fields => FeedBody.Read(fields, schedule, plan));

        var token = Secrets.New();
        var feed = new Feed(
            Guid.CreateVersion7(),
            scheduleId,
            body.Resource,
            body.Asset,
            Secrets.Hash(token),
            caller.Name,
            clock.GetUtcNow())
        {
            TimeZone = calendar.TimeZone is null ? body.TimeZone : null,
        };
        session.Store(feed);
        await session.SaveChangesAsync(cancel);

        var lacksZone = feed.TimeZone is null && CalendarFeed.NeedsZone(calendar, plan.Assignments);
        var view = FeedView.Of(feed) with
        {
            Path = $"/feeds/{token}.ics",
            Warning = lacksZone ? FloatingTimes : null,
        };
        return TypedResults.Created((string?)null, view);
    }

    private static Task<Page<FeedView>> ListAsync(
        Guid scheduleId,
        [AsParameters] Paging paging,
        IQuerySession session,
        CancellationToken cancel)
    {
        var newestFirst = session.Query<Feed>()
            .Where(feed => feed.Schedule == scheduleId)
            .OrderByDescending(feed => feed.Id);
        return paging.OfAsync(newestFirst, FeedView.Of, cancel);
    }

    private static async Task<NoContent> RevokeAsync(
        Guid scheduleId, Guid id, IDocumentSession session, CancellationToken cancel)
    {
        var feed = await session.LoadAsync<Feed>(id, cancel);
        if (feed?.Schedule != scheduleId) throw Refusal.NotFound($"feed {id}");
        session.Delete<Feed>(id);
        session.Delete<FeedState>(id);
        await session.SaveChangesAsync(cancel);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> ServeAsync(
        string token, Revisions revisions, IDocumentSession session, CancellationToken cancel)
    {
        var hash = Secrets.Hash(token);
        var feed = await session.Query<Feed>()
            .FirstOrDefaultAsync(it => it.TokenHash == hash, cancel)
            ?? throw Refusal.NotFound("such feed, or it was revoked");
        var newest = await revisions.FindAsync(feed.Schedule, null, "revision", cancel);
        var (schedule, revision, _) = newest;
        var state = await session.LoadAsync<FeedState>(feed.Id, cancel)
            ?? new FeedState(feed.Id, 0, []);
        if (state.Revision < revision.Number)
        {
            state = state.Showing(feed.RowsOf(newest), revision.Number, revision.PublishedAt);
            session.Store(state);
            await session.SaveChangesAsync(cancel);
        }

        string?[] nameParts = [schedule.Name, feed.Resource, feed.Asset];
        var file = CalendarFeed.Write(
            string.Join(": ", nameParts.OfType<string>()),
            $"{feed.Schedule}",
            schedule.Calendar ?? throw Refusal.NotFound("calendar"),
            state.Entries,
            new FeedOptions { TimeZone = feed.TimeZone });
        var tag = $"\"{state.Revision}.{LayoutVersion}\"";
        return Results.Bytes(file.Bytes, file.ContentType, entityTag: new(tag));
    }

    private sealed record FeedBody(
        string? Resource = null, string? Asset = null, string? TimeZone = null) : IRequestBody
    {
        public static FeedBody Read(Fields fields, PublishedSchedule schedule, Plan plan)
        {
            var resources = schedule.Resources.SelectMany(it => new[] { it.Id, it.Group });
            var assets = plan.Assignments.Select(row => row.Asset).Distinct();
            return new FeedBody(
                fields.Optional("resource")?.Reference("resource", [.. resources.OfType<string>()]),
                fields.Optional("asset")?.Reference("asset", [.. assets.OfType<string>()]),
                fields.Optional("timeZone") is { } zone ? ReadZone(zone) : null);
        }

        private static string ReadZone(Field field)
        {
            var zone = field.Text();
            if (CalendarFeed.ZoneFault(zone) is { } cause) field.Fault(cause);
            return zone;
        }
    }

    /// <param name="Path">The link, from the gateway's root.</param>
    private sealed record FeedView(
        Guid Id,
        string? Resource,
        string? Asset,
        string CreatedBy,
        DateTimeOffset CreatedAt,
        string? Path = null,
        string? TimeZone = null,
        string? Warning = null)
    {
        public static FeedView Of(Feed it) =>
            new(it.Id, it.Resource, it.Asset, it.CreatedBy, it.CreatedAt, TimeZone: it.TimeZone);
    }
}
