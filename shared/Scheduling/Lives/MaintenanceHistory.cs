namespace Replan.Scheduling;

/// <summary>What a table of lives, a service history or a schedule has to learn from.</summary>
/// <param name="Notes">What was assumed or left out in reading it.</param>
public sealed record MaintenanceHistory(
    IReadOnlyList<LifeGroup> Groups,
    IReadOnlyList<ObservedDuration> Durations,
    IReadOnlyList<string> Notes);

/// <summary>One part, from when it was new until it failed or was last seen working.</summary>
/// <param name="Failed">Otherwise it is censored: it would have lasted at least this long.</param>
/// <param name="Entry">Its age when the records began, before which a failure went unseen.</param>
/// <param name="Count">How many parts this stands for.</param>
public sealed record ObservedLife(double Age, bool Failed, double Entry = 0, int Count = 1);

/// <summary>Lives that are taken to follow one distribution.</summary>
/// <param name="Class">Null for all assets, and empty for those that have no class.</param>
/// <param name="Unit">What ages are counted in, where that is known.</param>
public sealed record LifeGroup(
    string? Class, string? Service, string? Unit, IReadOnlyList<ObservedLife> Lives)
{
    /// <summary>The mean cost of doing the service before a failure.</summary>
    public double? PlannedCost { get; init; }

    /// <summary>The mean cost of the repair after one.</summary>
    public double? RepairCost { get; init; }

    /// <summary>What a failure costs on top of its repair.</summary>
    public double? FailureCost { get; init; }

    /// <summary>The interval at which it is serviced today.</summary>
    public double? CurrentInterval { get; init; }
}

/// <summary>
/// How long one piece of work was planned to take and did take, in the same unit.
/// </summary>
public sealed record ObservedDuration(string Name, double Planned, double Actual);
