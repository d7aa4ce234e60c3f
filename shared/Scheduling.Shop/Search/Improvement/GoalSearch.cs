namespace Replan.Scheduling.Shop;

/// <summary>
/// Improves a solution towards one goal, by the local search that suits the goal and the shop.
/// </summary>
internal sealed class GoalSearch(SearchContext context, ShopSearchSettings settings, int seed)
{
    /// <summary>Annealing must be hot enough to try about this many priced moves at once.</summary>
    private const int MovesPerScale = 10;

    // Shares of what is left of the budget.
    private const double BalanceShare = 0.7;
    private const double FirstAnnealingShare = 0.2;
    private const double RelinkingShare = 0.5;
    private const double TriesShare = 0.7;

    /// <summary>The share of the operations that a tabu search moves.</summary>
    private const double MovedByTabuSearch = 0.8;

    private const int BalanceRounds = 30;
    private const double WorkPerBalanceRound = 0.05;
    private const double MostBalancePrice = 0.1;
    private const double MostBalanceHeat = 0.3;

    // What one try of annealing needs.
    private const double WorkPerTry = 0.1;
    private const double WorkPerPairOfOperations = 0.005;
    private const int MostTries = 100;

    /// <summary>The tries take this many temperatures in turn, each twice the one before.</summary>
    private const int Temperatures = 3;
    private const int LastRoundCooling = 4;

    private readonly ShopSearchModel _model = context.Model;
    private int _seedsTaken;

    /// <summary>A seed that no other search of this solve has.</summary>
    public int TakeSeed() => (int)new Rng(seed, _seedsTaken++).NextBits();

    public ShopSolution Improve(ShopSolution best, Goal goal, Budget budget, int threads)
    {
        if (goal.IsMet(best) || budget.IsOver) return best;
        var measure = goal.Main;
        if (!_model.IsClassic && measure is Measure.Makespan or Measure.WeightedTardiness)
        {
            var general = new GeneralShopSearch(context, settings, this, goal, threads);
            if (!context.PricesMoves) return general.Plan(best, budget);
            best = general.BeginReplan(best, budget);
        }
        else if (!context.PricesMoves)
        {
            if (measure == Measure.CriticalWorkload)
            {
                best = Balance(best, goal, budget.Part(BalanceShare), threads);
            }

            var suitsRelinking = measure == Measure.WeightedTardiness
                || (measure == Measure.Makespan && _model.IsPlain);
            if (suitsRelinking) return Relink(best, measure, budget, threads);
        }

        var scale = Math.Max(MoveScale.Of(measure, _model), MovesPerScale * goal.ChangeCost);
        return measure == Measure.Makespan && MakespanSearch.Suits(_model)
            ? AnnealAroundTabuSearch(best, goal, scale, budget, threads)
            : Anneal([best], goal, scale, budget, threads);
    }

    /// <summary>
    /// As many tries as the shop's size leaves time for, at several temperatures, and then a cooler
    /// round from the best of them.
    /// </summary>
    /// <param name="scale">About how much one move changes the goal's cost.</param>
    public ShopSolution Anneal(
        ShopSolution[] starts, Goal goal, double scale, Budget budget, int threads)
    {
        var best = goal.Best(starts);
        var results = new ShopSolution[threads];
        var trying = budget.Part(TriesShare);
        var pairs = Math.Pow(_model.Operations.Length, 2);
        var workPerTry = WorkPerTry + (WorkPerPairOfOperations * pairs);
        var tries = (int)Math.Clamp(trying.Left / workPerTry, 1, MostTries);
        for (var done = 0; done < tries; done++)
        {
            var heat = settings.Heat * (1 << (done % Temperatures));
            var part = trying.Part(1.0 / (tries - done));
            RunRound(thread => starts[(thread + done) % starts.Length], heat, part);
        }

        RunRound(_ => best, settings.Heat / LastRoundCooling, budget.Part(1));
        return best;

        void RunRound(Func<int, ShopSolution> startOf, double heat, Budget round)
        {
            if (goal.IsMet(best) || budget.IsOver) return;
            var roundSeed = TakeSeed();
            Action<ShopSolution>? report = context.PricesMoves ? null : context.ReportSolution;
            round.InParallel(threads, (index, own) =>
            {
                var annealing = new ShopAnnealing(_model, new Rng(roundSeed, index));
                results[index] = annealing.Improve(startOf(index), goal, heat * scale, own, report);
                if (goal.IsMet(results[index])) own.Finish();
            });
            best = goal.Best([best, .. results]);
            context.ReportSolution(best);
        }
    }

    /// <summary>
    /// Tabu search moves nearly everything, so it runs only where that could pay.
    /// </summary>
    private ShopSolution AnnealAroundTabuSearch(
        ShopSolution best, Goal goal, double scale, Budget budget, int threads)
    {
        best = Anneal([best], goal, scale, budget.Part(FirstAnnealingShare), threads);
        if (goal.IsMet(best)) return best;
        var priceOfMoves = MovedByTabuSearch * goal.ChangeCost * _model.Operations.Length;
        var couldPay = goal.Cost(best.Score) > context.LowerBound.Makespan + priceOfMoves;
        var afresh = couldPay
            ? Relink(best, Measure.Makespan, budget.Part(RelinkingShare), threads)
            : best;
        return Anneal([goal.Best(best, afresh), afresh], goal, scale, budget, threads);
    }

    public ShopSolution Relink(ShopSolution start, Measure measure, Budget budget, int threads)
    {
        var hot = settings.Heat * MoveScale.Of(measure, _model);
        return new PathRelinking(_model, settings, context.GoalOf(measure), hot, TakeSeed())
            .Improve(start, budget, threads, context.ReportSolution);
    }

    /// <summary>
    /// Tries again and again to bring every machine below the best critical workload.
    /// </summary>
    private ShopSolution Balance(ShopSolution best, Goal goal, Budget budget, int threads)
    {
        var workPerRound = Math.Max(WorkPerBalanceRound, budget.Left / BalanceRounds);
        var results = new ShopSolution[threads];
        while (!goal.IsMet(best) && !budget.IsOver)
        {
            var roundSeed = TakeSeed();
            var critical = best.Score.CriticalWorkload;
            budget.Next(workPerRound).InParallel(threads, (index, own) =>
            {
                var rng = new Rng(roundSeed, index);
                var price = MostBalancePrice * rng.NextDouble();

                // Most caps lie just below the best so far, and a few near the bound.
                var cut = (long)(Math.Pow(rng.NextDouble(), 3) * (critical - goal.LowerBound));
                var prices = new LoadPrices(price, critical - 1 - cut, OverloadPrice: 1);
                var heat = MostBalanceHeat * rng.NextDouble();
                var annealing = new WorkloadAnnealing(_model, rng);
                results[index] = annealing.Improve(best, prices, heat, own);
                own.Spend(WorkPerBalanceRound);
            });
            best = goal.Best([best, .. results]);
            context.ReportSolution(best);
        }

        return best;
    }
}
