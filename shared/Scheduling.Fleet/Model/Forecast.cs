namespace Replan.Scheduling.Fleet;

/// <summary>
/// Turns one vehicle's services into tasks. Each occurrence of a recurring service is forecast as
/// if the one before is done on its due day, and is dated anew when that one is reported completed.
/// </summary>
internal sealed class Forecast
{
    /// <summary>The due day of a service whose meter never gets there.</summary>
    private const int NeverDue = 2 * Limits.LatestDay;

    // The usual window around a due day, in tenths of the service's life.
    private const int UsualEarlyTenths = 3;
    private const int UsualLateTenths = 1;

    private readonly Vehicle _vehicle;
    private readonly PlanCalendar? _calendar;
    private readonly ForecastSpan _span;
    private readonly List<FleetTask> _tasks = [];

    public Forecast(FleetProblem problem, Vehicle vehicle)
    {
        _vehicle = vehicle;
        _calendar = problem.Calendar;
        _span = SpanOf(problem);
        if (vehicle.Components.All(service => service.Includes is null))
        {
            foreach (var service in vehicle.Components) Add(service, []);
            return;
        }

        // A service comes after all that include it, as it has more of them than any of those has.
        var included = vehicle.Components
            .ToDictionary(service => service.Id, service => IncludedBy(vehicle, service));
        var largestFirst = vehicle.Components
            .OrderBy(service => included.Values.Count(ids => ids.Contains(service.Id)));
        foreach (var service in largestFirst)
        {
            var larger = Enumerable.Range(0, _tasks.Count)
                .Where(i => _tasks[i].State == TaskState.Open)
                .Where(i => included[_tasks[i].Component.Id].Contains(service.Id))
                .OrderBy(i => _tasks[i].Due)
                .ThenBy(i => _tasks[i].Id, IdOrder.Instance);
            Add(service, new Queue<int>(larger));
        }
    }

    public IReadOnlyList<FleetTask> Tasks => _tasks;

    /// <summary>Whether a problem still has the today and horizon that it was made for.</summary>
    public bool HoldsIn(FleetProblem problem) => _span == SpanOf(problem);

    /// <summary>The services that one includes, directly or through others.</summary>
    public static HashSet<string> IncludedBy(Vehicle vehicle, Component component)
    {
        var found = new HashSet<string>();
        if (component.Includes is null) return found;
        var waiting = new Stack<string>(component.Includes);
        while (waiting.TryPop(out var id))
        {
            if (!found.Add(id)) continue;
            foreach (var further in vehicle.Find(id)?.Includes ?? []) waiting.Push(further);
        }

        return found;
    }

    private static ForecastSpan SpanOf(FleetProblem problem) =>
        new(problem.Today, problem.PlannedUntil, problem.DeadlineMargin ?? 0);

    /// <param name="larger">
    /// The tasks that include this service, by index and in order of their due days.
    /// </param>
    private void Add(Component service, Queue<int> larger)
    {
        foreach (var done in service.Done ?? [])
        {
            _tasks.Add(new(_vehicle, service, done.Occurrence, done.Due, done.Life, TaskState.Done)
            {
                RealCost = done.Cost,
                Deadline = done.MissedDeadline,
                Failure = done.DueSpread is > 0 and var spread
                    ? new FailureDays(done.Due, spread, done.Due - done.Life)
                    : null,
            });
        }

        if (service.IsSpent) return;
        var recurrence = new Recurrence(service, _vehicle, _calendar);
        var triggers = Triggers.Of(service);
        var occurrence = service.Passed + 1;

        // However many intervals pass before a vehicle is in the fleet, the service is done once.
        var since = Math.Max(service.Since, _vehicle.From ?? 0);
        while (_tasks.Count <= Limits.TasksPerVehicle)
        {
            var isNext = occurrence == service.Passed + 1;
            var task = Draft(service, recurrence, triggers, occurrence);
            if (task.State == TaskState.Dormant && !isNext) return;
            var doneOn = Math.Max(task.Due, since);
            var needsOwnVisit =
                task.IsBrokenDown || task.PostponedUntil is not null || task.Failure is not null;
            if (!needsOwnVisit
                && larger.TryPeek(out var index)
                && Covers(_tasks[index], task, since))
            {
                var cover = _tasks[larger.Dequeue()];
                doneOn = Math.Max(cover.Due, since);
                if (cover.Due < task.First)
                {
                    var restarts = service.Recurs && service.Anchor != Anchor.Fixed;
                    if (restarts) triggers = recurrence.From(doneOn);
                    continue;
                }

                _tasks[index] = Narrow(cover, task);
                task = task with { State = TaskState.Dormant, IncludedIn = cover.Id };
            }

            _tasks.Add(task);
            if (!service.Recurs || task is { State: TaskState.Dormant, IncludedIn: null }) return;
            triggers = recurrence.After(task.Triggers, doneOn);
            occurrence++;

            // An interval shorter than a day's use still falls due only once a day.
            if (recurrence.DueDay(triggers) <= doneOn) triggers = recurrence.From(doneOn + 1);
        }
    }

