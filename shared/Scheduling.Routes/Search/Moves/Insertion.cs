namespace Replan.Scheduling.Routes;

/// <summary>A place for a job in a team's route, and what it adds to the cost there.</summary>
internal readonly record struct Insertion(int Team, int Gap, double Cost)
{
    public static Insertion None => NoneBelow(double.PositiveInfinity);

    public bool Exists => Team >= 0;

    /// <summary>No place yet, where only one that costs less than the limit will do.</summary>
    public static Insertion NoneBelow(double limit) => new(-1, 0, limit);
}
