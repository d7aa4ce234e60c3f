using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Shop;

/// <summary>
/// Asks CP-SAT for something better than what is known. When there is nothing, that is the proof.
/// </summary>
internal sealed class CpSatProof(SearchContext context, ShopSolution known, int seed)
{
    /// <summary>
    /// The share of what is left that the textbook model gets for each point of a front.
    /// </summary>
    private const double SharePerPoint = 0.2;
    private const double WorkPerCall = 1;

    public ShopSolution Best { get; private set; } = known;

    /// <summary>Whether searching further is pointless.</summary>
    public bool IsProved { get; private set; }

    /// <summary>
    /// Adds, one by one, solutions that nothing on the front covers, until there is none or the
    /// budget is over.
    /// </summary>
    public static void CompleteFront(
        SearchContext context, ParetoArchive<ShopSolution> front, CpSatRun run, bool isTextbook)
    {
        if (!isTextbook && !ShopCpSatModel.Fits(context.Model)) return;
        var cpSat = new ShopCpSatModel(context, isTextbook);
        var sum = context.Measures.Aggregate(new Goal(), (goal, measure) => goal.With(measure, 1));
        cpSat.Minimise(sum, below: null);
        foreach (var (_, solution) in front.Entries) cpSat.Exclude(solution.Score);
        var share = isTextbook ? SharePerPoint : 1;
        while (!run.Budget.IsOver)
        {
            var answer = (run with { Budget = run.Budget.Part(share) }).Solve(cpSat.Model);
            run.Budget.Spend(WorkPerCall);
            if (answer.HasSolution)
            {
                var solution = cpSat.Read(answer);
                front.Add(solution.Score.Point(context.Measures), solution);
                context.ReportSolution(solution);
                cpSat.Exclude(solution.Score);
                continue;
            }

            context.IsProved = answer.IsInfeasible && cpSat.IsExact;
            if (answer.IsInfeasible && front.Entries.Count == 0) context.ReportInfeasible();
            if (answer.IsInfeasible || share == 1) return;
            share = 1;
        }
    }

    public void Run(Goal goal, Budget budget)
    {
        if (context.Clashes.Count > 0 || !ShopCpSatModel.Fits(context.Model)) return;
        var wasValid = Best.Score.IsValid;
        var cpSat = new ShopCpSatModel(context, isTextbook: false);
        cpSat.Minimise(goal, below: wasValid ? goal.Cost(Best.Score) : null);

        // The linear relaxation pays only where machines are to be chosen.
        var parameters = $"linearization_level:{(context.Model.IsFlexible ? 1 : 0)}";
        var answer = new CpSatRun(budget, seed) { Parameters = parameters }.Solve(cpSat.Model);
        if (answer.HasSolution)
        {
            Best = goal.Best(Best, cpSat.Read(answer));
            context.ReportSolution(Best);
        }

        if (answer.IsInfeasible && !wasValid) context.ReportInfeasible();
        IsProved = answer.IsInfeasible
            || (answer.IsOptimal && IsReached(goal, cpSat.Bound(answer)));
        if (cpSat.IsExact && !context.PricesMoves && Best.Score.IsValid)
        {
            context.ReportBound(IsProved ? goal.Cost(Best.Score) : cpSat.Bound(answer));
        }
    }

    /// <summary>
    /// In a general shop an operation of no length takes its turn in an open job, so the decoder
    /// may place it later than CP-SAT did.
    /// </summary>
    private bool IsReached(Goal goal, double optimum) => context.Model.IsClassic
        || context.PricesMoves
        || goal.Cost(Best.Score) <= optimum + Goal.CostTolerance;
}
