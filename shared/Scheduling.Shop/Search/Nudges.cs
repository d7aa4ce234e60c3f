namespace Replan.Scheduling.Shop;

/// <summary>The annealer's random moves. Most go to a step on the chain of waits behind something that the goal minds.</summary>
internal sealed class Nudges(Floor floor, Rng rng)
{
    private readonly Step[] _steps = floor.Steps;
    private readonly int[] _position = new int[floor.Steps.Length];
    private readonly int[] _carried = new int[floor.Steps.Length];
    private readonly int[] _beforeOnMachine = new int[floor.Steps.Length];
    private readonly int[] _beforeInJob = new int[floor.Steps.Length];
    private readonly int[] _lastOfMachine = new int[floor.Machines.Length];
    private readonly int[] _lastOfJob = new int[floor.Jobs.Length];
    private readonly long[] _machineMark = new long[floor.Machines.Length];
    private readonly long[] _jobMark = new long[floor.Jobs.Length];
    private readonly long[] _end = new long[floor.Steps.Length];
    private readonly List<int> _culprits = [];
    private readonly List<int> _strays = [];
    private long _mark;

    /// <summary>Sorts a decoded schedule by start, and notes who waits for whom and what the goal minds.</summary>
    public void Study(Schedule schedule, Goal goal)
    {
        var order = schedule.Order;
        var start = schedule.Start;
        var score = schedule.Score;
        for (var i = 1; i < order.Length; i++)
        {
            var step = order[i];
            var at = i;
            for (; at > 0 && start[order[at - 1]] > start[step]; at--) order[at] = order[at - 1];
            order[at] = step;
        }

        Array.Fill(_lastOfMachine, -1);
        Array.Fill(_lastOfJob, -1);
        _culprits.Clear();
        _strays.Clear();
        var lateEnd = goal.Minds(Measure.Makespan, score) ? score.Makespan : -1;
        for (var i = 0; i < order.Length; i++)
        {
            var index = order[i];
            var step = _steps[order[i]];
            var (machine, time) = step.Options[schedule.Choice[index]];
            _position[index] = i;
            _end[index] = start[index] + time;
            _beforeOnMachine[index] = _lastOfMachine[machine];
            _beforeInJob[index] = _lastOfJob[step.Job];
            _lastOfMachine[machine] = _lastOfJob[step.Job] = index;
            if (_end[index] == lateEnd || (step.Pin >= 0 && start[index] > step.Pin)) _culprits.Add(index);
            if (goal.ChangeCost > 0 && step.HomeChoice >= 0
                && (start[index] != step.HomeStart || schedule.Choice[index] != step.HomeChoice))
            {
                _strays.Add(index);
            }
        }

        for (var job = 0; job < _lastOfJob.Length && goal.Minds(Measure.WeightedTardiness, score); job++)
        {
            if (_lastOfJob[job] >= 0 && floor.Jobs[job].Tardiness(_end[_lastOfJob[job]]) > 0) _culprits.Add(_lastOfJob[job]);
        }
    }

    /// <summary>Changes a copy of the studied schedule. False when the move drawn would change nothing.</summary>
    public bool TryNudge(Schedule schedule)
    {
        var draw = rng.NextDouble();
        if (draw < 0.01 && _culprits.Count > 0 && floor.Brief.Published is not null)
        {
            return Hurry(schedule, BehindWait(schedule, Any(_culprits)));
        }

        if (draw < 0.2 && _strays.Count > 0) return SendHome(schedule, Any(_strays));
        var step = draw < 0.45 && _strays.Count > 0 ? BehindWait(schedule, Any(_strays))
            : draw < 0.85 && _culprits.Count > 0 ? BehindWait(schedule, Any(_culprits))
            : rng.Next(_steps.Length);
        if (schedule.Waits[step] && schedule.Start[step] == _steps[step].HomeStart && schedule.Start[step] > FreeAt(step)
            && rng.Chance(0.5))
        {
            schedule.Waits[step] = false;
            return true;
        }

        if (_steps[step].Options.Length > 1 && rng.Chance(0.5)) return Reroute(schedule, step);
        if (IsOpen(step) && rng.Chance(0.25))
        {
            Leap(schedule, step, rng.Next(_steps.Length));
            schedule.Waits[step] = false;
            return true;
        }

        var inJob = IsOpen(step) && rng.Chance(0.5);
        var before = inJob ? _beforeInJob : _beforeOnMachine;
        var passed = before[step];
        if (passed < 0) return false;
        while (before[passed] >= 0 && rng.Chance(0.4)) passed = before[passed];
        if (rng.Chance(0.5)) return Shift(schedule, passed, _position[step], inJob);
        schedule.Waits[step] &= rng.Chance(0.5);
        return Shift(schedule, step, _position[passed], inJob);
    }

