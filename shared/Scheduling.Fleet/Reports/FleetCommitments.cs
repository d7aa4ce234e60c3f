namespace Replan.Scheduling.Fleet;

/// <summary>
/// What begun work, pins and reports have fixed in a brief, and what is left to plan within which
/// days. The checker and the search both read it.
/// </summary>
internal sealed class FleetCommitments
{
    /// <summary>
    /// The days within which work follows that could not join the repair of its vehicle.
    /// </summary>
    private const int DaysToFollow = 365;

    private readonly Brief<FleetProblem> _brief;
    private readonly ArrivalWindows _windows;
    private readonly MissedOccurrences _missed;

    /// <summary>
    /// By task: the tick since which its vehicle has been waiting for work that is planned again.
    /// </summary>
    private readonly Dictionary<string, int> _waitingSince = [];

    private FleetCommitments(Brief<FleetProblem> brief)
    {
        _brief = brief;
        Resolution = brief.Problem.Resolution;
        Tasks = brief.Problem.Tasks;
        Teams = Teams.Of(brief);
        Repairs = RepairTimes.Of(brief);
        Rates = new PenaltyRates(brief.Problem);
        Now = Math.Max(Resolution.Floor(brief.Now), Resolution.StartOf(brief.Problem.Today));
        Pins = brief.Pins.ToDictionary(pin => pin.Task);
        Kept = brief.Progress.Rows.ToDictionary(row => row.Task);
        Open = new(Tasks.All.Count);
        _windows = new ArrivalWindows(brief, Today);
        _missed = new MissedOccurrences(brief, this);
        foreach (var status in brief.Progress.All) NoteWaiting(status);
        foreach (var vehicle in brief.Problem.Vehicles) AddOpenTasks(vehicle);
    }

    public Resolution Resolution { get; }

    /// <summary>In ticks.</summary>
    public int Now { get; }

    public int Today => Resolution.DayOf(Now);

    public TaskList Tasks { get; }

    public Teams Teams { get; }

    public RepairTimes Repairs { get; }

    public PenaltyRates Rates { get; }

    /// <summary>By task.</summary>
    public Dictionary<string, Pin> Pins { get; }

    /// <summary>By task: the rows of begun work.</summary>
    public Dictionary<string, Assignment> Kept { get; }

    /// <summary>By task.</summary>
    public Dictionary<string, OpenTask> Open { get; }

    /// <summary>
    /// By task that needs no visit: the earlier, delayed occurrence of its service that stands in
    /// for it.
    /// </summary>
    public Dictionary<string, FleetTask> Superseded { get; } = [];

    public static FleetCommitments Of(Brief<FleetProblem> brief) =>
        brief.Derive(own => new FleetCommitments(own));

    public List<Visit> VisitsIn(IEnumerable<Assignment> rows) => Visit.In(rows, Tasks, Resolution);

    /// <summary>
    /// The deadline that a plan must keep. One that has passed may bind no longer: its work is
    /// overdue, and so urgent.
    /// </summary>
    public int? BindingDeadlineOf(FleetTask task)
    {
        var mayLapse =
            _brief.Problem is { MissedDeadlines: MissedDeadlines.Urgent, Waiting: Waiting.OnRoad };
        return mayLapse && task.Deadline < Today && task.Due < Today ? null : task.Deadline;
    }

    private void NoteWaiting(WorkStatus status)
    {
        var row = status.Work.Row;
        var started = status.Work.Evidence.Started;
        var isHeldUp = status.Setback?.Type is SetbackType.Interrupted or SetbackType.Displaced;
        var hasArrived = row.BeginsAt <= _brief.Now || row.BeginsAt < row.Start;
        var waitsForRestart = status is { Stage: WorkStage.ToCome, Setback: null }
            && started is not null;
        if (!isHeldUp && !(waitsForRestart && hasArrived)) return;

        var since = started is not null
            && (_brief.IsNews(started.Report) || !status.Work.IsPublished)
            ? started.At
            : row.BeginsAt;
        foreach (var task in status.Work.Tasks.Select(Tasks.Find).OfType<FleetTask>())
        {
            if (started is null && !StaysFor(task, row)) continue;
            _waitingSince[task.Id] = Resolution.Floor(since);
        }
    }

    /// <summary>
    /// Whether a vehicle stays at the workshop for work that is held up and never started. Under
    /// the at-workshop rule it does if it was waiting already or the work is past due, unless the
    /// visit had seemed to be over.
    /// </summary>
    private bool StaysFor(FleetTask task, Assignment row)
    {
        var seemedOver = row.End <= _brief.PublishedAt;
        if (Rates.KeepsDriving(task.Component) || seemedOver || task.Deadline < Today) return false;
        return task.Due < Today || row.Start >= _brief.Now;
    }

