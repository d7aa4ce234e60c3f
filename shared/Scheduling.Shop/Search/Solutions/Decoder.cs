namespace Replan.Scheduling.Shop;

/// <summary>
/// Starts each operation of a solution, in its order, as soon as its job, machine and pin allow.
/// One serves one thread.
/// </summary>
internal sealed class Decoder(ShopSearchModel model)
{
    private const double WorkPerCall = 2e-4;
    private const double WorkPerOperation = 9e-6;
    private const double WorkPerMachine = 2e-6;

    private readonly long[] _jobReady = [.. model.Jobs.Select(job => job.Ready)];
    private readonly long[] _machineReady = [.. model.Machines.Select(machine => machine.Ready)];
    private readonly long[] _fixedLoad = [.. model.Machines.Select(machine => machine.FixedLoad)];
    private readonly long _fixedEnd = model.FixedEnd;
    private readonly long[] _jobFree = new long[model.Jobs.Length];
    private readonly long[] _machineFree = new long[model.Machines.Length];
    private readonly long[] _load = new long[model.Machines.Length];

    /// <summary>The work of one decoding.</summary>
    public double Work { get; } = WorkPerCall
        + (WorkPerOperation * model.Operations.Length)
        + (WorkPerMachine * model.Machines.Length);

    /// <summary>Sets the solution's starts and score.</summary>
    /// <param name="choosesMachines">
    /// Each operation takes the machine that finishes it first, whatever the solution chose.
    /// </param>
    public void Decode(ShopSolution solution, bool choosesMachines = false)
    {
        // Annealing spends most of its time in this loop, and locals stay in registers.
        var operations = model.Operations;
        var isPlain = model.IsPlain;
        var choices = solution.Choice;
        var waits = solution.Waits;
        var starts = solution.Start;
        var jobFree = _jobFree;
        var machineFree = _machineFree;
        var load = _load;
        _jobReady.AsSpan().CopyTo(jobFree);
        _machineReady.AsSpan().CopyTo(machineFree);
        _fixedLoad.AsSpan().CopyTo(load);
        var makespan = _fixedEnd;
        var moves = 0;
        var breach = 0.0;
        foreach (var index in solution.Order)
        {
            var operation = operations[index];
            if (choosesMachines) choices[index] = FirstToFinish(operation, index);
            var option = operation.Options[choices[index]];
            var start = Branchless.Max(jobFree[operation.Job], machineFree[option.Machine]);
            var hasPublishedChoice = choices[index] == operation.PublishedChoice;
            if (hasPublishedChoice && waits[index] && !operation.IsPinned)
            {
                start = Branchless.Max(start, operation.PublishedStart);
            }

            if (isPlain)
            {
                machineFree[option.Machine] = start + option.Time;
            }
            else if (operation.IsReserved && jobFree[operation.Job] <= operation.Pin)
            {
                // Every other operation avoids its window, so it does not queue for the machine.
                start = operation.Pin;
            }
            else
            {
                start = Math.Max(start, operation.Pin);
                start = model.Machines[option.Machine].FirstClearStart(start, option.Time, index);
                machineFree[option.Machine] = start + option.Time;
                breach += PinBreach(operation, start);
            }

            starts[index] = start;
            jobFree[operation.Job] = start + option.Time;
            load[option.Machine] += option.Time;
            makespan = Branchless.Max(makespan, start + option.Time);
            if (!operation.IsPublished) continue;
            var stays = hasPublishedChoice & (start == operation.PublishedStart);
            moves += stays ? 0 : operation.MoveWeight;
        }

        solution.Score = ScoreOf(makespan, moves, breach);
    }

    /// <summary>Any miss counts for a whole operation, so that few pins are missed.</summary>
    private double PinBreach(SearchOperation operation, long start) =>
        operation.IsPinned && start > operation.Pin ? start - operation.Pin + model.MeanTime : 0;

    private Score ScoreOf(long makespan, int moves, double breach)
    {
        var total = 0L;
        var critical = 0L;
        foreach (var load in _load)
        {
            total += load;
            critical = Branchless.Max(critical, load);
        }

        var tardiness = model.HasDueDates ? Tardiness() : 0;
        return new Score(makespan, total, critical, tardiness, moves, breach);
    }

    private double Tardiness()
    {
        var jobs = model.Jobs;
        var sum = 0.0;
        for (var job = 0; job < jobs.Length; job++)
        {
            sum += jobs[job].Tardiness(jobs[job].Count > 0 ? _jobFree[job] : 0);
        }

        return sum;
    }

    private int FirstToFinish(SearchOperation operation, int index)
    {
        var first = 0;
        var earliest = long.MaxValue;
        for (var choice = 0; choice < operation.Options.Length; choice++)
        {
            var option = operation.Options[choice];
            var free = Math.Max(_jobFree[operation.Job], _machineFree[option.Machine]);
            var end = model.Machines[option.Machine].FirstClearStart(free, option.Time, index)
                + option.Time;
            if (end >= earliest) continue;
            first = choice;
            earliest = end;
        }

        return first;
    }
}
