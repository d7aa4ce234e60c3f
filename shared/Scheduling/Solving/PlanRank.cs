namespace Replan.Scheduling;

/// <summary>How good a plan is beside others for the same solve. Less is better.</summary>
/// <param name="Breaches">The number of broken rules, which outranks the price.</param>
/// <param name="Price">The first objective as a loss, plus the cost of the plan's moves.</param>
public sealed record PlanRank(int Breaches, double Price)
{
    /// <param name="plan">A plan that was solved from this baseline with these options.</param>
    public static PlanRank Of(
        Scenario scenario, Baseline? baseline, SolveOptions options, Plan plan)
    {
        var brief = scenario.Kind.Prepare(scenario, baseline, options.ChangeCost);
        var objective = new SearchSettings(scenario, options).Objectives[0];
        return new PlanRank(plan.Violations?.Count ?? 0, PriceOf(plan, objective, brief));
    }

    /// <summary>Whether this is strictly better than the other.</summary>
    public bool Beats(PlanRank other) =>
        Breaches == other.Breaches ? Price < other.Price : Breaches < other.Breaches;

    internal static double PriceOf(Plan plan, Objective objective, Brief brief)
    {
        var moved = plan.Changes.Where(change => change.IsMove).Select(change => change.Before);
        var weight = moved.OfType<Assignment>().Sum(row => (long)brief.MoveWeight(row));
        return objective.ToLoss(plan.Objectives[objective.Name]) + (brief.ChangeCost * weight);
    }
}
