namespace Replan.Scheduling.Shop;

/// <summary>
/// An operation holds its machine, its worker and its job. It waits for the one before it in an
/// ordered job, and for the jobs that its own comes after.
/// </summary>
internal sealed class ShopWork(Brief<ShopProblem> brief) : WorkRules(brief)
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly ShopResources _resources = brief.Problem.Resources;
    private readonly ShopHours _hours = ShopHours.Of(brief);
    private readonly Dictionary<WorkItem, Entry> _entries = [];
    private readonly Dictionary<string, List<WorkItem>> _byJob = [];

    /// <summary>An ordered job's operation cannot start unless those before it were done.</summary>
    public override bool FollowersAreProof => true;

    public override IEnumerable<WorkItem> List()
    {
        if (brief.Published is null && brief.News.Count == 0) yield break;
        var jobs = brief.Problem.Jobs;
        if (jobs.Any(job => job.After is not null)) jobs = JobPrecedence.Sorted(jobs);
        foreach (var job in jobs)
        {
            List<WorkItem> ofJob = [];
            _byJob[job.Id] = ofJob;
            foreach (var operation in job.Operations)
            {
                if (WorkOf(job, operation) is not { } work) continue;
                _entries[work] = new Entry(job, operation, ofJob.Count);
                ofJob.Add(work);
                yield return work;
            }
        }
    }

    /// <summary>A changeover needs only the machine, so it does not begin the operation.</summary>
    public override double BeginsAt(WorkItem work) => work.Row.Start;

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var worker = WorkerOf(work, resource);
        var length = ElapsedTime(work, resource, worker, start);
        var row = Moved(work.Row, resource, start, length) with { Worker = worker };

        // Of work that went otherwise than planned, nobody has said when the changeover was.
        var isAsPlanned = resource == work.Row.Resource && start == work.Row.Start;
        return isAsPlanned ? row : row with { SetupStart = null };
    }

    public override double StartFor(WorkItem work, string? resource, double end)
    {
        var entry = _entries[work];
        var worker = WorkerOf(work, resource);
        return entry.Operation.Pausable == true && TimeOf(work, resource, worker) is { } time
            ? _hours.Begin(resource, worker, end, entry.Job.Length(entry.Operation, time))
            : base.StartFor(work, resource, end);
    }

    public override IEnumerable<Hold> Holds(Assignment row)
    {
        yield return new Hold($"machine {row.Resource}", row.Start);
        yield return new Hold($"job {row.Asset}", row.Start);
        if (row.Worker is not null) yield return new Hold($"worker {row.Worker}", row.Start);
    }

    public override IEnumerable<WorkItem> Followers(WorkItem work)
    {
        var entry = _entries[work];
        return entry.Job.Ordered ? _byJob[entry.Job.Id].Skip(entry.Index + 1) : [];
    }

    public override IEnumerable<(string Asset, string Awaited)> WaitsBetweenAssets() =>
        brief.Problem.Jobs.SelectMany(job => job.After ?? [], (job, awaited) => (job.Id, awaited));

    public override Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress) =>
        _hours.OutageUnder(work.IsReported ? row with { SetupStart = null } : row);

    public override bool IsRuledOutBy(Outage late, WorkItem work) =>
        (late.Resource == work.Row.Resource || late.Resource == work.Row.Worker)
        && late.Overlaps(work.Row.Start, work.Row.End)
        && _hours.TakesWorkingTime(late);

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var entry = _entries[work];
        var isEarly = row.Start < entry.Job.Release - Tolerance;
        if (row.Resource is null || isEarly) return new(SetbackType.Contradicted);
        var ofAwaitedJobs = (entry.Job.After ?? []).SelectMany(job => _byJob[job]);
        var before = _byJob[entry.Job.Id].Take(entry.Job.Ordered ? entry.Index : 0);
        var awaited = before.Where(CouldHoldUp)
            .TakeLast(1)
            .Concat(ofAwaitedJobs.Where(CouldHoldUp));
        return awaited.All(WasOver) ? null : new(SetbackType.Displaced);

        // What the published plan has later was put first since, and so held nothing up.
        bool CouldHoldUp(WorkItem other) =>
            other.Row.Start <= row.Start || progress.StatusOf(other)?.Row is not null;

        bool WasOver(WorkItem other) =>
            progress.StatusOf(other)?.Row?.End + (_entries[other].Operation.Wait ?? 0)
            <= row.Start + Tolerance;
    }

    /// <summary>Who was reported; else who was planned; else whoever is fastest there.</summary>
    private string? WorkerOf(WorkItem work, string? machine)
    {
        if (_resources.Workers.Count == 0) return null;
        var operation = _entries[work].Operation;
        if (operation.ReportedWorker is { } reported && Stands(work, reported.Report))
        {
            return reported.Worker;
        }

        var planned = work.Row.Worker;
        var isAble = _resources.TimeOf(operation, machine, planned) is not null;
        if (isAble || machine == work.Row.Resource) return planned;
        return ShopResources.Fastest(_resources.WaysOf(operation, machine)).Worker;
    }

    private bool Stands(WorkItem work, string report) =>
        report == work.Evidence.Completed?.Report || report == StandingStart(work)?.Report;

    /// <summary>A worker who has no time of their own takes the machine's.</summary>
    private double? TimeOf(WorkItem work, string? machine, string? worker)
    {
        var operation = _entries[work].Operation;
        if (!operation.Times.TryGetValue(machine ?? "", out var ofMachine)) return null;
        return worker is null
            ? ofMachine
            : _resources.TimeOf(operation, machine, worker) ?? ofMachine;
    }

    /// <summary>
    /// From its start to its end. A count of pieces says what was left at its time.
    /// </summary>
    private double ElapsedTime(WorkItem work, string? machine, string? worker, double start)
    {
        if (TimeOf(work, machine, worker) is not { } time) return work.Row.End - work.Row.Start;
        var job = _entries[work].Job;
        var operation = _entries[work].Operation;
        var counted = operation.PerPiece == false ? null : operation.ReportedProgress?.At;
        var from = Math.Max(start, counted ?? start);
        var left = from > start ? job.RunTime(operation, time) : job.Length(operation, time);
        var end = operation.Pausable == true
            ? _hours.Finish(machine, worker, from, left)
            : double.PositiveInfinity;
        return double.IsFinite(end) ? end - start : from - start + left;
    }

    private WorkItem? WorkOf(Job job, Operation operation)
    {
        var task = job.TaskOf(operation);
        var published = brief.PublishedRows(task).FirstOrDefault();
        var evidence = WithProgress(Evidence.Of(brief.Situation, task), job, operation, published);
        if (published is not null) return new WorkItem(published with { Asset = job.Id }, evidence);
        if (!evidence.IsReported) return null;
        var way = ShopResources.Fastest(_resources.WaysOf(operation));
        var row = new Assignment(task, way.Machine, 0, job.Length(operation, way.Time))
        {
            Asset = job.Id,
            Worker = way.Worker,
        };
        return new WorkItem(row, evidence) { IsPublished = false };
    }

    /// <summary>
    /// A count of pieces confirms a published start that has passed, and a full count is a
    /// completion.
    /// </summary>
    private Evidence WithProgress(
        Evidence evidence, Job job, Operation operation, Assignment? published)
    {
        if (operation.ReportedProgress is not { } count) return evidence;
        if (evidence.Completed is not null || evidence.Missed?.At >= count.At) return evidence;
        if (job.HasMadeAll(operation))
        {
            evidence = evidence with { Completed = new Actual(count.At, null, count.Report) };
        }

        if (published is null || published.Start >= count.At - Tolerance) return evidence;

        // A start that was known, and lies before the published one, was of an earlier attempt.
        var hasOwnStart = evidence.Started is { } start
            && (brief.IsNews(start.Report) || start.IsStart(published.Start));
        return hasOwnStart
            ? evidence
            : evidence with { Started = new Actual(published.Start, null, count.Report) };
    }

    /// <param name="Index">Among the listed work of its job.</param>
    private sealed record Entry(Job Job, Operation Operation, int Index);
}
