using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>A task still to be planned, with the first and last day of the window for its vehicle's arrival.</summary>
/// <param name="ArriveFrom">The first tick at which the vehicle can be there.</param>
internal sealed record OpenTask(FleetTask Task, int First, int Last, int ArriveFrom)
{
    /// <summary>The vehicle is off the road for it already, since <see cref="ArriveFrom"/>.</summary>
    public bool HasArrived { get; init; }

    /// <summary>The vehicle arrives when the work starts, and may do so after <see cref="Last"/>.</summary>
    public bool KeepsDriving { get; init; }
}

/// <summary>Where a schedule stands: what has begun, and what is left to plan within which days.</summary>
internal sealed class Standing
{
    /// <summary>The days within which work follows that could not join the repair of its vehicle.</summary>
    private const int DaysToFollow = 365;

    /// <summary>
    /// The most days by which a visit that is booked soon may lie before a window that follows a meter.
    /// </summary>
    private const int ForecastLeeway = 14;

    private static readonly ConditionalWeakTable<Brief<FleetProblem>, Standing> Known = [];

    private readonly Brief<FleetProblem> _brief;

    /// <summary>By task: the tick since which its vehicle has been waiting for work that is planned again.</summary>
    private readonly Dictionary<string, int> _waitingSince = [];

    /// <summary>The tasks of a whole-day fleet that were planned for today, and reported missed.</summary>
    private readonly HashSet<string> _missedToday = [];
    private readonly MissedOccurrences _missed;

