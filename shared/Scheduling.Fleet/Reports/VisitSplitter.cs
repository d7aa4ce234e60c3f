namespace Replan.Scheduling.Fleet;

/// <summary>
/// Lists the visits that may have begun, and takes out of each the tasks that went their own way.
/// </summary>
/// <param name="standingStart">
/// A task's reported start, unless the work has been planned again since.
/// </param>
internal sealed class VisitSplitter(
    Brief<FleetProblem> brief, VisitNews news, Func<WorkItem, Actual?> standingStart)
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly Resolution _resolution = brief.Problem.Resolution;
    private readonly Situation _situation = brief.Situation;

    public IEnumerable<VisitWork> Split()
    {
        var tasks = brief.Problem.Tasks;
        var rows = (brief.Published?.Assignments ?? []).DistinctBy(row => row.Task).ToList();
        var starts = rows.Where(MayHaveBegun).Select(row => (row.Resource, row.Start)).ToHashSet();
        var near = rows.Where(row => starts.Contains((row.Resource, row.Start)));
        return Visit.In(near, tasks, _resolution).SelectMany(PartsOf).Concat(Unplanned(tasks));
    }

    private bool MayHaveBegun(Assignment row) =>
        row.BeginsAt < brief.BegunBefore
        || row.State is not null
        || _situation.Misses.ContainsKey(row.Task)
        || _situation.Starts.ContainsKey(row.Task) || _situation.Completions.ContainsKey(row.Task);

    /// <summary>
    /// Reported work that no plan had is where the report says, or at the first able workshop.
    /// </summary>
    private IEnumerable<VisitWork> Unplanned(TaskList tasks) =>
        from id in _situation.Starts.Keys.Union(_situation.Completions.Keys).Order(IdOrder.Instance)
        let task = tasks.Find(id)
        where task is not null && !brief.PublishedRows(id).Any() && !IsCovered(task)
        let able = brief.Problem.Workshops
            .Where(workshop => task.Component.RepairAt(workshop) is not null)
            .MinBy(workshop => workshop.Id, IdOrder.Instance)
        let visit = new Visit(task.Vehicle, able?.TeamId(0), 0, 0, 0, [task])
        let item = new WorkItem(visit.RowOf(task, _resolution), EvidenceOf(task))
        {
            IsPublished = false,
        }
        select new VisitWork(item, visit, CompletionsOf([task]), IsAsPlanned: false);

    /// <summary>
    /// Whether it was done as part of a larger service, and so had no visit of its own.
    /// </summary>
    private static bool IsCovered(FleetTask task)
    {
        if (task.State != TaskState.Done) return false;
        var doneThatDay = task.Vehicle.Components
            .Where(service => service.Done?.Any(done => done.At == DayDone(task)) == true);
        return doneThatDay.Any(
            larger => Forecast.IncludedBy(task.Vehicle, larger).Contains(task.Component.Id));
    }

    private static int DayDone(FleetTask task) =>
        task.Component.Done?.First(done => done.Occurrence == task.Occurrence).At ?? 0;

    private IEnumerable<VisitWork> PartsOf(Visit visit)
    {
        // A service that was done as part of a larger one needs its own visit no longer.
        var tasks = visit.Tasks.FindAll(
            task => task.State != TaskState.Done || EvidenceOf(task).IsReported);
        var startedAt = StartOf(tasks)?.At;
        var actual = startedAt is { } at ? visit with { Start = _resolution.Floor(at) } : visit;
        var parts = tasks.GroupBy(task => EvidenceOf(task) switch
        {
            { Completed: { } done } when startedAt is null && !IsWithin(done, visit) =>
                $"done {done.At} {done.Resource}",
            { Completed: null } when StartOf(task) is null && Leaves(task, actual) =>
                $"left {task.Id}",
            _ => "",
        });
        return parts.Select(part =>
            WorkOf(visit with { Tasks = [.. part] }, isWhole: part.Count() == visit.Tasks.Count));
    }

    private bool IsWithin(Actual completion, Visit visit)
    {
        if (!brief.IsNews(completion.Report)) return true;
        var start = _resolution.ToDays(visit.Start);
        var end = _resolution.ToDays(visit.End);
        return completion.Until is { } until
            ? until > start + Tolerance && completion.At < end
            : completion.At > start + Tolerance && completion.At <= end + Tolerance;
    }

    /// <summary>
    /// Whether an unreported task is planned again, whatever became of the rest of its visit.
    /// </summary>
    private bool Leaves(FleetTask task, Visit visit)
    {
        var evidence = EvidenceOf(task);
        var row = RowOf(task);
        var hasLapsed = row.State != WorkState.Started
            && row.End + brief.Problem.ConfirmWithin <= brief.Now + Tolerance;
        var wasMissed = evidence.Missed is { } miss && brief.IsNews(miss.Report)
            && row.BeginsAt <= (miss.Until ?? miss.At);
        var hasBroken = evidence.Broken is { } failure && brief.IsNews(failure.Report);
        return hasLapsed || wasMissed || hasBroken || news.RulesOut(task, visit);
    }

    private VisitWork WorkOf(Visit visit, bool isWhole)
    {
        var rows = visit.Tasks.ConvertAll(RowOf);
        var completions = CompletionsOf(visit.Tasks);
        var open = visit.Tasks.FindAll(task => !completions.ContainsKey(task.Id));
        var isUnderWay = open.Exists(task => StartOf(task) is not null);
        var isStarted = rows.Exists(one => one.State == WorkState.Started);
        var row = rows[0] with
        {
            Asset = visit.Vehicle.Id,
            State = isStarted ? WorkState.Started : rows.Max(one => one.State),
            Overrunning = rows.Max(one => one.Overrunning),
        };
        var item = new WorkItem(row, EvidenceOf(visit, row, completions))
        {
            Tasks = [.. visit.Tasks.Select(task => task.Id)],
            MayOverrun = isUnderWay,
        };
        var isAsPlanned = isWhole
            && open.Count == 0
            && (row.State is null or WorkState.Unconfirmed);
        return new VisitWork(item, visit, completions, isAsPlanned);
    }

    private Evidence EvidenceOf(Visit visit, Assignment row, Dictionary<string, Actual> completions)
    {
        var own = visit.Tasks.ConvertAll(EvidenceOf);
        var start = StartOf(visit.Tasks);
        var last = completions.Values.MaxBy(
            done => (done.Until ?? done.At, brief.IsNews(done.Report)));
        var resource = completions.Values.Select(done => done.Resource).OfType<string>()
            .FirstOrDefault() ?? start?.Resource;
        if (last is null)
        {
            var pin = own.Select(evidence => evidence.Pin)
                .FirstOrDefault(pin => pin is not null && IsElsewhere(pin, visit));
            var earlierStart = own.Select(evidence => evidence.Started)
                .FirstOrDefault(told => told is not null);
            return own[0] with { Started = start ?? earlierStart, Pin = pin };
        }

        if (completions.Count == visit.Tasks.Count)
        {
            return new Evidence { Started = start, Completed = last with { Resource = resource } };
        }

        // A completion shows that its visit has begun, and vouches for that until the rest is
        // reported.
        var word = start is not null && !brief.IsNews(last.Report) ? start.Report : last.Report;
        var begun = start ?? new Actual(row.Start, null, word);
        return new Evidence { Started = begun with { Resource = resource, Report = word } };
    }

    private bool IsElsewhere(Pin pin, Visit visit)
    {
        if (pin.Resource is { } named && !brief.Outline.IsIn(visit.Resource, named)) return true;
        if (_resolution.StartsOf(pin) is not var (first, last)) return false;
        return visit.Start < first || visit.Start > last;
    }

    private Assignment RowOf(FleetTask task) => brief.PublishedRows(task.Id).First();

    /// <summary>
    /// The earliest start of a visit's tasks, but for one that belongs to an earlier, interrupted
    /// visit.
    /// </summary>
    private Actual? StartOf(List<FleetTask> tasks)
    {
        var starts = tasks.Select(StartOf).OfType<Actual>();
        return starts.MinBy(start => (IsOfEarlierVisit(start), start.At));

        bool IsOfEarlierVisit(Actual start) =>
            !brief.IsNews(start.Report) && !start.IsStart(RowOf(tasks[0]).Start);
    }

    private Actual? StartOf(FleetTask task) =>
        standingStart(new WorkItem(RowOf(task), EvidenceOf(task)));

    /// <summary>
    /// A started service that a larger one has since covered ended when that one did.
    /// </summary>
    private Evidence EvidenceOf(FleetTask task)
    {
        var evidence = Evidence.Of(_situation, task.Id);
        if (task.State != TaskState.Done) return evidence with { Completed = null };
        if (evidence is not { Started: { } start, Completed: null }) return evidence;
        var overBy = Math.Max(DayDone(task), start.At) + 1;
        var completed = new Actual(start.At, null, start.Report) { Until = overBy };
        return evidence with { Completed = completed };
    }

    private Dictionary<string, Actual> CompletionsOf(List<FleetTask> tasks) =>
        (from task in tasks
         let done = EvidenceOf(task).Completed
         where done is not null
         select (task.Id, done)).ToDictionary();
}
