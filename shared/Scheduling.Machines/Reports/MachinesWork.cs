namespace Replan.Scheduling.Machines;

/// <summary>
/// Reports speak of whole jobs, but each part begins and ends on its own. A part that is stopped
/// keeps the share that it has made.
/// </summary>
internal sealed class MachinesWork(Brief<MachinesProblem> brief) : WorkRules(brief)
{
    /// <summary>A share too small to be worth planning.</summary>
    public const double NegligibleShare = 1e-6;

    private const double Tolerance = Assignment.Tolerance;

    private readonly MachinesLookup _lookup = new(brief.Problem);
    private readonly MachinesCalendar _calendar = MachinesCalendar.Of(brief);
    private readonly bool _hasClosedHours = brief.Problem.HasClosedHours;

    /// <summary>The part that was published next on the same machine.</summary>
    private readonly Dictionary<WorkItem, WorkItem> _next = [];

    public override bool EndsAtNextStart => true;

    public override IEnumerable<WorkItem> List()
    {
        if (brief.Published is null && brief.News.Count == 0) return [];
        var jobs = brief.Problem.Jobs.OrderBy(job => job.Id, IdOrder.Instance);
        var parts = jobs.SelectMany(PartsOf).ToList();
        var published = parts.Where(part => part.IsPublished).OrderBy(part => part.Row.Start);
        foreach (var queue in published.GroupBy(MachineOf))
        {
            foreach (var (part, next) in queue.Zip(queue.Skip(1))) _next[part] = next;
        }

        return parts;
    }

