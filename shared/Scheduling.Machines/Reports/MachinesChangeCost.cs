namespace Replan.Scheduling.Machines;

/// <summary>What it costs to move a published job, where the problem does not say.</summary>
internal static class MachinesChangeCost
{
    /// <summary>Of the time that an average job takes on its fastest machine.</summary>
    private const double ShareOfJob = 0.02;

    public static double Default(MachinesProblem problem)
    {
        var fastestTimes = Enumerable.Range(0, problem.Jobs.Count)
            .Select(job => problem.Machines.Min(machine => machine.Times[job]) ?? 0);

        // Sorted, the sum does not depend on the order of the document.
        return ShareOfJob * fastestTimes.Order().Average();
    }
}
