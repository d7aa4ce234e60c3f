using System.Diagnostics.Metrics;
using Marten;
using MassTransit;
using Fault = Replan.Scheduling.Fault;

namespace Replan.Publishing;

/// <summary>
/// Copies a schedule's revisions from its stream, in order and without gaps, whatever order the
/// messages come in.
/// </summary>
internal sealed class RevisionCopier(
    IDocumentStore store, Peers peers, Dispatcher dispatcher, TimeProvider clock)
    : IConsumer<PlanPublished>
{
    private static readonly Histogram<double> TimeToPublish =
        Telemetry.Meter.CreateHistogram<double>(
            "replan.publish.duration", "s",
            "From the oldest news that a revision answers to its publication");

    public Task Consume(ConsumeContext<PlanPublished> context) =>
        CatchUpAsync(context.Message.Schedule, context.Message.Revision, context.CancellationToken);

    /// <summary>
    /// Whether a failure lies in one schedule's stream, so that the others can still be copied.
    /// </summary>
    public static bool IsDamage(Exception error) =>
        error is RefusedException or HttpRequestException
        {
            StatusCode: System.Net.HttpStatusCode.InternalServerError,
        };

    /// <param name="wanted">Nothing is fetched when this revision is already here.</param>
    public async Task CatchUpAsync(Guid id, int wanted, CancellationToken cancel)
    {
        while (true)
        {
            await using var session = store.LightweightSession();
            var schedule = await session.LoadAsync<PublishedSchedule>(id, cancel);
            if (schedule?.Revision >= wanted) return;
            var fetched = await RevisionCopy.FetchAsync(peers, id, schedule, cancel);
            if (fetched is not var (copies, page)) return;

            var webhooks = await session.Query<Webhook>().ToListAsync(cancel);
            foreach (var copy in copies) Insert(session, copy, webhooks);
            session.Store(copies[^1].After);
            try
            {
                await session.SaveChangesAsync(cancel);
            }
            catch (Exception error) when (WriteRace.WasLost(error))
            {
                var winner = await session.LoadAsync<PublishedSchedule>(id, cancel);
                if (winner?.Revision >= page.Revisions[0].Revision) continue;
                throw;
            }

            foreach (var record in page.Revisions)
            {
                TimeToPublish.Record((clock.GetUtcNow() - record.WaitingSince).TotalSeconds);
            }

            if (webhooks.Count > 0) dispatcher.Wake();
            if (copies[^1].After.Revision >= page.Latest) return;
        }
    }

    /// <summary>
    /// Writes every revision anew and sends no webhook. It stops at a hash that differs from the
    /// one held, which is evidence.
    /// </summary>
    public async Task<Fault?> RebuildAsync(Guid id, CancellationToken cancel)
    {
        PublishedSchedule? schedule = null;
        await using var session = store.LightweightSession();
        while (await RevisionCopy.FetchAsync(peers, id, schedule, cancel) is var (copies, _))
        {
            var revisions = copies.Select(copy => copy.Revision).ToList();
            if (await FindRewrittenAsync(session, revisions, cancel) is { } rewritten)
            {
                return new Fault(
                    $"{id}",
                    $"revision {rewritten.Number} no longer has the hash that it was published "
                    + "with; run the audit");
            }

            session.Store<Revision>(revisions);
            session.Store(copies.Select(copy => copy.Plan).OfType<RevisionPlan>());
            schedule = copies[^1].After;
            var held = await session.LoadAsync<PublishedSchedule>(id, cancel);
            if (held is null || held.Revision <= schedule.Revision) session.Store(schedule);
            await session.SaveChangesAsync(cancel);
        }

        return null;
    }

    private static async Task<Revision?> FindRewrittenAsync(
        IQuerySession session, List<Revision> revisions, CancellationToken cancel)
    {
        var held = await session.LoadManyAsync<Revision>(cancel, revisions.Select(it => it.Id));
        var heads = held.ToDictionary(it => it.Id, it => it.Head);
        return revisions.Find(it => heads.TryGetValue(it.Id, out var head) && head != it.Head);
    }

    /// <summary>
    /// Inserting makes a second copier fail as a whole, so nothing is sent twice.
    /// </summary>
    private void Insert(IDocumentSession session, RevisionCopy copy, IEnumerable<Webhook> webhooks)
    {
        var (revision, plan, schedule) = copy;
        session.Insert(revision);
        if (plan is not null) session.Store(plan);
        var deliveries = webhooks
            .Where(hook => hook.Wants(NoticeType.PlanPublished, schedule.Id, revision.PublishedAt))
            .Select(hook => Delivery.Of(hook, schedule, revision, clock.GetUtcNow()));
        session.Insert(deliveries);
    }
}
