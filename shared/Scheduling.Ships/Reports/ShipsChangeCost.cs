namespace Replan.Scheduling.Ships;

/// <summary>The price of moving a published row.</summary>
internal static class ShipsChangeCost
{
    /// <summary>More than a typical move gains, so work moves for need and not polish.</summary>
    private const double TimesTypicalGain = 2;

    /// <summary>In typical moves. A higher price would only cost the search precision.</summary>
    private const double MostMovePrice = 1e4;

    /// <summary>In units of the document's first objective.</summary>
    public static double Default(ShipsProblem problem) =>
        Default(problem, ShipsObjectives.FirstOf(problem));

    /// <summary>The price of a moved row on the scale of <see cref="Rates"/>.</summary>
    public static double MovePrice(Brief<ShipsProblem> brief, SearchObjectives objectives)
    {
        // The options may have replaced the objective in whose units the default is.
        var problem = brief.Problem;
        var isDefault = problem.ChangeCost is null && brief.ChangeCost == Default(problem);
        var cost = isDefault ? Default(problem, objectives.Selected[0].Name) : brief.ChangeCost;
        return Math.Min(MostMovePrice, cost * objectives.LossPerValue(0) / objectives.UnitOf(0));
    }

    private static double Default(ShipsProblem problem, string objective)
    {
        var cycles = ShipCycle.AllOf(problem);
        var objectives = new SearchObjectives(problem, cycles, [new Objective(objective)]);
        var slack = cycles.Max(cycle => cycle.Jobs.Max(job => job.Slack));
        var isReadiness = objectives.Groups.Count > 0;
        var typicalGain = isReadiness
            ? Math.Max(slack, objectives.PeriodUnit)
            : objectives.UnitOf(0) / objectives.LossPerValue(0);
        return TimesTypicalGain * typicalGain;
    }
}
