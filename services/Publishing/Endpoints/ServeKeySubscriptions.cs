using Marten;

namespace Replan.Publishing;

/// <summary>Tells the gateway which feeds and webhooks a key made, and ends those that it asks for.</summary>
internal static class ServeKeySubscriptions
{
    public static void Map(WebApplication app) => app.MapPost(KeyTerm.Route, ServeAsync).Needs(Role.Service);

    private static async Task<KeySubscriptions> ServeAsync(
        KeyTerm term, IDocumentSession session, CancellationToken cancel)
    {
        var namedFeeds = await session.Query<Feed>().Where(it => it.CreatedBy == term.Name).ToListAsync(cancel);
        var feeds = namedFeeds.Where(it => term.Holds(it.CreatedAt))
            .Select(it => new KeyFeed(it.Id, it.Schedule, it.Resource, it.Asset, term.RevokeFeeds))
            .ToList();
        foreach (var feed in feeds.Where(it => it.Revoked))
        {
            session.Delete<Feed>(feed.Id);
            session.Delete<FeedState>(feed.Id);
        }

        var namedHooks = await session.Query<Webhook>().Where(it => it.CreatedBy == term.Name).ToListAsync(cancel);
        var webhooks = namedHooks.Where(it => term.Holds(it.CreatedAt))
            .Select(it => new KeyWebhook(it.Id, it.Url, it.Schedule, term.RevokeWebhooks))
            .ToList();
        foreach (var webhook in webhooks.Where(it => it.Revoked))
        {
            session.Delete<Webhook>(webhook.Id);
            session.DeleteWhere<Delivery>(delivery => delivery.Webhook == webhook.Id);
        }

        await session.SaveChangesAsync(cancel);
        return new KeySubscriptions(feeds, webhooks);
    }
}
