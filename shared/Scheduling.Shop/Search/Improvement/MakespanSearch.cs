namespace Replan.Scheduling.Shop;

/// <summary>
/// One local search for the makespan, by what suits the shop. One serves one thread.
/// </summary>
internal sealed class MakespanSearch(ShopSearchModel model, ShopSearchSettings settings, Rng rng)
{
    /// <summary>Each search takes the workload price times or divided by up to this.</summary>
    private const double PriceSpread = 3;

    /// <summary>Dense solutions hold up ordered jobs, so nearly all jobs must be open.</summary>
    private const double LeastOpenShareToDispatch = 0.9;

    /// <summary>
    /// The operations of an open shop in which dispatching deserves nearly all the time.
    /// </summary>
    private const double LargeShop = 10_000;

    // How often dispatching runs and its share of the time, in a small shop; both grow with size.
    private const double DispatchChance = 0.4;
    private const double DispatchShare = 0.2;
    private const double DispatchShareAddedBySize = 0.7;

    // Tabu search gains most where there are ordered jobs.
    private const double TabuShare = 0.6;
    private const double TabuShareLostToOpenJobs = 0.5;

    private readonly TabuSearch _tabuSearch = new(model, settings, rng);
    private readonly RuinAndRecreate _ruinAndRecreate = new(model, rng);
    private readonly DenseDispatching _dispatching = new(model, rng);
    private readonly ReinsertionSearch? _reinsertion =
        model.IsClassic ? null : new(model, settings, rng);

    private readonly Decoder _decoder = Decoder.For(model);

    /// <summary>Whether it can plan the shop, at least for a start.</summary>
    public static bool Suits(ShopSearchModel model) =>
        model.IsClassic || ReinsertionSearch.Suits(model);

    /// <param name="enough">A makespan at which to stop.</param>
    public ShopSolution Improve(ShopSolution start, long enough, Budget budget)
    {
        // Which price suits a shop is not known, so searches try several and the population
        // chooses.
        var price = settings.WorkloadPrice * Math.Pow(PriceSpread, (2 * rng.NextDouble()) - 1);
        var prices = new LoadPrices(price) { OnlyGuide = true };
        ShopSolution best;
        if (_reinsertion is not null) best = _reinsertion.Improve(start, price, enough, budget);
        else if (model.HasOpenJobs) best = ImproveOpenShop(start, prices, enough, budget);
        else best = _tabuSearch.Improve(start, prices, enough, budget);
        _decoder.Decode(best);
        return best;
    }

    private ShopSolution ImproveOpenShop(
        ShopSolution solution, LoadPrices prices, long enough, Budget budget)
    {
        var size = Math.Min(1, model.Operations.Length / LargeShop);
        if (model.OpenShare > LeastOpenShareToDispatch && rng.Chance(DispatchChance + size))
        {
            var share = DispatchShare + (DispatchShareAddedBySize * size);
            solution = _dispatching.Improve(solution, enough, budget.Part(share));
        }

        var tabuShare = TabuShare - (TabuShareLostToOpenJobs * model.OpenShare);
        solution = _tabuSearch.Improve(solution, prices, enough, budget.Part(tabuShare));
        return _ruinAndRecreate.Improve(solution, enough, budget);
    }
}
