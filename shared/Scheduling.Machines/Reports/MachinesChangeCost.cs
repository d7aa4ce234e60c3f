namespace Replan.Scheduling.Machines;

/// <summary>What it costs to move a published job, where the problem does not say.</summary>
internal static class MachinesChangeCost
{
    /// <summary>Of the time that an average job takes on its fastest machine.</summary>
    private const double ShareOfJob = 0.02;

    /// <summary>Nearly any shuffle gains some tardiness, so there a move must gain more.</summary>
    private const double ShareOfJobUnderTardiness = 0.2;

    public static double Default(MachinesProblem problem)
    {
        var fastestTimes = Enumerable.Range(0, problem.Jobs.Count)
            .Select(job => problem.Machines.Min(machine => machine.Times[job]) ?? 0);

        // Sorted, a sum does not depend on the order of the document.
        var jobTime = fastestTimes.Order().Average();
        if (problem.Objectives is not [MachinesObjectives.WeightedTardiness, ..])
        {
            return ShareOfJob * jobTime;
        }

        var weight = problem.Jobs.Select(job => job.Weight ?? 1).Order().Average();
        return ShareOfJobUnderTardiness * jobTime * weight;
    }
}
