namespace Replan.Scheduling.Fleet;

/// <summary>
/// The rules of a fleet plan, each in the method of its name. Begun work is a fact: it is held in
/// place, and no other rule judges it. Windows and repair times come from
/// <see cref="FleetCommitments"/>, as the search's do.
/// </summary>
internal sealed class FleetChecker(Brief<FleetProblem> brief)
{
    /// <summary>
    /// In days: about four seconds, as a time written with four decimals may be off by.
    /// </summary>
    private const double WrittenPrecision = 5.1e-5;

    private readonly FleetCommitments _commitments = FleetCommitments.Of(brief);
    private readonly List<Violation> _violations = [];

    private Resolution Resolution => _commitments.Resolution;

    public Verdict Check(Plan plan)
    {
        CheckTasks(plan);
        foreach (var row in plan.Assignments)
        {
            if (Resolution.IsHours) WholeMinutes(row);
            else WholeDays(row);
            BegunWork(row);
        }

        var visits = _commitments.VisitsIn(plan.Assignments);
        foreach (var visit in visits.Where(visit => !HasBegun(visit))) CheckVisit(visit);

        // A vehicle that has only arrived is held in place, but its work can still be too late.
        foreach (var visit in visits.Where(HasBegun))
        {
            var waiting = visit.Tasks.Where(task => _commitments.Kept[task.Id].State is null);
            foreach (var task in waiting) Deadline(visit, task);
        }

        TeamOverlap(visits);
        VehicleOverlap(visits);
        var planned = plan.Assignments.Where(row => _commitments.Open.ContainsKey(row.Task))
            .ToList();
        Pin(planned);
        ResourceDown(planned);
        var costs = new FleetCosts(brief, visits);
        return new Verdict(_violations, costs.Objectives, costs.Breakdown);
    }

    private void CheckTasks(Plan plan)
    {
        var rowCounts = new Dictionary<string, int>(plan.Assignments.Count);
        foreach (var task in plan.Assignments.Select(row => row.Task))
        {
            var rows = rowCounts.GetValueOrDefault(task) + 1;
            rowCounts[task] = rows;
            if (rows > 1 && _commitments.Tasks.Find(task) is not null) EachTaskOnce(task, rows);
            else KnownTask(task);
        }

        var leftOut = plan.Unassigned.ToLookup(entry => entry.Task);
        var required = _commitments.Open.Keys.Concat(_commitments.Kept.Keys);
        foreach (var task in required.Where(task => !rowCounts.ContainsKey(task)))
        {
            if (leftOut[task].FirstOrDefault() is { } entry) RequiredWork(entry);
            else EachTaskOnce(task, rows: 0);
        }
    }

    private void CheckVisit(Visit visit)
    {
        NotBeforeNow(visit);
        ArriveFirst(visit);
        KeepsDriving(visit);
        foreach (var task in visit.Tasks)
        {
            if (!_commitments.Open.TryGetValue(task.Id, out var open)) continue;
            Window(visit, open);
            Deadline(visit, task);
            PartsReady(visit, task);
        }

        KnownTeam(visit);
        if (WorkshopOf(visit) is not { } workshop) return;
        var calendar = _commitments.Teams.CalendarOf(workshop);
        AbleWorkshop(visit, workshop);
        WorkingDay(visit, workshop, calendar);
        OpeningHours(visit, workshop, calendar);
        VisitLength(visit, workshop, calendar);
    }

    private void KnownTask(string task)
    {
        const string Rule = "known-task";
        if (_commitments.Tasks.Find(task) is not { } known)
        {
            Break(Rule, task, $"there is no task {task}");
        }
        else if (_commitments.Superseded.TryGetValue(task, out var earlier))
        {
            Break(Rule, task, $"{task} is not due to be done, as {earlier.Id} is done so late");
        }
        else if (known.State == TaskState.Dormant && !_commitments.Kept.ContainsKey(task))
        {
            Break(Rule, task, $"{task} is not due to be done");
        }
    }

    private void EachTaskOnce(string task, int rows)
    {
        if (rows == 1) return;
        var fault = rows == 0 ? "is missing from the plan" : "is planned more than once";
        Break("each-task-once", task, $"{task} {fault}");
    }

    private void RequiredWork(Unassigned leftOut) => Break(
        Violation.RequiredWork, leftOut.Task, $"{leftOut.Task} is left out; {leftOut.Reason}");

