namespace Replan.Scheduling.Shop;

/// <summary>
/// Dense schedules, in which no machine idles while a job could use it, with the most loaded job and machine served first. Where
/// jobs go in any order these often meet the lower bound, which moves on a critical path find hard. One serves one thread.
/// </summary>
internal sealed class Dispatcher(Floor floor, Rng rng)
{
    private readonly Decoder _decoder = new(floor);
    private readonly long[] _jobFree = new long[floor.Jobs.Length];
    private readonly long[] _jobWork = new long[floor.Jobs.Length];
    private readonly long[] _machineFree = new long[floor.Machines.Length];
    private readonly long[] _machineWork = new long[floor.Machines.Length];
    private readonly Option[] _options = new Option[floor.Steps.Length];

    /// <summary>Each job's steps; those still to be dispatched are from its entry in <see cref="_next"/> on.</summary>
    private readonly int[] _steps = new int[floor.Steps.Length];
    private readonly int[] _next = new int[floor.Jobs.Length];

    /// <summary>
    /// The best of as many random tries as the budget allows, all on the machines that <paramref name="start"/> chose.
    /// </summary>
    public Schedule Improve(Schedule start, long enough, Budget budget)
    {
        var best = start.Clone();
        var trial = start.Clone();
        while (best.Score.Makespan > enough && TryDispatch(trial, budget))
        {
            if (_decoder.Decode(trial).Score.Makespan < best.Score.Makespan) best.CopyFrom(trial);
        }

        return best;
    }

    private bool TryDispatch(Schedule schedule, Budget budget)
    {
        for (var job = 0; job < _next.Length; job++)
        {
            _next[job] = floor.Jobs[job].First;
            _jobFree[job] = floor.Jobs[job].Ready;
            _jobWork[job] = 0;
        }

        for (var machine = 0; machine < _machineFree.Length; machine++)
        {
            _machineFree[machine] = floor.Machines[machine].Ready;
            _machineWork[machine] = 0;
        }

        for (var step = 0; step < _steps.Length; step++)
        {
            var (machine, time) = _options[_steps[step] = step] = floor.Steps[step].Options[schedule.Choice[step]];
            _jobWork[floor.Steps[step].Job] += time;
            _machineWork[machine] += time;
        }

        var now = 0L;
        var noise = 2 * floor.MeanTime * rng.NextDouble();
        var haste = rng.NextDouble();
        for (var done = 0; done < _steps.Length;)
        {
            var (at, looked) = MostUrgent(now, noise, haste);
            if (!budget.Spend(6e-6 * (looked + _machineFree.Length))) return false;
            if (at < 0)
            {
                now = Math.Min(NextAfter(now, _jobFree), NextAfter(now, _machineFree));
                continue;
            }

            var step = schedule.Order[done++] = _steps[at];
            var (job, (machine, time)) = (floor.Steps[step].Job, _options[step]);
            _steps[at] = _steps[_next[job]++];
            _jobFree[job] = _machineFree[machine] = now + time;
            _jobWork[job] -= time;
            _machineWork[machine] -= time;
        }

        return true;
    }

    /// <param name="haste">How much a step's own length counts.</param>
    private (int At, int Looked) MostUrgent(long now, double noise, double haste)
    {
        var best = -1;
        var highest = -1.0;
        var looked = _next.Length;
        for (var job = 0; job < _next.Length; job++)
        {
            if (_jobFree[job] > now) continue;
            var end = floor.Jobs[job].IsOrdered ? Math.Min(_next[job] + 1, floor.Jobs[job].End) : floor.Jobs[job].End;
            looked += end - _next[job];
            for (var at = _next[job]; at < end; at++)
            {
                var (machine, time) = _options[_steps[at]];
                if (_machineFree[machine] > now) continue;
                var urgency = _jobWork[job] + _machineWork[machine] + (haste * time) + (noise * rng.NextDouble());
                if (urgency > highest)
                {
                    best = at;
                    highest = urgency;
                }
            }
        }

        return (best, looked);
    }

    private static long NextAfter(long now, long[] times)
    {
        var next = long.MaxValue;
        foreach (var time in times)
        {
            if (time > now && time < next) next = time;
        }

        return next;
    }
}
