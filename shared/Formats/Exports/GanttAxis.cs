using NodaTime;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Where the marks of a time axis fall: on round numbers, or on the wall clock's hours, days, Mondays, months or years.
/// </summary>
internal static class GanttAxis
{
    private const int MostMarks = 16;
    private const double Hour = 60, Day = 24 * Hour, Month = 30.44 * Day;

    private static readonly int[] RoundFactors = [1, 2, 5, 10, 20];

    private static readonly double[] StepMinutes =
    [
        1, 5, 10, 15, 30, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 7 * Day, 14 * Day,
        .. new[] { 1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000 }.Select(months => months * Month),
    ];

    public static IEnumerable<(double Time, string Label)> Marks(double from, double to, PlanTimes times) =>
        (times.Calendar is { } calendar ? Dates(from, to, calendar, times.IsInWholeDays) : Numbers(from, to))
        .Where(mark => mark.Time >= from - Assignment.Tolerance && mark.Time <= to);

    /// <summary>Saturdays and Sundays, on a chart of days that is short enough to show them.</summary>
    public static IEnumerable<(double From, double To)> Weekends(double from, double to, PlanCalendar? calendar)
    {
        if (calendar is not { Unit: TimeUnit.Day } || to - from > 200) yield break;
        for (var day = Math.Floor(from); day < to; day++)
        {
            if (calendar.ToMoment(day).DayOfWeek >= IsoDayOfWeek.Saturday)
            {
                yield return (Math.Max(day, from), Math.Min(day + 1, to));
            }
        }
    }

    private static IEnumerable<(double Time, string Label)> Numbers(double from, double to)
    {
        var scale = Math.Pow(10, Math.Floor(Math.Log10((to - from) / MostMarks)));
        var step = Math.Max(1, RoundFactors.Select(factor => factor * scale).First(size => (to - from) / size <= MostMarks));
        return Enumerable.Range(0, MostMarks + 1).Select(index => (Math.Ceiling(from / step) + index) * step)
            .Select(time => (time, PlanTimes.Text(time)));
    }

    private static IEnumerable<(double Time, string Label)> Dates(
        double from, double to, PlanCalendar calendar, bool isInWholeDays)
    {
        var (first, last) = (PlanTimes.Local(calendar, from), PlanTimes.Local(calendar, to));
        var least = Math.Max((last - first).TotalMinutes / MostMarks, isInWholeDays ? Day : 0);
        var step = StepMinutes.First(minutes => minutes >= least);
        var months = (int)Math.Round(step / Month);
        var origin = months > 12 ? new DateTime(Math.Max(1, first.Year - first.Year % (months / 12)), 1, 1)
            : months > 0 ? new DateTime(first.Year, 1, 1)
            : step >= 7 * Day ? first.Date.AddDays(-((int)first.DayOfWeek + 6) % 7)
            : first.Date;
        for (var mark = origin; mark <= last && mark.Year < 8999; mark = After(mark))
        {
            var format = months >= 12 ? "yyyy" : step >= Month ? "MMM yyyy" : step >= 7 * Day ? "d MMM"
                : mark.TimeOfDay == TimeSpan.Zero ? "ddd d MMM" : "HH:mm";
            yield return (calendar.ToTime(LocalDateTime.FromDateTime(mark)), mark.ToString(format));
        }

        DateTime After(DateTime mark) => months > 0 ? mark.AddMonths(months) : mark.AddMinutes(step);
    }
}