    private int Any(List<int> steps) => steps[rng.Next(steps.Count)];

    private bool IsOpen(int step) => !floor.Jobs[_steps[step].Job].IsOrdered;

    private long EndOf(int step) => step < 0 ? 0 : _end[step];

    private long FreeAt(int step) => Math.Max(EndOf(_beforeOnMachine[step]), EndOf(_beforeInJob[step]));

    /// <summary>A random step of the chain that holds this one up, itself included.</summary>
    private int BehindWait(Schedule schedule, int step)
    {
        var chosen = step;
        for (var seen = 1; step >= 0; seen++)
        {
            if (rng.Next(seen) == 0) chosen = step;
            if (schedule.Start[step] == _steps[step].HomeStart && schedule.Start[step] > FreeAt(step)) break;
            var onMachine = _beforeOnMachine[step];
            var inJob = _beforeInJob[step];
            step = EndOf(onMachine) > EndOf(inJob) || (EndOf(onMachine) == EndOf(inJob) && rng.Next(2) == 0) ? onMachine : inJob;
        }

        return chosen;
    }

    /// <summary>
    /// Ending sooner often needs several steps to give up their published starts at once: all from about this one on.
    /// </summary>
    private bool Hurry(Schedule schedule, int step)
    {
        for (var i = rng.Between(0, _position[step]); i < _steps.Length; i++) schedule.Waits[schedule.Order[i]] = false;
        return true;
    }

    private bool SendHome(Schedule schedule, int step)
    {
        schedule.Choice[step] = _steps[step].HomeChoice;
        schedule.Waits[step] = true;
        ShiftTo(schedule, step, _steps[step].HomeStart);
        return true;
    }

    /// <summary>
    /// To another machine, more often a fast one, at a time between its job's readiness and a little after its start.
    /// </summary>
    private bool Reroute(Schedule schedule, int step)
    {
        var options = _steps[step].Options;
        var was = schedule.Choice[step];
        var one = (was + 1 + rng.Next(options.Length - 1)) % options.Length;
        var other = (was + 1 + rng.Next(options.Length - 1)) % options.Length;
        schedule.Choice[step] = options[one].Time <= options[other].Time ? one : other;
        var from = Math.Max(EndOf(_beforeInJob[step]), floor.Jobs[_steps[step].Job].Ready) - floor.MeanTime;
        ShiftTo(schedule, step, (long)(from + (rng.NextDouble() * (_end[step] + floor.MeanTime - from))));
        return true;
    }

    private void ShiftTo(Schedule schedule, int step, long time)
    {
        var order = schedule.Order;
        var start = schedule.Start;
        var to = _position[step];
        while (to > 0 && start[order[to - 1]] >= time) to--;
        while (to < order.Length - 1 && start[order[to + 1]] <= time && time > start[step]) to++;
        if (IsOpen(step) && rng.Chance(0.5)) Leap(schedule, step, to);
        else if (to != _position[step]) Shift(schedule, step, to, false);
    }

    /// <summary>Moves a step of an open job alone, past others of its machine and of its job at once.</summary>
    private void Leap(Schedule schedule, int step, int to)
    {
        var order = schedule.Order;
        var from = _position[step];
        if (to > from) Array.Copy(order, from + 1, order, from, to - from);
        else Array.Copy(order, to, order, to + 1, from - to);
        order[to] = step;
    }

    /// <summary>
    /// Moves a step past others of its machine, or of its job. Whatever is tied to it the other way goes along, so that no
    /// other order changes.
    /// </summary>
    private bool Shift(Schedule schedule, int step, int to, bool inJob)
    {
        var order = schedule.Order;
        var from = _position[step];
        var direction = to > from ? 1 : -1;
        var free = from;
        var count = 1;
        var mark = ++_mark;
        if (inJob) _machineMark[_steps[step].Options[schedule.Choice[step]].Machine] = mark;
        else _jobMark[_steps[step].Job] = mark;
        _carried[0] = step;
        for (var i = from + direction; i != to + direction; i += direction)
        {
            var other = order[i];
            var job = _steps[other].Job;
            var machine = _steps[other].Options[schedule.Choice[other]].Machine;
            if (_jobMark[job] == mark || _machineMark[machine] == mark)
            {
                _jobMark[job] = _machineMark[machine] = mark;
                _carried[count++] = other;
                continue;
            }

            order[free] = other;
            free += direction;
        }

        var hasPassed = free != from;
        for (var i = 0; i < count; i++, free += direction) order[free] = _carried[i];
        return hasPassed;
    }
}
