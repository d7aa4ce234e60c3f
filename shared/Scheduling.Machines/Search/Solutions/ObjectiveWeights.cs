namespace Replan.Scheduling.Machines;

/// <summary>What each objective counts for in a score. The first one selected counts 1.</summary>
internal readonly record struct ObjectiveWeights(double Makespan, double Tardiness)
{
    public static ObjectiveWeights OnlyMakespan => new(1, 0);

    public static ObjectiveWeights OnlyTardiness => new(0, 1);

    public double Sum(double makespan, double tardiness) =>
        (Makespan * makespan) + (Tardiness * tardiness);
}
