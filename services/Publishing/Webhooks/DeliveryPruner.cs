using Marten;
using Marten.Linq.LastModified;
using Microsoft.Extensions.Options;

namespace Replan.Publishing;

/// <summary>
/// Deletes deliveries some time after they have ended, so that the log does not grow with age.
/// </summary>
internal sealed class DeliveryPruner(
    IDocumentStore store,
    IOptions<PublishingOptions> options,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<DeliveryPruner> log)
    : PeriodicService(TimeSpan.FromHours(1), lifetime, log)
{
    /// <summary>A century. Much more would reach back beyond the earliest date.</summary>
    private const int MostDays = 36_500;

    private readonly int _daysKept = Math.Min(options.Value.DeliveryDays, MostDays);

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        var cutoff = clock.GetUtcNow().AddDays(-_daysKept);
        await using var session = store.LightweightSession();
        session.DeleteWhere<Delivery>(delivery =>
            delivery.DueTicks == null && delivery.ModifiedBefore(cutoff));
        await session.SaveChangesAsync(stopping);
    }
}
