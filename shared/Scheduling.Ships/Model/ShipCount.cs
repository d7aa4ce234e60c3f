namespace Replan.Scheduling.Ships;

/// <summary>Turns a share of a squadron or fleet into ships.</summary>
internal static class ShipCount
{
    /// <summary>The fewest ships that make up a share, of which 0.66667 is two in three.</summary>
    public static int AtLeast(double share, int size) =>
        (int)Math.Ceiling((share * size) - Tolerances.Rule);
}
