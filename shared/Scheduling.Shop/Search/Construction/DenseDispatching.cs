namespace Replan.Scheduling.Shop;

/// <summary>
/// Dense solutions, in which no machine idles while a job could use it, with the most loaded job
/// and machine served first. Where jobs go in any order these often meet the lower bound, which
/// moves on a critical path find hard. One serves one thread.
/// </summary>
internal sealed class DenseDispatching(ShopSearchModel model, Rng rng)
{
    private const double WorkPerLook = 6e-6;

    private readonly Decoder _decoder = Decoder.For(model);
    private readonly long[] _jobFree = new long[model.Jobs.Length];
    private readonly long[] _jobWork = new long[model.Jobs.Length];
    private readonly long[] _machineFree = new long[model.Machines.Length];
    private readonly long[] _machineWork = new long[model.Machines.Length];
    private readonly Option[] _options = new Option[model.Operations.Length];

    /// <summary>
    /// Each job's operations. Those from its entry in <see cref="_next"/> on still wait.
    /// </summary>
    private readonly int[] _waiting = new int[model.Operations.Length];
    private readonly int[] _next = new int[model.Jobs.Length];

    /// <summary>
    /// The best of as many random tries as the budget allows, all on the machines that
    /// <paramref name="start"/> chose.
    /// </summary>
    /// <param name="enough">A makespan at which to stop.</param>
    public ShopSolution Improve(ShopSolution start, long enough, Budget budget)
    {
        var best = start.Clone();
        _decoder.Decode(best);
        var trial = best.Clone();
        while (best.Score.Makespan > enough && TryDispatch(trial, budget))
        {
            _decoder.Decode(trial);
            if (trial.Score.Makespan < best.Score.Makespan) best.CopyFrom(trial);
        }

        return best;
    }

    /// <summary>False when the budget ends before the order is whole.</summary>
    private bool TryDispatch(ShopSolution solution, Budget budget)
    {
        Reset(solution);
        var noise = 2 * model.MeanTime * rng.NextDouble();
        var lengthWeight = rng.NextDouble();
        var now = 0L;
        var done = 0;
        while (done < _waiting.Length)
        {
            var (at, looked) = MostUrgent(now, noise, lengthWeight);
            if (!budget.Spend(WorkPerLook * (looked + _machineFree.Length))) return false;
            if (at < 0)
            {
                now = Math.Min(NextAfter(now, _jobFree), NextAfter(now, _machineFree));
                continue;
            }

            solution.Order[done++] = _waiting[at];
            Start(at, now);
        }

        return true;
    }

    private void Reset(ShopSolution solution)
    {
        Array.Clear(_jobWork);
        Array.Clear(_machineWork);
        for (var job = 0; job < _next.Length; job++)
        {
            _next[job] = model.Jobs[job].First;
            _jobFree[job] = model.Jobs[job].Ready;
        }

        for (var machine = 0; machine < _machineFree.Length; machine++)
        {
            _machineFree[machine] = model.Machines[machine].Ready;
        }

        for (var operation = 0; operation < _waiting.Length; operation++)
        {
            var option = model.OptionOf(operation, solution);
            _waiting[operation] = operation;
            _options[operation] = option;
            _jobWork[model.Operations[operation].Job] += option.Time;
            _machineWork[option.Machine] += option.Time;
        }
    }

    private void Start(int at, long now)
    {
        var operation = _waiting[at];
        var job = model.Operations[operation].Job;
        var option = _options[operation];
        _waiting[at] = _waiting[_next[job]];
        _next[job]++;
        _jobFree[job] = now + option.Time;
        _machineFree[option.Machine] = now + option.Time;
        _jobWork[job] -= option.Time;
        _machineWork[option.Machine] -= option.Time;
    }

    /// <returns>Its index among the waiting, or -1; and how many were looked at.</returns>
    private (int At, int Looked) MostUrgent(long now, double noise, double lengthWeight)
    {
        var best = -1;
        var highest = -1.0;
        var looked = _next.Length;
        for (var job = 0; job < _next.Length; job++)
        {
            if (_jobFree[job] > now) continue;
            var end = model.Jobs[job].End;
            if (model.Jobs[job].IsOrdered) end = Math.Min(_next[job] + 1, end);
            looked += end - _next[job];
            for (var at = _next[job]; at < end; at++)
            {
                var option = _options[_waiting[at]];
                if (_machineFree[option.Machine] > now) continue;
                var workLeft = _jobWork[job] + _machineWork[option.Machine];
                var urgency = workLeft + (lengthWeight * option.Time) + (noise * rng.NextDouble());
                if (urgency <= highest) continue;
                best = at;
                highest = urgency;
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
