using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>What a visit must keep to. Arrival is in the model's days; start and end are in its ticks.</summary>
/// <param name="First">The first day of arrival.</param>
/// <param name="Last">The last day of arrival.</param>
/// <param name="Team">The team that a pin names, or -1.</param>
internal readonly record struct Terms(int First, int Last, int MinStart, int MaxStart, int MaxEnd, int Team)
{
    public const int Never = 1_000_000_000;

    /// <summary>Stands for two different teams.</summary>
    private const int Clashing = -2;

    /// <summary>
    /// The last day of arrival for which sharing a visit is considered. It is <see cref="Last"/>, unless the
    /// vehicle keeps driving and so may be any number of days late.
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

    public Terms And(in Terms other) => new()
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

/// <summary>Where the published plan has a task, in the model's ticks.</summary>
internal readonly record struct Position(int Shop, int Team, int Arrive, int Start);

/// <summary>
/// Each day by which a new place for a job starts after <paramref name="Day"/> weighs as so many moves. Without that, the
/// price of moving near work would keep a broken vehicle waiting, or use up the margin before a deadline.
/// </summary>
internal readonly record struct Haste(int Day, int MoveWeight);

/// <summary>
/// What a task, or the setup of a visit, takes at each workshop in working ticks. A time below 0 marks a
/// workshop that it cannot go to.
/// </summary>
internal sealed record Tariff(int[] Time, double[] Cost)
{
    public int Longest { get; } = Time.Max();

    /// <summary>By workshop: the cost that penalties are shares of.</summary>
    public double[] Worth { get; init; } = Cost;
}

/// <summary>An open task in the model's days.</summary>
/// <param name="Setup">That of any visit by its vehicle.</param>
internal sealed record Job(FleetTask Task, int Due, Terms Terms, Tariff Tariff, Tariff Setup, Position? Published)
{
    public double PerLife { get; } = 1.0 / Task.Life;

    public double LateFactor { get; init; }

    /// <summary>What a day late costs on top, because the work has a deadline.</summary>
    public double Urgency { get; init; }

    /// <summary>Each day of work after this one costs <see cref="MarginRate"/>.</summary>
    public int MarginAfter { get; init; } = Terms.Never;

    public double MarginRate { get; init; }

    /// <summary>How many times the price of a move it costs to leave <see cref="Published"/>; 0 without one.</summary>
    public int MoveWeight { get; init; }

    /// <summary>Null unless it is a re-plan in which this job must not be kept waiting for steadiness' sake.</summary>
    public Haste? Haste { get; init; }

    /// <summary>The cost of each day late.</summary>
    public double LateRate(int shop) => (LateFactor * Tariff.Worth[shop] * PerLife) + Urgency;

    /// <summary>The repair, with the penalty for arriving on that day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostAt(int shop, double setupCost, int arrive)
    {
        var worth = Tariff.Worth[shop];
        if (arrive <= Due) return Tariff.Cost[shop] + (PerLife * ((worth + setupCost) * (Due - arrive)));
        return Tariff.Cost[shop] + (PerLife * (LateFactor * worth * (arrive - Due))) + (Urgency * (arrive - Due));
    }
}
