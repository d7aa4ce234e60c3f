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

    /// <summary>The parts that maintenance uses up.</summary>
    public IReadOnlyList<SparePart>? Parts { get; init; }

    public IReadOnlyList<MaintenanceBudget>? Budgets { get; init; }

    internal IEnumerable<YardResource> ResourcesInOrder() =>
        Resources.OrderBy(resource => resource.Id, IdOrder.Instance);

    internal IEnumerable<Squadron> SquadronsInOrder() =>
        Squadrons.OrderBy(squadron => squadron.Id, IdOrder.Instance);
}

/// <param name="Cost">Of one unit for one period.</param>
public sealed record YardResource(string Id, PerPeriod Capacity, double Cost);

public sealed record Maintenance(string Id, IReadOnlyList<Mode> Modes)
{
    /// <summary>Null when it must be done in one piece.</summary>
    public SplitTerms? Split { get; init; }
}

/// <summary>
/// A maintenance may be done in two parts. In the pause its resources are free, but its ship stays
/// out of service.
/// </summary>
/// <param name="Cost">Of each split.</param>
/// <param name="MinPart">The fewest periods of work in either part.</param>
/// <param name="MaxPause">The most periods between the two.</param>
public sealed record SplitTerms(double Cost, int MinPart, int MaxPause)
{
    /// <summary>At how many places work of this length can be split.</summary>
    internal int PlacesIn(int work) => Math.Max(0, work - (2 * MinPart) + 1);
}

/// <summary>One way to do a maintenance.</summary>
/// <param name="Uses">Units of each resource, in every period of the work.</param>
public sealed record Mode(int Duration, IReadOnlyDictionary<string, int> Uses)
{
    /// <summary>Pieces of each part, taken when the work starts.</summary>
    public IReadOnlyDictionary<string, int>? Consumes { get; init; }
}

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
