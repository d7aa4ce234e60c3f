namespace Replan.Scheduling;

/// <summary>How a plan fared when it was lived through many times.</summary>
/// <param name="Options">The options in force, with their defaults filled in.</param>
/// <param name="KeepsAll">The chance that no deadline and no demand is missed.</param>
/// <param name="Measures">The first is the kind's main one, a cost or a finish.</param>
/// <param name="Risks">Every deadline and demand that is still ahead, the riskiest first.</param>
/// <param name="Tasks">The tasks that matter most, in order.</param>
/// <param name="Assumptions">What the simulation takes for granted, in sentences.</param>
public sealed record SimulationResult(
    string Kind,
    SimulationOptions Options,
    Estimate KeepsAll,
    IReadOnlyList<SimulatedMeasure> Measures,
    IReadOnlyList<TargetRisk> Risks,
    IReadOnlyList<TaskInfluence> Tasks,
    IReadOnlyList<Chart> Charts,
    IReadOnlyList<string> Assumptions)
{
    public PlanCalendar? Calendar { get; init; }
}

/// <summary>How one figure of a plan is distributed over the runs.</summary>
/// <param name="Planned">Its value if all goes to plan.</param>
/// <param name="IsTime">It is a moment of plan time, such as the finish.</param>
public sealed record SimulatedMeasure(
    string Name,
    double Planned,
    Estimate Mean,
    Estimate P20,
    Estimate Median,
    Estimate P80,
    bool IsTime);

public enum TargetType
{
    Deadline,
    Demand,
}

/// <summary>The chance of missing one deadline or demand.</summary>
/// <param name="At">The deadline, or the time at which the demand begins.</param>
/// <param name="MissedBy">
/// The median size of a miss: periods for a deadline, and for a demand the most that is lacking at
/// once. Null when it was never missed.
/// </param>
public sealed record TargetRisk(
    TargetType Type, string Name, double At, Estimate Chance, double? MissedBy);

/// <summary>How often one task is the cause of trouble.</summary>
/// <param name="CausesMiss">
/// The chance that a deadline or demand is missed, with this task as the largest overrun behind it.
/// </param>
/// <param name="DelaysOthers">The chance that its overrun makes another task start late.</param>
public sealed record TaskInfluence(string Task, Estimate CausesMiss, Estimate DelaysOthers)
{
    /// <summary>Where the finish counts: the chance that it is on the critical path.</summary>
    public Estimate? Critical { get; init; }

    /// <summary>Where its parts have lives: the chance that one fails before it.</summary>
    public Estimate? Fails { get; init; }
}
