namespace Replan.Scheduling.Ships;

/// <summary>
/// Ships that each follow a cycle of maintenance and service, and share a yard's resources.
/// </summary>
/// <param name="Repeat">
/// The cycles are in steady state: each repeats both ways across the horizon.
/// </param>
/// <param name="ReadinessTarget">
/// The share of ships that must be available for a period to count as ready.
/// </param>
public sealed record ShipsProblem(
    int Horizon,
    bool Repeat,
    double ReadinessTarget,
    IReadOnlyList<YardResource> Resources,
    IReadOnlyList<Maintenance> Maintenance,
    IReadOnlyList<ShipClass> Classes,
    IReadOnlyList<Squadron> Squadrons,
    IReadOnlyList<Ship> Ships,
    IReadOnlyList<ShipDemand> Demands) : Problem(ShipsKind.KindName)
{
    /// <summary>Declared again so that it keeps its place in a stored document.</summary>
    public override IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>What reports have said of single passes, oldest first.</summary>
    public IReadOnlyList<LogEntry>? Log { get; init; }

    /// <summary>By resource: the cost of one unit for one period.</summary>
    internal Dictionary<string, double> Prices() =>
        Resources.ToDictionary(resource => resource.Id, resource => resource.Cost);

    internal IEnumerable<YardResource> ResourcesInOrder() =>
        Resources.OrderBy(resource => resource.Id, IdOrder.Instance);

    internal IEnumerable<Squadron> SquadronsInOrder() =>
        Squadrons.OrderBy(squadron => squadron.Id, IdOrder.Instance);
}

/// <param name="Cost">Of one unit for one period.</param>
public sealed record YardResource(string Id, PerPeriod Capacity, double Cost);

public sealed record Maintenance(string Id, IReadOnlyList<Mode> Modes);

/// <summary>One way to do a maintenance.</summary>
/// <param name="Uses">Units of each resource, in every period of the work.</param>
public sealed record Mode(int Duration, IReadOnlyDictionary<string, int> Uses);

public sealed record ShipClass(string Id, IReadOnlyList<CycleStep> Cycle);

/// <summary>A maintenance, and then <paramref name="Service"/> periods at sea.</summary>
/// <param name="Slack">By how much a re-plan may shorten or stretch the service.</param>
public sealed record CycleStep(string Maintenance, int Service, int Slack);

/// <param name="MinAvailable">The share of its ships that must be available in each period.</param>
public sealed record Squadron(string Id, double MinAvailable);

/// <param name="Start">Of the first step; null leaves it free within one cycle length.</param>
public sealed record Ship(string Id, string Class, string? Squadron, int FirstStep, int? Start)
{
    /// <summary>
    /// When a report added it without a start. Its first step is free within one cycle length of
    /// then.
    /// </summary>
    public int? Joined { get; init; }

    /// <param name="squadron">Null for the whole fleet.</param>
    internal bool IsIn(string? squadron) => squadron is null || Squadron == squadron;
}

/// <summary>
/// Ships that must be available during [From, To), from one squadron or any. Overlapping demands
/// add up.
/// </summary>
public sealed record ShipDemand(string Id, int From, int To, int Ships, string? Squadron)
{
    /// <param name="squadron">Null for the whole fleet, on which all demands fall.</param>
    internal bool FallsOn(string? squadron) => squadron is null || Squadron == squadron;
}

/// <summary>
/// A report on one pass of a task. Without a <see cref="Pass"/>, the published plan tells which
/// pass is meant.
/// </summary>
public sealed record LogEntry(string Report, string Type, string Task, int At)
{
    public int? Pass { get; init; }

    public int? Duration { get; init; }

    public int? Start { get; init; }

    public int? Mode { get; init; }

    public string? Resource { get; init; }
}
