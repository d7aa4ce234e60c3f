namespace Replan.Scheduling.Fleet;

/// <summary>Times a visit from its start or from its end, in its workshop's working time.</summary>
internal sealed class VisitTimes(Brief<FleetProblem> brief)
{
    private readonly Resolution _resolution = brief.Problem.Resolution;
    private readonly Teams _teams = Teams.Of(brief);
    private readonly RepairTimes _repairs = RepairTimes.Of(brief);

    /// <param name="isChanged">
    /// A report has changed one of its services since it was published.
    /// </param>
    public Visit StartingAt(VisitWork visit, string? resource, double time, bool isChanged)
    {
        var published = visit.Published;
        var start = _resolution.Floor(time);
        var isPresumed = !visit.Item.Evidence.IsReported;
        var isInPlace = visit.Item.IsPublished
            && start == published.Start
            && resource == published.Resource;
        if (isInPlace && !isChanged && (isPresumed || visit.IsAsPlanned)) return published;

        // Work that was reported on a date alone starts when its workshop opens.
        var calendar = _teams.Find(resource)?.Calendar;
        var isDate = visit.Item.Evidence.Started is { Until: not null } told && told.At == time;
        if (isDate && calendar is not null) start = calendar.OpeningOn(_resolution.DayOf(start));
        var end = calendar?.Finish(start, WorkOf(visit, resource, isChanged))
            ?? start + published.End - published.Start;

        // A visit that was under way when it was shortened did not end before that report.
        var now = _resolution.Floor(brief.Now);
        if (isChanged && isInPlace && published.End >= now) end = Math.Max(end, now);
        var arrive = ArrivalFor(visit, start);
        return published with { Resource = resource, Arrive = arrive, Start = start, End = end };
    }

    /// <summary>
    /// The day on which work was reported to end counts as a working day, whatever the calendar
    /// says.
    /// </summary>
    public int StartFor(VisitWork visit, string? resource, int end)
    {
        var work = WorkOf(visit, resource, isChanged: false);
        if (_teams.Find(resource)?.Calendar is not { } calendar) return Math.Max(0, end - work);
        var day = _resolution.DayOf(end - 1);
        var opened = calendar.OpeningOn(day) < end
            ? calendar.OpeningOn(day)
            : _resolution.StartOf(day);
        var start = Math.Max(opened, end - work);
        for (work -= end - start, day--; work > 0 && day >= 0; day--)
        {
            if (!calendar.Works(day)) continue;
            start = Math.Max(calendar.OpeningOn(day), calendar.ClosingOn(day) - work);
            work -= calendar.ClosingOn(day) - start;
        }

        return Math.Max(0, start);
    }

    /// <summary>
    /// A vehicle is taken to have waited only if it had broken down, or as the plan had it wait.
    /// </summary>
    private int ArrivalFor(VisitWork visit, int start)
    {
        var published = visit.Published;
        if (visit.Item.IsPublished && start == published.Start) return published.Arrive;
        var waited = visit.Item.IsPublished && start < published.Start ? published.Arrive : start;
        var failures = published.Tasks.Where(task => task.Component.Fault is not { Drivable: true })
            .Select(task => brief.Situation.Breakdowns.GetValueOrDefault(task.Id))
            .OfType<Failure>();
        var brokeAt = failures.Select(failure => _resolution.Floor(failure.At));
        return brokeAt.Append(waited).Append(start).Min();
    }

    /// <summary>In working ticks.</summary>
    private int WorkOf(VisitWork visit, string? resource, bool isChanged)
    {
        var published = visit.Published;
        var planned = _teams.Find(published.Resource);
        var plannedWork = planned?.Calendar.Count(published.Start, published.End)
            ?? published.End - published.Start;
        if (_teams.Find(resource) is not var (workshop, calendar, _)) return plannedWork;
        if (visit.IsAsPlanned && !isChanged && workshop == planned?.Workshop) return plannedWork;
        var setup = published.Vehicle.SetupAt(workshop);
        var repairs = published.Tasks.Select(RepairOf).OfType<Repair>();
        return calendar.Hours.TicksFor(setup) + repairs.Sum(calendar.Hours.TicksFor);

        // A report may put work at a workshop that does not list it.
        Repair? RepairOf(FleetTask task) => _repairs.At(task, workshop)
            ?? (planned is { } was ? _repairs.At(task, was.Workshop) : null);
    }
}
