using System.Collections.Concurrent;
using Marten;

namespace Replan.Publishing;

/// <summary>Sends the deliveries that are due, one at a time to each receiver, so that a slow one holds up only itself.</summary>
internal sealed class Dispatcher(
    IDocumentStore store, WebhookSender sender, TimeProvider clock, IHostApplicationLifetime lifetime,
    ILogger<Dispatcher> log)
    : Chore(TimeSpan.FromSeconds(1), lifetime, log)
{
    private readonly ConcurrentDictionary<Guid, Task> _draining = [];

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        foreach (var (id, ended) in _draining.Where(entry => entry.Value.IsCompleted))
        {
            _draining.TryRemove(id, out _);
            if (ended.Exception is { } error)
            {
                log.LogWarning("Deliveries to webhook {Webhook} stopped and will go on: {Error}", id, error.Message);
            }
        }

        await using var session = store.QuerySession();
        var now = clock.GetUtcNow().UtcTicks;
        var due = await session.Query<Delivery>().Where(delivery => delivery.DueTicks <= now).Select(delivery => delivery.Webhook)
            .Distinct().ToListAsync(stopping);
        foreach (var webhook in due) _ = _draining.GetOrAdd(webhook, id => DrainAsync(id, stopping));
    }

    private async Task DrainAsync(Guid webhookId, CancellationToken stopping)
    {
        while (await TakeAsync(webhookId, stopping) is { } id)
        {
            await using var session = store.LightweightSession();
            var webhook = await session.LoadAsync<Webhook>(webhookId, stopping);
            if (await session.LoadAsync<Delivery>(id, stopping) is not { } delivery) continue;
            if (webhook?.PausedUntil is { } resumed && resumed > clock.GetUtcNow())
            {
                session.Store(delivery with { DueTicks = resumed.UtcTicks });
                await session.SaveChangesAsync(stopping);
                continue;
            }

            var attempt = webhook is { IsDisabled: false } ? await sender.SendAsync(webhook, delivery, stopping) : null;

            // The webhook may have been deleted while the receiver took its time.
            webhook = await session.LoadAsync<Webhook>(webhookId, stopping);
            if (webhook is null)
            {
                session.Delete(delivery);
            }
            else
            {
                session.Store(
                    attempt is null ? delivery with { Status = DeliveryStatus.Failed, DueTicks = null } : delivery.After(
                        attempt, Random.Shared.NextDouble()));
            }

            if (webhook is not null && attempt?.Status == StatusCodes.Status410Gone)
            {
                session.Store(webhook with { IsDisabled = true });
            }
            else if (webhook is not null && attempt?.RetryAfter is { } asked)
            {
                session.Store(webhook with { PausedUntil = asked });
            }

            await session.SaveChangesAsync(stopping);
        }
    }

    /// <summary>
    /// Puts the oldest due delivery off for longer than an attempt takes, which keeps other copies from it and outlives a crash.
    /// </summary>
    private async Task<Guid?> TakeAsync(Guid webhook, CancellationToken stopping)
    {
        var now = clock.GetUtcNow();
        var ticks = now.UtcTicks;
        await using var session = store.LightweightSession(System.Data.IsolationLevel.RepeatableRead);
        await session.BeginTransactionAsync(stopping);
        var due = await session.Query<Delivery>().Where(it => it.Webhook == webhook && it.DueTicks <= ticks)
            .OrderBy(it => it.Id).FirstOrDefaultAsync(stopping);
        if (due is null) return null;
        session.Store(due with { DueTicks = (now + (2 * WebhookSender.Patience)).UtcTicks });
        try
        {
            await session.SaveChangesAsync(stopping);
            return due.Id;
        }
        catch (Exception error) when (WriteRace.WasLost(error))
        {
            // Another copy is sending to this receiver.
            return null;
        }
    }
}
