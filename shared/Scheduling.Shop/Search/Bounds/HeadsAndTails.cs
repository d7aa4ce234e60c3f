namespace Replan.Scheduling.Shop;

/// <summary>How early each job and operation could be if the job had the shop to itself.</summary>
internal sealed class HeadsAndTails
{
    private readonly ShopSearchModel _model;

    public HeadsAndTails(ShopSearchModel model)
    {
        _model = model;
        Heads = new long[model.Operations.Length];
        Tails = new long[model.Operations.Length];
        JobEnds = new long[model.Jobs.Length];
        for (var job = 0; job < JobEnds.Length; job++) SetHeads(job);
        foreach (var job in model.Jobs.Where(job => job.IsOrdered)) SetTails(job);
    }

    /// <summary>By operation, its earliest start.</summary>
    public long[] Heads { get; }

    /// <summary>By operation, the least time from its end to the end of the plan.</summary>
    public long[] Tails { get; }

    /// <summary>By job, the earliest end of the operations that are still to be planned.</summary>
    public long[] JobEnds { get; }

    public (long Head, long Time, long Tail) Of(int operation) =>
        (Heads[operation], _model.Operations[operation].Shortest, Tails[operation]);

    private void SetHeads(int jobIndex)
    {
        var job = _model.Jobs[jobIndex];
        var end = 0L;
        var work = 0L;
        for (var index = job.First; index < job.End; index++)
        {
            var ready = job.IsOrdered ? Math.Max(job.Ready, end) : job.Ready;
            var earliest = Earliest(index, ready);
            Heads[index] = earliest.Start;
            end = Math.Max(end, earliest.End);
            work += _model.Operations[index].Shortest;
        }

        JobEnds[jobIndex] = work > 0 ? Math.Max(end, job.Ready + work) : end;
    }

    private void SetTails(SearchJob job)
    {
        var work = 0L;
        for (var index = job.End - 1; index >= job.First; index--)
        {
            Tails[index] = work;
            work += _model.Operations[index].Shortest;
        }
    }

    /// <summary>The start and the end may be those of different options.</summary>
    private (long Start, long End) Earliest(int index, long ready)
    {
        var operation = _model.Operations[index];
        var start = long.MaxValue;
        var end = long.MaxValue;
        foreach (var option in operation.Options)
        {
            var machine = _model.Machines[option.Machine];
            var from = Math.Max(Math.Max(ready, operation.Pin), machine.Ready);
            var clear = machine.FirstClearStart(from, option.Time, index);
            start = Math.Min(start, clear);
            end = Math.Min(end, clear + option.Time);
        }

        return (start, end);
    }
}
