namespace Replan.Scheduling.Fleet;

/// <summary>
/// Sorts the published visits into those that stand, as planned or as reported, and those that are planned again.
/// </summary>
internal sealed class BegunWork
{
    private readonly Brief<FleetProblem> _brief;
    private readonly Teams _teams;
    private readonly TaskList _tasks;
    private readonly RepairTimes _repairs;
    private readonly Resolution _resolution;
    private readonly int _now;
    private readonly List<(Visit Visit, bool IsOverrunning)> _reported = [];
    private readonly List<Visit> _presumed = [];
    private readonly HashSet<string> _changed;
    private readonly HashSet<string> _vehiclesInNews;
    private readonly bool _mayHaveRoom;

    public BegunWork(Brief<FleetProblem> brief, TaskList tasks, Teams teams, RepairTimes repairs, Resolution resolution)
    {
        (_brief, _tasks, _teams) = (brief, tasks, teams);
        _repairs = repairs;
        _resolution = resolution;
        _now = resolution.Floor(brief.Now);
        _changed = [.. brief.News.Where(report => report.Type == ReportType.TaskChanged).Select(FleetReports.ServiceIn)
            .OfType<string>()];
        _vehiclesInNews = [.. brief.News.Select(report => FleetReports.VehicleIn(report, tasks)).OfType<string>()];
        _mayHaveRoom = brief.News.Any(
            report => report.Type is ReportType.ResourceRestored or ReportType.Retracted or FleetReports.WorkshopChanged);
        var told = brief.Situation.Starts.Count + brief.Situation.Completions.Count > 0;
        var rows = (brief.Published?.Assignments ?? []).Where(row => told || row.BeginsAt < brief.BegunBefore)
            .Concat(Unplanned());
        foreach (var visit in Visit.In(rows, tasks, resolution)) Sort(visit);

        // What is only presumed to have begun gives way to what is known to have taken its team or vehicle.
        var byTeam = _reported.ToLookup(known => known.Visit.Resource, known => known.Visit);
        var byVehicle = _reported.ToLookup(known => known.Visit.Vehicle.Id, known => known.Visit);
        foreach (var visit in _presumed)
        {
            var isBlocked = byTeam[visit.Resource].Any(other => other.Start < visit.End && visit.Start < other.End)
                || byVehicle[visit.Vehicle.Id].Any(other => other.Arrive < visit.End && visit.Arrive < other.End);
            if (isBlocked) Interrupt(visit);
            else Keep(visit, false);
        }

        foreach (var (visit, isOverrunning) in _reported) Keep(visit, isOverrunning);
    }

    /// <summary>By task: the row that every plan must have.</summary>
    public Dictionary<string, Assignment> Kept { get; } = [];

    /// <summary>By task: the tick since which its vehicle has been waiting for it.</summary>
    public Dictionary<string, int> Interrupted { get; } = [];

    private Situation Situation => _brief.Situation;

    /// <summary>
    /// Work reported started that no plan had: it is taken to be where the report says, or at the first able workshop.
    /// </summary>
    private IEnumerable<Assignment> Unplanned() =>
        from start in Situation.Starts.OrderBy(entry => entry.Key, IdOrder.Instance)
        let task = _tasks.Find(start.Key)
        where task is not null && !_brief.PublishedRows(task.Id).Any()
        let able = _brief.Problem.Workshops.Where(shop => task.Component.RepairAt(shop) is not null)
            .MinBy(shop => shop.Id, IdOrder.Instance)
        let resource = start.Value.Resource ?? able?.TeamId(0)
        let visit = new Visit(task.Vehicle, resource, Tick(start.Value.At), Tick(start.Value.At), 0, [task])
        select (visit with { End = Finish(visit, null) }).RowOf(task, _resolution);

    private void Sort(Visit visit)
    {
        // A task that broke down anew leaves its visit, and so does one that was done before its visit began.
        visit.Tasks.RemoveAll(task => Situation.Breakdowns.TryGetValue(task.Id, out var failure) && _brief.IsNews(failure.Report)
            && !Situation.Starts.ContainsKey(task.Id) && !Situation.Completions.ContainsKey(task.Id));
        var start = visit.Tasks.Select(task => StartOf(task, visit)).OfType<Actual>().MinBy(actual => actual.At);
        var ahead = visit.Tasks.FindAll(task => start is null && CompletionOf(task) is { } done
            && _brief.IsNews(done.Report) && Tick(done.At) <= visit.Start && Tick(done.At) < visit.End);
        foreach (var together in ahead.GroupBy(task => (At: Tick(CompletionOf(task)?.At ?? 0), CompletionOf(task)?.Resource)))
        {
            var from = Math.Max(0, together.Key.At - (Finish(visit with { Tasks = [.. together] }, null) - visit.Start));
            var resource = together.Key.Resource ?? visit.Resource;
            _reported.Add((new Visit(visit.Vehicle, resource, from, from, together.Key.At, [.. together]), false));
        }

        visit.Tasks.RemoveAll(ahead.Contains);
        if (visit.Tasks.Count == 0) return;
        if (start is not null || visit.Tasks.Exists(task => CompletionOf(task) is not null))
        {
            SortReported(visit, start);
        }
        else if (_resolution.ToDays(visit.Arrive) < _brief.BegunBefore)
        {
            SortPresumed(Lengthened(visit));
        }
        else if (visit.Arrive <= _now && visit.Tasks.Exists(task => Situation.Starts.ContainsKey(task.Id)))
        {
            Interrupt(visit);
        }
    }

