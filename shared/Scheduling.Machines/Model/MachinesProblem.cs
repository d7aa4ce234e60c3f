using System.Text.Json.Serialization;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Jobs for unrelated parallel machines, each of which must be set up by a crew before every part
/// that it makes.
/// </summary>
public sealed record MachinesProblem(IReadOnlyList<Job> Jobs, IReadOnlyList<Machine> Machines)
    : Problem(MachinesKind.KindName)
{
    /// <summary>The resource by which reports name the setup crews.</summary>
    internal const string CrewPool = "crews";

    /// <summary>The most setups at once. Null is a crew for every machine.</summary>
    public int? SetupCrews { get; init; }

    /// <summary>Whether a job may be divided among machines.</summary>
    public bool Splitting { get; init; }

    /// <summary>
    /// Whether a re-plan may give the rest of an interrupted job to the machine that already made
    /// a part of it.
    /// </summary>
    public bool? Resuming { get; init; }

    /// <summary>The smallest part of a job that gives none, in the units of its quantity.</summary>
    public double? MinPart { get; init; }

    /// <summary>When given, every setup table is indexed by family instead of by job.</summary>
    public IReadOnlyList<string>? Families { get; init; }

    /// <summary>By family, for the machines that give none.</summary>
    public double[]? FirstSetups { get; init; }

    /// <summary>By family, for the machines that give none.</summary>
    public double[][]? Setups { get; init; }

    /// <summary>Whether the jobs that do not say may pause for closed hours.</summary>
    public bool? Pausable { get; init; }

    /// <summary>A time within each day on which no machine's or crew's shift begins.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    /// <summary>Null has the crews at work whenever a machine is.</summary>
    public IReadOnlyList<CrewShift>? CrewShifts { get; init; }

    /// <summary>A time within each day on which only the crews are off.</summary>
    public IReadOnlyList<double>? CrewHolidays { get; init; }

    public IReadOnlyList<CrewOvertime>? CrewOvertime { get; init; }

    /// <summary>Where there is no limit, enough that one is free for every machine.</summary>
    internal int CrewCount => SetupCrews ?? Machines.Count;

    internal bool CrewsHaveHours => CrewShifts is not null || CrewHolidays is { Count: > 0 };

    internal bool HasClosedHours => CrewsHaveHours || Machines.Any(Closes);

    internal bool Closes(Machine machine) => machine.Shifts is not null
        || machine.Holidays is { Count: > 0 }
        || Holidays is { Count: > 0 };

    internal bool IsPausable(Job job) => job.Pausable ?? Pausable ?? false;

    /// <summary>A length of time with its unit, such as "7.5 hours".</summary>
    internal string DescribeLength(double periods)
    {
        var unit = Calendar?.Unit.ToString().ToLowerInvariant() ?? "period";
        return periods == 1 ? $"1 {unit}" : $"{periods:0.###} {unit}s";
    }

    internal double MinShareOf(Job job) =>
        Math.Min(1, (job.MinPart ?? MinPart ?? 0) / (job.Quantity ?? 1));
}

/// <summary>An order.</summary>
public sealed record Job(string Id)
{
    public string? Family { get; init; }

    /// <summary>
    /// Its size in any unit, such as metres. Null is 1, which makes a smallest part a share.
    /// </summary>
    public double? Quantity { get; init; }

    public double? MinPart { get; init; }

    /// <summary>Whether a part may stop for its machine's closed hours, and carry on.</summary>
    public bool? Pausable { get; init; }

    /// <summary>It is tardy by the time that its last part ends after this.</summary>
    public double? Due { get; init; }

    /// <summary>What a period of tardiness counts for. Null is 1.</summary>
    public double? Weight { get; init; }

    /// <summary>
    /// A cancelled job stays listed, because a machine that worked on it is still set up for it.
    /// </summary>
    public double? CancelledAt { get; init; }

    [JsonIgnore]
    public bool IsCancelled => CancelledAt is not null;
}

/// <param name="Times">
/// For each job, the time to make all of it here; null where this machine cannot.
/// </param>
public sealed record Machine(string Id, IReadOnlyList<double?> Times)
{
    /// <summary>The setup for the first part on this machine.</summary>
    public double[]? FirstSetups { get; init; }

    /// <summary>The setup for a part, as <c>[before][next]</c>.</summary>
    public double[][]? Setups { get; init; }

    /// <summary>Null works round the clock.</summary>
    public IReadOnlyList<Shift>? Shifts { get; init; }

    /// <summary>A time within each day on which it is closed, beside the problem's.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    /// <summary>Hours that it works once, beyond its shifts.</summary>
    public IReadOnlyList<TimeRange>? Overtime { get; init; }
}
