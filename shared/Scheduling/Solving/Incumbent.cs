namespace Replan.Scheduling;

/// <summary>The published plan, as the one that a search for a better plan has to beat.</summary>
internal static class Incumbent
{
    /// <summary>
    /// The result, or the published plan again where that keeps every rule and is no worse.
    /// </summary>
    public static Result KeepUnlessBeaten(
        Result result, Brief brief, ResultBuilder results, IReadOnlyList<Objective> objectives)
    {
        if (brief.Published is not { } published || objectives is not [var objective])
        {
            return result;
        }

        if (result.Recommended is { Changes.Count: 0 }) return result;
        var incumbent = results.Complete(published);
        var isBeaten = result.Recommended is { } plan && Harm(plan).CompareTo(Harm(incumbent)) < 0;

        // A breach that the published plan was not approved with means that reports have overtaken
        // it.
        var stillHolds = (incumbent.Violations ?? [])
            .All(breach => published.Violations?.Any(breach.Continues) == true);
        return isBeaten || !stillHolds ? result : Replace(result, incumbent);

        (int Breaches, double Loss) Harm(Plan candidate) =>
            (
                candidate.Violations?.Count ?? 0,
                objective.ToLoss(candidate.Objectives[objective.Name]));
    }

    /// <summary>
    /// A result with another plan, which is at least as good. It keeps only the claims that still
    /// stand.
    /// </summary>
    public static Result Replace(Result result, Plan plan)
    {
        if (plan.Violations is { } breaches)
        {
            var isSafe = breaches.All(breach => breach.Rule == Violation.RequiredWork);
            return result with
            {
                Chosen = 0,
                Plans = isSafe ? [plan] : [],
                LeastHarmful = isSafe ? null : plan,
            };
        }

        var claimed = result.Recommended?.Objectives;
        var isEqual = result.Bounds.Keys.All(name =>
            claimed?.GetValueOrDefault(name) == plan.Objectives.GetValueOrDefault(name));
        return result with
        {
            Status = result.Status == SolveStatus.Optimal && isEqual
                ? SolveStatus.Optimal
                : SolveStatus.Feasible,
            Chosen = 0,
            Bounds = result.Bounds.Where(bound =>
                IsOnSameSide(bound.Value, claimed?.GetValueOrDefault(bound.Key), plan, bound.Key))
                .ToDictionary(),
            Plans = [plan],
            Reasons = [],
            LeastHarmful = null,
        };
    }

    /// <summary>
    /// A bound that was proved under another price of moves may not hold for the new plan.
    /// </summary>
    private static bool IsOnSameSide(double bound, double? claimed, Plan plan, string objective) =>
        plan.Objectives.TryGetValue(objective, out var value)
            && (value == bound || (value - bound) * (claimed - bound) > 0);
}
