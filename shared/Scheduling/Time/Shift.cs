namespace Replan.Scheduling;

/// <summary>Working hours that come round each week, in wall-clock time.</summary>
/// <param name="Days">The weekdays on which it begins.</param>
/// <param name="To">A time that is not after <paramref name="From"/> is on the next day.</param>
public sealed record Shift(IReadOnlyList<string> Days, string From, string To)
{
    private const int MostShifts = 50;
    private const int MostHolidays = 5000;

    /// <summary>Reads <c>[{days, from, to}]</c>. Without <c>days</c>, a shift is daily.</summary>
    public static IReadOnlyList<Shift> ReadAll(Field shifts)
    {
        if (shifts.Calendar is null) shifts.Fault("needs a calendar, to tell the time of day");
        return shifts.List(shift => shift.Object(Read), min: 1, max: MostShifts);
    }

    /// <summary>
    /// Reads days on which no shift begins. Each is a date, or any time within the day.
    /// </summary>
    public static IReadOnlyList<double> ReadHolidays(Field holidays)
    {
        if (holidays.Calendar is null) holidays.Fault("needs a calendar, to tell the date");
        return holidays.List(day => day.Time(min: -Field.Largest), max: MostHolidays);
    }

    /// <summary>The holidays of all and those of one, together; null if there are none.</summary>
    public static IReadOnlyList<double>? AllHolidays(
        IReadOnlyList<double>? shared, IReadOnlyList<double>? own)
    {
        List<double> all = [.. shared ?? [], .. own ?? []];
        return all.Count > 0 ? all : null;
    }

    public static Shift Read(Fields fields)
    {
        var days = fields.Optional("days") is { } given
            ? WorkingDays.ReadWeekdays(given)
            : WorkingDays.Weekdays;
        var from = TimeOfDay.Read(fields["from"]) ?? "00:00";
        var to = TimeOfDay.Read(fields["to"]) ?? "24:00";
        if (from == "24:00") fields["from"].Fault("must be before 24:00; midnight is \"00:00\"");
        return new Shift(days, from, to);
    }

    /// <summary>Its plan times when it begins on a day of the calendar.</summary>
    public TimeRange On(PlanCalendar calendar, int day)
    {
        var begins = TimeOfDay.MinuteOf(From) ?? 0;
        var ends = TimeOfDay.MinuteOf(To) ?? 0;
        if (ends <= begins) ends += TimeOfDay.MinutesPerDay;
        return new TimeRange(calendar.TimeOn(day, begins), calendar.TimeOn(day, ends));
    }
}