    private Standing(Brief<FleetProblem> brief)
    {
        _brief = brief;
        Resolution = brief.Problem.Resolution;
        Tasks = TaskList.Of(brief.Problem);
        Teams = new Teams(brief.Problem, Resolution);
        Repairs = new RepairTimes(brief.Situation, Resolution);
        Rates = new PenaltyRates(brief.Problem);
        Now = Math.Max(Resolution.Floor(brief.Now), Resolution.StartOf(brief.Problem.Today));
        Kept = brief.Progress.Rows.ToDictionary(row => row.Task);
        foreach (var status in brief.Progress.All) NoteSetback(status);
        _missed = new MissedOccurrences(brief, this);
        Open = new(Tasks.All.Count);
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

    /// <summary>By task: the rows of begun work.</summary>
    public Dictionary<string, Assignment> Kept { get; }

    /// <summary>By task.</summary>
    public Dictionary<string, OpenTask> Open { get; }

    /// <summary>By task that needs no visit: the earlier, delayed occurrence of its service that stands in for it.</summary>
    public Dictionary<string, FleetTask> Superseded { get; } = [];

    public static Standing Of(Brief<FleetProblem> brief) => Known.GetValue(brief, given => new Standing(given));

    public List<Visit> VisitsIn(IEnumerable<Assignment> rows) => Visit.In(rows, Tasks, Resolution);

    private void NoteSetback(WorkStatus status)
    {
        var row = status.Work.Row;
        var evidence = status.Work.Evidence;
        var isMissed = evidence.Missed is { } miss && _brief.IsNews(miss.Report) && status.Setback is not null;
        if (isMissed && !Resolution.IsHours && row.Start == Today) _missedToday.UnionWith(status.Work.Tasks);

        var isHeldUp = status.Setback?.Type is SetbackType.Interrupted or SetbackType.Displaced;
        var hasArrived = row.BeginsAt <= _brief.Now || row.BeginsAt < row.Start;
        var waitsForRestart = status is { Stage: WorkStage.ToCome, Setback: null } && evidence.Started is not null;
        if (!isHeldUp && !(waitsForRestart && hasArrived)) return;
        var isNewStart = evidence.Started is { } start && (_brief.IsNews(start.Report) || !status.Work.IsPublished);
        var since = Resolution.Floor(isNewStart ? evidence.Started?.At ?? 0 : row.BeginsAt);
        foreach (var task in status.Work.Tasks.Select(Tasks.Find).OfType<FleetTask>())
        {
            if (evidence.Started is not null || StaysFor(task, row)) _waitingSince[task.Id] = since;
        }
    }

    /// <summary>
    /// The deadline that a plan must keep. One that has passed may bind no longer: its work is overdue, and so urgent.
    /// </summary>
    public int? BindingDeadlineOf(FleetTask task)
    {
        var isLapsed = _brief.Problem is { MissedDeadlines: MissedDeadlines.Urgent, Waiting: Waiting.OnRoad }
            && task.Deadline < Today && task.Due < Today;
        return isLapsed ? null : task.Deadline;
    }

    /// <summary>
    /// Whether a vehicle stays at the workshop for work that is held up and never started. Under the at-workshop rule it
    /// does if it was waiting already or the work is past due, unless the visit had seemed to be over.
    /// </summary>
    private bool StaysFor(FleetTask task, Assignment row) =>
        !Rates.KeepsDriving(task.Component) && row.End > _brief.PublishedAt && !(task.Deadline < Today)
        && (task.Due < Today || row.Start >= _brief.Now);

    private void AddOpenTasks(Vehicle vehicle)
    {
        var open = new List<FleetTask>();
        var held = new List<(int Since, FleetTask Task)>();
        var busyUntil = vehicle.From is { } joins ? Resolution.StartOf(joins) : int.MinValue;
        foreach (var task in Forecast.Of(_brief.Problem, vehicle))
        {
            if (Kept.TryGetValue(task.Id, out var row)) busyUntil = Math.Max(busyUntil, Resolution.Nearest(row.End));
            else if (task.State == TaskState.Open && !IsRepeat(task) && HeldSince(task) is { } since) held.Add((since, task));
            else if (task.State == TaskState.Open) open.Add(task);
        }

        // A vehicle waits for one occurrence of a service, and the next may turn out not to be needed.
        bool IsRepeat(FleetTask task) => held.Exists(entry => entry.Task.Component.Id == task.Component.Id);

        var free = Math.Max(Now, busyUntil);
        var freeDay = Resolution.DayOf(free);
        var earliest = held.Count == 0 ? free : AddHeld(held, busyUntil);
        var repairedOn = held.Count == 0 ? int.MinValue : held.Max(entry => FirstEndOf(entry.Task, free));
        _missed.AddSuperseded(vehicle, Superseded);
        foreach (var task in open.Where(task => !Superseded.ContainsKey(task.Id)))
        {
            var soonest = _missedToday.Contains(task.Id) ? Math.Max(freeDay, Today + 1) : freeDay;
            var nextChance = _brief.Situation.Misses.GetValueOrDefault(task.Id)?.At >= Today
                ? Math.Max(freeDay, Today + 1)
                : freeDay;
            var last = Math.Max(Math.Max(task.Last, nextChance), task.PartsReady ?? nextChance);
            var first = Math.Min(
                Math.Max(FirstDayOf(task), soonest > freeDay ? soonest : Resolution.DayOf(earliest)), last);

            // A window that opens and closes while the vehicle is being repaired could never be kept.
            if (first > Resolution.DayOf(earliest) && last < repairedOn && !Rates.KeepsDriving(task.Component))
            {
                first = Resolution.DayOf(earliest);
                last = repairedOn;
            }

            Open[task.Id] = new OpenTask(task, first, last, earliest) { KeepsDriving = Rates.KeepsDriving(task.Component) };
        }
    }

    /// <summary>
    /// Each reading shifts a forecast by a few days. Without leeway, that would put a visit that is booked at the opening of
    /// its window outside it at the last moment. The leeway counts from the problem's window, so it cannot creep.
    /// </summary>
    private int FirstDayOf(FleetTask task)
    {
        var followsMeter = task.Triggers is not { Km: null, Hours: null } || task.Component.Includes is not null;
        if (!followsMeter || task is not { Component.EarlyDays: null, PostponedUntil: null }) return task.First;
        if (_brief.PublishedRows(task.Id).FirstOrDefault() is not { State: null } booked) return task.First;
        var day = (int)booked.BeginsAt;
        var isKept = day >= Today && day < Today + ForecastLeeway && day >= task.First - ForecastLeeway;
        return isKept ? Math.Min(day, task.First) : task.First;
    }

    /// <summary>
    /// A vehicle that is off the road has arrived already, for as much of what it waits for as one workshop can do. The
    /// rest follows when it can.
    /// </summary>
    private int AddHeld(List<(int Since, FleetTask Task)> held, int busyUntil)
    {
        var arrived = Math.Max(held.Min(entry => entry.Since), busyUntil);
        var day = Resolution.DayOf(arrived);
        var able = _brief.Problem.Workshops;
        foreach (var (_, task) in held.OrderBy(entry => entry.Since).ThenBy(entry => entry.Task.Id, IdOrder.Instance))
        {
            var both = able.Where(workshop => task.Component.RepairAt(workshop) is not null).ToList();
            if (both.Count > 0) able = both;
            Open[task.Id] = both.Count > 0
                ? new OpenTask(task, day, day, arrived) { HasArrived = true }
                : new OpenTask(task, day, Math.Max(Math.Max(day, Today) + DaysToFollow, task.Last), arrived);
        }

        return arrived;
    }

    /// <summary>The first day on which a task could be over, if a team were free for it.</summary>
    private int FirstEndOf(FleetTask task, int free)
    {
        var start = Math.Max(free, Resolution.StartOf(task.PartsReady ?? 0));
        return _brief.Problem.Workshops.Min(EndAt) ?? Resolution.DayOf(start);

        int? EndAt(Workshop workshop)
        {
            if (Repairs.Of(task, workshop) is not { } repair) return null;
            if (Teams.Find(workshop.TeamId(0))?.Calendar is not { } calendar) return null;
            var work = calendar.Hours.TicksFor(task.Vehicle.SetupAt(workshop)) + calendar.Hours.TicksFor(repair);
            return Resolution.DayOf(calendar.Finish(start, work));
        }
    }

    private int? HeldSince(FleetTask task)
    {
        if (_waitingSince.TryGetValue(task.Id, out var arrived)) return arrived;
        var failure = task.Component.Broken ? _brief.Situation.Breakdowns.GetValueOrDefault(task.Id) : null;
        return failure is null ? null : Resolution.Floor(failure.At);
    }
}
