namespace Replan.Scheduling.Machines;

/// <summary>
/// Makes a solver's shares exact: it keeps their sum and their smallest size only within its
/// tolerance.
/// </summary>
internal static class ExactShares
{
    /// <summary>Keeps a job whose parts are all at their smallest from dividing by 0.</summary>
    private const double LeastSurplus = 1e-12;

    /// <summary>Each part gets its smallest share, and the rest in proportion to its own.</summary>
    /// <param name="parts">In the order of their queues.</param>
    public static MachinesSolution Fit(
        MachinesSearchModel model, IReadOnlyList<(int Machine, int Job, double Share)> parts)
    {
        var partCounts = new int[model.JobCount];
        var totalSurplus = new double[model.JobCount];
        foreach (var (_, job, share) in parts)
        {
            partCounts[job]++;
            totalSurplus[job] += Surplus(job, share);
        }

        var solution = new MachinesSolution(model);
        foreach (var (machine, job, share) in parts)
        {
            var spare = 1 - (partCounts[job] * model.MinShare[job]);
            var extra = spare * Surplus(job, share) / totalSurplus[job];
            solution.Append(machine, job, model.MinShare[job] + extra);
        }

        solution.Commit();
        return solution;

        double Surplus(int job, double share) =>
            Math.Max(LeastSurplus, share - model.MinShare[job]);
    }
}
