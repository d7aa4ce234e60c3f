namespace Replan.Scheduling;

/// <summary>
/// A plan as it is stored and sent: whole, or as its changes to the plan before it.
/// </summary>
/// <param name="Assignments">Null when the rows follow from the changes.</param>
/// <param name="Breakdown">
/// Without the assignments, <c>byAsset</c> holds only the assets whose figure changed.
/// </param>
/// <param name="AssetsGone">The assets that have left the breakdown.</param>
public sealed record PackedPlan(
    IReadOnlyDictionary<string, double> Objectives,
    IReadOnlyList<Assignment>? Assignments,
    IReadOnlyList<Change> Changes,
    IReadOnlyList<Unassigned> Unassigned,
    CostBreakdown? Breakdown,
    IReadOnlyList<string>? AssetsGone,
    IReadOnlyList<Violation>? Violations)
{
    /// <summary>
    /// Without the assignments: the rows that are as they were but for their state.
    /// </summary>
    public IReadOnlyList<Assignment>? Restated { get; init; }

    /// <summary>
    /// True when it is the plan before it again, of which only the objectives are repeated.
    /// </summary>
    public bool? IsSame { get; init; }

    /// <summary>The plan before it again, in a size that does not depend on that plan.</summary>
    public static PackedPlan Same(IReadOnlyDictionary<string, double> objectives) =>
        new(objectives, null, [], [], null, null, null) { IsSame = true };

    /// <param name="previous">The plan that its changes are against; null packs it whole.</param>
    public static PackedPlan Of(Plan plan, Plan? previous)
    {
        var whole = new PackedPlan(
            plan.Objectives,
            plan.Assignments,
            plan.Changes,
            plan.Unassigned,
            plan.Breakdown,
            null,
            plan.Violations);
        if (previous is null) return whole;
        var packed = whole with
        {
            Assignments = null,
            Restated = PlanDiff.Restated(previous, plan) is [_, ..] restated ? restated : null,
        };
        if (plan.Breakdown is not { } now || previous.Breakdown is not { } before) return packed;
        var changed = now.ByAsset.Where(asset =>
            !before.ByAsset.TryGetValue(asset.Key, out var was) || was != asset.Value);
        var gone = before.ByAsset.Keys.Where(asset => !now.ByAsset.ContainsKey(asset)).ToList();
        return packed with
        {
            Breakdown = now with { ByAsset = changed.ToDictionary() },
            AssetsGone = gone.Count > 0 ? gone : null,
        };
    }

    /// <summary>
    /// The plan that a run of packed plans leads to, in time that follows their changes and one
    /// plan's size.
    /// </summary>
    /// <param name="start">The plan before the first step; not needed when a step is whole.</param>
    public static Plan Unpack(Plan? start, params IReadOnlyList<PackedPlan> steps)
    {
        if (steps.Any(step => step.IsSame == true))
        {
            var changing = steps.Where(step => step.IsSame != true).ToList();
            var plan = changing.Count > 0 ? Unpack(start, changing) : start ?? new Plan([]);
            return steps[^1].IsSame == true ? plan with { Changes = [] } : plan;
        }

        var rows = start?.Assignments ?? [];
        var changes = new List<Change>();
        var states = new Dictionary<Assignment, WorkState?>();
        var byAsset = start?.Breakdown?.ByAsset.ToDictionary() ?? [];
        foreach (var step in steps)
        {
            if (step.Assignments is { } whole)
            {
                rows = whole;
                changes.Clear();
                states.Clear();
            }
            else
            {
                changes.AddRange(step.Changes);
                var changed = step.Changes.Select(change => change.After).OfType<Assignment>();
                foreach (var row in changed.Concat(step.Restated ?? [])) states[row] = row.State;
            }

            if (step.Assignments is not null || step.Breakdown is null) byAsset.Clear();
            foreach (var asset in step.AssetsGone ?? []) byAsset.Remove(asset);
            foreach (var (asset, value) in step.Breakdown?.ByAsset.AsEnumerable() ?? [])
            {
                byAsset[asset] = value;
            }
        }

        var last = steps[^1];
        rows = PlanDiff.Apply(rows, changes);
        return new Plan(states.Count == 0 ? rows : [.. rows.Select(WithLatestState)])
        {
            Objectives = last.Objectives,
            Changes = last.Changes,
            Unassigned = last.Unassigned,
            Breakdown = last.Breakdown is { } split ? split with { ByAsset = byAsset } : null,
            Violations = last.Violations,
        };

        Assignment WithLatestState(Assignment row) =>
            states.TryGetValue(row, out var state) && state != row.State
                ? row with { State = state }
                : row;
    }
}