    /// <summary>
    /// Whether a larger task falls due soon enough to do the work of one that it includes.
    /// </summary>
    private static bool Covers(FleetTask larger, FleetTask included, int since) =>
        larger.Due <= Math.Max(included.Last, since) && !(larger.Due > included.Deadline);

    /// <summary>
    /// A task that does another's work keeps the other's window and deadline too.
    /// </summary>
    private static FleetTask Narrow(FleetTask cover, FleetTask included) => cover with
    {
        First = Math.Max(cover.First, included.First),
        Last = Math.Min(cover.Last, included.Last),
        Deadline = cover.Deadline is null || included.Deadline < cover.Deadline
            ? included.Deadline
            : cover.Deadline,
    };

    private static FailureDays? FailureOf(Component service, bool isNext, int due, int life)
    {
        if (service.DueSpread is not (> 0 and var spread)) return null;
        var lastRepair = isNext && service.LastRepair < due ? service.LastRepair : null;
        return new FailureDays(due, spread, lastRepair ?? due - life);
    }

    /// <summary>
    /// The days before and after the due day on which a vehicle may arrive, unless its service
    /// says.
    /// </summary>
    private static (int Early, int Late) UsualWindow(
        Component service, int life, FailureDays? failure)
    {
        if (failure is null) return (UsualEarlyTenths * life / 10, UsualLateTenths * life / 10);

        // Two occurrences of one service must not meet, and none comes before the last repair.
        var reach = service.Recurs ? Math.Min(failure.Reach, (life - 1) / 2) : failure.Reach;
        var sinceRepair = failure.Predicted - failure.LastRepair;
        return (service.LastRepair is null ? reach : Math.Min(reach, sinceRepair), reach);
    }

    private FleetTask Draft(
        Component service, Recurrence recurrence, Triggers triggers, int occurrence)
    {
        var isNext = occurrence == service.Passed + 1;
        var isBroken = isNext && service.Broken;
        var brokeOn = isBroken ? service.Due : null;
        var forecastDue = brokeOn ?? recurrence.DueDay(triggers) ?? NeverDue;
        var life = recurrence.Life(forecastDue);
        var deadline = isNext ? service.Deadline : null;
        if (!isBroken) deadline ??= forecastDue + service.GraceDays;
        var postponed = isBroken ? null : service.PostponedUntil(occurrence);
        var due = Math.Max(forecastDue, postponed ?? forecastDue);
        var needed = Math.Min(due, deadline - _span.Margin ?? due);
        var failure = isBroken ? null : FailureOf(service, isNext, forecastDue, life);
        var usual = UsualWindow(service, life, failure);
        var earlyDays = service.EarlyDays ?? usual.Early;
        var lateDays = service.LateDays ?? usual.Late;
        return new FleetTask(_vehicle, service, occurrence, due, life, StateOf(service, needed))
        {
            First = Math.Max(needed - earlyDays, postponed ?? int.MinValue),
            Last = due + lateDays,
            Deadline = deadline,
            PostponedUntil = postponed,
            Failure = failure,
            PartsReady = isNext ? service.PartsReady : null,
            Triggers = isBroken ? triggers with { Day = service.Scheduled } : triggers,
        };
    }

    /// <param name="needed">The day by which the occurrence should be done.</param>
    private TaskState StateOf(Component service, int needed)
    {
        var isPredicted = service is { DueSpread: > 0, Due: not null };
        var reach = isPredicted ? Limits.FailureDaysAhead : Limits.DaysAhead;
        var isInReach = service.Recurs ? needed < _span.Until : needed <= _span.Today + reach;
        var leavesFirst = _vehicle.Until <= Math.Max(needed, _span.Today);
        return isInReach && !leavesFirst ? TaskState.Open : TaskState.Dormant;
    }

    private readonly record struct ForecastSpan(int Today, int Until, int Margin);
}
