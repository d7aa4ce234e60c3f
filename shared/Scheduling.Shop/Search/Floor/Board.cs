namespace Replan.Scheduling.Shop;

/// <summary>A planning board: steps are put into the gaps that machines and jobs have left. One serves one thread.</summary>
internal sealed class Board(Floor floor)
{
    private readonly Timeline[] _machines = [.. floor.Machines.Select(_ => new Timeline())];
    private readonly Timeline?[] _openJobs = [.. floor.Jobs.Select(job => job.IsOrdered ? null : new Timeline())];
    private readonly bool[] _isPlaced = new bool[floor.Steps.Length];
    private Schedule _schedule = new(0);

    /// <summary>Empties the board. What is then placed is written to <paramref name="schedule"/>.</summary>
    public void Clear(Schedule schedule)
    {
        _schedule = schedule;
        Array.Clear(_isPlaced);
        for (var job = 0; job < _openJobs.Length; job++) _openJobs[job]?.Reset(floor.Jobs[job].Ready);
        for (var machine = 0; machine < _machines.Length; machine++)
        {
            _machines[machine].Reset(floor.Machines[machine].Ready);
            foreach (var window in floor.Machines[machine].Windows)
            {
                if (window.Owner < 0) _machines[machine].Take(window.From, window.Until);
            }
        }
    }

    /// <summary>Places the steps that are pinned to a start, where they fit; those with a machine of their own first.</summary>
    public void PlacePins()
    {
        if (floor.IsPlain) return;
        foreach (var (index, step)
            in floor.Steps.Index().Where(entry => entry.Item.Pin >= 0).OrderBy(entry => entry.Item.Options.Length))
        {
            if (step.HomeChoice >= 0 && TryPlace(index, step.HomeChoice, step.Pin)) continue;
            _ = Enumerable.Range(0, step.Options.Length).OrderBy(choice => step.Options[choice].Time)
                .Any(choice => TryPlace(index, choice, step.Pin));
        }
    }

    /// <summary>
    /// Whether a step is placed, and no earlier than its job is ready for it. If it is too early, it is taken off.
    /// </summary>
    public bool Keeps(int step)
    {
        if (!_isPlaced[step] || _schedule.Start[step] >= Ready(step)) return _isPlaced[step];
        var start = _schedule.Start[step];
        var end = End(step);
        _machines[floor.Steps[step].Options[_schedule.Choice[step]].Machine].Free(start, end);
        _openJobs[floor.Steps[step].Job]?.Free(start, end);
        return _isPlaced[step] = false;
    }

    /// <summary>When its job is ready for a step. In an ordered job, the step before it must be placed.</summary>
    public long Ready(int step)
    {
        var job = floor.Jobs[floor.Steps[step].Job];
        return Math.Max(floor.Steps[step].Pin, job.IsOrdered && step > job.First ? End(step - 1) : job.Ready);
    }

    public long Earliest(int step, int choice, long from)
    {
        var (machine, time) = floor.Steps[step].Options[choice];
        var start = _machines[machine].Earliest(from, time);
        while (_openJobs[floor.Steps[step].Job]?.Earliest(start, time) is { } later && later > start)
        {
            start = _machines[machine].Earliest(later, time);
        }

        return start;
    }

    public long FreeUntil(int machine, long time) => _machines[machine].FreeUntil(time);

    public bool TryPlace(int step, int choice, long start)
    {
        if (_isPlaced[step] || Earliest(step, choice, start) != start) return false;
        Place(step, choice, start);
        return true;
    }

    /// <summary>
    /// Places a step where it ends first, with each tick of machine time counted as <paramref name="thrift"/> more.
    /// </summary>
    public void PlaceBest(int step, double thrift)
    {
        var options = floor.Steps[step].Options;
        var ready = Ready(step);
        var best = 0;
        var bestStart = 0L;
        var least = double.PositiveInfinity;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var length = (1 + thrift) * options[choice].Time;
            if (ready + length >= least) continue;
            var start = Earliest(step, choice, ready);
            if (start + length < least)
            {
                best = choice;
                bestStart = start;
                least = start + length;
            }
        }

        Place(step, best, bestStart);
    }

    public void Place(int step, int choice, long start)
    {
        var (machine, time) = floor.Steps[step].Options[choice];
        _machines[machine].Take(start, start + time);
        _openJobs[floor.Steps[step].Job]?.Take(start, start + time);
        _schedule.Choice[step] = choice;
        _schedule.Start[step] = start;
        _isPlaced[step] = true;
    }

    private long End(int step) => _schedule.Start[step] + floor.Steps[step].Options[_schedule.Choice[step]].Time;
}
