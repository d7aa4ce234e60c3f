namespace Replan.Scheduling.Ships;

/// <summary>What differential evolution minimises: utilities, negated.</summary>
/// <param name="weights">They make one criterion of all objectives. Null keeps each apart.</param>
internal sealed class Fitness(FirstPlanSearch search, double[]? weights)
{
    private readonly Utility _utility = new(search.Model, search.Objectives);

    public int Criteria { get; } = weights is null ? search.Objectives.Count : 1;

    public double Of(int criterion, Score score) =>
        weights is null ? -_utility.Of(criterion, score) : -_utility.Of(score, weights);
}
