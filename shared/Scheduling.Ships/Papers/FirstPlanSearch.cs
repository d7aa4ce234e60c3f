namespace Replan.Scheduling.Ships;

/// <summary>
/// What the published methods and the baselines share: they plan unbroken cycles, period by period,
/// and do not re-plan.
/// </summary>
internal sealed record FirstPlanSearch(
    ShipsSearchModel Model, Archive Archive, Budget Budget, int MostPlans, double[]? Weights)
{
    public SearchObjectives Objectives => Archive.Objectives;

    /// <param name="selected">Where the objectives are not those of the settings.</param>
    /// <exception cref="BadInputException">It is a re-plan.</exception>
    public static FirstPlanSearch Open(
        Brief<ShipsProblem> brief,
        SearchSettings settings,
        IReadOnlyList<Objective>? selected = null)
    {
        if (ShipsCommitments.IsReplan(brief))
        {
            throw new BadInputException(
                "method",
                $"{settings.Method.Name} only makes a first plan; "
                + $"re-plan with {Method.DefaultName}");
        }

        var problem = brief.Problem;
        var cycles = ShipCycle.AllOf(problem);
        var objectives = new SearchObjectives(problem, cycles, selected ?? settings.Objectives);
        var model = ShipsSearchModelBuilder.ForCycles(brief, cycles, objectives);
        var mostPlans = ShipsPlanWriter.MostPlans(model, settings);
        var checking = ShipsPlanWriter.TimeToCheck(model, mostPlans);
        var budget = settings.Budget.LeavingTimeToCheck(checking);
        var weights = ObjectiveWeights.Of(problem, settings);
        return new FirstPlanSearch(model, new Archive(objectives), budget, mostPlans, weights);
    }

    public Outcome ToOutcome() => Archive.ToOutcome(Model, MostPlans, Weights);
}
