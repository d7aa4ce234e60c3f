using Marten;

namespace Replan.Publishing;

/// <summary>
/// Keeps the published revisions, and brings them to people and programs: exports, calendar feeds
/// and webhooks.
/// </summary>
public static class PublishingService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Publishing, settings);
        builder.AddOptions<PublishingOptions>(settings);
        builder.AddStore(Service.Publishing, settings, DescribeStore);
        builder.AddBus(
            settings,
            Inbox.For<RevisionCopier>("publishing-plans"),
            Inbox.For<NoticeCopier>("publishing-notices", slots: 2));
        builder.Services
            .AddSingleton<RevisionCopier>()
            .AddSingleton<Revisions>()
            .AddSingleton<WebhookSender>()
            .AddSingleton<Dispatcher>()
            .AddHostedService(services => services.GetRequiredService<Dispatcher>())
            .AddSingleton<NoticeCopier>()
            .AddHostedService<Reconciler>()
            .AddSingleton<DeliveryPruner>()
            .AddHostedService(services => services.GetRequiredService<DeliveryPruner>());

        var app = builder.BuildBehindGateway();
        var plans = app.MapApi("/plans", "Plans");
        ReadPlans.Map(plans, app);
        ExportPlan.Map(plans);
        RebuildPlans.Map(plans);
        CopyAuditor.Map(app);
        FeedEndpoints.Map(app.MapApi("/plans", "Calendar feeds"), app);
        WebhookEndpoints.Map(app.MapApi("/webhooks", "Webhooks"));
        ServeKeySubscriptions.Map(app);
        return app;
    }

    private static void DescribeStore(StoreOptions store)
    {
        store.Schema.For<PublishedSchedule>();
        store.Schema.For<Revision>()
            .Duplicate(it => it.Schedule, configure: it => it.Columns = ["schedule", "number"])
            .Duplicate(it => it.Number);
        store.Schema.For<RevisionPlan>();
        store.Schema.For<Feed>().Duplicate(it => it.Schedule).Duplicate(it => it.TokenHash);
        store.Schema.For<FeedState>();
        store.Schema.For<Webhook>();
        store.Schema.For<NoticeCursor>();
        store.Schema.For<Delivery>().Duplicate(it => it.Webhook).Index(it => it.DueTicks);
    }
}
