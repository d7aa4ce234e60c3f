namespace Replan.Scheduling.Fleet;

/// <param name="Teams">Its teams, or bays.</param>
/// <param name="SetupTime">In working days.</param>
/// <param name="Repairs">By service id.</param>
public sealed record Workshop(
    string Id,
    int Teams,
    int SetupTime,
    double SetupCost,
    IReadOnlyDictionary<string, Repair> Repairs)
{
    /// <summary>In place of <see cref="SetupTime"/>.</summary>
    public double? SetupHours { get; init; }

    /// <summary>A time of day, such as 08:00.</summary>
    public string? Opens { get; init; }

    public string? Closes { get; init; }

    public IReadOnlyList<string>? WorkingDays { get; init; }

    public IReadOnlyList<int>? Holidays { get; init; }

    public IReadOnlyList<Closure>? Closures { get; init; }

    internal bool UsesHours => Opens is not null || Closes is not null || SetupHours is not null
        || Repairs.Values.Any(repair => repair.Hours is not null);

    internal IEnumerable<string> TeamIds => Enumerable.Range(0, Teams).Select(TeamId);

    /// <param name="team">From 0.</param>
    internal string TeamId(int team) => $"{Id}/{team + 1}";
}

/// <summary>What a piece of work takes: a repair, or the setup of a visit.</summary>
/// <param name="Time">In working days.</param>
public sealed record Repair(int Time, double Cost)
{
    /// <summary>In place of <see cref="Time"/>.</summary>
    public double? Hours { get; init; }

    /// <summary>The same work with whichever of these are given in place of its own.</summary>
    internal Repair With(int? time, double? hours, double? cost)
    {
        if (time is not null || hours is not null)
        {
            return new Repair(time ?? 0, cost ?? Cost) { Hours = hours };
        }

        return cost is { } given ? this with { Cost = given } : this;
    }
}

/// <summary>
/// What the setup of one vehicle's visit takes, where that differs from the workshop's own.
/// </summary>
public sealed record VehicleSetup
{
    /// <summary>In working days.</summary>
    public int? Time { get; init; }

    /// <summary>In place of <see cref="Time"/>.</summary>
    public double? Hours { get; init; }

    public double? Cost { get; init; }
}

public sealed record Closure(int From, int To);
