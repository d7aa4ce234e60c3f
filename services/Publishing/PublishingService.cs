namespace Replan.Publishing;

/// <summary>
/// Keeps the published revisions, and brings them to people and programs: exports, calendar feeds and webhooks.
/// </summary>
public static class PublishingService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Publishing, settings);
        builder.AddStore(Service.Publishing, settings, store =>
        {
            store.Schema.For<PublishedSchedule>();
            store.Schema.For<Revision>()
                .Duplicate(revision => revision.Schedule, configure: index => index.Columns = ["schedule", "number"])
                .Duplicate(revision => revision.Number);
            store.Schema.For<RevisionPlan>();
            store.Schema.For<Feed>().Duplicate(feed => feed.Schedule).Duplicate(feed => feed.TokenHash);
            store.Schema.For<FeedState>();
            store.Schema.For<Webhook>();
            store.Schema.For<NoticeCursor>();
            store.Schema.For<Delivery>().Duplicate(delivery => delivery.Webhook).Index(delivery => delivery.DueTicks);
        });
        builder.AddBus(settings, Inbox.For<RevisionCopier>("publishing-plans"), Inbox.For<NoticeCopier>("publishing-notices", slots: 2));
        builder.Services
            .AddSingleton<RevisionCopier>().AddSingleton<Revisions>().AddSingleton<WebhookSender>().AddSingleton<Dispatcher>()
            .AddHostedService(services => services.GetRequiredService<Dispatcher>())
            .AddSingleton<NoticeCopier>().AddHostedService<Reconciler>()
            .AddSingleton<DeliveryPruner>().AddHostedService(services => services.GetRequiredService<DeliveryPruner>());

        var app = builder.BuildBehindGateway();
        var plans = app.MapApi("/plans", "Plans");
        ReadPlans.Map(plans, app);
        CopyAuditor.Map(app);
        FeedEndpoints.Map(app.MapApi("/plans", "Calendar feeds"), app);
        WebhookEndpoints.Map(app.MapApi("/webhooks", "Webhooks"));
        ServeKeySubscriptions.Map(app);
        return app;
    }
}
