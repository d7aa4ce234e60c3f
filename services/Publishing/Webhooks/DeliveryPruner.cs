using Marten;
using Marten.Linq.LastModified;

namespace Replan.Publishing;

/// <summary>
/// Deletes deliveries some time after they have ended, so that the log does not grow with age.
/// </summary>
internal sealed class DeliveryPruner(
    IDocumentStore store, Settings settings, TimeProvider clock, IHostApplicationLifetime lifetime,
    ILogger<DeliveryPruner> log)
    : PeriodicService(TimeSpan.FromHours(1), lifetime, log)
{
    private readonly int _daysKept = Math.Min(settings.Count("DELIVERY_DAYS", 30), 36_500);

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        var cutoff = clock.GetUtcNow().AddDays(-_daysKept);
        await using var session = store.LightweightSession();
        session.DeleteWhere<Delivery>(delivery =>
            delivery.DueTicks == null && delivery.ModifiedBefore(cutoff));
        await session.SaveChangesAsync(stopping);
    }
}
