namespace Replan.Scheduling.Shop;

/// <summary>
/// Reorders steps so that they decode to an active schedule, of the class that Giffler and Thompson's procedure builds: each
/// step in turn takes the first gap that its machine and its job both have. Pins and outages are left to the decoder.
/// </summary>
internal sealed class GapFiller(Floor floor)
{
    private readonly List<(long From, long Until)>[] _machines = Array.ConvertAll(floor.Machines, _ => new List<(long, long)>());
    private readonly List<(long From, long Until)>[] _jobs = Array.ConvertAll(floor.Jobs, _ => new List<(long, long)>());
    private readonly (long Start, int Place)[] _keys = new (long, int)[floor.Steps.Length];

    /// <summary>The work of one reordering: each step passes about half of those that share its machine.</summary>
    public double Work { get; } = 1e-6 * floor.Steps.Length * (60 + (floor.Steps.Length / Math.Max(1.0, floor.Machines.Length)));

    /// <summary>Each step also takes the machine that finishes it first.</summary>
    public void Reorder(Schedule schedule)
    {
        foreach (var spans in _machines) spans.Clear();
        foreach (var spans in _jobs) spans.Clear();
        for (var place = 0; place < _keys.Length; place++)
        {
            var index = schedule.Order[place];
            var step = floor.Steps[index];
            var job = floor.Jobs[step.Job];
            var busy = _jobs[step.Job];
            var ready = job.IsOrdered && busy.Count > 0 ? busy[^1].Until : job.Ready;
            var best = (From: 0L, Until: long.MaxValue);
            for (var choice = 0; choice < step.Options.Length; choice++)
            {
                var (machine, time) = step.Options[choice];
                var start = FirstGap(_machines[machine], busy, Math.Max(ready, floor.Machines[machine].Ready), time);
                if (start + time < best.Until)
                {
                    best = (start, start + time);
                    schedule.Choice[index] = choice;
                }
            }

            Occupy(busy, best);
            Occupy(_machines[step.Options[schedule.Choice[index]].Machine], best);
            _keys[place] = (best.From, place);
        }

        _keys.AsSpan().Sort(schedule.Order.AsSpan());
    }

    /// <summary>Both lists are in order, and free of overlaps.</summary>
    private static long FirstGap(List<(long From, long Until)> machine, List<(long From, long Until)> job, long start, long time)
    {
        for (var (m, j) = (0, 0); ;)
        {
            if (m < machine.Count && machine[m].From < start + time) start = Math.Max(start, machine[m++].Until);
            else if (j < job.Count && job[j].From < start + time) start = Math.Max(start, job[j++].Until);
            else return start;
        }
    }

    private static void Occupy(List<(long From, long Until)> spans, (long From, long Until) span)
    {
        var at = spans.Count;
        while (at > 0 && spans[at - 1].From > span.From) at--;
        spans.Insert(at, span);
    }
}
