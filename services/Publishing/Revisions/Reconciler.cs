using Marten;

namespace Replan.Publishing;

/// <summary>
/// Fetches revisions and notices whose message was lost, as those on the in-memory bus are when the
/// process dies.
/// </summary>
internal sealed class Reconciler(
    IDocumentStore store, Peers peers, RevisionCopier copier, NoticeCopier notices,
    IHostApplicationLifetime lifetime, ILogger<Reconciler> log)
    : PeriodicService(TimeSpan.FromSeconds(10), lifetime, log)
{
    public static async Task<List<RevisionHead>> HeadsAsync(
        Peers peers, CancellationToken cancel) =>
        await peers.GetAsync<List<RevisionHead>>(
            Service.Rescheduling, "/internal/revision-heads", cancel) ?? [];

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        var heads = await HeadsAsync(peers, stopping);
        await using var session = store.QuerySession();
        var copies = await session.Query<PublishedSchedule>()
            .Select(it => new { it.Id, it.Revision, it.Name }).ToListAsync(stopping);
        var copied = copies.ToDictionary(it => it.Id);
        var noticed = (await session.Query<NoticeCursor>().ToListAsync(stopping))
            .ToDictionary(it => it.Id, it => it.Version);
        foreach (var head in heads)
        {
            var id = head.Schedule;
            var copy = copied.GetValueOrDefault(id);
            try
            {
                if (head.Revision > (copy?.Revision ?? 0))
                {
                    await copier.CatchUpAsync(id, head.Revision, stopping);
                }

                if (head.LastNotice > noticed.GetValueOrDefault(id)
                    || (copy is not null && copy.Name != head.Name))
                {
                    await notices.CatchUpAsync(id, head.LastNotice, stopping);
                }
            }
            catch (Exception error) when (RevisionCopier.IsDamage(error))
            {
                // One damaged stream must not keep the round from the others.
                log.LogWarning(error, "Schedule {Schedule} could not be copied", id);
            }
        }
    }
}
