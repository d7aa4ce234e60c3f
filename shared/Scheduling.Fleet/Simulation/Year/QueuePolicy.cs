namespace Replan.Scheduling.Fleet;

/// <summary>
/// Plans nothing ahead. A vehicle joins one queue when work on it is due or it breaks down, and
/// each morning the queue is served in order, broken vehicles first, by the cheapest team that is
/// free.
/// </summary>
/// <param name="waitsForFailure">
/// A part that can fail is repaired only when it has, unless it has a deadline.
/// </param>
internal sealed class QueuePolicy(YearSetting setting, bool waitsForFailure) : IYearPolicy
{
    /// <summary>
    /// Work is brought forward by at most so many days, to avoid days on which workshops are shut.
    /// </summary>
    private const int MostDaysEarly = 21;

    private readonly Resolution _resolution = setting.Resolution;

    /// <summary>By vehicle: the day on which it joined the queue.</summary>
    private readonly Dictionary<string, int> _joinedOn = [];

    /// <summary>By team: the tick from which it is free.</summary>
    private readonly Dictionary<string, int> _teamFree = [];

    private readonly Dictionary<string, int> _vehicleFree = [];

    private bool StandsInQueue => setting.Problem.Waiting != Waiting.OnRoad;

    public bool IsWaiting(string vehicle, int today) =>
        StandsInQueue && _joinedOn.TryGetValue(vehicle, out var day) && day < today;

    public List<Visit> VisitsOn(int today, Scenario scenario, bool hasNewFailure)
    {
        var problem = (FleetProblem)scenario.Problem;
        var queue = new List<List<FleetTask>>();
        foreach (var vehicle in problem.Vehicles)
        {
            var isAway = _vehicleFree.GetValueOrDefault(vehicle.Id) > _resolution.StartOf(today);
            if (isAway || vehicle.From > today || vehicle.Until <= today) continue;
            var tasks = WorkDue(problem, vehicle, today);
            if (tasks.Count == 0)
            {
                _joinedOn.Remove(vehicle.Id);
                continue;
            }

            _joinedOn.TryAdd(vehicle.Id, today);
            queue.Add(tasks);
        }

        var visits = new List<Visit>();
        var inOrder = queue.OrderByDescending(tasks => tasks[0].IsBrokenDown)
            .ThenBy(tasks => _joinedOn[tasks[0].Vehicle.Id])
            .ThenBy(tasks => tasks[0].Vehicle.Id, IdOrder.Instance);
        foreach (var tasks in inOrder)
        {
            var offers = problem.Workshops.Select(workshop => OfferToday(tasks, workshop, today));
            var best = offers.OfType<VisitOffer>()
                .MinBy(offer => (-offer.Visit.Tasks.Count, offer.Cost));
            if (best?.Visit is not { Resource: { } team } visit) continue;
            _teamFree[team] = Math.Max(_teamFree.GetValueOrDefault(team), visit.End);
            _vehicleFree[visit.Vehicle.Id] = visit.End;
            _joinedOn.Remove(visit.Vehicle.Id);
            visits.Add(visit);
        }

        return [.. visits.OrderBy(visit => visit.Start)];
    }

    /// <summary>
    /// The next occurrence of each service that calls for a visit today, a broken one first.
    /// </summary>
    private List<FleetTask> WorkDue(FleetProblem problem, Vehicle vehicle, int today)
    {
        var hasJoined = _joinedOn.ContainsKey(vehicle.Id);
        return
        [
            .. problem.TasksOf(vehicle)
                .Where(task => task.State == TaskState.Open && !(task.PartsReady > today))
                .Where(IsNear)
                .DistinctBy(task => task.Component.Id)
                .Where(CallsForVisit)
                .OrderByDescending(task => task.IsBrokenDown),
        ];

        bool IsNear(FleetTask task) =>
            Math.Min(task.Due, task.Deadline ?? task.Due) <= today + MostDaysEarly;

        bool CallsForVisit(FleetTask task) =>
            task.IsBrokenDown || (IsDoneWhenDue(task) && IsDue(task, today, hasJoined));
    }

