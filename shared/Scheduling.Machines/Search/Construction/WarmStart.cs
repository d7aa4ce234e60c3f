namespace Replan.Scheduling.Machines;

/// <summary>A share of a job that has no place in a queue.</summary>
internal readonly record struct UnplacedWork(int Job, double Share);

/// <summary>The published queues, without the parts that reports have made impossible.</summary>
internal sealed class WarmStart(MachinesSearchModel model, FixedTimes? fixedTimes)
{
    private const double NoShare = 1e-12;

    private readonly MachinesSolution _solution = new(model);

    /// <summary>The work that is left over comes pinned jobs first, and then the longest.</summary>
    public static (MachinesSolution Solution, List<UnplacedWork> Unplaced) Of(
        MachinesSearchModel model, FixedTimes? fixedTimes) =>
        new WarmStart(model, fixedTimes).Build();

    private (MachinesSolution, List<UnplacedWork>) Build()
    {
        foreach (var part in (fixedTimes?.Published ?? []).Where(CanBeKept))
        {
            _solution.Append(part.Machine, part.Job, part.Share / model.ShareLeft[part.Job]);
        }

        var unplaced = new List<UnplacedWork>();
        for (var job = 0; job < model.JobCount; job++)
        {
            var missing = _solution.PartCount[job] == 0 ? 1 : Reconcile(job);
            if (missing > 0) unplaced.Add(new UnplacedWork(job, missing));
        }

        _solution.Commit();
        var inOrder = unplaced
            .OrderBy(work => fixedTimes?.PinnedStartOf(work.Job) ?? double.PositiveInfinity)
            .ThenByDescending(work => work.Share * model.FastestTime(work.Job));
        return (_solution, [.. inOrder]);
    }

    private bool CanBeKept(PublishedPart part) => part.Share > 0
        && model.CanRun(part.Machine, part.Job)
        && !_solution.Has(part.Machine, part.Job);

    /// <summary>
    /// Makes a job's published parts fit what is left of it, or takes them out if they cannot.
    /// </summary>
    /// <returns>The share that then needs a place.</returns>
    private double Reconcile(int job)
    {
        var machines = _solution.MachinesOf(job).ToArray();
        var missing = 1 - machines.Sum(machine => _solution.ShareOf(machine, job));
        if (missing < model.MinShare[job] || model.MinShare[job] == 1)
        {
            var largest = machines.MaxBy(machine => _solution.ShareOf(machine, job));
            _solution.AddShare(largest, job, missing);
            missing = 0;
        }

        var fitShifts = machines.All(
            m => _solution.ShareOf(m, job) <= model.MaxShare(m, job) + Tolerances.Rounding);
        var stay = fitShifts && AreLargeEnough(job, machines) && KeepPinnedStart(job, machines);
        if (stay) return missing;
        foreach (var m in machines) _solution.Remove(m, _solution.PlaceOf(m, job));
        return 1;
    }

    /// <summary>Only the problem's own limit counts, and not the search's default.</summary>
    private bool AreLargeEnough(int job, int[] machines)
    {
        var hasOwnLimit = model.MinShare[job] > MachinesSearchModel.DefaultMinShare;
        var smallest = hasOwnLimit ? model.MinShare[job] - Tolerances.Rounding : NoShare;
        return machines.All(machine => _solution.ShareOf(machine, job) >= smallest);
    }

    private bool KeepPinnedStart(int job, int[] machines)
    {
        if (fixedTimes?.PinnedStartOf(job) is not { } pinned) return true;
        var start = machines.Min(m => fixedTimes.PublishedAs[model.PartOf(m, job)]!.Start);
        return Math.Abs(pinned - start) <= FixedTimes.Tolerance;
    }
}
