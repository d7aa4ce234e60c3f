namespace Replan.Scheduling.Routes;

/// <summary>A place for a job in a team's route, and what it adds to the cost there.</summary>
/// <param name="Gap">Of a pair, the gap of the pickup.</param>
/// <param name="DeliveryGap">Counted in the route without the pickup.</param>
internal readonly record struct Insertion(int Team, int Gap, double Cost, int DeliveryGap = -1)
{
    public static Insertion None => NoneBelow(double.PositiveInfinity);

    public bool Exists => Team >= 0;

    /// <summary>No place yet, where only one that costs less than the limit will do.</summary>
    public static Insertion NoneBelow(double limit) => new(-1, 0, limit);
}
