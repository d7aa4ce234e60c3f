namespace Replan.Scheduling;

/// <summary>Turns what a search claims into a result that the checker stands behind.</summary>
internal sealed class ResultBuilder(IKind kind, Brief brief, IReadOnlyList<Objective> objectives)
{
    private const int Decimals = 4;
    private const double LastDecimal = 1e-4;
    private const int MostReasons = 20;

    public static Verdict Round(Verdict verdict) => verdict with
    {
        Objectives = Round(verdict.Objectives),
        Breakdown = verdict.Breakdown is { } split
            ? split with { ByRule = Round(split.ByRule), ByAsset = Round(split.ByAsset) }
            : null,
    };

    /// <summary>
    /// The published plan again, when the news only restricts and has neither broken nor worsened
    /// it.
    /// </summary>
    /// <param name="bounds">Those proved for it, which fewer options cannot lower.</param>
    public Result? KeepIfUndisturbed(IReadOnlyDictionary<string, double>? bounds)
    {
        if (brief.Published is not { } published || brief.ChangeCost == 0) return null;
        if (!brief.News.All(report => ReportType.OnlyRestricts(report.Type))) return null;
        if (brief.Progress.Rows.Any(row => !brief.PublishedRows(row.Task).Contains(row)))
        {
            return null;
        }

        var plan = Complete(published);
        var isSame = published.Objectives.All(was =>
        {
            var now = plan.Objectives.GetValueOrDefault(was.Key, was.Value);
            return Math.Abs(now - was.Value) <= 100 * LastDecimal;
        });
        if (plan.Violations is not null || !isSame) return null;
        bounds ??= new Dictionary<string, double>();
        return new Result(kind.Name, SolveStatus.Feasible, 0, bounds, [plan], []);
    }

    /// <summary>Gives a search's plan its objectives, its broken rules and its changes.</summary>
    public Plan Complete(Plan draft)
    {
        // Without a published plan, a plan is its own record of what has begun.
        var isOwnRecord = brief.Published is null && brief.News.Count > 0;
        var progress = (isOwnRecord ? brief.Following(draft, knowsNews: true) : brief).Progress;
        var plan = new Plan(Assignment.InOrder(draft.Assignments.Select(progress.WithState)))
        {
            Unassigned = [.. draft.Unassigned.OrderBy(left => left.Task, IdOrder.Instance)],
        };
        var verdict = Round(kind.Check(brief, plan));
        return plan with
        {
            Objectives = verdict.Objectives,
            Breakdown = verdict.Breakdown,
            Violations = verdict.Violations.Count > 0 ? verdict.Violations : null,
            Changes = brief.Published is { } published
                ? new Causes(kind, brief, PlanDiff.Between(published, plan)).Explain()
                : [],
        };
    }

    /// <param name="weights">For the choice from a front, where the search has made none.</param>
    public Result Conclude(Outcome outcome, IReadOnlyList<double>? weights)
    {
        var plans = outcome.Plans.AsParallel().AsOrdered().Select(Complete).ToList();
        var valid = plans.Where(plan => plan.Violations is null).ToList();
        if (valid.Count == 0) return WithoutValidPlan(outcome, plans.FirstOrDefault());
        if (plans.Find(plan => plan.Violations is not null) is { Violations: [var broken, ..] })
        {
            throw new InvalidOperationException(
                $"The {kind.Name} search put a plan on its front that breaks a rule. {broken}");
        }

        var front = Pareto.Front(valid, Losses);
        var chosen = outcome.Chosen is { } index
            ? front.FindIndex(plan => ReferenceEquals(plan, plans[index]))
            : -1;
        if (chosen < 0) chosen = Recommend(front, weights);
        var status = outcome.IsProvedOptimal ? SolveStatus.Optimal : SolveStatus.Feasible;
        var bounds = outcome.Bounds.ToDictionary(
            bound => bound.Key, bound => CheckedBound(bound, front));
        return new Result(kind.Name, status, chosen, bounds, front, []);
    }

    private static Dictionary<string, double> Round(IReadOnlyDictionary<string, double> values) =>
        values.ToDictionary(entry => entry.Key, entry => Round(entry.Value));

    /// <summary>Adding zero turns a negative zero, which JSON shows, into zero.</summary>
    private static double Round(double value) =>
        double.IsFinite(value) ? Math.Round(value, Decimals) + 0.0 : 0;

    /// <summary>The kind's first priorities are traded only where weights price them.</summary>
    private int Recommend(List<Plan> front, IReadOnlyList<double>? weights)
    {
        var weighed = objectives.Where((_, index) => weights?[index] > 0).Select(one => one.Name);
        var plans = front;
        foreach (var figure in kind.FirstPriorities.Except(weighed))
        {
            var least = plans.Min(plan => plan.Objectives[figure]);
            plans = plans.FindAll(plan => plan.Objectives[figure] == least);
        }

        var best = plans[Pareto.Recommend([.. plans.Select(Losses)], weights)];
        return front.FindIndex(plan => ReferenceEquals(plan, best));
    }

    private double[] Losses(Plan plan) =>
        [.. objectives.Select(objective => objective.ToLoss(plan.Objectives[objective.Name]))];

    /// <summary>
    /// Rounds a bound, and refuses one that a checked plan beats: its proof would be wrong.
    /// </summary>
    private double CheckedBound(KeyValuePair<string, double> bound, List<Plan> plans)
    {
        var objective = objectives.FirstOrDefault(objective => objective.Name == bound.Key)
            ?? new Objective(bound.Key);
        var best = plans.Min(plan => objective.ToLoss(plan.Objectives[bound.Key]));
        var limit = objective.ToLoss(bound.Value);
        if (limit > best + (10 * LastDecimal) + (1e-9 * Math.Abs(best)))
        {
            throw new InvalidOperationException(
                $"The {kind.Name} search claims a bound of {bound.Value} on {bound.Key}, "
                + "which its own plan beats.");
        }

        return objective.ToLoss(Math.Min(best, Math.Round(limit, Decimals))) + 0.0;
    }

    private Result WithoutValidPlan(Outcome outcome, Plan? offer)
    {
        var violations = offer?.Violations ?? [];
        var reasons = outcome.Clashes.Count > 0 ? outcome.Clashes
            : outcome.Obstacles.Count > 0 ? outcome.Obstacles
            : violations.Count > 0 ? [.. violations.Select(violation => violation.Message)]
            : ["The search stopped before it had a plan; give it more time."];
        if (reasons.Count > MostReasons)
        {
            reasons = [.. reasons.Take(MostReasons), $"and {reasons.Count - MostReasons} more"];
        }

        var status = outcome.Clashes.Count > 0 ? SolveStatus.Infeasible : SolveStatus.Unknown;
        var result = new Result(
            kind.Name, status, 0, new Dictionary<string, double>(), [], reasons);
        var isSafe = violations.All(violation => violation.Rule == Violation.RequiredWork);
        return offer is not null && isSafe
            ? result with { Plans = [offer] }
            : result with { LeastHarmful = offer };
    }
}
