namespace Replan.Scheduling.Machines;

/// <summary>
/// Reports speak of whole jobs, but each part begins and ends on its own. A part that is stopped keeps the share that it
/// has made.
/// </summary>
internal sealed class MachinesWork(Brief<MachinesProblem> brief) : WorkRules(brief)
{
    private const double Instant = Assignment.Tolerance;

    /// <summary>A share too small to be worth planning.</summary>
    public const double Crumb = 1e-6;

    private readonly Lookup _lookup = new(brief.Problem);
    private readonly Dictionary<WorkItem, WorkItem> _next = [];

    public override bool EndsAtNextStart => true;

    public override IEnumerable<WorkItem> List()
    {
        if (brief.Published is null && brief.News.Count == 0) return [];
        var parts = brief.Problem.Jobs.OrderBy(job => job.Id, IdOrder.Instance).SelectMany(PartsOf).ToList();
        foreach (var queue in parts.Where(part => part.IsPublished).OrderBy(part => part.Row.Start).GroupBy(MachineOf))
        {
            foreach (var (part, next) in queue.Zip(queue.Skip(1))) _next[part] = next;
        }

        return parts;
    }

    /// <summary>A change to a job's times does not reach back to a part that was over by then.</summary>
    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var row = work.Row;
        var isOver = row.End < brief.PublishedAt && brief.Mistakes.Count == 0;
        var isCut = _lookup.Job(row.Task).IsCancelled;
        var isAsPublished = resource == row.Resource && start == row.Start && row.Overrunning is null;
        var length = isAsPublished && (isOver || isCut) ? null : (row.Share ?? 1) * _lookup.Time(resource, row.Task);
        return Moved(row, resource, start, length ?? row.End - row.Start);
    }

    public override IEnumerable<Hold> Holds(Assignment row) => [new($"machine {row.Resource}", row.BeginsAt)];

    /// <summary>
    /// When the job that was due next has started, the one before has ended early; any other has interrupted it.
    /// </summary>
    public override IEnumerable<WorkItem> Followers(WorkItem work) =>
        _next.GetValueOrDefault(work) is { } next ? [next] : [];

    public override Assignment? PartMade(Assignment row, double stoppedAt)
    {
        if (stoppedAt >= row.End - Instant) return row;
        var share = row.Share ?? 1;
        var length = share * _lookup.Time(row.Resource, row.Task) ?? row.End - row.Start;
        var made = Math.Min(share, share * (stoppedAt - row.Start) / length);
        return stoppedAt > row.Start && made > Crumb ? row with { End = stoppedAt, Share = made } : null;
    }

    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun) =>
        new BegunSetups(brief, _lookup).Fit(base.RowsOf(begun));

    private static string? MachineOf(WorkItem part) =>
        part.Evidence.Completed?.Resource ?? part.Evidence.Started?.Resource ?? part.Row.Resource;

    private IEnumerable<WorkItem> PartsOf(Job job)
    {
        var evidence = Evidence.Of(brief.Situation, job.Id);
        List<Assignment> rows = [.. brief.PublishedRows(job.Id).Where(_lookup.Knows).OrderBy(row => row.Start)];
        if (job.CancelledAt is { } cancelled)
        {
            return rows.Select(row => PartMade(row, cancelled)).OfType<Assignment>().Select(Abandoned);
        }

        if (rows.Count == 0) return evidence.IsReported ? [Unplanned(job, evidence)] : [];
        var started = evidence.Started is { } start ? StartedAmong(rows, start) : null;
        return evidence.Completed is { } completion
            ? Completed(rows, started, evidence, completion)
            : Open(rows, started, evidence);
    }

    /// <summary>The reports on a cancelled job are gone, so its row is the record that it had started.</summary>
    private static WorkItem Abandoned(Assignment row) =>
        new(row, new Evidence { Started = row.State == WorkState.Started ? new Actual(row.Start, null, "") : null })
        {
            MayOverrun = false,
        };

    /// <summary>A job that was reported on before it was ever planned is taken to be on its fastest machine.</summary>
    private WorkItem Unplanned(Job job, Evidence evidence)
    {
        var fastest = brief.Problem.Machines.Select(machine => machine.Id).Order(IdOrder.Instance)
            .MinBy(machine => _lookup.Time(machine, job.Id) ?? double.PositiveInfinity);
        var time = _lookup.Time(fastest, job.Id) ?? 0;
        var row = new Assignment(job.Id, fastest, 0, time) { Asset = job.Id, SetupStart = 0, Share = 1 };
        return new WorkItem(row, evidence) { IsPublished = false };
    }

    private static Assignment? StartedAmong(List<Assignment> rows, Actual start) =>
        rows.MinBy(row => (row.Resource != (start.Resource ?? row.Resource), Math.Abs(row.Start - start.At)));

    /// <summary>Completion is reported for a whole job, so of a started job it is the last part that runs on.</summary>
    private IEnumerable<WorkItem> Open(List<Assignment> rows, Assignment? started, Evidence evidence)
    {
        var isAllBegun = rows.TrueForAll(row => ReferenceEquals(row, started) || row.Start < brief.Now - Instant)
            && rows.Sum(row => row.Share ?? 1) > 1 - Crumb;
        var last = rows.MaxBy(row => row.End);
        foreach (var row in rows)
        {
            var start = evidence.Started;
            var runsOn = isAllBegun && ReferenceEquals(row, last);
            if (start is not null && !ReferenceEquals(row, started))
            {
                var wasStarted = row.State == WorkState.Started && !IsRetracted(row.Task);
                var isLate = runsOn && row.End < brief.Now - Instant && started is { State: WorkState.Started };
                start = wasStarted || isLate ? new Actual(row.Start, null, start.Report) : null;
            }

            var mayOverrun = runsOn || row.Overrunning == true;
            yield return new WorkItem(row, evidence with { Started = start }) { MayOverrun = mayOverrun };
        }
    }

    /// <summary>
    /// The parts that had started make up the whole job. The last of them ends as told, and the others by then.
    /// </summary>
    private IEnumerable<WorkItem> Completed(
        List<Assignment> published, Assignment? started, Evidence evidence, Actual completion)
    {
        var end = completion.Until ?? completion.At;
        var rows = brief.IsNews(completion.Report)
            ? published.FindAll(row => ReferenceEquals(row, started) || row.Start < end)
            : published;
        if (rows.Count == 0) rows = [published[0]];
        var last = rows.MaxBy(row => (row.Resource == completion.Resource, row.End));
        var total = rows.Sum(row => row.Share ?? 1);
        foreach (var row in rows)
        {
            var own = new Evidence
            {
                Started = ReferenceEquals(row, started) ? evidence.Started : null,
                Completed = ReferenceEquals(row, last)
                    ? completion
                    : new Actual(0, null, completion.Report) { Until = end },
            };
            var part = Math.Abs(total - 1) > Crumb ? row with { Share = (row.Share ?? 1) / total } : row;
            yield return new WorkItem(part, own);
        }
    }

    private bool IsRetracted(string job) =>
        brief.Mistakes.Any(mistake => mistake.Type == ReportType.Started && mistake.Task == job);
}
