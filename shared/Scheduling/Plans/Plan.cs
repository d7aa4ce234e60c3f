using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>
/// The plan shape that every kind shares. A search gives only the assignments and the unassigned
/// work; the rest comes from the checker and from comparing with the published plan.
/// </summary>
public sealed record Plan(IReadOnlyList<Assignment> Assignments)
{
    [JsonPropertyOrder(-1)]
    public IReadOnlyDictionary<string, double> Objectives { get; init; } =
        ReadOnlyDictionary<string, double>.Empty;

    public IReadOnlyList<Unassigned> Unassigned { get; init; } = [];

    public IReadOnlyList<Change> Changes { get; init; } = [];

    public CostBreakdown? Breakdown { get; init; }

    /// <summary>The rules that this plan breaks; null when it keeps them all.</summary>
    public IReadOnlyList<Violation>? Violations { get; init; }
}

/// <summary>
/// Work that a plan leaves out. The reason opens with "impossible", "crowded out" or "not worth its
/// cost".
/// </summary>
public sealed record Unassigned(string Task, string Reason)
{
    public static Unassigned Impossible(string task, string why) => new(task, $"impossible: {why}");

    public static Unassigned CrowdedOut(string task, string why) =>
        new(task, $"crowded out: {why}");

    public static Unassigned NotWorthIt(string task, string why) =>
        new(task, $"not worth its cost: {why}");
}

/// <summary>
/// A row that differs from the previous plan. New work has no <c>Before</c>, dropped work no
/// <c>After</c>.
/// </summary>
public sealed record Change(
    string Task,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Assignment? Before,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Assignment? After,
    string Cause)
{
    [JsonIgnore]
    public bool IsMove => Before is not null && After is not null && After.IsMovedFrom(Before);
}

/// <summary>One objective split two ways; each way adds up to it.</summary>
public sealed record CostBreakdown(
    string Objective,
    IReadOnlyDictionary<string, double> ByRule,
    IReadOnlyDictionary<string, double> ByAsset)
{
    /// <summary>
    /// The rules whose figures are money, where the others are penalties that only steer the
    /// search.
    /// </summary>
    public IReadOnlyList<string>? MoneyRules { get; init; }

    /// <summary>What that money is in, where the problem says.</summary>
    public string? Currency { get; init; }
}
