namespace Replan.Scheduling.Shop;

/// <summary>
/// The timetable of any shop. A gap must hold the operation within the shifts, its changeover, and
/// the changeover of the operation that follows, while its worker is free too.
/// </summary>
internal sealed class GeneralTimetable(ShopSearchModel model) : Timetable(model)
{
    /// <summary>Looking further for a gap would make building a large shop quadratic.</summary>
    private const int MostGapsTried = 256;

    /// <summary>By machine, its operations in order.</summary>
    private readonly List<int>[] _queues = [.. model.Machines.Select(_ => new List<int>())];
    private readonly Timeline[] _workers = [.. model.Workers.Select(_ => new Timeline())];
    private readonly Timeline?[] _openJobs =
        [.. model.Jobs.Select(job => job.IsOrdered ? null : new Timeline())];

    /// <summary>By worker, in no order.</summary>
    private readonly List<int>[] _ofWorkers = [.. model.Workers.Select(_ => new List<int>())];

    /// <summary>Timings worked out since this was last set.</summary>
    public int Effort { get; set; }

    public override Timing Earliest(int operation, int choice, long from)
    {
        var option = Model.Operations[operation].Options[choice];
        var queue = _queues[option.Machine];
        var place = FirstStartingAfter(queue, from);
        for (var tried = 0; ; tried++)
        {
            if (tried >= MostGapsTried) place = queue.Count;
            var previous = place > 0 ? queue[place - 1] : -1;
            var next = place < queue.Count ? queue[place] : -1;
            var opens = previous < 0 ? from : Math.Max(from, End(previous));
            if (next >= 0 && opens + option.Time > Solution.Start[next])
            {
                place++;
                continue;
            }

            var timing = Behind(previous, operation, option, from);
            var othersFree = WorkerAndJobFree(operation, option, timing);
            if (othersFree > timing.Start) from = othersFree;
            else if (next < 0 || CanFollow(operation, timing.End, next)) return timing;
            else place++;
        }
    }

    public override long FreeUntil(int machine, long time)
    {
        var queue = _queues[machine];
        var next = FirstStartingAfter(queue, time);
        return next < queue.Count ? Solution.Start[queue[next]] : Timeline.Never;
    }

    /// <summary>-1 for the last.</summary>
    public int NextOnMachine(int operation)
    {
        var queue = _queues[Model.OptionOf(operation, Solution).Machine];
        var next = FirstStartingAfter(queue, Solution.Start[operation]);
        return next < queue.Count ? queue[next] : -1;
    }

    /// <summary>
    /// Lists the operations that an option's machine or worker does during a span.
    /// </summary>
    public void FindInTheWay(Option option, long from, long until, List<int> found)
    {
        found.Clear();
        AddOverlapping(_queues[option.Machine]);
        if (option.Worker >= 0) AddOverlapping(_ofWorkers[option.Worker]);

        void AddOverlapping(List<int> operations)
        {
            foreach (var other in operations)
            {
                if (Solution.Start[other] < until && from < End(other)) found.Add(other);
            }
        }
    }

    protected override void Clear()
    {
        foreach (var operations in _ofWorkers) operations.Clear();
        foreach (var queue in _queues) queue.Clear();
        foreach (var (index, worker) in Model.Workers.Index()) _workers[index].Reset(worker.Ready);
        foreach (var (index, job) in Model.Jobs.Index()) _openJobs[index]?.Reset(job.Ready);
    }

    protected override void Take(int operation)
    {
        var option = Model.OptionOf(operation, Solution);
        var start = Solution.Start[operation];
        var queue = _queues[option.Machine];
        queue.Insert(FirstStartingAfter(queue, start), operation);
        if (option.Worker >= 0) _ofWorkers[option.Worker].Add(operation);
        WorkerOf(option)?.Take(start, End(operation));
        OpenJobOf(operation)?.Take(start, WaitEnds(operation));
    }

    protected override void Free(int operation)
    {
        var option = Model.OptionOf(operation, Solution);
        var start = Solution.Start[operation];
        var queue = _queues[option.Machine];
        queue.RemoveAt(FirstStartingAfter(queue, start) - 1);
        if (option.Worker >= 0) _ofWorkers[option.Worker].Remove(operation);
        WorkerOf(option)?.Free(start, End(operation));
        OpenJobOf(operation)?.Free(start, WaitEnds(operation));
    }

    public override bool HasTimeToChangeOver(int operation)
    {
        var option = Model.OptionOf(operation, Solution);
        var start = Solution.Start[operation];
        var queue = _queues[option.Machine];
        var place = FirstStartingAfter(queue, start) - 1;
        return Behind(place > 0 ? queue[place - 1] : -1, operation, option, start).Start == start;
    }

    /// <param name="previous">A placed operation of the same machine, or -1.</param>
    private Timing Behind(int previous, int operation, Option option, long ready)
    {
        Effort++;
        var machine = Model.Machines[option.Machine];
        var free = previous < 0 ? machine.ReadyFor(operation) : End(previous);
        var family = previous < 0 ? machine.Family : Model.Operations[previous].Family;
        var setup = machine.Changeover(family, Model.Operations[operation].Family);
        return Timing.Earliest(Model, operation, option, free, setup, ready);
    }

    /// <summary>Whether a placed operation keeps its start behind a new one.</summary>
    private bool CanFollow(int operation, long end, int next)
    {
        var start = Solution.Start[next];
        if (end > start) return false;
        var option = Model.OptionOf(next, Solution);
        var setup = Model.Machines[option.Machine]
            .Changeover(Model.Operations[operation].Family, Model.Operations[next].Family);
        return setup == 0 || Timing.Earliest(Model, next, option, end, setup, start).Start == start;
    }

    /// <summary>
    /// The timing's own start if both are free for it, or else the next time to try.
    /// </summary>
    private long WorkerAndJobFree(int operation, Option option, Timing timing)
    {
        var wait = Model.Operations[operation].Wait;
        var byWorker = FreeFrom(WorkerOf(option), timing.Start, timing.End, option.Time);
        var byJob =
            FreeFrom(OpenJobOf(operation), timing.Start, timing.End + wait, option.Time + wait);
        return Math.Max(byWorker, byJob);
    }

    /// <param name="least">How long the span would be without pauses.</param>
    private static long FreeFrom(Timeline? timeline, long start, long end, long least)
    {
        if (timeline is null) return start;
        var earliest = timeline.Earliest(start, least);
        if (earliest > start) return earliest;
        var gapEnd = timeline.FreeUntil(start);
        return gapEnd >= end ? start : timeline.Earliest(gapEnd, least);
    }

    private int FirstStartingAfter(List<int> queue, long time)
    {
        var low = 0;
        var high = queue.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Solution.Start[queue[middle]] > time) high = middle;
            else low = middle + 1;
        }

        return low;
    }

    private Timeline? WorkerOf(Option option) =>
        option.Worker >= 0 && option.Time > 0 ? _workers[option.Worker] : null;

    private Timeline? OpenJobOf(int operation) => _openJobs[Model.Operations[operation].Job];
}
