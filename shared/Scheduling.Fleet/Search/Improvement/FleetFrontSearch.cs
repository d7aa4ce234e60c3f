namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds a Pareto front, by sharing among the threads a <see cref="WeightedSumSearch"/> at each of
/// several prices for the objectives.
/// </summary>
internal sealed class FleetFrontSearch(FleetSearchModel model, SearchSettings settings)
{
    private const double Strict = double.PositiveInfinity;

    /// <summary>
    /// A price for failures takes a model of its own, which is worth building only for so many
    /// passes over the fleet.
    /// </summary>
    private const double LeastPassesPerModel = 150;

    /// <summary>The extremes come first.</summary>
    private static readonly TradeOff[] TradeOffs =
    [
        new(0, 0), new(1000, Strict), new(0, Strict), new(1000, 0), new(3, Strict), new(3, 0),
        new(0.3, 0.03), new(0.3, 0.2), new(20, Strict), new(20, 0.1), new(0.3, 0.01), new(3, 0.08),
    ];

    /// <summary>
    /// Prices of a failure, in typical repairs, each with its trade-offs. The extremes come first.
    /// A vehicle that waits can no longer fail, so low prices for a day away matter most.
    /// </summary>
    private static readonly (double Failure, TradeOff[] TradeOffs)[] WithFailures =
    [
        (0, [new(0, 0), new(1000, Strict)]),
        (1000, [new(0, 0), new(0.3, Strict)]),
        (0.7, [new(0.05, Strict), new(1, 0.1)]),
        (4, [new(0.1, Strict), new(1, 0.1)]),
        (0.3, [new(0.05, 0.03), new(1, Strict)]),
        (1.5, [new(0.03, 0.03), new(0.3, Strict)]),
        (10, [new(0.02, Strict), new(0.2, 0.1)]),
        (2.5, [new(0.01, 0.01), new(0.1, Strict)]),
    ];

    private readonly FrontSelection _front = new(model, settings.Objectives);

    /// <param name="recommended">The best solution by the default objective.</param>
    public Outcome Run(FleetSolution recommended, Budget budget)
    {
        var byThread = new List<WeightedSumSearch>[settings.Threads];
        budget.InParallel(settings.Threads, (thread, own) =>
            byThread[thread] = Search(thread, recommended, own));
        var found = byThread.SelectMany(searches => searches).SelectMany(search => search.Found);
        return _front.Choose(found, write => write());
    }

    private List<WeightedSumSearch> Search(int thread, FleetSolution recommended, Budget budget)
    {
        var rng = new Rng(settings.Seed, thread);
        var usual = new WeightedSumSearch(model, _front, rng);
        usual.Consider(recommended);
        var tradeOffs = TradeOffs.Where((_, at) => at % settings.Threads == thread).ToArray();
        if (model.HasUncertainJobs && Wants(FleetCosts.Failures))
        {
            var prices = Enumerable.Range(0, Math.Max(settings.Threads, WithFailures.Length))
                .Where(at => at % settings.Threads == thread)
                .Select(at => WithFailures[at % WithFailures.Length]);
            return [usual, .. AtFailurePrices([.. prices], rng, budget)];
        }

        // The usual model prices failures, which no objective of this front counts.
        if (model.HasUncertainJobs && model.FailurePrice > 0 && !Wants(FleetCosts.TotalCost))
        {
            return [usual, .. AtFailurePrices([(0, tradeOffs)], rng, budget)];
        }

        usual.Run(tradeOffs, budget);
        return [usual];
    }

    private bool Wants(string name) => settings.Objectives.Any(objective => objective.Name == name);

    private List<WeightedSumSearch> AtFailurePrices(
        List<(double Failure, TradeOff[] TradeOffs)> prices, Rng rng, Budget budget)
    {
        var typicalRepair = Weights.TypicalRepairWithSetup(model.Brief.Problem);
        var workPerModel = LeastPassesPerModel * LagrangianRelaxation.WorkPerOffer * model.Offers;
        var count = (int)Math.Clamp(budget.Left / (1 + workPerModel), 1, prices.Count);
        var searches = new List<WeightedSumSearch>();
        for (var i = 0; i < count && !budget.IsOver; i++)
        {
            var own = budget.Part(1.0 / (count - i));
            var price = prices[i].Failure * typicalRepair;
            var builder = new FleetSearchModelBuilder(model.Brief, keepsPublished: false, price);
            var priced = builder.Build(own, threads: 1);
            if (!priced.IsWhole) break;
            searches.Add(new WeightedSumSearch(priced, _front, rng));
            searches[^1].Run(prices[i].TradeOffs, own);
        }

        return searches;
    }
}
