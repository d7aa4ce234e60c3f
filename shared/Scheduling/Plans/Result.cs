using System.Text.Json.Serialization;

namespace Replan.Scheduling;

public enum SolveStatus
{
    /// <summary>No better plan exists: proved.</summary>
    Optimal,
    Feasible,

    /// <summary>No plan keeps every rule: proved.</summary>
    Infeasible,

    /// <summary>No plan that keeps every rule was found in time.</summary>
    Unknown,
}

/// <summary>The answer of a solve.</summary>
/// <param name="Chosen">The index of the recommended plan.</param>
/// <param name="Plans">
/// One plan, or a Pareto front. Under <c>infeasible</c> or <c>unknown</c> it holds at most a plan
/// that leaves required work out and keeps every other rule.
/// </param>
public sealed record Result(
    string Kind,
    SolveStatus Status,
    int Chosen,
    IReadOnlyDictionary<string, double> Bounds,
    IReadOnlyList<Plan> Plans,
    IReadOnlyList<string> Reasons)
{
    /// <summary>
    /// When every plan found breaks a rule: the one that does least harm, with its violations.
    /// </summary>
    public Plan? LeastHarmful { get; init; }

    /// <summary>What people should act on, if they follow the recommended plan.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    public PlanCalendar? Calendar { get; init; }

    public Run? Run { get; init; }

    [JsonIgnore]
    public bool KeepsEveryRule => Status is SolveStatus.Optimal or SolveStatus.Feasible;

    /// <summary>The plan to put before a planner, whether or not it keeps every rule.</summary>
    [JsonIgnore]
    public Plan? Recommended => Plans.Count > 0 ? Plans[Chosen] : LeastHarmful;
}

/// <summary>How a result came about.</summary>
/// <param name="Work">Search effort of the busiest thread, in the units of <c>--work</c>.</param>
/// <param name="LastReport">The id of the last report that the result takes into account.</param>
public sealed record Run(
    string Method,
    IReadOnlyList<string> Objectives,
    int Seed,
    int Threads,
    double Work,
    double Seconds,
    string Engine,
    string? LastReport);
