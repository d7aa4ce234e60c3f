using System.Collections.Concurrent;
using System.Data;
using Marten;

namespace Replan.Publishing;

/// <summary>
/// Sends the deliveries that are due, one at a time to each receiver, so that a slow one holds up
/// only itself.
/// </summary>
internal sealed class Dispatcher(
    IDocumentStore store, WebhookSender sender, TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<Dispatcher> log)
    : PeriodicService(TimeSpan.FromSeconds(1), lifetime, log)
{
    private readonly ConcurrentDictionary<Guid, Task> _sending = [];

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        foreach (var (id, ended) in _sending.Where(entry => entry.Value.IsCompleted))
        {
            _sending.TryRemove(id, out _);
            if (ended.Exception is { } error)
            {
                log.LogWarning(error, "Deliveries to webhook {Webhook} stopped and will go on", id);
            }
        }

        await using var session = store.QuerySession();
        var now = clock.GetUtcNow().UtcTicks;
        var due = await session.Query<Delivery>()
            .Where(delivery => delivery.DueTicks <= now)
            .Select(delivery => delivery.Webhook)
            .Distinct()
            .ToListAsync(stopping);
        foreach (var webhook in due)
        {
            _ = _sending.GetOrAdd(webhook, id => SendDueAsync(id, stopping));
        }
    }

    private async Task SendDueAsync(Guid webhookId, CancellationToken stopping)
    {
        while (await TakeAsync(webhookId, stopping) is { } id)
        {
            await using var session = store.LightweightSession();
            var webhook = await session.LoadAsync<Webhook>(webhookId, stopping);
            if (await session.LoadAsync<Delivery>(id, stopping) is not { } delivery) continue;
            if (webhook?.PausedUntil is { } resumed && resumed > clock.GetUtcNow())
            {
                session.Store(delivery with { DueTicks = resumed.UtcTicks });
            }
            else
            {
                var attempt = webhook is { IsDisabled: false }
                    ? await sender.SendAsync(webhook, delivery, stopping)
                    : null;

                // The webhook may have been deleted while the receiver took its time.
                webhook = await session.LoadAsync<Webhook>(webhookId, stopping);
                if (webhook is null) session.Delete(delivery);
                else StoreOutcome(session, webhook, delivery, attempt);
            }

            await session.SaveChangesAsync(stopping);
        }
    }

    /// <param name="attempt">Null when the webhook is disabled, and nothing was sent.</param>
    private static void StoreOutcome(
        IDocumentSession session, Webhook webhook, Delivery delivery, DeliveryAttempt? attempt)
    {
        if (attempt is null)
        {
            session.Store(delivery with { Status = DeliveryStatus.Failed, DueTicks = null });
            return;
        }

        session.Store(delivery.After(attempt, jitter: Random.Shared.NextDouble()));
        if (attempt.Status == StatusCodes.Status410Gone)
        {
            session.Store(webhook with { IsDisabled = true });
        }
        else if (attempt.RetryAfter is { } pausedUntil)
        {
            session.Store(webhook with { PausedUntil = pausedUntil });
        }
    }

    /// <summary>
    /// Puts the oldest due delivery off for longer than an attempt takes, which keeps other copies
    /// from it and outlives a crash.
    /// </summary>
    private async Task<Guid?> TakeAsync(Guid webhook, CancellationToken stopping)
    {
        var now = clock.GetUtcNow();
        var ticks = now.UtcTicks;
        await using var session = store.LightweightSession(IsolationLevel.RepeatableRead);
        await session.BeginTransactionAsync(stopping);
        var due = await session.Query<Delivery>()
            .Where(it => it.Webhook == webhook && it.DueTicks <= ticks)
            .OrderBy(it => it.Id)
            .FirstOrDefaultAsync(stopping);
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
