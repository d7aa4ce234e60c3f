using Microsoft.Extensions.Configuration;

namespace Replan.Solver;

internal sealed class SolverOptions
{
    /// <summary>For each solve.</summary>
    [ConfigurationKeyName("SOLVER_THREADS")]
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>Long solves at once.</summary>
    [ConfigurationKeyName("SOLVER_SLOTS")]
    public int Slots { get; set; } = 1;

    /// <summary>
    /// A re-plan spends part of its time on the network, in which a second one can use the cores.
    /// </summary>
    public int ReplanSlots => 2 * Slots;
}
