namespace Replan.Scheduling.Generators;

/// <summary>
/// A copy of a solution's starts, with what they cost and break. Less harm is better whatever the
/// cost.
/// </summary>
internal sealed class Candidate(int outages)
{
    /// <summary>The rounding of the running sums, as a share of the cost.</summary>
    private const double RelativeRounding = 1e-14;

    public int[] Starts { get; } = new int[outages];

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Harm { get; private set; } = double.PositiveInfinity;

    public bool IsHarmless => Harm < GeneratorsSolution.Harmless;

    public static Candidate Of(GeneratorsSolution solution)
    {
        var candidate = new Candidate(solution.Starts.Length);
        candidate.CopyFrom(solution);
        return candidate;
    }

    public double SquaredReserve(GeneratorsSearchModel model) => Cost - model.StartCostOf(Starts);

    /// <summary>A gain within the rounding of the running sums is none.</summary>
    public bool IsBeatenBy(double cost, double harm)
    {
        if (harm < Harm - GeneratorsSolution.Harmless) return true;
        var atWorst = cost + Tolerances.Search + (RelativeRounding * Math.Abs(cost));
        return harm < Harm + GeneratorsSolution.Harmless && atWorst < Cost;
    }

    /// <summary>Takes the solution if that is better.</summary>
    public void Offer(GeneratorsSolution solution)
    {
        if (IsBeatenBy(solution.Cost, solution.Harm)) CopyFrom(solution);
    }

    public void Offer(Candidate other)
    {
        if (IsBeatenBy(other.Cost, other.Harm)) CopyFrom(other);
    }

    public void CopyFrom(GeneratorsSolution solution) =>
        Set(solution.Starts, solution.Cost, solution.Harm);

    public void CopyFrom(Candidate other) => Set(other.Starts, other.Cost, other.Harm);

    /// <summary>Tells the budget of a harmless plan. Call it only if no clash is known.</summary>
    public void Announce(GeneratorsSearchModel model, Budget budget)
    {
        if (IsHarmless) budget.Found(SquaredReserve(model));
    }

    private void Set(int[] starts, double cost, double harm)
    {
        starts.AsSpan().CopyTo(Starts);
        Cost = cost;
        Harm = harm;
    }
}
