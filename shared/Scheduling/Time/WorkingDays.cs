namespace Replan.Scheduling;

/// <summary>The days that are worked. Day 0 is the date on which the calendar starts.</summary>
public sealed class WorkingDays
{
    private const int DaysPerWeek = 7;

    /// <summary>Indexed by the day's number, modulo a week.</summary>
    private readonly bool[] _week = new bool[DaysPerWeek];
    private readonly HashSet<int> _holidays;

    /// <param name="weekdays">Some of <see cref="Weekdays"/>; null is all of them.</param>
    public WorkingDays(
        PlanCalendar? calendar, IReadOnlyList<string>? weekdays, IEnumerable<int> holidays)
    {
        var firstWeekday = calendar is null ? 0 : (int)calendar.ToMoment(0).DayOfWeek - 1;
        for (var day = 0; day < DaysPerWeek; day++)
        {
            var name = Weekdays[(firstWeekday + day) % DaysPerWeek];
            _week[day] = weekdays?.Contains(name) ?? true;
        }

        _holidays = [.. holidays];
    }

    public static IReadOnlyList<string> Weekdays { get; } =
        ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public static IReadOnlyList<string> ReadWeekdays(Field days) =>
        days.List(day => day.OneOf(Weekdays), min: 1, max: DaysPerWeek);

    public bool Contains(int day)
    {
        var dayOfWeek = ((day % DaysPerWeek) + DaysPerWeek) % DaysPerWeek;
        return _week[dayOfWeek] && !_holidays.Contains(day);
    }
}