    private void WholeDays(Assignment row)
    {
        var isWhole = double.IsInteger(row.Start) && double.IsInteger(row.End)
            && double.IsInteger(row.Arrive ?? 0);
        if (!isWhole) Break("whole-days", row.Task, $"{row.Task} is not on whole days");
    }

    private void WholeMinutes(Assignment row)
    {
        if (IsWhole(row.Start) && IsWhole(row.End) && IsWhole(row.Arrive ?? 0)) return;
        Break("whole-minutes", row.Task, $"{row.Task} is not on whole minutes");

        bool IsWhole(double time) =>
            Math.Abs(time - Resolution.ToDays(Resolution.Nearest(time))) <= WrittenPrecision;
    }

    private void BegunWork(Assignment row)
    {
        if (!_commitments.Kept.TryGetValue(row.Task, out var kept)) return;
        if (!row.IsMovedFrom(kept) && row.End == kept.End) return;
        var span = $"from {brief.Describe(kept.Start)} until {brief.Describe(kept.End)}";
        Break(
            "begun-work", row.Task, $"{row.Task} has begun, so it stays on {kept.Resource} {span}");
    }

    private void NotBeforeNow(Visit visit)
    {
        if (visit.Start >= _commitments.Now) return;
        Break(
            "not-before-now", visit.Name, $"{Starts(visit)}, but it is now {At(_commitments.Now)}");
    }

    private void ArriveFirst(Visit visit)
    {
        if (visit.Start >= visit.Arrive) return;
        Break("arrive-first", visit.Name, $"{Starts(visit)}, before {visit.Vehicle.Id} arrives");
    }

    private void KeepsDriving(Visit visit)
    {
        if (visit.Arrive >= visit.Start) return;
        var open = visit.Tasks.ConvertAll(task => _commitments.Open.GetValueOrDefault(task.Id));
        var canDrive = open.Exists(task => task is { KeepsDriving: true })
            && !open.Exists(task => task is { HasArrived: true });
        if (!canDrive) return;
        var waits = $"waits for {visit.Name} from {At(visit.Arrive)} until {At(visit.Start)}";
        Break("keeps-driving", visit.Name, $"{visit.Vehicle.Id} can still drive, but {waits}");
    }

    private void Window(Visit visit, OpenTask open)
    {
        var day = Resolution.DayOf(visit.Arrive);
        var isOutside = day < open.First || (day > open.Last && !open.KeepsDriving);
        var isAtWrongTime = open.HasArrived
            ? visit.Arrive != open.ArriveFrom
            : visit.Arrive < open.ArriveFrom;
        if (!isOutside && !(Resolution.IsHours && isAtWrongTime)) return;

        var opensMidDay = Resolution.IsHours && Resolution.DayOf(open.ArriveFrom) == open.First;
        var first = opensMidDay ? At(open.ArriveFrom) : On(open.First);
        var window = open switch
        {
            { KeepsDriving: true } => $"no sooner than {first}",
            _ when open.First == open.Last => $"at {first}",
            _ => $"from {first} to {On(open.Last)}",
        };
        var mustArrive = $"{visit.Vehicle.Id} must arrive for {open.Task.Id} {window}";
        Break("window", open.Task.Id, $"{mustArrive}, but arrives at {At(visit.Arrive)}");
    }

    private void Deadline(Visit visit, FleetTask task)
    {
        var lastDay = Resolution.DayOf(visit.LastWork);
        if (_commitments.BindingDeadlineOf(task) is not { } deadline || lastDay <= deadline) return;
        var mustBeDone = $"{task.Id} must be done by {On(deadline)}";
        Break("deadline", task.Id, $"{mustBeDone}, but is worked on through {On(lastDay)}");
    }

    private void PartsReady(Visit visit, FleetTask task)
    {
        if (task.PartsReady is not { } ready || Resolution.DayOf(visit.Start) >= ready) return;
        var starts = $"{task.Id} starts at {At(visit.Start)}";
        Break("parts-ready", task.Id, $"{starts}, but its parts are ready at {On(ready)}");
    }

    private void KnownTeam(Visit visit)
    {
        if (WorkshopOf(visit) is not null) return;
        var resource = visit.Resource ?? "nothing";
        Break("known-team", visit.Name, $"{visit.Name} is on {resource}, which is not a team");
    }

