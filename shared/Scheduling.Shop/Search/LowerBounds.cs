namespace Replan.Scheduling.Shop;

/// <summary>
/// A proved bound on each measure, from the jobs alone, from each machine alone, and from groups of like machines.
/// </summary>
internal sealed class LowerBounds
{
    /// <summary>Groups are compared with every step, so the number of comparisons is capped.</summary>
    private const int MostComparisons = 400_000;

    private readonly Floor _floor;
    private readonly long[] _heads;
    private readonly long[] _tails;
    private long _makespan;
    private long _critical;

    private LowerBounds(Floor floor)
    {
        _floor = floor;
        _heads = new long[floor.Steps.Length];
        _tails = new long[floor.Steps.Length];
    }

    public static Score Of(Floor floor) => new LowerBounds(floor).Find();

    private Score Find()
    {
        var steps = _floor.Steps;
        var machines = _floor.Machines;
        var tardiness = 0.0;
        foreach (var job in _floor.Jobs)
        {
            var end = EarliestEnd(job);
            _makespan = Math.Max(_makespan, Math.Max(end, job.SettledEnd));
            tardiness += job.Tardiness(end);
        }

        _critical = machines.Max(machine => machine.SettledLoad);
        var all = Enumerable.Range(0, steps.Length).Where(step => steps[step].Shortest > 0).ToArray();
        foreach (var own in all.Where(step => steps[step].Options.Length == 1).GroupBy(step => steps[step].Options[0].Machine))
        {
            _makespan = Math.Max(_makespan, Preemptive([.. own]));
            _critical = Math.Max(_critical, machines[own.Key].SettledLoad + own.Sum(step => steps[step].Shortest));
        }

        foreach (var group in _floor.IsFlexible ? Groups(all) : [])
        {
            var isMember = new bool[machines.Length];
            foreach (var machine in group) isMember[machine] = true;
            ShareOut([.. all.Where(step => Array.TrueForAll(steps[step].Options, option => isMember[option.Machine]))], group);
        }

        var total = machines.Sum(machine => machine.SettledLoad) + steps.Sum(step => step.Shortest);
        return new Score(
            _makespan, total, _critical, tardiness, steps.Index().Count(entry => MustMove(entry.Item, entry.Index)), 0);
    }

    private bool MustMove(Step step, int index)
    {
        if (step.HomeStart < 0) return false;
        if (step.HomeChoice < 0 || _heads[index] > step.HomeStart || (step.Pin >= 0 && step.Pin != step.HomeStart)) return true;
        var (machine, time) = step.Options[step.HomeChoice];
        var station = _floor.Machines[machine];
        return station.Clear(Math.Max(step.HomeStart, station.Ready), time, index) > step.HomeStart;
    }

    /// <summary>Of the job with the shop to itself. It also sets its steps' heads and tails.</summary>
    private long EarliestEnd(Lot job)
    {
        var end = 0L;
        var work = 0L;
        for (var index = job.End - 1; index >= job.First; index--)
        {
            _tails[index] = job.IsOrdered ? work : 0;
            work += _floor.Steps[index].Shortest;
        }

        for (var index = job.First; index < job.End; index++)
        {
            var step = _floor.Steps[index];
            var ready = Math.Max(step.Pin, Math.Max(job.Ready, job.IsOrdered ? end : 0));
            var start = long.MaxValue;
            var finish = long.MaxValue;
            foreach (var (machine, time) in step.Options)
            {
                var clear = _floor.Machines[machine].Clear(Math.Max(ready, _floor.Machines[machine].Ready), time, index);
                start = Math.Min(start, clear);
                finish = Math.Min(finish, clear + time);
            }

            _heads[index] = start;
            end = Math.Max(end, finish);
        }

        return work > 0 ? Math.Max(end, job.Ready + work) : end;
    }

    /// <summary>Jackson's schedule of one machine, on which a step may be interrupted by one with a longer tail.</summary>
    private long Preemptive(int[] own)
    {
        Array.Sort(own, (a, b) => _heads[a].CompareTo(_heads[b]));
        var waiting = new PriorityQueue<int, long>();
        var left = Array.ConvertAll(own, step => _floor.Steps[step].Shortest);
        var now = 0L;
        var next = 0;
        var bound = 0L;
        while (next < own.Length || waiting.Count > 0)
        {
            if (waiting.Count == 0) now = Math.Max(now, _heads[own[next]]);
            for (; next < own.Length && _heads[own[next]] <= now; next++) waiting.Enqueue(next, -_tails[own[next]]);
            var running = waiting.Peek();
            var stint = next < own.Length ? Math.Min(left[running], _heads[own[next]] - now) : left[running];
            now += stint;
            if ((left[running] -= stint) == 0) bound = Math.Max(bound, now + _tails[own[waiting.Dequeue()]]);
        }

        return bound;
    }

    /// <summary>All the machines, and the sets of them that most steps choose from.</summary>
    private IEnumerable<int[]> Groups(int[] all) => all
        .Select(step => Array.ConvertAll(_floor.Steps[step].Options, option => option.Machine))
        .Where(group => group.Length > 1)
        .GroupBy(group => string.Join(' ', group)).OrderByDescending(same => same.Count())
        .Select(same => same.First()).Take(Math.Min(64, MostComparisons / all.Length))
        .Append([.. Enumerable.Range(0, _floor.RealMachines)]);

    /// <summary>However many of the group's machines are used, each has a first step's head and a last step's tail.</summary>
    private void ShareOut(int[] members, int[] group)
    {
        var heads = Array.ConvertAll(members, step => _heads[step]);
        var tails = Array.ConvertAll(members, step => _tails[step]);
        var ready = Array.ConvertAll(group, machine => _floor.Machines[machine].Ready);
        Array.Sort(heads);
        Array.Sort(tails);
        Array.Sort(ready);
        var work = members.Sum(step => _floor.Steps[step].Shortest);
        var span = (Int128)work;
        var least = long.MaxValue;
        for (var used = 1; used <= Math.Min(group.Length, members.Length); used++)
        {
            span += Math.Max(heads[used - 1], ready[used - 1]) + tails[used - 1];
            least = Math.Min(least, (long)((span + used - 1) / used));
        }

        _makespan = Math.Max(_makespan, least);
        work += group.Sum(machine => _floor.Machines[machine].SettledLoad);
        _critical = Math.Max(
            _critical, Math.Max((work + group.Length - 1) / group.Length, members.Max(step => _floor.Steps[step].Shortest)));
    }
}
