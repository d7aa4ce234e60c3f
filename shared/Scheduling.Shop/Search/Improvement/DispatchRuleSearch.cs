namespace Replan.Scheduling.Shop;

/// <summary>
/// Searches among dispatching rules and not among solutions, as in Storer, Wu and Vaccari's problem
/// space search. Where shifts and workers bind, moving one operation delays all that follows by a
/// shift, while a changed rule gives a whole solution that fits together. One serves one thread.
/// </summary>
internal sealed class DispatchRuleSearch(ShopSearchModel model, Goal goal, Rng rng)
{
    /// <summary>
    /// For this share of the budget the weights change, and after it the jobs' biases.
    /// </summary>
    private const double WeightsShare = 0.5;

    private const double ChangeChance = 0.4;

    /// <summary>A weight is multiplied or divided by up to this.</summary>
    private const double MostFactor = 2.5;

    /// <summary>Below 1, so that a later start always has a worse score.</summary>
    private const double MostSlackWeight = 0.9;

    /// <summary>The most by which a job's bias changes at once, in mean times.</summary>
    private const double MostBias = 0.5;
    private const int MostJobsChanged = 8;

    private readonly PriorityDispatching _dispatching = new(model, goal.Main);
    private DispatchRule _rule = new() { Biases = new double[model.Jobs.Length] };

    public ShopSolution Improve(ShopSolution start, Budget budget)
    {
        var dispatched = new ShopSolution(model.Operations.Length);
        var trial = new ShopSolution(model.Operations.Length);
        if (!_dispatching.TryBuild(_rule, dispatched, budget)) return start;
        while (!goal.IsMet(dispatched))
        {
            var rule = budget.Fraction < WeightsShare
                ? WithOtherWeights()
                : WithOtherBiases(dispatched);
            if (!_dispatching.TryBuild(rule, trial, budget)) break;
            if (goal.Prefers(dispatched.Score, trial.Score)) continue;
            _rule = rule;
            (dispatched, trial) = (trial, dispatched);
        }

        return goal.Best(start, dispatched);
    }

    private DispatchRule WithOtherWeights() => _rule with
    {
        Setup = Changed(_rule.Setup),
        Slowness = Changed(_rule.Slowness),
        Pause = Changed(_rule.Pause),
        Remaining = Changed(_rule.Remaining),
        Weight = Changed(_rule.Weight),
        Slack = Math.Min(MostSlackWeight, Changed(_rule.Slack)),
        LeadTime = Changed(_rule.LeadTime),
    };

    private double Changed(double weight) =>
        rng.Chance(ChangeChance)
            ? weight * Math.Pow(MostFactor, (2 * rng.NextDouble()) - 1)
            : weight;

    /// <summary>
    /// A job that adds much to the cost comes sooner, or one that adds little later.
    /// </summary>
    private DispatchRule WithOtherBiases(ShopSolution solution)
    {
        double[] biases = [.. _rule.Biases];
        for (var left = rng.Between(1, MostJobsChanged); left > 0; left--)
        {
            var one = rng.Next(biases.Length);
            var other = rng.Next(biases.Length);
            var isLater = Lateness(one, solution) > Lateness(other, solution);
            var change = MostBias * model.MeanTime * rng.NextDouble();
            biases[one] += isLater ? -change : change;
        }

        return _rule with { Biases = biases };
    }

    private double Lateness(int index, ShopSolution solution)
    {
        var job = model.Jobs[index];
        if (job.Count == 0) return 0;
        var end = model.EndOf(model.OptionOf(job.End - 1, solution), solution.Start[job.End - 1]);
        if (goal.Main != Measure.WeightedTardiness) return end;
        return end > job.Due ? job.Tardiness(end) : end - job.Due;
    }
}
