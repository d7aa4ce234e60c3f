namespace Replan.Lab;

/// <summary>
/// Mixed-integer efficient global optimisation, as Wang (2022) tunes with: after a Latin hypercube,
/// each trial is the setting of which a random forest expects the most improvement, found by a
/// mixed-integer evolution strategy.
/// </summary>
internal sealed class MipEgo : SettingSearch
{
    private const int Parents = 4;
    private const int Children = 20;
    private const int Generations = 12;
    private const double FirstStep = 0.2;
    private const double LeastStep = 0.01;
    private const double MostStep = 0.5;

    private readonly Queue<double[]> _design;

    /// <param name="trials">The whole budget, of which a quarter goes to the hypercube.</param>
    public MipEgo(IReadOnlyList<Dimension> dimensions, int trials, Rng rng)
        : base(dimensions, rng)
    {
        var size = Math.Clamp(trials / 4, 2, 10 * dimensions.Count);
        var columns = dimensions
            .Select(_ => Enumerable.Range(0, size)
            .Select(at => (at + rng.NextDouble()) / size)
            .ToArray()).ToList();
        foreach (var column in columns) rng.Shuffle(column.AsSpan());
        _design = new(Enumerable.Range(0, size)
            .Select(row => columns.Select(column => column[row]).ToArray()));
    }

    public override string[]? Propose()
    {
        while (_design.TryDequeue(out var point))
        {
            if (IsNew(ValuesAt(point))) return ValuesAt(point);
        }

        return MostPromising() ?? base.Propose();
    }

    /// <summary>Null when no new setting promises anything, as when all trials tie.</summary>
    private string[]? MostPromising()
    {
        // The forest learns ranks, so that one dreadful setting, or one with no plan, does not
        // flatten all the others.
        var ranks = Trials.Select(trial => Rank(trial.Score)).ToList();
        var points = Trials.Select(trial => PlaceOf(trial.Values)).ToList();
        var forest = new RandomForest(
            points, ranks, [.. Dimensions.Select(dimension => dimension.IsChoice)], Rng);
        var bestRank = ranks.Min();

        // Half of the first parents are the best trials, and half lie anywhere.
        var bestTried = points.Zip(ranks)
            .OrderBy(trial => trial.Second)
            .Take(Parents)
            .Select(trial => trial.First);
        var drawn = Enumerable.Range(0, Parents).Select(_ => Anywhere());
        var parents = bestTried.Concat(drawn).Select(point => Predict(point, FirstStep)).ToList();
        var best = parents.MaxBy(parent => parent.Promise)!;
        for (var generation = 0; generation < Generations; generation++)
        {
            parents = Enumerable.Range(0, Children)
                .Select(_ => Mutate(parents[Rng.Next(parents.Count)]))
                .Select(child => Predict(child.Point, child.Step))
                .OrderByDescending(child => child.Promise)
                .Take(Parents)
                .ToList();
            if (parents[0].Promise > best.Promise) best = parents[0];
        }

        return best.Promise > 0 ? best.Values : null;

        Candidate Predict(double[] point, double step)
        {
            var values = ValuesAt(point);
            var (mean, deviation) = forest.Predict(PlaceOf(values));
            var promise = IsNew(values)
                ? Gaussian.ExpectedImprovement(bestRank, mean, deviation)
                : 0;
            return new Candidate(point, step, values, promise);
        }
    }

    /// <summary>From 0 to 1; equals share the middle of their places.</summary>
    private double Rank(Score score) =>
        Trials.Average(other => (1 + Math.Sign(score.Order.CompareTo(other.Score.Order))) / 2.0);

    /// <summary>
    /// The step size mutates first, so that good step sizes are inherited with the settings that
    /// they found.
    /// </summary>
    private (double[] Point, double Step) Mutate(Candidate parent)
    {
        var factor = Math.Exp(Gaussian.Draw(Rng) / Math.Sqrt(Dimensions.Count));
        var step = Math.Clamp(parent.Step * factor, LeastStep, MostStep);
        return ([.. parent.Point.Select(Vary)], step);

        double Vary(double place, int index) =>
            Dimensions[index].IsChoice ? Redraw(place) : Nudge(place);

        double Redraw(double place) =>
            Rng.Chance(Math.Max(step, 1.0 / (Dimensions.Count + 1))) ? Rng.NextDouble() : place;

        // A step past either end bounces back.
        double Nudge(double place) =>
            Math.Abs(Math.IEEERemainder(place + (step * Gaussian.Draw(Rng)), 2));
    }

    private sealed record Candidate(double[] Point, double Step, string[] Values, double Promise);
}
