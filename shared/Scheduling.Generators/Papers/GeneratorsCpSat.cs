using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Generators;

/// <summary>The paper's mixed-integer quadratic programme, given to CP-SAT as it stands.</summary>
internal static class GeneratorsCpSat
{
    /// <summary>The finest part of a megawatt that the objective counts.</summary>
    private const double FinestScale = 100;

    public static Method Method { get; } =
        Method.Of<GeneratorsProblem>("cp-sat", "OR-Tools CP-SAT on a Boolean for each start: the baseline", Solve);

    private static Outcome Solve(Brief<GeneratorsProblem> brief, SearchSettings settings)
    {
        var grid = GridBuilder.Build(brief);
        var budget = settings.Budget;
        if (StartModel.IsTooLarge(grid))
        {
            throw new BadInputException("method", "this problem has too many starts for cp-sat; use the default");
        }

        if (Clashes.Find(grid, budget) is { Count: > 0 } clashes) return new Outcome([]) { Clashes = clashes };
        var limits = Limit.AllOf(grid);
        if (StartModel.Build(grid, Enumerable.Range(0, grid.Blocks.Length), limits, budget) is not { } model)
        {
            return new Outcome([]);
        }

        var exactScale = ExactScale(grid);
        var scale = exactScale ?? FinestScale;
        if (Objective(grid, model, limits[^1], scale, budget) is not { } objective) return new Outcome([]);
        model.Model.Minimize(objective);
        Func<double, double> unscaled = value => value / scale / scale;
        var isPlain = exactScale is not null && !grid.HasTolls;
        var answer = new CpSatRun(settings) { Found = unscaled, Proved = isPlain ? unscaled : null }.Solve(model.Model);
        if (answer.IsInfeasible)
        {
            var clash = $"CP-SAT proved that the {grid.Blocks.Length} outages cannot all fit; the default method names which";
            return new Outcome([]) { Clashes = [clash] };
        }

        var bounds = new Dictionary<string, double>();
        if (isPlain && answer.Bound is { } bound) bounds[GeneratorsProblem.SquaredReserve] = unscaled(bound);
        return new Outcome(answer.HasSolution ? [grid.PlanOf(model.StartsIn(answer))] : [])
        {
            Bounds = bounds,
            IsProvedOptimal = answer.IsOptimal && exactScale is not null,
        };
    }

    /// <summary>The least power of ten that makes every megawatt figure whole.</summary>
    private static double? ExactScale(Grid grid)
    {
        var figures = grid.Blocks.Select(block => block.Loss).Distinct().SelectMany(loss => loss)
            .Concat(grid.Reserve).ToHashSet();
        for (var scale = 1.0; scale <= FinestScale; scale *= 10)
        {
            if (figures.All(figure => Math.Abs((figure * scale) - Math.Round(figure * scale)) < 1e-7)) return scale;
        }

        return null;
    }

    private static LinearExprBuilder? Objective(Grid grid, StartModel model, Limit reserveLimit, double scale, Budget budget)
    {
        var objective = LinearExpr.NewBuilder();
        for (var period = 0; period < grid.Periods; period++)
        {
            if (budget.IsInterrupted) return null;
            var terms = model.Terms(reserveLimit, period).ToList();
            var most = Scaled(grid.Reserve[period]);
            // A margin is never negative, so a period that any block can reach keeps a reserve of 0 or more, but for rounding.
            var least = terms.Count == 0 ? most : Math.Min(most, Scaled(grid.Floor[period])) - grid.Blocks.Length;
            var farthest = Math.Max(Math.Abs(least), Math.Abs(most));
            if ((double)farthest * farthest * grid.Periods > 1e18)
            {
                throw new BadInputException(
                    "method", "the squared reserve is too large for cp-sat's 64 bits; give capacities in larger units");
            }

            var reserve = model.Model.NewIntVar(least, most, "");
            var square = model.Model.NewIntVar(0, farthest * farthest, "");
            var lost = LinearExpr.WeightedSum(terms.Select(term => term.Start), terms.Select(term => Scaled(term.Need)));
            model.Model.Add(reserve + lost == most);
            model.Model.AddMultiplicationEquality(square, reserve, reserve);
            objective.Add(square);
        }

        foreach (var (index, block) in grid.Blocks.Index())
        {
            for (var start = block.First; start <= block.Last; start++)
            {
                if (block.Toll(start) > 0) objective.AddTerm(model.Start(index, start), Scaled(block.Toll(start) * scale));
            }

            if (block.Allows(block.Home)) model.Model.AddHint(model.Start(index, block.Home), true);
        }

        return objective;

        long Scaled(double value) => (long)Math.Round(value * scale);
    }
}
