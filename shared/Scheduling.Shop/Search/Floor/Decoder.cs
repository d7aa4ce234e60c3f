namespace Replan.Scheduling.Shop;

/// <summary>
/// Starts each step of a schedule, in its order, as soon as its job, machine and pin allow. One serves one thread.
/// </summary>
internal sealed class Decoder(Floor floor)
{
    private readonly long[] _jobReady = [.. floor.Jobs.Select(job => job.Ready)];
    private readonly long[] _machineReady = [.. floor.Machines.Select(machine => machine.Ready)];
    private readonly long[] _settledLoad = [.. floor.Machines.Select(machine => machine.SettledLoad)];
    private readonly long _settledEnd = floor.Jobs.Select(job => job.SettledEnd).DefaultIfEmpty().Max();
    private readonly long[] _jobFree = new long[floor.Jobs.Length];
    private readonly long[] _machineFree = new long[floor.Machines.Length];
    private readonly long[] _load = new long[floor.Machines.Length];

    /// <summary>The work of one decoding.</summary>
    public double Work { get; } = 2e-4 + (9e-6 * floor.Steps.Length) + (2e-6 * floor.Machines.Length);

    /// <param name="choosesMachines">Each step takes the machine that finishes it first, whatever the schedule chose.</param>
    public Schedule Decode(Schedule schedule, bool choosesMachines = false)
    {
        var steps = floor.Steps;
        var choice = schedule.Choice;
        var waits = schedule.Waits;
        var starts = schedule.Start;
        var isPlain = floor.IsPlain;
        var jobFree = _jobFree;
        var machineFree = _machineFree;
        var load = _load;
        _jobReady.AsSpan().CopyTo(jobFree);
        _machineReady.AsSpan().CopyTo(machineFree);
        _settledLoad.AsSpan().CopyTo(load);
        var makespan = _settledEnd;
        var moves = 0;
        var miss = 0.0;
        foreach (var index in schedule.Order)
        {
            var step = steps[index];
            if (choosesMachines) choice[index] = FirstToFinish(step, index);
            var (machine, time) = step.Options[choice[index]];
            var start = Later.Of(jobFree[step.Job], machineFree[machine]);
            var isHome = choice[index] == step.HomeChoice;
            if (isHome && waits[index] && step.Pin < 0) start = Later.Of(start, step.HomeStart);
            if (isPlain)
            {
                machineFree[machine] = start + time;
            }
            else if (step.IsReserved && jobFree[step.Job] <= step.Pin)
            {
                // Every other step goes round its window, so it does not queue for the machine.
                start = step.Pin;
            }
            else
            {
                start = floor.Machines[machine].Clear(Math.Max(start, step.Pin), time, index);
                machineFree[machine] = start + time;
                if (step.Pin >= 0 && start > step.Pin) miss += start - step.Pin + floor.MeanTime;
            }

            starts[index] = start;
            jobFree[step.Job] = start + time;
            load[machine] += time;
            makespan = Later.Of(makespan, start + time);
            if (step.HomeStart >= 0) moves += isHome & (start == step.HomeStart) ? 0 : step.MoveWeight;
        }

        var total = 0L;
        var critical = 0L;
        foreach (var one in load)
        {
            total = total + one;
            critical = Later.Of(critical, one);
        }

        schedule.Score = new Score(makespan, total, critical, floor.HasDueDates ? Tardiness() : 0, moves, miss);
        return schedule;
    }

    private double Tardiness()
    {
        var jobs = floor.Jobs;
        var sum = 0.0;
        for (var job = 0; job < jobs.Length; job++)
        {
            sum += jobs[job].Tardiness(jobs[job].End > jobs[job].First ? _jobFree[job] : 0);
        }

        return sum;
    }

    private int FirstToFinish(Step step, int index)
    {
        var first = 0;
        var earliest = long.MaxValue;
        for (var i = 0; i < step.Options.Length; i++)
        {
            var (machine, time) = step.Options[i];
            var end = floor.Machines[machine].Clear(Math.Max(_jobFree[step.Job], _machineFree[machine]), time, index) + time;
            if (end < earliest)
            {
                first = i;
                earliest = end;
            }
        }

        return first;
    }
}
