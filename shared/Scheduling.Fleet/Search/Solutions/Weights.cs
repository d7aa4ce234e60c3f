namespace Replan.Scheduling.Fleet;

/// <summary>The price of each part of a <see cref="Score"/>, in units of cost.</summary>
internal sealed record Weights(double Away, double Shortfall, double Move)
{
    /// <summary>A solution is better than another only by more than this.</summary>
    public const double LeastGain = Tolerances.Search;

    /// <summary>A vehicle-day of shortfall outweighs this many of the dearest visits.</summary>
    private const double VisitsPerShortfall = 1e5;

    /// <summary>
    /// Each unit of harm outweighs this many vehicle-days of shortfall at its highest price.
    /// </summary>
    private const double HarmPerShortfall = 100;

    /// <summary>
    /// In a fleet in hours, so many minutes of shortfall weigh as a day of it does otherwise.
    /// </summary>
    private const double MinutesPerShortfall = 30;

    /// <summary>The share of a failure's price that counts towards <see cref="Unit"/>.</summary>
    private const double TypicalChanceOfFailure = 0.2;

    /// <summary>
    /// Where failures are the objective, one outweighs this many typical repairs with their setups.
    /// </summary>
    private const double RepairsPerFailure = 1e4;

    public double Harm { get; init; }

    /// <summary>Always that of the model.</summary>
    public double Failure { get; private init; }

    /// <summary>
    /// What a day in a workshop, or in hours a job, typically costs: the scale of prices and
    /// temperatures.
    /// </summary>
    public double Unit { get; init; } = 1;

    /// <summary>The ticks that one <see cref="Unit"/> buys.</summary>
    public double UnitTicks { get; init; } = 1;

    /// <summary>A price that puts something after shortfall, and before cost.</summary>
    public double AboveAnyCost => Shortfall / 1000;

    /// <summary>What an expected failure weighs in a search for one objective.</summary>
    public static double FailurePriceFor(FleetProblem problem, string objective) => objective switch
    {
        FleetCosts.Cost => 0,
        FleetCosts.Failures => RepairsPerFailure * TypicalRepairWithSetup(problem),
        _ => problem.FailureCost ?? 0,
    };

    /// <summary>The scale of a failure's price.</summary>
    public static double TypicalRepairWithSetup(FleetProblem problem) =>
        new PenaltyRates(problem).TypicalRepair + problem.MeanSetupCost;

    /// <summary>
    /// Rules first, then shortfall, then the objective with the price of its moves.
    /// </summary>
    public static Weights ForObjective(FleetSearchModel model, string objective)
    {
        var changeCost = model.Brief.ChangeCost;
        if (objective == FleetCosts.Cost) return Strict(model, 0, changeCost);
        if (objective == FleetCosts.Failures)
        {
            // A move weighs as much against a failure as it would against a typical repair.
            return Strict(model, model.CostPerTickAway, changeCost * RepairsPerFailure);
        }

        if (objective != FleetCosts.Workload)
        {
            return Strict(model, model.CostPerTickAway, changeCost);
        }

        var perTick = Strict(model, 0, 0).AboveAnyCost;
        var perDay = perTick * model.Resolution.TicksPerDay;
        return Strict(model, perTick, changeCost * perDay);
    }

    /// <summary>
    /// Rules first, then shortfall, then cost with these prices for a tick away and a move.
    /// </summary>
    public static Weights Strict(FleetSearchModel model, double away, double move)
    {
        var dearest = 1.0;
        var sum = 0.0;
        var ticks = 0.0;
        var jobs = 0.0;
        foreach (var job in model.Jobs.SelectMany(own => own))
        {
            var slowest = Array.IndexOf(job.Repair.Time, job.Repair.Longest);
            var length = job.Setup.Time[slowest] + job.Repair.Longest;
            var cost = job.Setup.Cost[slowest] + job.Repair.Worth[slowest];
            var failure = job.Risk is null ? 0 : model.FailurePrice;
            dearest = Math.Max(dearest, cost + failure + (away * length));
            sum = sum + cost + (TypicalChanceOfFailure * failure) + (away * length);
            ticks += Math.Max(1, length);
            jobs++;
        }

        var isHours = model.Resolution.IsHours;
        var dayAway = away * model.Resolution.TicksPerDay;
        var shortfall = VisitsPerShortfall * (dearest + dayAway + move);
        var units = isHours ? jobs : ticks;
        return new Weights(away, isHours ? shortfall / MinutesPerShortfall : shortfall, move)
        {
            Harm = HarmPerShortfall * shortfall,
            Failure = model.FailurePrice,
            Unit = sum > 0 ? sum / units : 1,
            UnitTicks = isHours && jobs > 0 ? ticks / jobs : 1,
        };
    }

    /// <summary>
    /// Costs of about this size that differ by no more than the result are equal.
    /// </summary>
    public static double Precision(double cost) => 1e-5 + (1e-10 * cost);

    /// <summary>
    /// The cost with downtime and failures: the part of a score that the bound is about.
    /// </summary>
    public double CostOf(in Score score) =>
        score.Cost + (Away * score.Away) + (Failure * score.Failures);

    /// <summary>
    /// By how much one solution is worse than another. Taking differences first keeps the small
    /// terms exact.
    /// </summary>
    public double Between(in Score before, in Score after) =>
        after.Cost - before.Cost
        + (Failure * (after.Failures - before.Failures))
        + (Away * (after.Away - before.Away))
        + (Move * (after.Moves - before.Moves))
        + (Shortfall * (after.Shortfall - before.Shortfall))
        + (Harm * (after.Harm - before.Harm));
}
