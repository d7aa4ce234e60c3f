using System.Text.Json.Serialization;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Generating units that each need one outage, against a demand that must be met in every period.
/// </summary>
/// <param name="Demand">MW in each period; its length is the horizon.</param>
/// <param name="SafetyMargin">The share of demand by which supply must exceed it.</param>
/// <param name="Crew">How many can be at work at once.</param>
public sealed record GeneratorsProblem(
    IReadOnlyList<double> Demand,
    double SafetyMargin,
    PerPeriod Crew,
    IReadOnlyList<Unit> Units,
    IReadOnlyList<Exclusion> Exclusions) : Problem(GeneratorsKind.KindName)
{
    internal const string SquaredReserve = "squaredReserve";

    /// <summary>The resource of every row, and the name by which reports take crew away.</summary>
    internal const string CrewName = "crew";

    [JsonIgnore]
    public int Periods => Demand.Count;

    /// <summary>
    /// The mean of capacity² x length: what a typical outage adds to the squared reserve over
    /// spreading it thin. Prices and temperatures are multiples of it, so that they suit systems of
    /// any size.
    /// </summary>
    internal double TypicalOutageCost
    {
        get
        {
            // In id order, so that rounding does not depend on the order of the document.
            var mean = Units.Where(unit => unit.HasOutage)
                .OrderBy(unit => unit.Id, StringComparer.Ordinal)
                .Select(unit => Math.Pow(unit.Capacity.Max, 2) * unit.Length)
                .DefaultIfEmpty()
                .Average();
            return mean > 0 ? mean : 1;
        }
    }
}

/// <param name="Capacity">MW.</param>
/// <param name="Earliest">The first period in which its outage may start.</param>
/// <param name="Latest">The last period in which its outage may start.</param>
/// <param name="Crew">
/// The crew needed in each period of its outage. Null, with the window, for a unit that only
/// supplies.
/// </param>
public sealed record Unit(
    string Id, PerPeriod Capacity, int? Earliest, int? Latest, IReadOnlyList<double>? Crew)
{
    /// <summary>It has failed, and supplies nothing from then until its outage ends.</summary>
    public int? FailedAt { get; init; }

    internal bool HasOutage => Crew is not null;

    internal int Length => Crew?.Count ?? 0;

    /// <summary>
    /// The crew at work some periods into the outage. An overrun keeps the crew of the last planned
    /// period.
    /// </summary>
    internal double CrewAfter(int periods) =>
        Crew is null ? 0 : Crew[Math.Min(periods, Crew.Count - 1)];

    internal Assignment RowAt(double start) =>
        new(Id, GeneratorsProblem.CrewName, start, start + Length)
        {
            Asset = Id,
            Arrive = FailedAt < start ? FailedAt : null,
        };
}

/// <summary>At most <paramref name="Max"/> of these units are in maintenance at once.</summary>
public sealed record Exclusion(string Id, IReadOnlyList<string> Units, int Max);
