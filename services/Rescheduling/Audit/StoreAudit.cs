using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Audits a stream together with what people are served from it: checkpoints, the list and
/// Publishing's copies.
/// </summary>
internal sealed class StoreAudit(
    IDocumentStore store, EventReader reader, Peers peers, Signing signing)
{
    private const string Mend = "POST schedules/rebuild makes it again";

    /// <param name="held">A head that the caller holds.</param>
    /// <param name="isChainOnly">Only hashes and signatures are verified.</param>
    /// <exception cref="RefusedException">There is no such schedule.</exception>
    public async Task<AuditReport> RunAsync(
        Guid id, Anchor? held, bool isChainOnly, CancellationToken cancel)
    {
        // All that is known of the stream's length is gathered first, so that events appended
        // meanwhile cannot seem missing.
        await using var session = store.QuerySession();
        var anchors = await peers.GetAsync<List<Anchor>>(
            Service.Publishing, $"/internal/plans/{id}/anchors", cancel) ?? [];
        var listed = await session.LoadAsync<ScheduleState>(id, cancel);
        if (listed is not null) anchors.Add(listed.Head);
        var checkpoints = await CheckpointsOfAsync(session, id, cancel);
        var expected = await reader.VersionOfAsync(id, cancel);
        if (expected is null && anchors.Count == 0)
        {
            throw RefusedException.NotFound($"schedule {id}");
        }
        if (held is not null) anchors.Add(held);

        PublicKey[] keys = signing.Signer is { } signer ? [signer.PublicKey] : [];
        var auditor = new Auditor(
            id, anchors, keys, areKeysTrusted: true, checksRevisions: !isChainOnly);
        await foreach (var stored in reader.ReadAsync(id, 0, cancel: cancel))
        {
            auditor.Take(stored);
            if (auditor.Schedule is not { } schedule) continue;
            if (listed?.Head.Version == stored.Version && !IsListedRightly(listed, schedule.State))
            {
                auditor.Findings.Fail(
                    stored.Version, $"does not lead to the schedule's entry in the list; {Mend}");
            }

            foreach (var name in checkpoints[stored.Version])
            {
                if (await session.LoadAsync<Checkpoint>(name, cancel) is not { } checkpoint
                    || checkpoint.Matches(schedule))
                {
                    continue;
                }

                auditor.Findings.Fail(
                    stored.Version,
                    $"does not lead to the checkpoint that is stored for it; {Mend}");
            }
        }

        if (auditor.Schedule is not null) await CompareCopiesAsync(id, auditor.Findings, cancel);
        return auditor.Finish(
            Math.Max(expected ?? 0, checkpoints.Select(at => at.Key).DefaultIfEmpty().Max()));
    }

    /// <summary>By version: the ids of the checkpoints that this release would read.</summary>
    private static async Task<ILookup<long, string>> CheckpointsOfAsync(
        IQuerySession session, Guid id, CancellationToken cancel)
    {
        var engine = Planner.EngineVersion;
        var found = await session.Query<Checkpoint>()
            .Where(it => it.Schedule == id && it.Engine == engine)
            .Select(it => new { it.Id, it.Version }).ToListAsync(cancel);
        return found.ToLookup(it => it.Version, it => it.Id);
    }

    private static bool IsListedRightly(ScheduleState listed, ScheduleState folded) =>
        ScheduleSummary.Of(listed) == ScheduleSummary.Of(folded);

    private async Task CompareCopiesAsync(Guid id, Findings findings, CancellationToken cancel)
    {
        for (int? after = 0; after is not null;)
        {
            var page = await peers.GetAsync<CopyAudit>(
                Service.Publishing, $"/internal/plans/{id}/audit?after={after}", cancel);
            if (page is { FirstBad: { } version, Cause: { } cause })
            {
                findings.Fail(version, $"{cause}; POST plans/rebuild copies it again");
            }

            after = page?.Next;
        }
    }
}
