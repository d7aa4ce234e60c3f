using System.Text.Json;
using Marten;

namespace Replan.Publishing;

internal static class ReadPlans
{
    private const int RevisionsReadAtOnce = 100;

    public static void Map(RouteGroupBuilder plans, WebApplication app)
    {
        var plan = plans.MapGroup("/{scheduleId:guid}").Needs(Role.Viewer);
        plan.MapGet("", ShowAsync).WithSummary("Read the published plan, or an earlier revision");
        plan.MapGet("/revisions", ListAsync).WithSummary("List revisions, newest first");
        plan.MapGet("/compare", CompareAsync).WithSummary("What differs between two revisions");
        app.MapGet("/internal/plans/{scheduleId:guid}/anchors", ListAnchorsAsync)
            .Needs(Role.Service);
    }

    private static async Task<RevisionView> ShowAsync(
        Guid scheduleId, int? revision, Revisions revisions, CancellationToken cancel) =>
        RevisionView.Of(await revisions.FindAsync(scheduleId, revision, nameof(revision), cancel));

    private static Task<Page<RevisionSummary>> ListAsync(
        Guid scheduleId,
        [AsParameters] Paging paging,
        IQuerySession session,
        CancellationToken cancel)
    {
        var newestFirst = session.Query<Revision>()
            .Where(revision => revision.Schedule == scheduleId)
            .OrderByDescending(revision => revision.Number);
        return paging.OfAsync(newestFirst, revision => revision.Summary(), cancel);
    }

    private static Task<IReadOnlyList<Anchor>> ListAnchorsAsync(
        Guid scheduleId, IQuerySession session, CancellationToken cancel) =>
        session.Query<Revision>()
            .Where(revision => revision.Schedule == scheduleId)
            .Select(revision => revision.Head)
            .ToListAsync(cancel);

    private static async Task<Comparison> CompareAsync(
        Guid scheduleId,
        int from,
        int? to,
        Revisions revisions,
        IQuerySession session,
        CancellationToken cancel)
    {
        var before = await revisions.FindAsync(scheduleId, from, nameof(from), cancel);
        var after = await revisions.FindAsync(scheduleId, to, nameof(to), cancel);
        var causes = await LastCausesAsync(before.Revision, after.Revision, session, cancel);
        var changes = PlanDiff.Between(before.Plan, after.Plan)
            .Select(change => change with { Cause = causes.GetValueOrDefault(change.Task, "") });
        return new Comparison(before.Revision.Summary(), after.Revision.Summary(), [.. changes]);
    }

    /// <summary>By task: the cause of its last change between two revisions.</summary>
    private static async Task<Dictionary<string, string>> LastCausesAsync(
        Revision one, Revision other, IQuerySession session, CancellationToken cancel)
    {
        var first = Math.Min(one.Step, other.Step);
        var last = Math.Max(one.Step, other.Step);
        var idsInOrder = Enumerable.Range(first + 1, last - first)
            .Select(step => Revision.IdOf(one.Schedule, step));

        var causes = new Dictionary<string, string>();
        foreach (var ids in idsInOrder.Chunk(RevisionsReadAtOnce))
        {
            var loaded = await session.LoadManyAsync<RevisionPlan>(cancel, ids);
            var byId = loaded.ToDictionary(step => step.Id);
            foreach (var change in ids.SelectMany(id => ChangesIn(byId[id])))
            {
                causes[change.Task] = change.Cause;
            }
        }

        return causes;
    }

    private static IReadOnlyList<Change> ChangesIn(RevisionPlan step) =>
        JsonSerializer.Deserialize<PackedPlan>(step.Packed, Json.Options)?.Changes ?? [];

    private sealed record Comparison(
        RevisionSummary From, RevisionSummary To, IReadOnlyList<Change> Changes);
}
