namespace Replan.Scheduling.Shop;

/// <summary>
/// Divides a budget among the searches of a general shop, for the makespan or the tardiness. The
/// less time there is for the size of the shop, the more goes to the searches with cheap steps.
/// </summary>
internal sealed class GeneralShopSearch(
    SearchContext context, ShopSearchSettings settings, GoalSearch search, Goal goal, int threads)
{
    // Each search pays from this much work for each pair of operations.
    private const double WorkToRelinkByAnnealing = 0.2;
    private const double WorkToRelinkByTabu = 0.005;
    private const double WorkToAnneal = 0.002;

    // Shares of what is left of the budget.
    private const double DispatchShare = 0.5;
    private const double ShareBeforeRelinking = 0.03;
    private const double EjectionShareBeforeAnnealing = 0.4;
    private const double EjectionShareOfLargeReplan = 0.8;

    /// <summary>A first plan has no moves to spare, so ejections are this much hotter.</summary>
    private const double FirstPlanEjectionHeat = 3;

    private readonly ShopSearchModel _model = context.Model;
    private readonly double _hot = settings.Heat * MoveScale.Of(goal.Main, context.Model);

    public ShopSolution Plan(ShopSolution best, Budget budget)
    {
        var usesTabu = goal.Main == Measure.Makespan && MakespanSearch.Suits(_model);
        var relinks = Affords(budget, usesTabu ? WorkToRelinkByTabu : WorkToRelinkByAnnealing);
        best = Dispatch(best, budget.Part(relinks ? ShareBeforeRelinking : DispatchShare));
        if (!usesTabu)
        {
            var share = Affords(budget, WorkToAnneal) ? EjectionShareBeforeAnnealing : 1;
            var part = budget.Part(relinks ? ShareBeforeRelinking : share);
            best = Eject(best, FirstPlanEjectionHeat * _hot, part);
        }

        if (relinks) return search.Relink(best, goal.Main, budget, threads);
        return usesTabu ? SearchTabu(best, budget) : Anneal(best, budget);
    }

    /// <summary>It leaves a part of the budget for the annealing that ends every re-plan.</summary>
    public ShopSolution BeginReplan(ShopSolution best, Budget budget)
    {
        var share = Affords(budget, WorkToAnneal)
            ? EjectionShareBeforeAnnealing
            : EjectionShareOfLargeReplan;
        return Eject(best, _hot, budget.Part(share));
    }

    private bool Affords(Budget budget, double workPerPair) =>
        budget.Left >= workPerPair * Math.Pow(_model.Operations.Length, 2);

    private ShopSolution Dispatch(ShopSolution start, Budget budget) => OnEachThread(
        start, budget, (rng, own) => new DispatchRuleSearch(_model, goal, rng).Improve(start, own));

    private ShopSolution Eject(ShopSolution start, double hot, Budget budget) => OnEachThread(
        start,
        budget,
        (rng, own) => new EjectionSearch(_model, goal, rng).Improve(start, hot, own));

    private ShopSolution Anneal(ShopSolution start, Budget budget) => OnEachThread(
        start,
        budget,
        (rng, own) => new ShopAnnealing(_model, rng).Improve(start, goal, _hot, own));

    private ShopSolution SearchTabu(ShopSolution start, Budget budget)
    {
        var enough = (long)goal.LowerBound;
        return OnEachThread(
            start,
            budget,
            (rng, own) => new MakespanSearch(_model, settings, rng).Improve(start, enough, own));
    }

    /// <summary>Runs independent searches, and gives the best of all that is known.</summary>
    private ShopSolution OnEachThread(
        ShopSolution known, Budget budget, Func<Rng, Budget, ShopSolution> improve)
    {
        if (goal.IsMet(known) || budget.IsOver) return known;
        var seed = search.TakeSeed();
        var results = new ShopSolution[threads];
        budget.InParallel(threads, (index, own) =>
        {
            results[index] = improve(new Rng(seed, index), own);
            if (goal.IsMet(results[index])) own.Finish();
        });
        var best = goal.Best([known, .. results]);
        context.ReportSolution(best);
        return best;
    }
}
