using System.Text.Json;

namespace Replan.Publishing;

/// <summary>The documents that one revision of the stream becomes.</summary>
/// <param name="Plan">Null where the revision changes nothing.</param>
internal sealed record RevisionCopy(Revision Revision, RevisionPlan? Plan, PublishedSchedule After)
{
    /// <summary>
    /// The copies of the next revisions in the stream, with the newest revision that it has. Null
    /// at its end.
    /// </summary>
    /// <exception cref="RefusedException">The stream has a gap.</exception>
    public static async Task<(List<RevisionCopy> Copies, RevisionPage Page)?> FetchAsync(
        Peers peers, Guid id, PublishedSchedule? known, CancellationToken cancel)
    {
        var path = $"/internal/schedules/{id}/revisions?after={known?.Version ?? 0}";
        var page = await peers.GetAsync<RevisionPage>(Service.Rescheduling, path, cancel);
        if (page is not { Revisions.Count: > 0 }) return null;

        var copies = new List<RevisionCopy>();
        foreach (var record in page.Revisions)
        {
            copies.Add(Of(id, known, page, record));
            known = copies[^1].After;
        }

        return (copies, page);
    }

    private static RevisionCopy Of(
        Guid id, PublishedSchedule? before, RevisionPage page, RevisionRecord record)
    {
        var number = (before?.Revision ?? 0) + 1;
        if (record.Revision != number)
        {
            throw RefusedException.Damaged(
                $"revision {number} of {id} is missing from its stream");
        }

        var plan = record.Plan;
        var isRepeat = plan.IsSame == true;
        var stepBefore = before?.Step ?? before?.Revision ?? 0;
        var step = isRepeat ? stepBefore : stepBefore + 1;
        var wholeAt = plan.Assignments is null ? before?.WholeAt ?? 0 : step;
        var moved = plan.Changes.Count(change => change.IsMove);
        var revision = new Revision(
            Revision.IdOf(id, number), id, number, record.BasedOn, record.Head, record.PublishedAt,
            record.Status, record.Bounds, plan.Objectives, moved, plan.Changes.Count, wholeAt)
        {
            Repeats = number > step ? number - step : null,
        };
        var planId = Revision.IdOf(id, step);
        var storedPlan = isRepeat
            ? null
            : new RevisionPlan(planId, JsonSerializer.Serialize(plan, Json.Options));
        var after = new PublishedSchedule(
            id, page.Name, page.Kind, page.Calendar, page.Resources, number, record.Head.Version,
            wholeAt, step);
        return new RevisionCopy(revision, storedPlan, after);
    }
}
