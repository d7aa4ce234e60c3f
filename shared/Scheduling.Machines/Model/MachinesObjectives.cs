namespace Replan.Scheduling.Machines;

/// <summary>The objectives that a machines problem may select. Both are minimised.</summary>
internal static class MachinesObjectives
{
    public const string Makespan = "makespan";
    public const string WeightedTardiness = "weightedTardiness";

    public static IReadOnlyList<Objective> All { get; } = [new(Makespan), new(WeightedTardiness)];
}
