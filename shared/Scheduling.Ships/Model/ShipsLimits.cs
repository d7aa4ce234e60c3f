namespace Replan.Scheduling.Ships;

/// <summary>The largest problems taken.</summary>
internal static class ShipsLimits
{
    /// <summary>Of the horizon and of one cycle: over fifty years in days.</summary>
    public const int Periods = 20_000;

    public const int LatestTime = 2 * Periods;
    public const int Ships = 2000;
    public const int Resources = 200;
    public const int Squadrons = 200;
    public const int Steps = 100;
    public const int Modes = 20;
    public const int Demands = 10_000;
    public const int Parts = 200;
    public const int Budgets = 200;

    /// <summary>Of one part.</summary>
    public const int Deliveries = 200;

    /// <summary>The ways to split one maintenance. A re-plan weighs each of them.</summary>
    public const int Splits = 2000;

    /// <summary>Of a budget. Its hundredths are then exact in double precision.</summary>
    public const double Money = 1e13;

    /// <summary>
    /// Of a resource, all ships together. The search counts in single precision, which is exact up
    /// to here.
    /// </summary>
    public const int Units = 16_000_000;

    public const int Rows = 200_000;

    /// <summary>
    /// Faults a problem whose parts are each within their limits, but which is too large as a
    /// whole.
    /// </summary>
    public static void Check(ShipsProblem problem, Field place)
    {
        var cycles = ShipCycle.AllOf(problem);
        if (cycles.FirstOrDefault(cycle => cycle.Longest > Periods) is { } slow)
        {
            place.Fault($"the cycle of class {slow.Ship.Class} can take {slow.Longest} periods; "
                + $"the limit is {Periods}");
        }

        var rows = cycles.Sum(cycle => cycle.Jobs.Count * MostPasses(problem, cycle));
        if (rows > Rows)
        {
            place.Fault(
                $"a plan could have {rows} rows; the limit is {Rows}, so shorten the horizon");
        }

        if (PeakUses(cycles).FirstOrDefault(peak => peak.Sum() > Units) is { } most)
        {
            place.Fault($"together they could use {most.Sum()} of {most.Key}; "
                + $"the limit is {Units}, so count it in larger units");
        }
    }

    private static long MostPasses(ShipsProblem problem, ShipCycle cycle) => problem.Repeat
        ? 1L + ((problem.Horizon + Math.Abs(cycle.Ship.Start ?? 0)) / cycle.Tightest)
        : 1;

    /// <summary>By resource: the most that the ships of each class could use at once.</summary>
    private static IEnumerable<IGrouping<string, long>> PeakUses(IEnumerable<ShipCycle> cycles) =>
        from sisters in cycles.GroupBy(cycle => cycle.Ship.Class)
        let modes = sisters.First().Jobs.SelectMany(job => job.Modes)
        from uses in modes.SelectMany(mode => mode.Uses).GroupBy(use => use.Key)
        group (long)uses.Max(use => use.Value) * sisters.Count() by uses.Key;
}
