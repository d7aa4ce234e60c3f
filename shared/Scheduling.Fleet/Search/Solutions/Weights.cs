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

    public double Harm { get; init; }

    /// <summary>
    /// What a day in a workshop, or in hours a job, typically costs: the scale of prices and
    /// temperatures.
    /// </summary>
    public double Unit { get; init; } = 1;

    /// <summary>The ticks that one <see cref="Unit"/> buys.</summary>
    public double UnitTicks { get; init; } = 1;

    /// <summary>A price that puts something after shortfall, and before cost.</summary>
    public double AboveAnyCost => Shortfall / 1000;

    /// <summary>
    /// Rules first, then shortfall, then the objective with the price of its moves.
    /// </summary>
    public static Weights ForObjective(FleetSearchModel model, string objective)
    {
        var changeCost = model.Brief.ChangeCost;
        if (objective == FleetCosts.Cost) return Strict(model, 0, changeCost);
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
            dearest = Math.Max(dearest, cost + (away * length));
            sum = sum + cost + (away * length);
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
            Unit = sum > 0 ? sum / units : 1,
            UnitTicks = isHours && jobs > 0 ? ticks / jobs : 1,
        };
    }

    /// <summary>
    /// Costs of about this size that differ by no more than the result are equal.
    /// </summary>
    public static double Precision(double cost) => 1e-5 + (1e-10 * cost);

    /// <summary>The cost with downtime: the part of a score that the bound is about.</summary>
    public double CostOf(in Score score) => score.Cost + (Away * score.Away);

    /// <summary>
    /// By how much one solution is worse than another. Taking differences first keeps the small
    /// terms exact.
    /// </summary>
    public double Between(in Score before, in Score after) =>
        after.Cost - before.Cost
        + (Away * (after.Away - before.Away))
        + (Move * (after.Moves - before.Moves))
        + (Shortfall * (after.Shortfall - before.Shortfall))
        + (Harm * (after.Harm - before.Harm));
}
