namespace Replan.Scheduling.Routes;

/// <summary>
/// Lays out the shifts of one team. Weekly shifts go on for ever, so they are worked out day by
/// day, when asked for. It is not safe to share between threads.
/// </summary>
internal sealed class Roster
{
    /// <summary>How far to look for a weekly shift, past holidays.</summary>
    private const int MostDaysOff = 2 * 366;

    private const int DaysPerWeek = 7;

    private readonly RoutesProblem _problem;
    private readonly PlanDays _days;
    private readonly TimeRange[] _dated;
    private readonly (Shift Hours, WorkingDays Days)[] _weekly;
    private readonly Dictionary<int, TimeRange[]> _weeklyByDay = [];
    private readonly Dictionary<TimeRange, WorkShift> _shifts = [];

    public Roster(RoutesProblem problem, Team team)
    {
        _problem = problem;
        _days = new PlanDays(problem.Calendar);
        Team = team;
        var entries = team.Shifts ?? [];
        var dated = entries.Select(entry => entry.Once).OfType<TimeRange>();
        _dated = team.Shift is { } only
            ? [new TimeRange(only[0], only[1])]
            : [.. dated.OrderBy(range => range.From)];
        var holidays = (problem.Holidays ?? []).Concat(team.Holidays ?? []).Select(_days.DayOf);
        _weekly = entries
            .Select(entry => entry.Weekly)
            .OfType<Shift>()
            .Select(hours => (hours, new WorkingDays(problem.Calendar, hours.Days, holidays)))
            .ToArray();
    }

    public Team Team { get; }

    public bool IsEndless => _weekly.Length > 0;

    /// <summary>
    /// How much it works, to compare with other teams: in a usual week or else in all its shifts.
    /// </summary>
    public double Availability => IsEndless
        ? _weekly.Sum(shift => shift.Hours.Days.Distinct().Count() * LengthOf(shift.Hours))
        : _dated.Sum(range => range.Length);

    /// <summary>The shift to which work that starts at a time belongs: the nearest.</summary>
    public WorkShift At(double time)
    {
        if (Team.Shift is not null) return Expand(_dated[0]);
        var before = LastFrom(time + Tolerances.Rule) is { } last ? Expand(last) : null;
        if (before is not null && time <= before.LatestReturn) return before;
        var after = FirstAfter(time) is { } next ? Expand(next) : null;
        var isAfterNearer = after?.From - time < time - before?.LatestReturn;
        return (isAfterNearer ? after : before) ?? after ?? Expand(new TimeRange(0, 0));
    }

    /// <summary>The shifts that are not over at a time, in order. They may never end.</summary>
    public IEnumerable<WorkShift> From(double time)
    {
        var range = LastFrom(time) ?? FirstAfter(time);
        for (; range is { } current; range = FirstAfter(current.From))
        {
            var shift = Expand(current);
            if (shift.LatestReturn >= time) yield return shift;
        }
    }

    private double LengthOf(Shift hours)
    {
        var minutes = (TimeOfDay.MinuteOf(hours.To) - TimeOfDay.MinuteOf(hours.From)) ?? 0;
        if (minutes <= 0) minutes += TimeOfDay.MinutesPerDay;
        return minutes * _problem.PeriodsPerHour / 60;
    }

    /// <summary>The last shift that begins no later than a time.</summary>
    private TimeRange? LastFrom(double time)
    {
        var dated = _dated.TakeWhile(range => range.From <= time).TakeLast(1);
        var weekly = DaysFrom(time, step: -1)
            .SelectMany(day => Enumerable.Reverse(WeeklyOn(day)))
            .Where(range => range.From <= time)
            .Take(1);
        return dated.Concat(weekly).Cast<TimeRange?>().MaxBy(range => range?.From);
    }

    private TimeRange? FirstAfter(double time)
    {
        var dated = _dated.Where(range => range.From > time).Take(1);
        var weekly = DaysFrom(Math.Max(0, time), step: 1)
            .SelectMany(WeeklyOn)
            .Where(range => range.From > time)
            .Take(1);
        return dated.Concat(weekly).Cast<TimeRange?>().MinBy(range => range?.From);
    }

    private IEnumerable<int> DaysFrom(double time, int step)
    {
        if (!IsEndless) return [];
        var first = _days.DayOf(time);

        // A night shift of the day before the plan's first may still be running at time 0.
        return Enumerable.Range(0, MostDaysOff + DaysPerWeek)
            .Select(count => first + (count * step))
            .TakeWhile(day => day >= -1);
    }

    /// <summary>A dated shift replaces the weekly ones that it overlaps.</summary>
    private TimeRange[] WeeklyOn(int day)
    {
        if (_weeklyByDay.TryGetValue(day, out var known)) return known;
        if (_problem.Calendar is not { } calendar) return [];
        var ranges = _weekly
            .Where(shift => shift.Days.Contains(day))
            .Select(shift => shift.Hours.On(calendar, day))
            .Where(range => range.To > 0 && range.Length > 0)
            .Where(range => !_dated.Any(dated => dated.From < range.To && dated.To > range.From))
            .Select(range => range with { From = Math.Max(0, range.From) })
            .OrderBy(range => range.From)
            .ToArray();
        _weeklyByDay[day] = ranges;
        return ranges;
    }

    private WorkShift Expand(TimeRange range)
    {
        if (_shifts.TryGetValue(range, out var known)) return known;
        var nextStart = FirstAfter(range.From)?.From ?? double.PositiveInfinity;
        var latestReturn = Math.Min(range.To + Team.MaxOvertime, nextStart);
        var start = _problem.Calendar?.Describe(range.From).Replace(' ', 'T') ?? $"{range.From}";
        var suffix = Team.Shifts is null ? "" : $"@{start}";
        var shift = new WorkShift(Team, range.From, range.To, latestReturn, suffix);
        shift = shift with { Breaks = [.. BreaksOf(shift).OrderBy(rest => rest.Opens)] };
        _shifts[range] = shift;
        return shift;
    }

    private IEnumerable<ShiftBreak> BreaksOf(WorkShift shift)
    {
        foreach (var (index, rule) in Team.AllBreaks.Index())
        {
            var windows = rule.AllWindows
                .Select(window => WindowIn(shift, new TimeRange(window[0], window[1])))
                .OfType<TimeRange>()
                .OrderBy(window => window.From)
                .ToArray();
            if (windows.Length == 0) continue;
            var name = Team.Breaks is null ? "" : $"/{rule.Id ?? $"{index + 1}"}";
            var task = $"{Team.Id}{RouteTasks.Break}{name}{shift.Suffix}";
            var neededAfter = (shift.From + rule.After) ?? windows.Max(window => window.To);
            yield return new ShiftBreak(task, rule, windows, neededAfter);
        }
    }

    /// <summary>The first time that a daily window falls within a shift; null if none.</summary>
    private TimeRange? WindowIn(WorkShift shift, TimeRange window)
    {
        if (Team.Shifts is null) return window;
        for (var day = _days.DayOf(shift.From) - 1; ; day++)
        {
            var opens = _days.SameTimeOn(day, window.From);
            if (opens >= shift.LatestReturn) return null;
            if (opens + window.Length > shift.From) return new(opens, opens + window.Length);
        }
    }
}
