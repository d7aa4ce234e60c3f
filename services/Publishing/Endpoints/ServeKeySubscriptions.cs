using Marten;

namespace Replan.Publishing;

/// <summary>
/// Tells the gateway which feeds and webhooks a key made, and ends those that it asks for.
/// </summary>
internal static class ServeKeySubscriptions
{
    public static void Map(WebApplication app) =>
        app.MapPost(KeyTerm.Route, HandleAsync).Needs(Role.Service);

    private static async Task<KeySubscriptions> HandleAsync(
        KeyTerm term, IDocumentSession session, CancellationToken cancel)
    {
        var feeds = await FindFeedsAsync(term, session, cancel);
        foreach (var feed in feeds.Where(it => it.Revoked))
        {
            session.Delete<Feed>(feed.Id);
            session.Delete<FeedState>(feed.Id);
        }

        var webhooks = await FindWebhooksAsync(term, session, cancel);
        foreach (var webhook in webhooks.Where(it => it.Revoked))
        {
            session.Delete<Webhook>(webhook.Id);
            session.DeleteWhere<Delivery>(delivery => delivery.Webhook == webhook.Id);
        }

        await session.SaveChangesAsync(cancel);
        return new KeySubscriptions(feeds, webhooks);
    }

    private static async Task<List<KeyFeed>> FindFeedsAsync(
        KeyTerm term, IQuerySession session, CancellationToken cancel)
    {
        var named = session.Query<Feed>().Where(it => it.CreatedBy == term.Name);
        return (await named.ToListAsync(cancel))
            .Where(it => term.Holds(it.CreatedAt))
            .Select(it => new KeyFeed(it.Id, it.Schedule, it.Resource, it.Asset, term.RevokeFeeds))
            .ToList();
    }

    private static async Task<List<KeyWebhook>> FindWebhooksAsync(
        KeyTerm term, IQuerySession session, CancellationToken cancel)
    {
        var named = session.Query<Webhook>().Where(it => it.CreatedBy == term.Name);
        return (await named.ToListAsync(cancel))
            .Where(it => term.Holds(it.CreatedAt))
            .Select(it => new KeyWebhook(it.Id, it.Url, it.Schedule, term.RevokeWebhooks))
            .ToList();
    }
}
