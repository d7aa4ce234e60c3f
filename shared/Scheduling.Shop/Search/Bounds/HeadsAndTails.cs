namespace Replan.Scheduling.Shop;

/// <summary>
/// How early each job and operation could be if only the jobs that it waits for shared the shop.
/// </summary>
internal sealed class HeadsAndTails
{
    private readonly ShopSearchModel _model;

    /// <summary>By job, the earliest time at which a job that waits for it could start.</summary>
    private readonly long[] _releases;

    /// <summary>By job, the least time from its start to the end of the plan.</summary>
    private readonly long[] _jobTails;

    public HeadsAndTails(ShopSearchModel model)
    {
        _model = model;
        Heads = new long[model.Operations.Length];
        Tails = new long[model.Operations.Length];
        JobEnds = new long[model.Jobs.Length];
        _releases = new long[model.Jobs.Length];
        _jobTails = new long[model.Jobs.Length];
        for (var job = 0; job < JobEnds.Length; job++) SetHeads(job);
        for (var job = JobEnds.Length - 1; job >= 0; job--) SetTails(job);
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
        var jobReady = job.Predecessors.Select(earlier => _releases[earlier])
            .Append(job.Ready)
            .Max();
        var end = 0L;
        var free = jobReady;
        var work = 0L;
        for (var index = job.First; index < job.End; index++)
        {
            var operation = _model.Operations[index];
            var earliest = Earliest(index, job.IsOrdered ? free : jobReady);
            Heads[index] = earliest.Start;
            end = Math.Max(end, earliest.End);
            free = Math.Max(free, earliest.End + operation.Wait);
            work += operation.Shortest;
        }

        JobEnds[jobIndex] = work > 0 ? Math.Max(end, jobReady + work) : end;
        _releases[jobIndex] = Math.Max(free, JobEnds[jobIndex]);
    }

    private void SetTails(int jobIndex)
    {
        var job = _model.Jobs[jobIndex];
        var afterJob = job.Successors.Select(later => _jobTails[later]).DefaultIfEmpty().Max();
        var rest = afterJob;
        for (var index = job.End - 1; index >= job.First; index--)
        {
            // A wait counts only where something follows it.
            var operation = _model.Operations[index];
            var isFollowed = job.Successors.Count > 0 || (job.IsOrdered && index < job.End - 1);
            var wait = isFollowed ? operation.Wait : 0;
            Tails[index] = wait + (job.IsOrdered ? rest : afterJob);
            rest += wait + operation.Shortest;
        }

        _jobTails[jobIndex] = rest;
    }

    /// <summary>The start and the end may be those of different options.</summary>
    private (long Start, long End) Earliest(int index, long ready)
    {
        var operation = _model.Operations[index];
        var start = long.MaxValue;
        var end = long.MaxValue;
        foreach (var option in operation.Options)
        {
            var timing = Timing.Alone(_model, index, option, Math.Max(ready, operation.Pin));
            start = Math.Min(start, timing.Start);
            end = Math.Min(end, timing.End);
        }

        return (start, end);
    }
}