    private void SortPresumed(Visit visit)
    {
        var isWaiting = _resolution.ToDays(visit.Start) >= _brief.BegunBefore;
        var isRedirected =
            visit.Tasks.Exists(task => Situation.Pins.TryGetValue(task.Id, out var pin) && _brief.IsNews(pin.Report)
            && ((pin.Start is { } start && Tick(start) != visit.Start)
                || (pin.Resource is { } named && !_brief.Outline.IsIn(visit.Resource, named))));
        var mayImprove = isWaiting && (_mayHaveRoom || _vehiclesInNews.Contains(visit.Vehicle.Id));
        if (IsDown(visit) || mayImprove || (isRedirected && visit.End > _now)) Interrupt(visit);
        else if (!isRedirected) _presumed.Add(visit);
    }

    private void SortReported(Visit visit, Actual? start)
    {
        var completions = visit.Tasks.Select(CompletionOf).OfType<Actual>().ToList();
        var resource = completions.Select(done => done.Resource).OfType<string>().FirstOrDefault() ?? start?.Resource
            ?? visit.Resource;
        if (start is not null && Tick(start.At) != visit.Start)
        {
            var length = _teams.Find(visit.Resource)?.Calendar.Count(visit.Start, visit.End);
            visit = visit with { Resource = resource, Arrive = Math.Min(visit.Arrive, Tick(start.At)), Start = Tick(start.At) };
            visit = visit with { End = Finish(visit, length) };
        }

        visit = Lengthened(visit with { Resource = resource });
        var lastDone = Math.Max(visit.Start, Tick(completions.Select(done => done.At).DefaultIfEmpty().Max()));
        var open = visit.Tasks.FindAll(task => CompletionOf(task) is null);
        var isUnderWay = open.Exists(task => Situation.Starts.ContainsKey(task.Id));
        var isOverrunning = isUnderWay && (visit.End < _now
            || (visit.End == _now && _brief.PublishedRows(open[0].Id).Any(row => row.Overrunning == true)));
        visit = visit with
        {
            End = open.Count == 0 ? lastDone : Math.Max(Math.Max(visit.End, lastDone), isUnderWay ? _now : 0),
        };
        if (open.Count > 0 && IsDown(visit))
        {
            Interrupt(visit with { Tasks = open });
            (visit, isOverrunning) = (visit with { End = lastDone, Tasks = [.. visit.Tasks.Except(open)] }, false);
        }

        if (visit.Tasks.Count > 0) _reported.Add((visit, isOverrunning));
    }

    /// <summary>A start that the published plan knew of but does not show was interrupted, and the task planned again.</summary>
    private Actual? StartOf(FleetTask task, Visit visit) =>
        Situation.Starts.GetValueOrDefault(task.Id) is { } start && (_brief.IsNews(start.Report) || Tick(start.At) == visit.Start)
            ? start
            : null;

    private Actual? CompletionOf(FleetTask task) =>
        task.State == TaskState.Done ? Situation.Completions.GetValueOrDefault(task.Id) : null;

    /// <summary>A visit under way takes the new length of a task that a report has changed.</summary>
    private Visit Lengthened(Visit visit) =>
        visit.End >= _now && visit.Tasks.Exists(task => _changed.Contains($"{task.Vehicle.Id}/{task.Component.Id}"))
            ? visit with { End = Math.Max(Finish(visit, null), _now) }
            : visit;

    private int Finish(Visit visit, int? work)
    {
        if (_teams.Find(visit.Resource) is not var (workshop, calendar, _)) return Math.Max(visit.Start, visit.End);
        work ??= visit.Tasks.Select(task => _repairs.Of(task, workshop)).Append(visit.Vehicle.SetupAt(workshop))
            .OfType<Repair>().Sum(calendar.Hours.TicksFor);
        return calendar.Finish(visit.Start, work.Value);
    }

    private int Tick(double time) => _resolution.Floor(time);

    private bool IsDown(Visit visit) => _brief.OutagesOf(visit.Resource)
        .Any(outage => outage.Overlaps(_resolution.ToDays(visit.Start), _resolution.ToDays(visit.End)));

    private void Interrupt(Visit visit)
    {
        foreach (var task in visit.Tasks) Interrupted[task.Id] = visit.Arrive;
    }

    private void Keep(Visit visit, bool isOverrunning)
    {
        foreach (var task in visit.Tasks)
        {
            Kept[task.Id] = visit.RowOf(task, _resolution) with { Overrunning = isOverrunning && CompletionOf(task) is null ? true : null };
        }
    }
}
