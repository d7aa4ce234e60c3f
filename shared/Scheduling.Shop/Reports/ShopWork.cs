namespace Replan.Scheduling.Shop;

/// <summary>
/// An operation holds its machine and its job, and in an ordered job waits for the one before it.
/// </summary>
internal sealed class ShopWork(Brief<ShopProblem> brief) : WorkRules(brief)
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly Dictionary<WorkItem, Entry> _entries = [];

    /// <summary>An ordered job's operation cannot start unless those before it were done.</summary>
    public override bool FollowersAreProof => true;

    public override IEnumerable<WorkItem> List()
    {
        if (brief.Published is null && brief.News.Count == 0) yield break;
        foreach (var job in brief.Problem.Jobs)
        {
            var ofJob = new List<WorkItem>();
            foreach (var operation in job.Operations)
            {
                if (WorkOf(job, operation) is not { } work) continue;
                _entries[work] = new Entry(job, operation, ofJob, ofJob.Count);
                ofJob.Add(work);
                yield return work;
            }
        }
    }

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var time = _entries[work].Operation.Times.GetValueOrDefault(
            resource ?? "", work.Row.End - work.Row.Start);
        return Moved(work.Row, resource, start, time);
    }

    public override IEnumerable<Hold> Holds(Assignment row) =>
        [new($"machine {row.Resource}", row.Start), new($"job {row.Asset}", row.Start)];

    public override IEnumerable<WorkItem> Followers(WorkItem work) =>
        _entries[work] is { Job.Ordered: true } entry ? entry.OfJob.Skip(entry.Index + 1) : [];

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var entry = _entries[work];
        var isEarly = row.Start < entry.Job.Release - Tolerance;
        if (row.Resource is null || isEarly) return new(SetbackType.Contradicted);
        if (!entry.Job.Ordered) return null;

        // An operation that was added after the plan was published cannot have held anything up.
        var before = entry.OfJob.Take(entry.Index).LastOrDefault(
            earlier => earlier.Row.Start <= row.Start || BegunRow(earlier) is not null);
        var wasFree = before is null || BegunRow(before)?.End <= row.Start + Tolerance;
        return wasFree ? null : new(SetbackType.Displaced);

        Assignment? BegunRow(WorkItem other) => progress.StatusOf(other)?.Row;
    }

    private WorkItem? WorkOf(Job job, Operation operation)
    {
        var task = job.TaskOf(operation);
        var evidence = Evidence.Of(brief.Situation, task);
        if (brief.PublishedRows(task).FirstOrDefault() is { } published)
        {
            return new(published with { Asset = job.Id }, evidence);
        }

        if (!evidence.IsReported) return null;
        var machine = operation.FastestMachine;
        var row = new Assignment(task, machine, 0, operation.Times[machine]) { Asset = job.Id };
        return new(row, evidence) { IsPublished = false };
    }

    private sealed record Entry(Job Job, Operation Operation, List<WorkItem> OfJob, int Index);
}
