namespace Replan.Scheduling.Fleet;

/// <summary>The rules of a fleet plan. Begun work is a fact: it is held in place, and no other rule judges it.</summary>
internal sealed class FleetChecker(Brief<FleetProblem> brief)
{
    /// <summary>In days: about four seconds, as a time written with four decimals may be off by.</summary>
    private const double WrittenPrecision = 5.1e-5;

    private readonly Standing _standing = Standing.Of(brief);
    private readonly Dictionary<string, Pin> _pins = brief.Pins.ToDictionary(pin => pin.Task);
    private readonly List<Violation> _violations = [];

    private Resolution Resolution => _standing.Resolution;

    public Verdict Check(Plan plan)
    {
        var visits = _standing.VisitsIn(plan.Assignments);
        var planned = plan.Assignments.Where(row => _standing.Open.ContainsKey(row.Task)).ToList();
        EachTaskOnce(plan);
        foreach (var row in plan.Assignments) CheckRow(row);
        foreach (var visit in visits.Where(visit => !HasBegun(visit))) CheckVisit(visit);

        // A vehicle that has only arrived is held in place, but its work can still be too late.
        foreach (var visit in visits.Where(HasBegun))
        {
            var waiting = visit.Tasks.Where(task => _standing.Kept[task.Id].State is null);
            foreach (var task in waiting) CheckDeadline(visit, task);
        }

        OneAtATime("team-overlap", visits, visit => visit.Resource ?? "no team", visit => visit.Start);
        OneAtATime("vehicle-overlap", visits, visit => visit.Vehicle.Id, visit => visit.Arrive);
        _violations.AddRange(SharedRules.Pins(brief, planned.Select(AtItsPin)));
        if (!brief.Situation.Outages.IsEmpty) _violations.AddRange(SharedRules.Outages(brief, planned));
        var bill = new Bill(brief, visits);
        return new Verdict(_violations, bill.Objectives, bill.Breakdown);
    }

    private void EachTaskOnce(Plan plan)
    {
        var seen = new HashSet<string>(plan.Assignments.Count);
        foreach (var task in plan.Assignments.Select(row => row.Task))
        {
            if (_standing.Tasks.Find(task) is not { } known)
            {
                Break("known-task", task, $"there is no task {task}");
            }
            else if (!seen.Add(task))
            {
                Break("each-task-once", task, $"{task} is planned more than once");
            }
            else if (_standing.Superseded.TryGetValue(task, out var earlier))
            {
                Break("known-task", task, $"{task} is not due to be done, as {earlier.Id} is done so late");
            }
            else if (known.State == TaskState.Dormant && !_standing.Kept.ContainsKey(task))
            {
                Break("known-task", task, $"{task} is not due to be done");
            }
        }

        var leftOut = plan.Unassigned.ToLookup(entry => entry.Task);
        foreach (var task in _standing.Open.Keys.Concat(_standing.Kept.Keys).Where(task => !seen.Contains(task)))
        {
            if (leftOut[task].FirstOrDefault() is { } entry)
            {
                Break(Violation.RequiredWork, task, $"{task} is left out; {entry.Reason}");
            }
            else
            {
                Break("each-task-once", task, $"{task} is missing from the plan");
            }
        }
    }

    private void CheckRow(Assignment row)
    {
        if (!IsOnTick(row.Start) || !IsOnTick(row.End) || !IsOnTick(row.Arrive ?? 0))
        {
            var unit = Resolution.IsHours ? "minutes" : "days";
            Break($"whole-{unit}", row.Task, $"{row.Task} is not on whole {unit}");
        }

        if (_standing.Kept.TryGetValue(row.Task, out var kept) && (row.IsMovedFrom(kept) || row.End != kept.End))
        {
            var span = $"from {brief.Describe(kept.Start)} until {brief.Describe(kept.End)}";
            Break("begun-work", row.Task, $"{row.Task} has begun, so it stays on {kept.Resource} {span}");
        }
    }

    private void CheckVisit(Visit visit)
    {
        if (visit.Start < _standing.Now)
        {
            Break("not-before-now", visit.Name, $"{visit.Name} starts at {At(visit.Start)}, but it is now {At(_standing.Now)}");
        }

        if (visit.Start < visit.Arrive)
        {
            Break("arrive-first", visit.Name, $"{visit.Name} starts at {At(visit.Start)}, before {visit.Vehicle.Id} arrives");
        }

        if (visit.Arrive < visit.Start && KeepsDriving(visit))
        {
            var span = $"from {At(visit.Arrive)} until {At(visit.Start)}";
            Break("keeps-driving", visit.Name, $"{visit.Vehicle.Id} can still drive, but waits for {visit.Name} {span}");
        }

        foreach (var task in visit.Tasks)
        {
            if (!_standing.Open.TryGetValue(task.Id, out var open)) continue;
            CheckWindow(visit, open);
            CheckDeadline(visit, task);
            CheckParts(visit, task);
        }

        if (_standing.Teams.Find(visit.Resource) is not var (workshop, calendar, team) || team >= workshop.Teams)
        {
            Break("known-team", visit.Name, $"{visit.Name} is on {visit.Resource ?? "nothing"}, which is not a team");
            return;
        }

        var work = WorkOf(visit, workshop, calendar.Hours);
        CheckOpen(visit, workshop, calendar);
        CheckLength(visit, calendar, work);
    }