    /// <summary>A change to a job's times does not reach back to a part that was over.</summary>
    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var row = work.Row;
        var isOver = row.End < brief.PublishedAt && brief.Mistakes.Count == 0;
        var isCancelled = _lookup.Job(row.Task).IsCancelled;
        var isAsPublished = resource == row.Resource && start == row.Start;
        var keepsLength = isAsPublished && row.Overrunning is null && (isOver || isCancelled);
        var length = keepsLength ? row.End - row.Start : ElapsedTime(row, resource, start);
        return Moved(row, resource, start, length);
    }

    public override double StartFor(WorkItem work, string? resource, double end) =>
        Pauses(work.Row, resource)
            ? _calendar.StartOfWork(resource, end, RunningTime(work.Row, resource))
            : base.StartFor(work, resource, end);

    /// <summary>Work that runs on regardless of shifts is stopped by any outage.</summary>
    public override Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress)
    {
        if (!_hasClosedHours) return base.OutageUnder(work, row, progress);
        var from = work.IsReported ? row.Start : row.BeginsAt;
        return brief.OutagesOf(row.Resource).FirstOrDefault(outage => Stops(outage, row, from));
    }

    public override bool IsRuledOutBy(Outage late, WorkItem work) =>
        base.IsRuledOutBy(late, work) && Stops(late, work.Row, work.Row.Start);

    public override IEnumerable<Hold> Holds(Assignment row) =>
        [new($"machine {row.Resource}", row.BeginsAt)];

    /// <summary>
    /// When the job that was due next has started, the one before has ended early; any other has
    /// interrupted it.
    /// </summary>
    public override IEnumerable<WorkItem> Followers(WorkItem work) =>
        _next.GetValueOrDefault(work) is { } next ? [next] : [];

    public override Assignment? PartMade(Assignment row, double stoppedAt)
    {
        if (stoppedAt >= row.End - Tolerance) return row;
        var share = row.Share ?? 1;
        var length = RunningTime(row, row.Resource);
        var pauses = Pauses(row, row.Resource);
        var worked = pauses
            ? _calendar.WorkBetween(row.Resource, row.Start, stoppedAt)
            : stoppedAt - row.Start;
        var made = Math.Min(share, share * worked / length);
        if (!(worked > 0 && made > NegligibleShare)) return null;

        // A part that is stopped in closed hours last ran when its machine closed.
        var end = pauses ? _calendar.EndOfWork(row.Resource, row.Start, worked) : stoppedAt;
        return row with { End = Math.Min(end, stoppedAt), Share = made };
    }

    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun) =>
        new BegunSetups(brief, _lookup).Fit(base.RowsOf(begun));

    private static string? MachineOf(WorkItem part) =>
        part.Evidence.Completed?.Resource ?? part.Evidence.Started?.Resource ?? part.Row.Resource;

    /// <summary>
    /// The reports on a cancelled job are gone, so its row is the record that it had started.
    /// </summary>
    private static WorkItem CancelledPart(Assignment row)
    {
        var start = row.State == WorkState.Started ? new Actual(row.Start, null, "") : null;
        return new WorkItem(row, new Evidence { Started = start }) { MayOverrun = false };
    }

    /// <summary>The part on the machine that a report names, or else the nearest in time.</summary>
    private static Assignment? PartMeantBy(Actual start, List<Assignment> rows) => rows.MinBy(
        row => (row.Resource != (start.Resource ?? row.Resource), Math.Abs(row.Start - start.At)));

    private double RunningTime(Assignment row, string? machine) =>
        (row.Share ?? 1) * _lookup.Time(machine, row.Task) ?? row.End - row.Start;

    private double ElapsedTime(Assignment row, string? machine, double start)
    {
        var work = RunningTime(row, machine);
        return Pauses(row, machine) ? _calendar.EndOfWork(machine, start, work) - start : work;
    }

    private bool Pauses(Assignment row, string? machine) => _hasClosedHours
        && brief.Problem.IsPausable(_lookup.Job(row.Task))
        && _lookup.Time(machine, row.Task) is not null;

    private bool Stops(Outage outage, Assignment row, double from) =>
        _calendar.TakesWorkingTime(outage, from, row.End)
        || (!Pauses(row, row.Resource) && outage.Overlaps(row.Start, row.End));

    private IEnumerable<WorkItem> PartsOf(Job job)
    {
        var evidence = Evidence.Of(brief.Situation, job.Id);
        var known = brief.PublishedRows(job.Id).Where(_lookup.Knows);
        var rows = known.OrderBy(row => row.Start).ToList();
        if (job.CancelledAt is { } cancelledAt)
        {
            var made = rows.Select(row => PartMade(row, cancelledAt)).OfType<Assignment>();
            return made.Select(CancelledPart);
        }

        if (rows.Count == 0) return evidence.IsReported ? [UnplannedJob(job, evidence)] : [];
        var started = evidence.Started is { } start ? PartMeantBy(start, rows) : null;
        return evidence.Completed is { } completion
            ? PartsOfCompletedJob(rows, started, evidence, completion)
            : PartsOfOpenJob(rows, started, evidence);
    }

    /// <summary>
    /// A job that was reported on before it was ever planned is taken to be on its fastest machine.
    /// </summary>
    private WorkItem UnplannedJob(Job job, Evidence evidence)
    {
        var fastest = brief.Problem.Machines.Select(machine => machine.Id).Order(IdOrder.Instance)
            .MinBy(machine => _lookup.Time(machine, job.Id) ?? double.PositiveInfinity);
        var row = new Assignment(job.Id, fastest, 0, _lookup.Time(fastest, job.Id) ?? 0)
        {
            Asset = job.Id,
            SetupStart = 0,
            Share = 1,
        };
        return new WorkItem(row, evidence) { IsPublished = false };
    }

    /// <summary>
    /// Completion is reported for a whole job, so of a started job it is the last part that runs
    /// on.
    /// </summary>
    private IEnumerable<WorkItem> PartsOfOpenJob(
        List<Assignment> rows, Assignment? started, Evidence evidence)
    {
        var now = brief.Now - Tolerance;
        var isAllBegun = rows.TrueForAll(row => ReferenceEquals(row, started) || row.Start < now)
            && rows.Sum(row => row.Share ?? 1) > 1 - NegligibleShare;
        var last = rows.MaxBy(row => row.End);
        foreach (var row in rows)
        {
            var start = evidence.Started;
            var runsOn = isAllBegun && ReferenceEquals(row, last);
            if (start is not null && !ReferenceEquals(row, started))
            {
                var wasStarted = row.State == WorkState.Started && !IsStartRetracted(row.Task);
                var isLate = runsOn && row.End < now && started is { State: WorkState.Started };
                start = wasStarted || isLate ? new Actual(row.Start, null, start.Report) : null;
            }

            var mayOverrun = runsOn || row.Overrunning == true;
            yield return new WorkItem(row, evidence with { Started = start })
            {
                MayOverrun = mayOverrun,
            };
        }
    }

    /// <summary>
    /// The parts that had started make up the whole job. The last of them ends as told, and the
    /// others by then.
    /// </summary>
    private IEnumerable<WorkItem> PartsOfCompletedJob(
        List<Assignment> published, Assignment? started, Evidence evidence, Actual completion)
    {
        var end = completion.Until ?? completion.At;
        var rows = brief.IsNews(completion.Report)
            ? published.FindAll(row => ReferenceEquals(row, started) || row.Start < end)
            : published;
        if (rows.Count == 0) rows = [published[0]];
        var last = rows.MaxBy(row => (row.Resource == completion.Resource, row.End));
        var total = rows.Sum(row => row.Share ?? 1);
        var isWhole = Math.Abs(total - 1) <= NegligibleShare;
        var byThen = new Actual(0, null, completion.Report) { Until = end };
        foreach (var row in rows)
        {
            var own = new Evidence
            {
                Started = ReferenceEquals(row, started) ? evidence.Started : null,
                Completed = ReferenceEquals(row, last) ? completion : byThen,
            };
            var part = isWhole ? row : row with { Share = (row.Share ?? 1) / total };
            yield return new WorkItem(part, own);
        }
    }

    private bool IsStartRetracted(string job) =>
        brief.Mistakes.Any(mistake => mistake.Type == ReportType.Started && mistake.Task == job);
}
