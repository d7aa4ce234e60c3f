namespace Replan.Scheduling.Fleet;

/// <summary>
/// What a visit must keep to. Arrival is in the model's days; start and end are in its ticks.
/// </summary>
/// <param name="First">The first day of arrival.</param>
/// <param name="Last">The last day of arrival.</param>
/// <param name="Team">The team that a pin names, or -1.</param>
internal readonly record struct VisitTerms(
    int First, int Last, int MinStart, int MaxStart, int MaxEnd, int Team)
{
    public const int Never = 1_000_000_000;

    /// <summary>Stands for two different teams.</summary>
    private const int Clashing = -2;

    /// <summary>
    /// The last day of arrival for which sharing a visit is considered. It is <see cref="Last"/>,
    /// unless the vehicle keeps driving and so may be any number of days late.
    /// </summary>
    public int LastShared { get; init; }

    /// <summary>The first tick of arrival.</summary>
    public int ArriveFrom { get; init; }

    /// <summary>The vehicle is there already, since <see cref="ArriveFrom"/>.</summary>
    public bool HasArrived { get; init; }

    /// <summary>The vehicle is not to be parked for this work.</summary>
    public bool IsDrivable { get; init; }

    /// <summary>The vehicle arrives when the work starts.</summary>
    public bool KeepsDriving => IsDrivable && !HasArrived;

    public bool IsPossible => First <= LastShared && MinStart <= MaxStart && Team != Clashing;

    public bool HasPinOrDeadline => MaxStart < Never;

    public bool AllowsStart(int tick) => tick >= MinStart && tick <= MaxStart;

    public bool AllowsArrival(int day) => day >= First && day <= Last;

    public bool AllowsTeam(int team) => Team < 0 || Team == team;

    /// <summary>The day of arrival that is nearest to this one.</summary>
    public int NearestArrival(int day) => Math.Max(First, Math.Min(day, Last));

    public VisitTerms And(in VisitTerms other) => new()
    {
        First = Math.Max(First, other.First),
        Last = Math.Min(Last, other.Last),
        LastShared = Math.Min(LastShared, other.LastShared),
        MinStart = Math.Max(MinStart, other.MinStart),
        MaxStart = Math.Min(MaxStart, other.MaxStart),
        MaxEnd = Math.Min(MaxEnd, other.MaxEnd),
        Team = SharedTeam(other.Team),
        ArriveFrom = Math.Max(ArriveFrom, other.ArriveFrom),
        HasArrived = HasArrived || other.HasArrived,
        IsDrivable = IsDrivable || other.IsDrivable,
    };

    private int SharedTeam(int other)
    {
        if (Team == -1 || Team == other) return other;
        return other == -1 ? Team : Clashing;
    }
}
