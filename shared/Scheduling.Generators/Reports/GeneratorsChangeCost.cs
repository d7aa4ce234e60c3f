namespace Replan.Scheduling.Generators;

/// <summary>The prices of a moved outage and of a repair that waits, in MW².</summary>
internal static class GeneratorsChangeCost
{
    /// <summary>How many outages may move so that a repair can start one period sooner.</summary>
    private const int MovesPerPeriodGained = 5;

    public static double Default(GeneratorsProblem problem) =>
        Math.Ceiling(problem.TypicalOutageCost);

    /// <summary>
    /// The price of each period that a failed unit waits. Waiting lowers the squared reserve, so
    /// its price must be more than that gain and than moving a few others.
    /// </summary>
    /// <param name="mostReserve">No period's reserve is higher.</param>
    public static double OfWaiting(Brief brief, Unit unit, double mostReserve)
    {
        var mostGain = 4 * unit.Capacity.Max * Math.Abs(mostReserve);
        var dearestMove = Steadiness.Usual.MostWeight * brief.ChangeCost;
        return Math.Ceiling(mostGain + (MovesPerPeriodGained * dearestMove) + 1);
    }
}
