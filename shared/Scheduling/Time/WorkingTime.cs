namespace Replan.Scheduling;

/// <summary>
/// When a machine, worker or team works, as ranges of plan time. Shifts that touch are one range,
/// so work runs from one into the next.
/// </summary>
public sealed class WorkingTime
{
    /// <summary>How far shifts are laid out at most: twenty years.</summary>
    public const int MostDays = 20 * 366;

    private readonly TimeRange[] _ranges;

    private WorkingTime(TimeRange[] ranges) => _ranges = ranges;

    /// <summary>Round the clock, for ever.</summary>
    public static WorkingTime Always { get; } =
        new([new TimeRange(double.NegativeInfinity, double.PositiveInfinity)]);

    /// <summary>In order, and apart from each other.</summary>
    public IReadOnlyList<TimeRange> Ranges => _ranges;

    public double LongestRange => _ranges.Length == 0 ? 0 : _ranges.Max(range => range.Length);

    /// <summary>The ranges may come in any order, and may overlap.</summary>
    public static WorkingTime Of(IEnumerable<TimeRange> ranges)
    {
        List<TimeRange> merged = [];
        foreach (var range in ranges.Where(range => range.Length > 0).OrderBy(range => range.From))
        {
            if (merged.Count > 0 && range.From <= merged[^1].To + Tolerances.Rounding)
            {
                merged[^1] = merged[^1] with { To = Math.Max(merged[^1].To, range.To) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return new WorkingTime([.. merged]);
    }

    /// <summary>
    /// Every shift that touches <paramref name="span"/>, whole. Nothing later is worked, so ask
    /// for as much as a plan may need.
    /// </summary>
    /// <param name="shifts">Null works round the clock, but for the holidays.</param>
    /// <param name="holidays">A time within each day on which no shift begins.</param>
    public static WorkingTime Of(
        PlanCalendar? calendar,
        IReadOnlyList<Shift>? shifts,
        IEnumerable<double>? holidays,
        TimeRange span)
    {
        if (calendar is null) return Always;
        var daysOff = (holidays ?? []).Select(calendar.DayOf).ToList();
        if (shifts is null) return Always.Without(daysOff.Select(calendar.WholeDay));

        // A night shift of the day before may still be running.
        var firstDay = calendar.DayOf(span.From) - 1;
        var lastDay = Math.Min(calendar.DayOf(span.To), firstDay + MostDays);
        return Of(
            from shift in shifts
            let worked = new WorkingDays(calendar, shift.Days, daysOff)
            from day in Enumerable.Range(firstDay, Math.Max(0, lastDay - firstDay + 1))
            where worked.Contains(day)
            select shift.On(calendar, day));
    }

    /// <summary>With more hours, such as overtime.</summary>
    public WorkingTime With(IEnumerable<TimeRange> extra) => Of(_ranges.Concat(extra));

    /// <summary>Without some hours, such as an absence.</summary>
    public WorkingTime Without(IEnumerable<TimeRange> closed)
    {
        List<TimeRange> open = [];
        var from = double.NegativeInfinity;
        foreach (var range in Of(closed)._ranges)
        {
            open.Add(new TimeRange(from, range.From));
            from = range.To;
        }

        open.Add(new TimeRange(from, double.PositiveInfinity));
        return Intersect(Of(open));
    }

    /// <summary>The hours in which both work, such as a machine and its operator.</summary>
    public WorkingTime Intersect(WorkingTime other)
    {
        List<TimeRange> both = [];
        var mine = 0;
        var theirs = 0;
        while (mine < _ranges.Length && theirs < other._ranges.Length)
        {
            var from = Math.Max(_ranges[mine].From, other._ranges[theirs].From);
            var to = Math.Min(_ranges[mine].To, other._ranges[theirs].To);
            if (from < to) both.Add(new TimeRange(from, to));
            if (_ranges[mine].To < other._ranges[theirs].To) mine++;
            else theirs++;
        }

        return new WorkingTime([.. both]);
    }

    /// <summary>Whether one range holds the whole span, as a checker sees it.</summary>
    public bool Covers(double from, double to)
    {
        var index = FirstEndingAfter(to - Tolerances.Rule);
        return index < _ranges.Length && _ranges[index].From <= from + Tolerances.Rule;
    }

    /// <summary>The working time in a span.</summary>
    public double WorkBetween(double from, double to)
    {
        var work = 0.0;
        for (var i = FirstEndingAfter(from); i < _ranges.Length && _ranges[i].From < to; i++)
        {
            work += Math.Max(0, Math.Min(to, _ranges[i].To) - Math.Max(from, _ranges[i].From));
        }

        return work;
    }

    /// <summary>
    /// When work that pauses for closed hours ends; infinite when the ranges run out first.
    /// </summary>
    public double Finish(double start, double work)
    {
        if (work <= 0) return start;
        for (var i = FirstEndingAfter(start); i < _ranges.Length; i++)
        {
            var from = Math.Max(start, _ranges[i].From);
            var room = _ranges[i].To - from;
            if (work <= room + Tolerances.Search) return from + work;
            work -= room;
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// The earliest start of work that may not pause; infinite when no range is long enough.
    /// A length of 0 gives the next working moment.
    /// </summary>
    public double EarliestFit(double from, double length)
    {
        for (var i = FirstEndingAfter(from); i < _ranges.Length; i++)
        {
            var start = Math.Max(from, _ranges[i].From);
            if (start + length <= _ranges[i].To + Tolerances.Search) return start;
        }

        return double.PositiveInfinity;
    }

    private int FirstEndingAfter(double time)
    {
        var low = 0;
        var high = _ranges.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_ranges[middle].To > time) high = middle;
            else low = middle + 1;
        }

        return low;
    }
}