    private void AddOpenTasks(Vehicle vehicle)
    {
        var (busyUntil, awaited, others) = SortTasksOf(vehicle);
        var free = Math.Max(Now, busyUntil);
        var earliest = free;
        var repaired = int.MinValue;
        if (awaited.Count > 0)
        {
            earliest = Math.Max(awaited.Min(entry => entry.Since), busyUntil);
            repaired = awaited.Max(entry => FirstEndOf(entry.Task, free));
            AddAwaited(awaited, earliest);
        }

        _missed.AddSuperseded(vehicle, Superseded);
        var days = new VehicleDays(Resolution.DayOf(free), Resolution.DayOf(earliest), repaired);
        foreach (var task in others.Where(task => !Superseded.ContainsKey(task.Id)))
        {
            var keepsDriving = Rates.KeepsDriving(task.Component);
            var (first, last) = _windows.Of(task, days, keepsDriving);
            Open[task.Id] = new OpenTask(task, first, last, earliest)
            {
                KeepsDriving = keepsDriving,
            };
        }
    }

    /// <summary>
    /// The tick at which a vehicle's begun work ends, the open tasks that it is off the road for,
    /// and the rest.
    /// </summary>
    private (int BusyUntil, List<Awaited> Awaited, List<FleetTask> Others) SortTasksOf(
        Vehicle vehicle)
    {
        var awaited = new List<Awaited>();
        var others = new List<FleetTask>();
        var busyUntil = vehicle.From is { } joins ? Resolution.StartOf(joins) : int.MinValue;
        foreach (var task in _brief.Problem.TasksOf(vehicle))
        {
            if (Kept.TryGetValue(task.Id, out var row))
            {
                busyUntil = Math.Max(busyUntil, Resolution.Nearest(row.End));
            }
            else if (task.State == TaskState.Open)
            {
                if (AwaitedSince(task) is { } since && !IsRepeat(task))
                {
                    awaited.Add(new(since, task));
                }
                else
                {
                    others.Add(task);
                }
            }
        }

        return (busyUntil, awaited, others);

        // A vehicle waits for one occurrence of a service, and the next may turn out not to be
        // needed.
        bool IsRepeat(FleetTask task) =>
            awaited.Exists(entry => entry.Task.Component.Id == task.Component.Id);
    }

    /// <summary>
    /// A vehicle that is off the road has arrived already, for as much of what it waits for as one
    /// workshop can do. The rest follows when it can.
    /// </summary>
    private void AddAwaited(List<Awaited> awaited, int arrived)
    {
        var day = Resolution.DayOf(arrived);
        var able = _brief.Problem.Workshops;
        var inOrder = awaited.OrderBy(entry => entry.Since)
            .ThenBy(entry => entry.Task.Id, IdOrder.Instance);
        foreach (var (_, task) in inOrder)
        {
            var stillAble = able.Where(workshop => task.Component.RepairAt(workshop) is not null)
                .ToList();
            if (stillAble.Count > 0)
            {
                able = stillAble;
                Open[task.Id] = new OpenTask(task, day, day, arrived) { HasArrived = true };
            }
            else
            {
                var last = Math.Max(Math.Max(day, Today) + DaysToFollow, task.Last);
                Open[task.Id] = new OpenTask(task, day, last, arrived);
            }
        }
    }

    /// <summary>The first day on which a task could be over, if a team were free for it.</summary>
    private int FirstEndOf(FleetTask task, int free)
    {
        var start = Math.Max(free, Resolution.StartOf(task.PartsReady ?? 0));
        return _brief.Problem.Workshops.Min(EndAt) ?? Resolution.DayOf(start);

        int? EndAt(Workshop workshop)
        {
            if (Repairs.At(task, workshop) is not { } repair) return null;
            var calendar = Teams.CalendarOf(workshop);
            var setup = calendar.Hours.TicksFor(task.Vehicle.SetupAt(workshop));
            return Resolution.DayOf(
                calendar.Finish(start, setup + calendar.Hours.TicksFor(repair)));
        }
    }

    private int? AwaitedSince(FleetTask task)
    {
        if (_waitingSince.TryGetValue(task.Id, out var arrived)) return arrived;
        if (!task.Component.Broken) return null;
        var failure = _brief.Situation.Breakdowns.GetValueOrDefault(task.Id);
        return failure is null ? null : Resolution.Floor(failure.At);
    }

    /// <param name="Since">The tick since which its vehicle has been off the road for it.</param>
    private readonly record struct Awaited(int Since, FleetTask Task);
}
