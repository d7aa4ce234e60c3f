namespace Replan.Scheduling.Shop;

/// <summary>
/// What a search minimises: a weighted sum of the measures, plus the price of moves. All in ticks.
/// </summary>
internal sealed record Goal
{
    /// <summary>Costs this close are the same but for rounding.</summary>
    public const double CostTolerance = 1e-6;

    private const int Measures = 4;

    /// <summary>By measure.</summary>
    public double[] Weights { get; private init; } = new double[Measures];

    /// <summary>By measure, the value below which nothing is gained.</summary>
    public double[] Enough { get; private init; } = new double[Measures];

    public double ChangeCost { get; init; }

    /// <summary>A cost that no solution beats, at which a search stops.</summary>
    public double LowerBound { get; init; }

    /// <summary>The measure with the most weight.</summary>
    public Measure Main => (Measure)Array.IndexOf(Weights, Weights.Max());

    public Goal With(Measure measure, double weight, double enough = 0)
    {
        var goal = this with { Weights = [.. Weights], Enough = [.. Enough] };
        goal.Weights[(int)measure] = weight;
        goal.Enough[(int)measure] = enough;
        return goal;
    }

    /// <summary>Whether a lower value of the measure would lower the cost.</summary>
    public bool GainsFrom(Measure measure, in Score score) =>
        Weights[(int)measure] > 0 && score[measure] > Enough[(int)measure];

    public double Cost(in Score score)
    {
        var cost = ChangeCost * score.Moves;
        for (var i = 0; i < Measures; i++)
        {
            cost += Weights[i] * Math.Max(score[(Measure)i], Enough[i]);
        }

        return cost;
    }

    public bool IsMet(ShopSolution solution) =>
        solution.Score.IsValid && Cost(solution.Score) <= LowerBound + CostTolerance;

    /// <summary>The rules come first, then the cost, then the shorter and lighter plan.</summary>
    public bool Prefers(in Score a, in Score b)
    {
        if (a.Breach != b.Breach) return a.Breach < b.Breach;
        var difference = Cost(a) - Cost(b);
        if (difference != 0) return difference < 0;
        if (a.Makespan != b.Makespan) return a.Makespan < b.Makespan;
        return a.TotalWorkload < b.TotalWorkload;
    }

    /// <summary>
    /// The first that meets the goal, since later threads are cut off at no fixed point; failing
    /// that, the best.
    /// </summary>
    public ShopSolution Best(params IEnumerable<ShopSolution> solutions) => solutions.Aggregate(
        (best, next) => !IsMet(best) && Prefers(next.Score, best.Score) ? next : best);
}
