using System.Text.Json;
using Marten;
using Microsoft.Extensions.Caching.Memory;

namespace Replan.Publishing;

internal sealed record UnpackedRevision(PublishedSchedule Schedule, Revision Revision, Plan Plan);

/// <summary>
/// Unpacks revisions. A revision never changes, so recent ones are kept by their hash.
/// </summary>
internal sealed class Revisions(IDocumentStore store, RevisionCopier copier) : IDisposable
{
    private const int RowsKept = 1_000_000;

    private readonly MemoryCache _plans = new(new MemoryCacheOptions { SizeLimit = RowsKept });

    /// <param name="number">Null for the newest.</param>
    /// <exception cref="RefusedException">There is no such revision.</exception>
    public async Task<UnpackedRevision> FindAsync(
        Guid id, int? number, string parameter, CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        var schedule = await session.LoadAsync<PublishedSchedule>(id, cancel);
        if (schedule is null || schedule.Revision < (number ?? 1))
        {
            // The caller may have seen the revision in the stream, ahead of its message.
            await copier.CatchUpAsync(id, number ?? 1, cancel);
            schedule = await session.LoadAsync<PublishedSchedule>(id, cancel)
                ?? throw RefusedException.NotFound($"published plan for schedule {id}");
        }

        var revisionId = Revision.IdOf(id, number ?? schedule.Revision);
        var revision = await session.LoadAsync<Revision>(revisionId, cancel)
            ?? throw RefusedException.NotFound(
                $"revision {number}; the schedule has 1 to {schedule.Revision}", parameter);
        if (_plans.Get<Plan>(revision.Head.Hash) is not { } plan)
        {
            plan = await UnpackAsync(session, revision, cancel);
            var lifetime = new MemoryCacheEntryOptions
            {
                Size = plan.Assignments.Count + 1,
                SlidingExpiration = TimeSpan.FromMinutes(2),
            };
            _plans.Set(revision.Head.Hash, plan, lifetime);
        }

        return new UnpackedRevision(schedule, revision, plan);
    }

    /// <summary>After a rebuild, which may have mended what a kept plan was read from.</summary>
    public void Forget() => _plans.Clear();

    public void Dispose() => _plans.Dispose();

    private static async Task<Plan> UnpackAsync(
        IQuerySession session, Revision revision, CancellationToken cancel)
    {
        var ids = Enumerable.Range(revision.WholeAt, revision.Step - revision.WholeAt + 1)
            .Select(step => Revision.IdOf(revision.Schedule, step))
            .ToList();
        var texts = (await session.LoadManyAsync<RevisionPlan>(cancel, ids))
            .ToDictionary(step => step.Id, step => step.Packed);
        var steps = ids.Select(id => texts[id])
            .Select(text => JsonSerializer.Deserialize<PackedPlan>(text, Json.Options));
        var plan = PackedPlan.Unpack(null, [.. steps.OfType<PackedPlan>()]);

        // A revision that changes nothing shares its step, but not that step's changes.
        return revision.Changes == 0 ? plan with { Changes = [] } : plan;
    }
}
