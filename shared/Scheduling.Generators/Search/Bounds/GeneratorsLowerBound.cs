namespace Replan.Scheduling.Generators;

/// <summary>Bounds on the squared reserve. The second starts from the first's prices.</summary>
internal sealed class GeneratorsLowerBound(GeneratorsSearchModel model)
{
    /// <summary>
    /// Taken off in proportion to the sums, so that their rounding cannot lift a bound above the
    /// truth.
    /// </summary>
    public const double Rounding = 1e-12;

    private readonly ContinuousRelaxation _relaxation = new(model);

    /// <summary>The bound from letting each outage be spread over its starts.</summary>
    public double ByLevelling(Budget budget) => _relaxation.Bound(budget);

    /// <summary>The bound from whole units, or 0 where it would take too long.</summary>
    /// <param name="known">The squared reserve of a valid plan.</param>
    public double ByDecomposition(double known, Budget budget) =>
        LagrangianDecomposition.Bound(model, _relaxation.Prices, known, budget);
}
