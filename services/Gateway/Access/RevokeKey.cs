using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Replan.Contracts;

namespace Replan.Gateway;

/// <summary>
/// Revokes a key, and on request the calendar feeds and webhooks that were made with it.
/// </summary>
internal static class RevokeKey
{
    public static void Map(RouteGroupBuilder api)
    {
        var key = api.MapGroup("/keys/{id:guid}").Needs(Role.Administrator);
        key.MapDelete("", DeleteAsync)
            .WithSummary("Revoke a key")
            .WithDescription("Its feeds and webhooks go on working; `revoke` can end them too.");
        key.MapGet("/subscriptions", ListAsync)
            .WithSummary("The feeds and webhooks made with a key");
        key.MapPost("/revoke", RevokeAsync)
            .WithSummary("Revoke a key, and say what becomes of its feeds and webhooks")
            .WithDescription(
                "They go on working, unless `feeds` or `webhooks` is true. It may be repeated.");
    }

    private static async Task<NoContent> DeleteAsync(
        Guid id, Keys keys, IDocumentSession session, TimeProvider clock, CancellationToken cancel)
    {
        var key = await FindAsync(id, session, cancel);
        session.Store(key with { RevokedAt = key.RevokedAt ?? clock.GetUtcNow() });
        await session.SaveChangesAsync(cancel);
        keys.Forget(key);
        return TypedResults.NoContent();
    }

    private static async Task<KeySubscriptions> ListAsync(
        Guid id, IQuerySession session, Peers peers, CancellationToken cancel) =>
        await AskPublishingAsync(await TermOfAsync(id, session, cancel), peers, cancel);

    /// <summary>The key goes first, so it is revoked even while Publishing is down.</summary>
    private static async Task<KeySubscriptions> RevokeAsync(
        Guid id,
        RevokeBody body,
        Keys keys,
        IDocumentSession session,
        Peers peers,
        TimeProvider clock,
        CancellationToken cancel)
    {
        await DeleteAsync(id, keys, session, clock, cancel);
        var term = await TermOfAsync(id, session, cancel);
        var revoking = term with { RevokeFeeds = body.Feeds, RevokeWebhooks = body.Webhooks };
        return await AskPublishingAsync(revoking, peers, cancel);
    }

    /// <summary>A name passes to another key only once the one before it is revoked.</summary>
    private static async Task<KeyTerm> TermOfAsync(
        Guid id, IQuerySession session, CancellationToken cancel)
    {
        var key = await FindAsync(id, session, cancel);
        var namesakes = await session.Query<ApiKey>()
            .Where(other => other.Name == key.Name && other.Id != id)
            .ToListAsync(cancel);
        var later = namesakes.Where(other => other.CreatedAt > key.CreatedAt).ToList();
        var isFirst = later.Count == namesakes.Count;
        var next = later.MinBy(other => other.CreatedAt);
        return new KeyTerm(key.Name, isFirst ? null : key.CreatedAt, next?.CreatedAt);
    }

    private static async Task<KeySubscriptions> AskPublishingAsync(
        KeyTerm term, Peers peers, CancellationToken cancel)
    {
        var found = await peers.SendAsync<KeySubscriptions>(
            Service.Publishing, HttpMethod.Post, KeyTerm.Route, term, cancel);
        return found ?? throw new HttpRequestException(
            "Publishing does not list a key's subscriptions yet.");
    }

    private static async Task<ApiKey> FindAsync(
        Guid id, IQuerySession session, CancellationToken cancel) =>
        await session.LoadAsync<ApiKey>(id, cancel) ?? throw Refusal.NotFound($"key {id}");

    private sealed record RevokeBody(bool Feeds = false, bool Webhooks = false)
        : IRequestBody<RevokeBody>
    {
        public static RevokeBody Read(Fields fields) => new(
            fields.Optional("feeds")?.Flag() ?? false,
            fields.Optional("webhooks")?.Flag() ?? false);
    }
}
