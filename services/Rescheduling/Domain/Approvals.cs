namespace Replan.Rescheduling;

/// <summary>Which plans need a planner's word.</summary>
internal static class Approvals
{
    /// <summary>
    /// A planner is not asked again for the plan they have, nor for a breach that they have already
    /// accepted.
    /// </summary>
    public static bool IsNeeded(Approval approval, Plan? published, Plan plan) =>
        IsNeededBySetting(approval, published, plan) || NewBreaches(published, plan).Any();

    public static bool IsNeededBySetting(Approval approval, Plan? published, Plan plan) =>
        approval == Approval.Manual && (published is null || plan.Changes.Count > 0);

    /// <summary>The breaches of a plan that an earlier one did not have.</summary>
    public static IEnumerable<Violation> NewBreaches(Plan? earlier, Plan plan)
    {
        if (plan.Violations is not { } breaches) return [];
        if (earlier?.Violations is not { } accepted) return breaches;
        var leftOutBefore = earlier.Unassigned.Select(left => left.Task);
        var leavesMoreOut = plan.Unassigned.Select(left => left.Task).Except(leftOutBefore).Any();
        return breaches.Where(breach => !accepted.Any(breach.Continues))
            .Where(breach => breach.Rule != Violation.RequiredWork || leavesMoreOut);
    }
}
