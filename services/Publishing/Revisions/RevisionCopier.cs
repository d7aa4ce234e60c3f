using System.Diagnostics.Metrics;
using Marten;
using MassTransit;
using Fault = Replan.Scheduling.Fault;

namespace Replan.Publishing;

/// <summary>
/// Copies a schedule's revisions from its stream, in order and without gaps, whatever order the
/// messages come in.
/// </summary>
internal sealed class RevisionCopier(IDocumentStore store, Peers peers, Dispatcher dispatcher, TimeProvider clock)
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
            if (await RevisionCopy.FetchAsync(peers, id, schedule, cancel) is not var (copies, page))
            {
                return;
            }

            var webhooks = await session.Query<Webhook>().ToListAsync(cancel);
            foreach (var (revision, plan, after) in copies)
            {
                // Inserting makes a second copier fail as a whole, so no delivery is queued twice.
                session.Insert(revision);
                if (plan is not null) session.Store(plan);
                var receivers = webhooks.Where(hook =>
                    hook.Wants(NoticeType.PlanPublished, id, revision.PublishedAt));
                session.Insert(
                    receivers.Select(hook => Delivery.Of(hook, after, revision, clock.GetUtcNow())));
            }

            schedule = copies[^1].After;
            session.Store(schedule);
            try
            {
                await session.SaveChangesAsync(cancel);
            }
            catch (Exception error) when (WriteRace.WasLost(error))
            {
                if ((await session.LoadAsync<PublishedSchedule>(id, cancel))?.Revision >= page.Revisions[0].Revision)
                {
                    continue;
                }

                throw;
            }

            foreach (var record in page.Revisions)
            {
                TimeToPublish.Record((clock.GetUtcNow() - record.WaitingSince).TotalSeconds);
            }

            if (webhooks.Count > 0) dispatcher.Wake();
            if (schedule.Revision >= page.Latest) return;
        }
    }

    /// <summary>
    /// Writes every revision anew and sends no webhook. It stops at a hash that differs from the one
    /// held, which is evidence.
    /// </summary>
    public async Task<Fault?> RebuildAsync(Guid id, CancellationToken cancel)
    {
        PublishedSchedule? schedule = null;
        await using var session = store.LightweightSession();
        while (await RevisionCopy.FetchAsync(peers, id, schedule, cancel) is var (copies, _))
        {
            var held =
                (await session.LoadManyAsync<Revision>(cancel, copies.Select(copy => copy.Revision.Id)))
                .ToDictionary(revision => revision.Id);
            if (copies.Find(copy =>
                held.TryGetValue(copy.Revision.Id, out var old)
                    && old.Head != copy.Revision.Head)?.Revision is { } differing)
            {
                return new Fault(
                    $"{id}",
                    $"revision {differing.Number} no longer has the hash that it was published with; run the audit");
            }

            session.Store(copies.Select(copy => copy.Revision));
            session.Store(copies.Select(copy => copy.Plan).OfType<RevisionPlan>());
            schedule = copies[^1].After;
            if (!((await session.LoadAsync<PublishedSchedule>(id, cancel))?.Revision > schedule.Revision))
            {
                session.Store(schedule);
            }

            await session.SaveChangesAsync(cancel);
        }

        return null;
    }
}
