using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>Work at one site, done in one go by one team.</summary>
public sealed record Job(string Id, string Location, double Duration)
{
    public IReadOnlyList<string>? Skills { get; init; }

    /// <summary>A team does its urgent jobs before its others.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Urgent { get; init; }

    /// <summary>The earliest and the latest start.</summary>
    public IReadOnlyList<double>? Window { get; init; }

    /// <summary>
    /// In place of <see cref="Window"/>: several, in order, of which the start must lie in one.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Windows { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Load { get; init; }

    /// <summary>The price of leaving it out. Null makes it required.</summary>
    public double? SkipCost { get; init; }

    /// <summary>In place of <see cref="Load"/>: an amount for each dimension.</summary>
    public IReadOnlyList<double>? Loads { get; init; }

    /// <summary>
    /// What is taken on here, and carried to the job that delivers it or else back to the base.
    /// </summary>
    public IReadOnlyList<double>? Pickup { get; init; }

    /// <summary>The job at which the same team first collects what this one needs.</summary>
    public string? Delivers { get; init; }

    /// <summary>The job together with which it starts, on another team.</summary>
    public string? With { get; init; }

    /// <summary>The jobs that must have ended before it starts.</summary>
    public IReadOnlyList<string>? After { get; init; }

    /// <summary>From 0 to 100. When not all required jobs fit, the highest sum is kept.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Priority { get; init; }

    public double? LatestEnd { get; init; }

    /// <summary>A time within the last day on which it may start without being late.</summary>
    public double? Due { get; init; }

    /// <summary>Null takes the document's.</summary>
    public double? LateCostPerDay { get; init; }

    /// <summary>
    /// The time to get ready when the team comes from another site. Null takes the site's. The
    /// job's windows bound the start of its setup.
    /// </summary>
    public double? Setup { get; init; }

    /// <summary>By the type of a team's vehicle, in place of <see cref="Duration"/>.</summary>
    public IReadOnlyDictionary<string, double>? DurationByType { get; init; }

    public IReadOnlyDictionary<string, double>? SetupByType { get; init; }

    public string? Description { get; init; }

    internal IReadOnlyList<double> AllLoads => Loads ?? [Load];

    internal bool IsLinked => With is not null || After is not null || Delivers is not null;

    internal IReadOnlyList<IReadOnlyList<double>> AllWindows =>
        Windows ?? (Window is null ? [] : [Window]);

    internal double? LatestStart => AllWindows is [.., var last] ? last[1] : null;

    internal static double? ForType(IReadOnlyDictionary<string, double>? values, Team team) =>
        team.Vehicle?.Type is { } type && values?.TryGetValue(type, out var value) == true
            ? value
            : null;

    internal double DurationFor(Team team) => ForType(DurationByType, team) ?? Duration;

    internal bool MayStartAt(double time, double slack) =>
        AllWindows.Count == 0
        || AllWindows.Any(window => time >= window[0] - slack && time <= window[1] + slack);
}