    /// <summary>In working ticks.</summary>
    private int WorkOf(Visit visit, Workshop workshop, OpeningHours hours)
    {
        var work = hours.TicksFor(visit.Vehicle.SetupAt(workshop));
        foreach (var task in visit.Tasks)
        {
            if (_standing.Repairs.Of(task, workshop) is { } repair) work += hours.TicksFor(repair);
            else Break("able-workshop", task.Id, $"{task.Id} is at {workshop.Id}, which cannot repair {task.Component.Id}");
        }

        return work;
    }

    private void CheckOpen(Visit visit, Workshop workshop, WorkCalendar calendar)
    {
        var day = Resolution.DayOf(visit.Start);
        if (!calendar.Works(day))
        {
            Break("working-day", visit.Name, $"{visit.Name} starts at {At(visit.Start)}, when {workshop.Id} does not work");
        }
        else if (visit.Start < calendar.OpeningOn(day) || visit.Start >= calendar.ClosingOn(day))
        {
            Break("opening-hours", visit.Name, $"{visit.Name} starts at {At(visit.Start)}, when {workshop.Id} is closed");
        }
    }

    private void CheckLength(Visit visit, WorkCalendar calendar, int work)
    {
        var end = calendar.Finish(visit.Start, work);
        if (end == visit.End) return;
        var length = Resolution.Describe(work, "working ");
        Break("visit-length", visit.Name, $"{visit.Name}'s visit of {length} ends at {At(end)}, not {At(visit.End)}");
    }

    private void CheckWindow(Visit visit, OpenTask open)
    {
        var day = Resolution.DayOf(visit.Arrive);
        var isOutside = day < open.First || (day > open.Last && !open.KeepsDriving);
        var isAtWrongTime = open.HasArrived ? visit.Arrive != open.ArriveFrom : visit.Arrive < open.ArriveFrom;
        if (!isOutside && !(Resolution.IsHours && isAtWrongTime)) return;

        var first = Resolution.IsHours && Resolution.DayOf(open.ArriveFrom) == open.First ? At(open.ArriveFrom) : On(open.First);
        var window = open switch
        {
            { KeepsDriving: true } => $"no sooner than {first}",
            _ when open.First == open.Last => $"at {first}",
            _ => $"from {first} to {On(open.Last)}",
        };
        var task = open.Task.Id;
        Break("window", task, $"{visit.Vehicle.Id} must arrive for {task} {window}, but arrives at {At(visit.Arrive)}");
    }

    private void CheckDeadline(Visit visit, FleetTask task)
    {
        var lastDay = Resolution.DayOf(visit.LastWork);
        if (_standing.BindingDeadlineOf(task) is not { } deadline || lastDay <= deadline) return;
        Break("deadline", task.Id, $"{task.Id} must be done by {On(deadline)}, but is worked on through {On(lastDay)}");
    }

    private void CheckParts(Visit visit, FleetTask task)
    {
        if (task.PartsReady is not { } ready || Resolution.DayOf(visit.Start) >= ready) return;
        Break("parts-ready", task.Id, $"{task.Id} starts at {At(visit.Start)}, but its parts are ready at {On(ready)}");
    }

    private void OneAtATime(string rule, List<Visit> visits, Func<Visit, string> ownerOf, Func<Visit, int> from)
    {
        foreach (var owned in visits.Where(visit => visit.End > from(visit)).GroupBy(ownerOf))
        {
            Visit? latest = null;
            foreach (var visit in owned.OrderBy(from))
            {
                if (latest is not null && from(visit) < latest.End && !(HasBegun(visit) && HasBegun(latest)))
                {
                    Break(rule, visit.Name, $"{owned.Key} has both {latest.Name} and {visit.Name} at {At(from(visit))}");
                }

                if (latest is null || visit.End > latest.End) latest = visit;
            }
        }
    }

    /// <summary>The shared rule compares exact times, and a pin to a date is kept by any start on that day.</summary>
    private Assignment AtItsPin(Assignment row)
    {
        if (_pins.GetValueOrDefault(row.Task) is not { Start: { } pinned } pin) return row;
        var start = Resolution.Nearest(row.Start);
        var isKept = Resolution.StartsOf(pin) is var (first, last) && first <= start && start <= last;
        return isKept ? row with { Start = pinned } : row;
    }

    private bool IsOnTick(double time)
    {
        if (!Resolution.IsHours) return double.IsInteger(time);
        return Math.Abs(time - Resolution.ToDays(Resolution.Nearest(time))) <= WrittenPrecision;
    }

    private bool KeepsDriving(Visit visit)
    {
        var open = visit.Tasks.Select(task => _standing.Open.GetValueOrDefault(task.Id)).OfType<OpenTask>().ToList();
        return open.Exists(task => task.KeepsDriving) && !open.Exists(task => task.HasArrived);
    }

    private bool HasBegun(Visit visit) =>
        _standing.Kept.Count > 0 && visit.Tasks.TrueForAll(task => _standing.Kept.ContainsKey(task.Id));

    private string On(int day) => brief.Describe(day);

    private string At(int tick) => brief.Describe(Resolution.ToDays(tick));

    private void Break(string rule, string task, string message) =>
        _violations.Add(new Violation(rule, message) { Subject = task });
}
