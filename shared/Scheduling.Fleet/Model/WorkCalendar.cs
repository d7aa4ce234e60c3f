namespace Replan.Scheduling.Fleet;

/// <summary>The days and hours in which one workshop works. Times are in ticks.</summary>
internal sealed class WorkCalendar
{
    private readonly Resolution _resolution;
    private readonly WorkingDays _days;
    private readonly IReadOnlyList<Closure> _closures;

    public WorkCalendar(FleetProblem problem, Workshop workshop, Resolution resolution)
    {
        int[] holidays = [.. problem.Holidays ?? [], .. workshop.Holidays ?? []];
        _days = new WorkingDays(problem.Calendar, workshop.WorkingDays, holidays);
        _closures = workshop.Closures ?? [];
        _resolution = resolution;
        Hours = OpeningHours.Of(workshop, resolution);
    }

    public OpeningHours Hours { get; }

    public bool Works(int day)
    {
        if (!_days.Contains(day)) return false;
        for (var i = 0; i < _closures.Count; i++)
        {
            if (_closures[i].From <= day && day < _closures[i].To) return false;
        }

        return true;
    }

    public int OpeningOn(int day) => _resolution.StartOf(day) + Hours.Opens;

    public int ClosingOn(int day) => _resolution.StartOf(day) + Hours.Closes;

    /// <summary>
    /// The end of work that takes so many working ticks. It carries over closed hours.
    /// </summary>
    public int Finish(int start, int work)
    {
        var end = start;
        for (var day = _resolution.DayOf(start); work > 0; day++)
        {
            if (!Works(day)) continue;
            var from = Math.Max(start, OpeningOn(day));
            var done = Math.Clamp(ClosingOn(day) - from, 0, work);
            end = from + done;
            work -= done;
        }

        return end;
    }

    /// <summary>The working ticks in a span.</summary>
    public int Count(int from, int to)
    {
        var ticks = 0;
        for (var day = _resolution.DayOf(from); _resolution.StartOf(day) < to; day++)
        {
            if (Works(day)) ticks += Hours.TicksWithin(_resolution.StartOf(day), from, to);
        }

        return ticks;
    }

    /// <summary>The day after the last of so many working days from a day on.</summary>
    public int DayAfter(int day, int workingDays)
    {
        for (; workingDays > 0; day++) workingDays -= Works(day) ? 1 : 0;
        return day;
    }
}
