using System.Text.Json;
using Marten;

namespace Replan.Publishing;

/// <summary>
/// Compares the revisions that people are served with those in the stream, a page at a time.
/// </summary>
internal static class CopyAuditor
{
    public static void Map(WebApplication app) =>
        app.MapGet("/internal/plans/{scheduleId:guid}/audit", CompareAsync).Needs(Role.Service);

    /// <param name="after">The last revision that has been compared.</param>
    private static async Task<CopyAudit> CompareAsync(
        Guid scheduleId, int after, IQuerySession session, Peers peers, CancellationToken cancel)
    {
        var sound = new CopyAudit(null, null, null);
        if (await session.LoadAsync<PublishedSchedule>(scheduleId, cancel) is not { } schedule)
        {
            return sound;
        }

        var last = await session.LoadAsync<Revision>(Revision.IdOf(scheduleId, after), cancel);
        var known = last is null ? null : schedule with
        {
            Revision = after,
            Version = last.Head.Version,
            WholeAt = last.WholeAt,
            Step = last.Step,
        };
        if (await RevisionCopy.FetchAsync(peers, scheduleId, known, cancel) is not var (copies, _))
        {
            return new CopyAudit(
                null, schedule.Version,
                $"is not revision {schedule.Revision}, which Publishing holds it for");
        }

        // Revisions that are not copied yet are not served yet.
        copies.RemoveAll(copy => copy.Revision.Number > schedule.Revision);
        var revisions = await session.LoadManyAsync<Revision>(
            cancel, copies.Select(copy => copy.Revision.Id));
        var plans = await session.LoadManyAsync<RevisionPlan>(
            cancel, copies.Select(copy => copy.Plan?.Id).OfType<string>());
        var revisionsById = revisions.ToLookup(revision => revision.Id);
        var plansById = plans.ToLookup(plan => plan.Id);
        foreach (var (revision, plan, expected) in copies)
        {
            var servedPlan = plan is null ? null : plansById[plan.Id].FirstOrDefault();
            var isNewest = revision.Number == schedule.Revision;
            var isSame = IsSame(revision, revisionsById[revision.Id].FirstOrDefault())
                && (plan is null || IsSame(Unpack(plan), Unpack(servedPlan)))
                && (!isNewest || IsPresentedAlike(expected, schedule));
            if (isSame) continue;
            return new CopyAudit(
                null, revision.Head.Version,
                $"differs from the revision {revision.Number} that Publishing serves");
        }

        return copies is [.., { Revision.Number: var reached }] && reached < schedule.Revision
            ? sound with { Next = reached }
            : sound;
    }

    /// <summary>
    /// The name and the resources are those of the moment of copying, so they may differ.
    /// </summary>
    private static bool IsPresentedAlike(PublishedSchedule expected, PublishedSchedule held) =>
        expected.Kind == held.Kind && expected.Calendar == held.Calendar
            && expected.Version == held.Version
        && expected.WholeAt == held.WholeAt && expected.Step == (held.Step ?? held.Revision);

    private static PackedPlan? Unpack(RevisionPlan? plan)
    {
        try
        {
            return plan?.Packed is { } text
                ? JsonSerializer.Deserialize<PackedPlan>(text, Json.Options)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsSame(object? expected, object? held) =>
        expected is not null && held is not null
            && JsonElement.DeepEquals(Json.ToElement(expected), Json.ToElement(held));
}
