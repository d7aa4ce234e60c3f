namespace Replan.Scheduling.Shop;

/// <summary>
/// Improves one member of a front under random prices for the objectives. One serves one thread.
/// </summary>
internal sealed class FrontMemberSearch(SearchContext context, ShopSearchSettings settings, Rng rng)
{
    private const double WorkPerSearch = 0.01;
    private const double WorkPerComparison = 2e-6;

    private const double AnyMemberChance = 0.5;
    private const int MostRivals = 12;

    // How often tabu search is chosen over annealing, where it sees every objective and elsewhere.
    private const double TabuChanceWhereExact = 0.95;
    private const double TabuChanceElsewhere = 0.15;

    // Each price is drawn on a logarithmic scale, from its least up to that times its range.
    private const double LeastWorkloadPrice = 0.1;
    private const double WorkloadPriceRange = 60;
    private const double LeastOverloadPrice = 0.3;
    private const double OverloadPriceRange = 40;
    private const double WeightRange = 30;

    // The cap on a machine's load lies near the member's critical workload, and mostly below it.
    private const double CapChance = 0.8;
    private const double CapRangeInMeanTimes = 0.5;
    private const double LowerCapChance = 0.75;

    // Before a tabu search with a cap, the workloads alone may be annealed.
    private const double BalanceChance = 0.4;
    private const double BalanceShare = 0.3;
    private const double LeastBalanceHeat = 0.05;
    private const double BalanceHeatRange = 0.2;

    private readonly ShopSearchModel _model = context.Model;
    private readonly Measure[] _measures = context.Measures;
    private readonly TabuSearch _tabuSearch = new(context.Model, settings, rng);
    private readonly ShopAnnealing _annealing = new(context.Model, rng);
    private readonly WorkloadAnnealing _workloadAnnealing = new(context.Model, rng);
    private readonly Decoder _decoder = Decoder.For(context.Model);
    private readonly ShopSolution _visited = new(context.Model.Operations.Length);
    private readonly double[] _point = new double[context.Measures.Length];

    /// <summary>Whether the disjunctive graph gives the true value of every objective.</summary>
    private bool IsGraphExact => _model.IsPlain && !_measures.Contains(Measure.WeightedTardiness);

    public void Improve(ParetoArchive<ShopSolution> front, Budget budget)
    {
        var start = DrawMember(front);
        var tabuChance = IsGraphExact ? TabuChanceWhereExact : TabuChanceElsewhere;
        var usesTabu = _model.IsClassic && rng.Chance(tabuChance);
        if (usesTabu) SearchTabu(start, front, budget);
        else Anneal(start, front, budget);
        budget.Spend(WorkPerSearch);
    }

    /// <summary>A tournament on one objective keeps the sparse edges of the front moving.</summary>
    private ShopSolution DrawMember(ParetoArchive<ShopSolution> front)
    {
        var winner = front.Entries[rng.Next(front.Entries.Count)].Item;
        var measure = _measures[rng.Next(_measures.Length)];
        var rivals = rng.Chance(AnyMemberChance) ? 0 : rng.Next(MostRivals);
        for (var round = 0; round < rivals; round++)
        {
            var rival = front.Entries[rng.Next(front.Entries.Count)].Item;
            if (rival.Score[measure] < winner.Score[measure]) winner = rival;
        }

        return winner;
    }

    private LoadPrices DrawPrices(Score score)
    {
        var price = _measures.Contains(Measure.TotalWorkload)
            ? LeastWorkloadPrice * Math.Pow(WorkloadPriceRange, rng.NextDouble())
            : settings.WorkloadPrice;
        var capRange = 2 + (CapRangeInMeanTimes * _model.MeanTime);
        var capOffset = (long)Math.Round(capRange * (rng.NextDouble() - LowerCapChance));
        var hasCap = _measures.Contains(Measure.CriticalWorkload) && rng.Chance(CapChance);
        if (!hasCap) return new LoadPrices(price);
        var overloadPrice =
            (1 + price) * LeastOverloadPrice * Math.Pow(OverloadPriceRange, rng.NextDouble());
        return new LoadPrices(price, score.CriticalWorkload + capOffset, overloadPrice);
    }

    private void SearchTabu(ShopSolution start, ParetoArchive<ShopSolution> front, Budget budget)
    {
        var prices = DrawPrices(start.Score);
        if (prices.OverloadPrice > 0 && rng.Chance(BalanceChance))
        {
            var heat = LeastBalanceHeat + (BalanceHeatRange * rng.NextDouble());
            start = _workloadAnnealing.Improve(start, prices, heat, budget.Part(BalanceShare));
            Offer(front, start);
        }

        _tabuSearch.OnMove = IsGraphExact ? _ => OfferGraph(front, budget) : null;
        var best = _tabuSearch.Improve(start, prices, 0, budget);
        _decoder.Decode(best);
        Offer(front, best);
    }

    private void OfferGraph(ParetoArchive<ShopSolution> front, Budget budget)
    {
        var graph = _tabuSearch.Graph;
        budget.Spend(WorkPerComparison * front.Entries.Count);
        if (!Wants(front, new Score(graph.Makespan, graph.TotalLoad, graph.Load.Max()))) return;
        graph.Write(_visited);
        _decoder.Decode(_visited);
        Offer(front, _visited);
    }

    private void Anneal(ShopSolution start, ParetoArchive<ShopSolution> front, Budget budget)
    {
        var goal = new Goal { LowerBound = -1 };
        foreach (var measure in _measures)
        {
            goal = goal.With(measure, Math.Pow(WeightRange, -rng.NextDouble()));
        }

        var hot = MoveScale.InMeanTimes * settings.Heat * _model.MeanTime * goal.Weights.Sum();
        _annealing.Improve(start, goal, hot, budget, solution => Offer(front, solution));
    }

    private bool Wants(ParetoArchive<ShopSolution> front, in Score score)
    {
        for (var i = 0; i < _point.Length; i++) _point[i] = score[_measures[i]];
        return score.IsValid && front.Wants(_point);
    }

    private void Offer(ParetoArchive<ShopSolution> front, ShopSolution solution)
    {
        if (Wants(front, solution.Score)) front.Add(_point, solution.Clone());
    }
}
