namespace Replan.Scheduling.Machines;

/// <summary>What a timed solution pays beyond its objective.</summary>
internal sealed class Penalties(MachinesSearchModel model, FixedTimes fixedTimes)
{
    /// <summary>A broken rule costs more than any makespan.</summary>
    private const double BreachCost = 1e7;

    /// <summary>For each period by which a pin is missed, so that the search can near it.</summary>
    private const double LatePinCost = 100;

    /// <summary>A period's delay can cost the weights of all jobs at once.</summary>
    private readonly double _scale = Math.Max(1, model.DueDates?.Weight.Sum() ?? 1);

    /// <param name="partsInPlace">By job: how many of its parts have their published start.</param>
    public double OfMoves(MachinesSolution solution, int[] partsInPlace)
    {
        var weight = 0;
        for (var job = 0; job < partsInPlace.Length; job++)
        {
            var published = fixedTimes.PublishedPartCount[job];
            var stays = partsInPlace[job] == published && solution.PartCount[job] == published;
            if (published > 0 && !stays) weight += fixedTimes.MoveWeight[job];
        }

        return weight * model.Brief.ChangeCost;
    }

    /// <summary>Of the pins that are missed, and the parts that have found no shift.</summary>
    public double OfBrokenRules(MachinesSolution solution, PartTimes[] times, double[] ends)
    {
        var cost = 0.0;
        foreach (var job in fixedTimes.PinnedJobs)
        {
            var delay = model.IsLocked[job]
                ? DelayOfParts(solution, times, job)
                : DelayOfStart(solution, times, job);
            if (delay > 2 * FixedTimes.Tolerance) cost += BreachCost + (LatePinCost * delay);
        }

        if (fixedTimes.Calendar is { Horizon: var horizon })
        {
            // Leaving work out is worse than missing a pin by however much.
            var perPart = BreachCost + (LatePinCost * horizon);
            cost += perPart * PartsEndingAfter(horizon, solution, times, ends);
        }

        return _scale * cost;
    }

    private int PartsEndingAfter(
        double horizon, MachinesSolution solution, PartTimes[] times, double[] ends)
    {
        var count = 0;
        for (var m = 0; m < ends.Length; m++)
        {
            if (ends[m] <= horizon) continue;
            foreach (var job in solution.Queue(m))
            {
                if (times[model.PartOf(m, job)].End > horizon) count++;
            }
        }

        return count;
    }

    /// <summary>By how much in all a job's parts start after their published times.</summary>
    private double DelayOfParts(MachinesSolution solution, PartTimes[] times, int job)
    {
        var delay = 0.0;
        foreach (var machine in solution.MachinesOf(job))
        {
            var index = model.PartOf(machine, job);
            delay += times[index].Start - (fixedTimes.PublishedAs[index]?.Start ?? 0);
        }

        return delay;
    }

    /// <summary>By how much a job's first part starts after its pin.</summary>
    private double DelayOfStart(MachinesSolution solution, PartTimes[] times, int job)
    {
        if (solution.PartCount[job] == 0) return 0;
        var first = double.PositiveInfinity;
        foreach (var machine in solution.MachinesOf(job))
        {
            first = Math.Min(first, times[model.PartOf(machine, job)].Start);
        }

        return first - fixedTimes.PinnedStart[job];
    }
}
