using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Solves a model again and again, each time for a plan that none found so far covers. When there
/// is none, the front is proved.
/// </summary>
internal sealed class ShipsCpSat(
    FirstPlanSearch search, CycleFormulation formulation, SearchSettings settings)
{
    /// <summary>Each point of a front gets this share of the budget that is left.</summary>
    private const double PointShare = 0.5;

    private readonly SearchObjectives _objectives = search.Objectives;
    private bool _isProved;

    /// <summary>On the objective, where there is only one.</summary>
    private double? _bound;

    public static IReadOnlyList<Method> All { get; } =
    [
        Of(
            "exact",
            "The thesis's period-by-period mode model, solved by CP-SAT.",
            search => new TimeIndexedFormulation(search.Model, search.Objectives)),
        Of(
            "cp-sat",
            "OR-Tools CP-SAT on intervals and cumulatives, as a baseline.",
            search => new IntervalFormulation(search.Model, search.Objectives)),
    ];

    private bool IsFront => _objectives.Count > 1;

    private static Method Of(
        string name, string summary, Func<FirstPlanSearch, CycleFormulation> formulate)
    {
        return Method.Of<ShipsProblem>(
            name, summary, Solve, ObjectiveWeights.Parameter, ShipsSearchSettings.FrontSize);

        Outcome Solve(Brief<ShipsProblem> brief, SearchSettings settings)
        {
            var search = FirstPlanSearch.Open(brief, settings);
            var formulation = formulate(search);
            if (!formulation.TryToBuild(search.Budget)) return new Outcome([]);
            var solver = new ShipsCpSat(search, formulation, settings);
            solver.FindPoints();
            return solver.Conclude(brief);
        }
    }

    private void FindPoints()
    {
        // The least sum among the plans not yet covered is always a point of the front.
        formulation.Cp.Minimize(LinearExpr.Sum(formulation.Losses));
        Func<double, double>? toValue = IsFront ? null : FirstValue;
        var share = IsFront ? PointShare : 1;
        while (!_isProved && !search.Budget.IsOver)
        {
            var run = new CpSatRun(search.Budget.Part(share), settings.Seed, settings.Threads)
            {
                Found = toValue,
                Proved = toValue,
            };
            var answer = run.Solve(formulation.Cp);
            _isProved = answer.IsInfeasible || (!IsFront && answer.IsOptimal);
            if (answer.HasSolution) Take(answer);
            if (share == 1) break;
            if (!answer.HasSolution) share = 1;
        }
    }

    private void Take(CpSatAnswer answer)
    {
        var solution = formulation.Read(answer);
        var load = new Load(search.Model);
        solution.PutOn(load);
        var score = solution.ScoreOn(load);
        search.Archive.Offer(solution, score, load.Excess, search.Budget);
        if (IsFront) Exclude(score);
        else if (answer.Bound is { } least) _bound = FirstValue(least);
    }

    /// <summary>From now on, some objective must be better than in this score.</summary>
    private void Exclude(Score score)
    {
        var isBetter = formulation.Losses.Select(_ => formulation.Cp.NewBoolVar("")).ToList();
        foreach (var (objective, loss) in formulation.Losses.Index())
        {
            var known = (long)Math.Round(ScaleOf(objective) * _objectives.Loss(objective, score));
            formulation.Cp.Add(loss < known).OnlyEnforceIf(isBetter[objective]);
        }

        formulation.Cp.AddBoolOr(isBetter);
    }

    private Outcome Conclude(Brief<ShipsProblem> brief)
    {
        var outcome = search.ToOutcome();
        if (search.Archive.HasValid)
        {
            var bounds = _isProved ? search.Archive.BestValues() : [];
            if (!_isProved && _bound is { } value) bounds[_objectives.Selected[0].Name] = value;
            return outcome with { IsProvedOptimal = _isProved, Bounds = bounds };
        }

        if (!_isProved) return outcome;
        var clashes = ShipsClashes.InCycles(brief);
        if (clashes.Count == 0) clashes = ["No choice of starts and modes keeps every limit."];
        return outcome with { Clashes = clashes };
    }

    private double ScaleOf(int objective) =>
        _objectives.Selected[objective].Name == ShipsObjectives.Cost ? formulation.CostScale : 1;

    private double FirstValue(double scaledLoss) => _objectives.Value(0, scaledLoss / ScaleOf(0));
}
