namespace Replan.Scheduling.Ships;

/// <summary>
/// The default method: unbroken cycles for a first plan, and each pass on its own for a re-plan.
/// </summary>
internal static class ShipsSearch
{
    /// <summary>A smaller fleet gets the re-planning effort of this many ships.</summary>
    private const int FewestShipsCounted = 6;

    // The share of the budget for the first of two searches, where a second may be needed.
    private const double FreeCyclesShare = 0.7;
    private const double WithinSlackShare = 0.5;
    private const double AssumedPastShare = 0.6;

    public static Method Method { get; } = Method.Of<ShipsProblem>(
        Method.DefaultName,
        "Heat-bath annealing over whole cycles, with branch and bound for small fleets; "
        + "dynamic programming to re-plan.",
        Solve,
        ShipsSearchSettings.Parameters);

    private static Outcome Solve(Brief<ShipsProblem> brief, SearchSettings settings)
    {
        if (!ShipsCommitments.IsReplan(brief))
        {
            return new CycleSearch(brief, settings, wantsOnePlan: false).Run(settings.Budget);
        }

        return brief.Published is null ? PlanLate(brief, settings) : Replan(brief, settings);
    }

    private static Outcome Replan(Brief<ShipsProblem> brief, SearchSettings settings)
    {
        var budget = settings.Budget;
        var ships = ShipsCommitments.AllOf(brief);
        var areMovesFree = brief.ChangeCost == 0;
        var effortPerShip = new ShipsSearchSettings(settings).ReplanEffort;
        var effort = areMovesFree
            ? double.PositiveInfinity
            : effortPerShip * Math.Max(FewestShipsCounted, ships.Count);
        var search = new ReplanSearch(brief, ships, settings);

        // Before time has begun the cycles can be laid out afresh, which slack may not reach.
        var mayLayOut = ShipsCommitments.IsAtOutset(brief)
            && (brief.Problem.Repeat || ships.Any(ship => ship.Begun.Count > 0));
        if (!mayLayOut) return search.Run(budget, effort);
        if (areMovesFree && LayOut(brief, settings, budget.Part(FreeCyclesShare)) is { } free)
        {
            return free;
        }

        var shifted = search.Run(budget.Part(WithinSlackShare), effort / 2);
        if (search.HasValid) return shifted;
        var clashes = ShipsClashes.BetweenPins(brief);
        var afresh = clashes.Count == 0 ? LayOut(brief, settings, budget.Next(effort)) : null;
        return afresh ?? shifted with { Clashes = clashes };
    }

    /// <summary>
    /// With reports but no published plan, the past is taken to have followed the best unbroken
    /// cycles.
    /// </summary>
    private static Outcome PlanLate(Brief<ShipsProblem> brief, SearchSettings settings)
    {
        var isAtOutset = ShipsCommitments.IsAtOutset(brief);
        var search = new CycleSearch(brief, settings, wantsOnePlan: !isAtOutset);
        var cycles = search.Run(settings.Budget.Part(AssumedPastShare));
        if (isAtOutset && search.HasValid) return cycles;

        var ships = ShipsCommitments.AllOf(brief.WithPublished(cycles.Plans[0], knowsNews: false));
        var shifted = new ReplanSearch(brief, ships, settings)
            .Run(settings.Budget, effort: double.PositiveInfinity);
        return shifted with { Clashes = isAtOutset ? ShipsClashes.BetweenPins(brief) : [] };
    }

    /// <returns>Null when no unbroken cycles were found that keep every rule.</returns>
    private static Outcome? LayOut(
        Brief<ShipsProblem> brief, SearchSettings settings, Budget budget)
    {
        var search = new CycleSearch(brief, settings, wantsOnePlan: true);
        var outcome = search.Run(budget);
        return search.HasValid ? outcome : null;
    }
}
