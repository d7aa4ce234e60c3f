namespace Replan.Scheduling;

/// <summary>
/// Solves and checks scenarios of any kind. No plan leaves here without passing through its kind's
/// checker.
/// </summary>
public static class Planner
{
    /// <summary>
    /// Recorded with every result, since another version may find other plans from the same seed.
    /// </summary>
    public static string EngineVersion { get; } =
        typeof(Planner).Assembly.GetName().Version?.ToString(3) ?? "unknown";

    /// <summary>Plans a scenario, or re-plans it from a baseline.</summary>
    /// <exception cref="BadInputException">
    /// The options are wrong, or the method cannot take this problem.
    /// </exception>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static Result Solve(
        Scenario scenario,
        SolveOptions options,
        Baseline? baseline = null,
        SolveControl? control = null)
    {
        var settings = new SearchSettings(scenario, options, control);
        control?.Cancel.ThrowIfCancellationRequested();
        if (options.Reliability is { } wanted)
        {
            return new Simulation.ReliablePlanner(scenario, options, wanted, baseline, control)
                .Solve();
        }

        if (options.Alternatives > 1)
        {
            return new Alternatives(scenario, options, baseline, control, settings).Solve();
        }

        var brief = scenario.Kind.Prepare(scenario, baseline, options.ChangeCost);
        var results = new ResultBuilder(scenario.Kind, brief, settings.Objectives);
        var kept = options.Improve == true ? null : results.KeepIfUndisturbed(baseline?.Bounds);
        var result = kept ?? Search();
        var budget = settings.Budget;
        var lastReport = scenario.Reports.IsEmpty ? null : scenario.Reports[^1].Id;
        return result with
        {
            Alerts = result.Recommended is { } plan
                ? PlanAlerts.Of(scenario, brief, plan)
                : PlanAlerts.OfPublished(scenario, brief),
            Calendar = scenario.Problem.Calendar,
            Run = new Run(
                settings.Method.Name,
                [.. settings.Objectives.Select(objective => objective.Name)],
                settings.Seed,
                settings.Threads,
                Math.Round(budget.Spent, 1),
                Math.Round(budget.Elapsed, 3),
                EngineVersion,
                lastReport),
        };

        Result Search()
        {
            var found = SearchWith(settings);
            var again = SecondAttempt.After(found, settings, scenario, options, control);
            if (again is not null) found = SearchWith(again);
            return settings.Improves
                ? Incumbent.KeepUnlessBeaten(found, brief, results, settings.Objectives)
                : found;
        }

        Result SearchWith(SearchSettings attempt)
        {
            var outcome = attempt.Method.Search(brief, attempt);
            control?.Cancel.ThrowIfCancellationRequested();
            return results.Conclude(outcome, attempt.InOrderOfObjectives(attempt.Weights));
        }
    }

    /// <summary>
    /// The broken rules and the objectives of any plan. With a baseline, the rules of re-planning
    /// apply too.
    /// </summary>
    public static Verdict Check(Scenario scenario, Plan plan, Baseline? baseline = null) =>
        ResultBuilder.Round(scenario.Kind.Check(scenario.Kind.Prepare(scenario, baseline), plan));

    /// <summary>
    /// The alerts of a published plan as things now stand, with the reports that it does not know.
    /// The most urgent come first.
    /// </summary>
    /// <param name="published">Null while there is no plan.</param>
    public static IReadOnlyList<Alert> AlertsOf(Scenario scenario, Baseline? published)
    {
        var baseline = published is null ? null : published with { HoldUntil = 0 };
        var brief = scenario.Kind.Prepare(scenario, baseline, changeCost: 0);
        return PlanAlerts.OfPublished(scenario, brief);
    }

    /// <summary>
    /// The places where the tasks that a published plan lacks could go, best first. Each has passed
    /// the checker.
    /// </summary>
    public static IReadOnlyList<Slot> RankSlots(Scenario scenario, Baseline baseline, int count)
    {
        var brief = scenario.Kind.Prepare(scenario, baseline);
        var objectives = new SearchSettings(scenario, new SolveOptions()).Objectives;
        var results = new ResultBuilder(scenario.Kind, brief, objectives);
        var before = baseline.Plan;
        return
        [
            .. scenario.Kind.Slots(brief, count).Select(results.Complete)
                .Where(plan => (plan.Violations?.Count ?? 0) <= (before.Violations?.Count ?? 0))
                .Select(plan => new Slot(
                    [.. plan.Assignments.Where(row => !brief.PublishedRows(row.Task).Any())],
                    PlanDiff.Added(before, plan),
                    [.. plan.Changes.Where(change => change.Before is not null)]))
                .Where(slot => slot.Assignments.Count > 0)
                .OrderBy(slot => objectives[0].ToLoss(slot.Added[objectives[0].Name]))
                .Take(count),
        ];
    }
}

/// <summary>One place for new work.</summary>
/// <param name="Added">By how much each objective would change.</param>
/// <param name="Changes">What else would have to change.</param>
public sealed record Slot(
    IReadOnlyList<Assignment> Assignments,
    IReadOnlyDictionary<string, double> Added,
    IReadOnlyList<Change> Changes);
