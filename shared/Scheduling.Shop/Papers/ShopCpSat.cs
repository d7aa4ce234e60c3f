using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Shop;

/// <summary>
/// The baseline: the textbook model, given to CP-SAT with no first plan and no help.
/// </summary>
internal static class ShopCpSat
{
    public static Method Method { get; } = Method.Of<ShopProblem>(
        "cp-sat", "The plain interval model, solved by OR-Tools CP-SAT.", Solve);

    private static Outcome Solve(Brief<ShopProblem> brief, SearchSettings settings)
    {
        var context = new SearchContext(brief, settings);
        if (CpSatLimits.IsTooLarge(context.Model))
        {
            throw new BadInputException(
                "method",
                "this shop has too many operations for a CP-SAT model of its shifts and setups; "
                + "use the default method");
        }

        if (context.Clashes.Count == 0)
        {
            var found = context.Measures.Length > 1
                ? FindFront(context, settings)
                : FindBest(context, settings);
            if (context.Clashes.Count == 0) return context.Conclude(found);
        }

        return context.Conclude([new ShopConstruction(context.Model).Repair()]);
    }

    private static List<ShopSolution> FindFront(SearchContext context, SearchSettings settings)
    {
        var front = new ParetoArchive<ShopSolution>();
        CpSatProof.CompleteFront(context, front, new CpSatRun(settings), isTextbook: true);
        return [.. front.Entries.Select(entry => entry.Item)];
    }

    private static List<ShopSolution> FindBest(SearchContext context, SearchSettings settings)
    {
        var cpSat = new ShopCpSatModel(context, isTextbook: true);
        cpSat.Minimise(context.MainGoal(), below: null);
        var provesObjective = cpSat.IsExact && !context.PricesMoves;
        var run = new CpSatRun(settings)
        {
            Found = ToTime,
            Proved = provesObjective ? ToTime : null,
        };
        var answer = run.Solve(cpSat.Model);
        if (answer.IsInfeasible) context.ReportInfeasible();
        if (provesObjective) context.ReportBound(cpSat.Bound(answer));
        return answer.HasSolution ? [cpSat.Read(answer)] : [];

        double ToTime(double value) => context.Model.Ticks.ToTime(cpSat.ToCost(value));
    }
}
