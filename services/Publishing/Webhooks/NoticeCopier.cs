using Marten;
using Marten.Patching;
using MassTransit;

namespace Replan.Publishing;

/// <summary>Up to which version a schedule's notices have been queued for their webhooks.</summary>
internal sealed record NoticeCursor(Guid Id, long Version);

/// <summary>
/// Queues a schedule's notices for the webhooks that subscribe to them, and takes over its name.
/// </summary>
internal sealed class NoticeCopier(
    IDocumentStore store, Peers peers, Dispatcher dispatcher, TimeProvider clock)
    : IConsumer<NoticeRecorded>
{
    public Task Consume(ConsumeContext<NoticeRecorded> context) =>
        CatchUpAsync(context.Message.Schedule, context.Message.Version, context.CancellationToken);

    public async Task CatchUpAsync(Guid id, long wanted, CancellationToken cancel)
    {
        while (true)
        {
            await using var session = store.LightweightSession();
            var after = (await session.LoadAsync<NoticeCursor>(id, cancel))?.Version ?? 0;
            var path = $"/internal/schedules/{id}/notices?after={after}";
            var page = await peers.GetAsync<NoticePage>(Service.Rescheduling, path, cancel);
            if (page is null) return;

            var deliveries = await NewDeliveriesAsync(session, id, page, cancel);
            session.Insert<Delivery>(deliveries);
            session.Store(new NoticeCursor(id, page.Through));
            session.Patch<PublishedSchedule>(id).Set(schedule => schedule.Name, page.Name);
            try
            {
                await session.SaveChangesAsync(cancel);
            }
            catch (Exception error) when (WriteRace.WasLost(error))
            {
                continue;
            }

            if (deliveries.Count > 0) dispatcher.Wake();
            if (page.Through >= wanted || page.Through == after) return;
        }
    }

    /// <summary>
    /// A delivery's id follows from its notice, so one that another copier has queued is not queued
    /// again.
    /// </summary>
    private async Task<List<Delivery>> NewDeliveriesAsync(
        IQuerySession session, Guid id, NoticePage page, CancellationToken cancel)
    {
        if (page.Notices.Count == 0) return [];
        var webhooks = await session.Query<Webhook>().ToListAsync(cancel);
        var wanted = (
            from notice in page.Notices
            from webhook in webhooks
            where webhook.Wants(notice.Type, id, notice.Time)
            select Delivery.Of(webhook, id, page, notice, clock.GetUtcNow())).ToList();
        var queued = await session.LoadManyAsync<Delivery>(
            cancel, wanted.Select(delivery => delivery.Id));
        var queuedIds = queued.Select(delivery => delivery.Id);
        return [.. wanted.ExceptBy(queuedIds, delivery => delivery.Id)];
    }
}
