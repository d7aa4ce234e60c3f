using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Generators;

/// <summary>The paper's mixed-integer quadratic programme, given to CP-SAT as it stands.</summary>
/// <param name="scale">How many parts of a megawatt the objective counts.</param>
internal sealed class GeneratorsCpSat(
    GeneratorsSearchModel model, TimeIndexedFormulation formulation, double scale)
{
    private const double FinestScale = 100;

    /// <summary>A scaled figure this near a whole number is taken to be one.</summary>
    private const double NearlyWhole = 1e-7;

    /// <summary>Leaves room for sums in CP-SAT's 64 bits.</summary>
    private const double MostObjective = 1e18;

    public static Method Method { get; } = Method.Of<GeneratorsProblem>(
        "cp-sat", "OR-Tools CP-SAT on a Boolean for each start: the baseline", Solve);

    private static Outcome Solve(Brief<GeneratorsProblem> brief, SearchSettings settings)
    {
        var model = GeneratorsSearchModelBuilder.Build(brief);
        var budget = settings.Budget;
        if (TimeIndexedFormulation.IsTooLarge(model))
        {
            throw new BadInputException(
                "method", "this problem has too many starts for cp-sat; use the default");
        }

        var clashes = GeneratorsClashes.Find(model, budget);
        if (clashes.Count > 0) return new Outcome([]) { Clashes = clashes };
        var limits = Limit.AllOf(model);
        var outages = Enumerable.Range(0, model.Outages.Length);
        var formulation = TimeIndexedFormulation.Build(model, outages, limits, budget);
        if (formulation is null) return new Outcome([]);

        var exactScale = ExactScale(model);
        var solver = new GeneratorsCpSat(model, formulation, exactScale ?? FinestScale);
        return solver.TryToSetObjective(limits.Single(limit => limit.IsReserve), budget)
            ? solver.Run(settings, isExact: exactScale is not null)
            : new Outcome([]);
    }

    /// <summary>The least power of ten that makes every megawatt figure whole.</summary>
    private static double? ExactScale(GeneratorsSearchModel model)
    {
        var figures = model.Megawatts.ToHashSet();
        for (var scale = 1.0; scale <= FinestScale; scale *= 10)
        {
            if (figures.All(figure => IsWhole(figure * scale))) return scale;
        }

        return null;

        static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < NearlyWhole;
    }

    private Outcome Run(SearchSettings settings, bool isExact)
    {
        var boundsReserve = isExact && !model.HasStartCosts;
        var run = new CpSatRun(settings)
        {
            Found = Unscaled,
            Proved = boundsReserve ? Unscaled : null,
        };
        var answer = run.Solve(formulation.Cp);
        if (answer.IsInfeasible)
        {
            var clash = $"CP-SAT proved that the {model.Outages.Length} outages cannot all fit; "
                + "the default method names which";
            return new Outcome([]) { Clashes = [clash] };
        }

        var bounds = new Dictionary<string, double>();
        if (boundsReserve && answer.Bound is { } bound)
        {
            bounds[GeneratorsProblem.SquaredReserve] = Unscaled(bound);
        }

        var outcome = new Outcome([]) { Bounds = bounds };
        if (!answer.HasSolution) return outcome;
        var plan = GeneratorsPlanWriter.Write(model, formulation.StartsIn(answer));
        return outcome with { Plans = [plan], IsProvedOptimal = answer.IsOptimal && isExact };
    }

    /// <returns>False when the solve was interrupted first.</returns>
    private bool TryToSetObjective(Limit reserve, Budget budget)
    {
        var objective = LinearExpr.NewBuilder();
        for (var period = 0; period < model.Periods; period++)
        {
            if (budget.IsInterrupted) return false;
            objective.Add(NewSquaredReserve(reserve, period));
        }

        foreach (var (index, outage) in model.Outages.Index())
        {
            for (var start = outage.First; start <= outage.Last; start++)
            {
                var literal = formulation.Start(index, start);
                var cost = outage.StartCost(start);
                if (cost > 0) objective.AddTerm(literal, Scaled(cost * scale));
                if (start == outage.PublishedStart) formulation.Cp.AddHint(literal, true);
            }
        }

        formulation.Cp.Minimize(objective);
        return true;
    }

    private IntVar NewSquaredReserve(Limit limit, int period)
    {
        var terms = formulation.Terms(limit, period).ToList();
        var most = Scaled(model.Reserve[period]);

        // Each outage's loss may have been rounded by one part.
        var least = terms.Count == 0
            ? most
            : Math.Min(most, Scaled(model.LeastReserve[period])) - model.Outages.Length;
        var farthest = Math.Max(Math.Abs(least), Math.Abs(most));
        if ((double)farthest * farthest * model.Periods > MostObjective)
        {
            throw new BadInputException(
                "method",
                "the squared reserve is too large for cp-sat's 64 bits; "
                + "give capacities in larger units");
        }

        var cp = formulation.Cp;
        var reserve = cp.NewIntVar(least, most, "");
        var square = cp.NewIntVar(0, farthest * farthest, "");
        var losses = terms.Select(term => Scaled(term.Need));
        cp.Add(reserve + LinearExpr.WeightedSum(terms.Select(term => term.Start), losses) == most);
        cp.AddMultiplicationEquality(square, reserve, reserve);
        return square;
    }

    private long Scaled(double megawatts) => (long)Math.Round(megawatts * scale);

    private double Unscaled(double squared) => squared / scale / scale;
}