    private bool IsDoneWhenDue(FleetTask task)
    {
        var part = setting.Lives.Find(task.Vehicle.Id, task.Component.Id);
        var canFail = part is not null && part.Source != LifeSource.None;
        return !waitsForFailure || !canFail || task.Deadline is not null;
    }

    /// <summary>
    /// Whether today is the last working day on which a task can start by its due day, and end by
    /// its deadline.
    /// </summary>
    /// <param name="hasJoined">
    /// The vehicle is in the queue already, and stays there while workshops are shut.
    /// </param>
    private bool IsDue(FleetTask task, int today, bool hasJoined)
    {
        if (task.PostponedUntil > today) return false;
        var worksToday = false;
        foreach (var workshop in setting.Problem.Workshops)
        {
            if (setting.Repairs.At(task, workshop) is not { } repair) continue;
            var calendar = setting.Teams.CalendarOf(workshop);
            worksToday |= calendar.Works(today);
            var nextDay = calendar.DayAfter(today + 1, 1) - 1;
            if (nextDay > task.Due) continue;
            var setup = calendar.Hours.TicksFor(task.Vehicle.SetupAt(workshop));
            var work = setup + calendar.Hours.TicksFor(repair);
            var end = calendar.Finish(calendar.OpeningOn(nextDay), work);
            var lastDay = Math.Max(nextDay, _resolution.DayOf(end - 1));
            if (!(lastDay > task.Deadline)) return false;
        }

        return worksToday || hasJoined;
    }

    /// <summary>
    /// The first start today at a workshop, for the first task and as many of the others as it can
    /// do.
    /// </summary>
    private VisitOffer? OfferToday(List<FleetTask> tasks, Workshop workshop, int today)
    {
        var calendar = setting.Teams.CalendarOf(workshop);
        if (!calendar.Works(today) || setting.Repairs.At(tasks[0], workshop) is null) return null;
        var vehicle = tasks[0].Vehicle;
        var done = tasks.FindAll(task => setting.Repairs.At(task, workshop) is not null);
        var works = done.Select(task => setting.Repairs.At(task, workshop)).OfType<Repair>()
            .Append(vehicle.SetupAt(workshop))
            .ToList();
        var length = works.Sum(calendar.Hours.TicksFor);
        var hasArrived = tasks[0].IsBrokenDown || StandsInQueue;
        foreach (var team in workshop.TeamIds.OrderBy(team => _teamFree.GetValueOrDefault(team)))
        {
            var start = Math.Max(calendar.OpeningOn(today), _teamFree.GetValueOrDefault(team));
            if (start >= calendar.ClosingOn(today)) return null;
            var end = calendar.Finish(start, length);

            // Nobody leaves a vehicle that can drive overnight, for work that would fit in one day.
            var fitsOneDay = length <= calendar.Hours.Length;
            var isNeedlessNight = fitsOneDay && end > calendar.ClosingOn(today);
            if (isNeedlessNight && !hasArrived) return null;
            if (IsDown(team, start, end)) continue;
            var arrive = StandsInQueue ? calendar.OpeningOn(_joinedOn[vehicle.Id]) : start;
            var visit = new Visit(vehicle, team, arrive, start, end, done);
            var downtime = setting.Problem.CostPerDayAway * _resolution.ToDays(end - start);
            return new VisitOffer(visit, works.Sum(work => work.Cost) + downtime);
        }

        return null;
    }

    private bool IsDown(string team, int start, int end) => setting.Start.Situation.Outages.Exists(
        outage => outage.Resource == team
            && outage.Overlaps(_resolution.ToDays(start), _resolution.ToDays(end)));

    private sealed record VisitOffer(Visit Visit, double Cost);
}
