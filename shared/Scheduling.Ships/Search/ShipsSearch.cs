namespace Replan.Scheduling.Ships;

/// <summary>The default method: unbroken cycles for a first plan, and each pass on its own for a re-plan.</summary>
internal static class ShipsSearch
{
    private static readonly Parameter Effort =
        Parameter.Number(
            "replan-effort", "The most work that a re-plan spends for each ship, unless moves are free.", 12, 1, 100_000);

    public static Method Method { get; } = Method.Of<ShipsProblem>(
        Method.DefaultName,
        "Heat-bath annealing over whole cycles, with branch and bound for small fleets; dynamic programming to re-plan.",
        Solve,
        [Preference.Weights, Harvest.FrontSize, .. CycleAnnealer.Parameters, Effort]);

    private static Outcome Solve(Brief<ShipsProblem> brief, SearchSettings settings)
    {
        var budget = settings.Budget;
        if (!Standing.IsReplan(brief)) return new CycleSearch(brief, settings, wantsOnePlan: false).Run(budget);
        if (brief.Published is null) return PlanLate(brief, settings);
        var ships = Standing.AllOf(brief);
        var effort = brief.ChangeCost == 0 ? double.PositiveInfinity : settings.Number(Effort) * Math.Max(6, ships.Count);

        // Before time has begun a steady state can also be laid out afresh, which slack alone may not reach.
        var mayLayOut = Standing.IsAtOutset(brief) && (brief.Problem.Repeat || ships.Any(ship => ship.Begun.Count > 0));
        if (!mayLayOut) return new Replanner(brief, ships, settings).Run(budget, effort);
        if (brief.ChangeCost == 0 && LayOut(brief, settings, budget.Part(0.7)) is { } free) return free;
        var replanner = new Replanner(brief, ships, settings);
        var shifted = replanner.Run(budget.Part(0.5), effort / 2);
        if (replanner.HasValid) return shifted;
        var clashes = Clashes.BetweenPins(brief);
        return (clashes.Count == 0 ? LayOut(brief, settings, budget.Next(effort)) : null) ?? shifted with { Clashes = clashes };
    }

    /// <summary>With reports but no published plan, the past is taken to have followed the best unbroken cycles.</summary>
    private static Outcome PlanLate(Brief<ShipsProblem> brief, SearchSettings settings)
    {
        var isAtOutset = Standing.IsAtOutset(brief);
        var search = new CycleSearch(brief, settings, wantsOnePlan: !isAtOutset);
        var cycles = search.Run(settings.Budget.Part(0.6));
        if (isAtOutset && search.HasValid) return cycles;
        var ships = Standing.AllOf(brief.WithPublished(cycles.Plans[0], knowsNews: false));
        var shifted = new Replanner(brief, ships, settings).Run(settings.Budget, double.PositiveInfinity);
        return shifted with { Clashes = isAtOutset ? Clashes.BetweenPins(brief) : [] };
    }

    private static Outcome? LayOut(Brief<ShipsProblem> brief, SearchSettings settings, Budget budget)
    {
        var search = new CycleSearch(brief, settings, wantsOnePlan: true);
        var outcome = search.Run(budget);
        return search.HasValid ? outcome : null;
    }
}
