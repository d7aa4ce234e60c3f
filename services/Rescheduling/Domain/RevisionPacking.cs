namespace Replan.Rescheduling;

/// <summary>
/// Stores a revision as its changes, and whole once the changes since the last whole copy outweigh
/// it.
/// </summary>
internal static class RevisionPacking
{
    /// <summary>
    /// Bounds the events read to unpack any revision, where few rows change in a very large plan.
    /// </summary>
    private const int MostWeight = 5000;

    /// <summary>Keeps a tiny plan from being copied whole at every turn.</summary>
    private const int LeastWeight = 50;

    public static int WeightOf(PackedPlan changes) =>
        changes.IsSame == true ? 0 : changes.Changes.Count + (changes.Restated?.Count ?? 0) + 1;

    public static PlanPublished Publish(Schedule schedule, Offer offer, Plan plan)
    {
        var state = schedule.State;
        var solve = offer.Solve;
        return new PlanPublished(
            schedule.Revision + 1, solve.Request, solve.BasedOn, solve.Input.Reports, offer.From,
            offer.HoldUntil,
            state.NewsSince ?? state.UpdatedAt, solve.Status, solve.Bounds,
            plan.Changes.Count(change => change.IsMove),
            Pack(schedule, plan))
        {
            Engine = Planner.EngineVersion,
        };
    }

    private static PackedPlan Pack(Schedule schedule, Plan plan)
    {
        if (schedule.Plans.Plan is not { } published) return PackedPlan.Of(plan, null);
        var changes = PackedPlan.Of(plan, published);
        if (IsSame(changes, published)) return PackedPlan.Same(plan.Objectives);
        var weight = schedule.State.Published?.Weight + WeightOf(changes);
        return weight > Math.Clamp(plan.Assignments.Count, LeastWeight, MostWeight)
            ? PackedPlan.Of(plan, null)
            : changes;
    }

    private static bool IsSame(PackedPlan changes, Plan published) =>
        changes is
        {
            Changes: [],
            Restated: null,
            AssetsGone: null,
            Breakdown: null or { ByAsset.Count: 0 },
        }
        && IsSame(changes.Objectives, published.Objectives)
        && IsSame(changes.Breakdown?.ByRule, published.Breakdown?.ByRule)
        && changes.Unassigned.SequenceEqual(published.Unassigned)
        && (changes.Violations ?? []).SequenceEqual(published.Violations ?? []);

    private static bool IsSame(
        IReadOnlyDictionary<string, double>? now, IReadOnlyDictionary<string, double>? before) =>
        now is null || before is null
            ? now == before
            : now.Count == before.Count && !now.Except(before).Any();
}
