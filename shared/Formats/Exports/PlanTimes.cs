using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Plan times as people read them: dates under a calendar, and work of whole days up to its last
/// day, not the day after.
/// </summary>
internal sealed class PlanTimes(PlanCalendar? calendar, IEnumerable<Assignment> rows)
{
    public PlanCalendar? Calendar { get; } = calendar;

    public bool IsInWholeDays { get; } = calendar is { HasWholeDays: true } dates
        && rows.SelectMany(row => new[] { row.Start, row.End }).Distinct()
            .All(time => Local(dates, time).TimeOfDay == Local(dates, 0).TimeOfDay);

    public string EndHeader => IsInWholeDays ? "Last day" : "End";

    /// <summary>
    /// Whether periods are days but work goes by the clock, as in a fleet in hours.
    /// </summary>
    public bool IsInHours { get; private set; }

    /// <summary>The unit of lengths, as a header.</summary>
    public string LengthHeader => this switch
    {
        { Calendar: null } => "Length",
        { IsInHours: true } => "Hours",
        _ => $"{Calendar.Unit}s",
    };

    /// <summary>Without a calendar, a period is taken for a minute, as it is in routes.</summary>
    public double PeriodsPerDay => Calendar?.Unit == TimeUnit.Hour ? 24 : TimeOfDay.MinutesPerDay;

    /// <summary>The day on which a time falls, from 0, in a plan of minutes or hours.</summary>
    public int DayOf(double time) => Calendar?.DayOf(time) ?? (int)Math.Floor(time / PeriodsPerDay);

    public double StartOf(int day) => Calendar?.TimeOn(day, 0) ?? day * PeriodsPerDay;

    public static PlanTimes Of(PlanSheet sheet)
    {
        var times = new PlanTimes(sheet.Calendar, sheet.Plan.Assignments);
        times.IsInHours = sheet is { Kind: "fleet", Calendar.Unit: TimeUnit.Day }
            && !times.IsInWholeDays;
        return times;
    }

    public double LengthOf(Assignment row) =>
        IsInHours ? Math.Round(24 * (row.End - row.Start), 2) : Math.Round(row.End - row.Start, 6);

    public static DateTime Local(PlanCalendar calendar, double time) =>
        calendar.ToMoment(time).ToDateTimeUnspecified();

    /// <summary>
    /// A wall-clock <see cref="DateTime"/>, a <see cref="DateOnly"/>, or without a calendar the
    /// number itself.
    /// </summary>
    public object? At(double? time) => (time, Calendar) switch
    {
        (null, _) => null,
        (_, null) => time,
        ({ } given, { } dates) =>
            IsInWholeDays ? DateOnly.FromDateTime(Local(dates, given)) : Local(dates, given),
    };

    public object? EndOf(double start, double end) =>
        At(end) is DateOnly after && end > start ? after.AddDays(-1) : At(end);

    public string Span(double start, double end)
    {
        var first = ToTheMinute(At(start));
        var last = ToTheMinute(EndOf(start, end));
        var endsThatDay = IsInHours && first[..10] == last[..10];
        return first == last ? first : $"{first} to {(endsThatDay ? last[11..] : last)}";

        static string ToTheMinute(object? value) =>
            value is DateTime time ? time.AddSeconds(30).ToString("yyyy-MM-dd HH:mm") : Text(value);
    }

    public static string Text(object? value) => value switch
    {
        DateOnly date => date.ToString("yyyy-MM-dd"),
        DateTime time =>
            time.ToString(time.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss"),
        double number => (Math.Round(number, 6) + 0).ToString("0.######"),
        _ => value?.ToString() ?? "",
    };
}
