using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Solves a model again and again, each time for a plan that none found so far covers. When there is none, the front is proved.
/// </summary>
internal static class ShipsCpSat
{
    public static IReadOnlyList<Method> All { get; } =
    [
        Method.Of<ShipsProblem>(
            "exact", "The thesis's period-by-period mode model, solved by CP-SAT.",
            (brief, settings) => Solve(brief, settings, isByPeriod: true), Preference.Weights, Harvest.FrontSize),
        Method.Of<ShipsProblem>(
            "cp-sat", "OR-Tools CP-SAT on intervals and cumulatives, as a baseline.",
            (brief, settings) => Solve(brief, settings, isByPeriod: false), Preference.Weights, Harvest.FrontSize),
    ];

    private static Outcome Solve(Brief<ShipsProblem> brief, SearchSettings settings, bool isByPeriod)
    {
        var plan = FirstPlan.Open(brief, settings);
        var goals = plan.Goals;
        var budget = plan.Budget;
        var load = new Load(plan.Yard);
        CycleModel model = isByPeriod ? new PeriodModel(plan.Yard, goals) : new IntervalModel(plan.Yard, goals);
        if (!model.Build(budget)) return new Outcome([]);
        var scales = goals.Objectives.Select(objective => objective.Name == ShipsObjectives.Cost ? model.CostScale : 1).ToList();

        // The least sum among the plans not yet covered is always a point of the front.
        model.Model.Minimize(LinearExpr.Sum(model.Losses));
        var isProved = false;
        var bound = (double?)null;
        var share = goals.Count == 1 ? 1 : 0.5;
        while (!isProved && !budget.IsOver)
        {
            Func<double, double>? toValue = goals.Count == 1 ? loss => goals.Value(0, loss / scales[0]) : null;
            var answer = new CpSatRun(budget.Part(share), settings.Seed, settings.Threads)
            {
                Found = toValue,
                Proved =
                toValue
            }.Solve(model.Model);
            isProved = answer.IsInfeasible || (goals.Count == 1 && answer.IsOptimal);
            if (answer.HasSolution)
            {
                var layout = model.Read(answer);
                var tally = layout.LayOn(load);
                plan.Harvest.Offer(layout, tally, load.Excess, budget);
                bound = answer.Bound is { } least ? toValue?.Invoke(least) : null;
                if (goals.Count > 1)
                {
                    Exclude(model,
                        [.. scales.Select((scale, objective) => (long)Math.Round(scale * goals.Loss(objective, tally)))]);
                }
            }

            if (share == 1) break;
            if (!answer.HasSolution) share = 1;
        }

        var outcome = plan.ToOutcome();
        if (!plan.Harvest.HasValid)
        {
            if (!isProved) return outcome;
            return outcome with
            {
                Clashes = Clashes.InCycles(brief) is [_, ..] named
                ? named
                : ["No choice of starts and modes keeps every limit."]
            };
        }

        var bounds = isProved
            ? goals.Objectives.Index().ToDictionary(objective => objective.Item.Name, objective =>
                goals.Value(objective.Index, plan.Harvest.Entries.Min(entry => goals.Loss(objective.Index, entry.Item.Tally))))
            : bound is { } value ? new() { [goals.Objectives[0].Name] = value } : [];
        return outcome with { IsProvedOptimal = isProved, Bounds = bounds };
    }

    /// <summary>From now on, some objective must be better than in this point.</summary>
    private static void Exclude(CycleModel model, long[] point)
    {
        var isBetter = point.Select(_ => model.Model.NewBoolVar("")).ToList();
        foreach (var (objective, loss) in model.Losses.Index())
        {
            model.Model.Add(loss < point[objective]).OnlyEnforceIf(isBetter[objective]);
        }

        model.Model.AddBoolOr(isBetter);
    }
}