    private void AbleWorkshop(Visit visit, Workshop workshop)
    {
        foreach (var task in visit.Tasks)
        {
            if (task.Component.RepairAt(workshop) is not null) continue;
            var message = $"{task.Id} is at {workshop.Id}, which cannot repair {task.Component.Id}";
            Break("able-workshop", task.Id, message);
        }
    }

    private void WorkingDay(Visit visit, Workshop workshop, WorkCalendar calendar)
    {
        if (calendar.Works(Resolution.DayOf(visit.Start))) return;
        Break("working-day", visit.Name, $"{Starts(visit)}, when {workshop.Id} does not work");
    }

    private void OpeningHours(Visit visit, Workshop workshop, WorkCalendar calendar)
    {
        var day = Resolution.DayOf(visit.Start);
        var isOpen = visit.Start >= calendar.OpeningOn(day)
            && visit.Start < calendar.ClosingOn(day);
        if (isOpen || !calendar.Works(day)) return;
        Break("opening-hours", visit.Name, $"{Starts(visit)}, when {workshop.Id} is closed");
    }

    private void VisitLength(Visit visit, Workshop workshop, WorkCalendar calendar)
    {
        var work = calendar.Hours.TicksFor(visit.Vehicle.SetupAt(workshop));
        foreach (var task in visit.Tasks)
        {
            if (_commitments.Repairs.At(task, workshop) is not { } repair) continue;
            work += calendar.Hours.TicksFor(repair);
        }

        var end = calendar.Finish(visit.Start, work);
        if (end == visit.End) return;
        var subject = $"{visit.Name}'s visit of {Resolution.Describe(work, "working ")}";
        Break("visit-length", visit.Name, $"{subject} ends at {At(end)}, not {At(visit.End)}");
    }

    private void TeamOverlap(List<Visit> visits) => OneAtATime(
        "team-overlap", visits, visit => visit.Resource ?? "no team", visit => visit.Start);

    private void VehicleOverlap(List<Visit> visits) =>
        OneAtATime("vehicle-overlap", visits, visit => visit.Vehicle.Id, visit => visit.Arrive);

    private void Pin(List<Assignment> planned) =>
        _violations.AddRange(SharedRules.Pins(brief, planned.Select(AtItsPin)));

    private void ResourceDown(List<Assignment> planned)
    {
        if (brief.Situation.Outages.IsEmpty) return;
        _violations.AddRange(SharedRules.Outages(brief, planned));
    }

    private void OneAtATime(
        string rule, List<Visit> visits, Func<Visit, string> holderOf, Func<Visit, int> from)
    {
        foreach (var held in visits.Where(visit => visit.End > from(visit)).GroupBy(holderOf))
        {
            Visit? latest = null;
            foreach (var visit in held.OrderBy(from))
            {
                if (latest is not null && from(visit) < latest.End
                    && !(HasBegun(visit) && HasBegun(latest)))
                {
                    var both = $"both {latest.Name} and {visit.Name}";
                    Break(rule, visit.Name, $"{held.Key} has {both} at {At(from(visit))}");
                }

                if (latest is null || visit.End > latest.End) latest = visit;
            }
        }
    }

    /// <summary>
    /// The shared rule compares exact times, and a pin to a date is kept by any start on that day.
    /// </summary>
    private Assignment AtItsPin(Assignment row)
    {
        if (_commitments.Pins.GetValueOrDefault(row.Task) is not { Start: { } pinned } pin)
        {
            return row;
        }

        var start = Resolution.Nearest(row.Start);
        var isKept = Resolution.StartsOf(pin) is var (first, last)
            && first <= start
            && start <= last;
        return isKept ? row with { Start = pinned } : row;
    }

    /// <summary>Null when the visit's resource is no team.</summary>
    private Workshop? WorkshopOf(Visit visit) =>
        _commitments.Teams.Find(visit.Resource) is var (workshop, _, team) && team < workshop.Teams
            ? workshop
            : null;

    private bool HasBegun(Visit visit) => _commitments.Kept.Count > 0
        && visit.Tasks.TrueForAll(task => _commitments.Kept.ContainsKey(task.Id));

    private string Starts(Visit visit) => $"{visit.Name} starts at {At(visit.Start)}";

    private string On(int day) => brief.Describe(day);

    private string At(int tick) => brief.Describe(Resolution.ToDays(tick));

    private void Break(string rule, string task, string message) =>
        _violations.Add(new Violation(rule, message) { Subject = task });
}
