namespace Replan.Scheduling.Routes;

/// <summary>A leg with the price that a matrix of costs gives it, for the checker.</summary>
internal readonly record struct Drive(double Km, double Time, double Cost = 0)
{
    public bool HasRoad => double.IsFinite(Time);

    /// <summary>This drive, or one of no length without a road, so totals stay finite.</summary>
    public Drive OrNothing => HasRoad ? this : default;
}
