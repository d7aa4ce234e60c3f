using NodaTime;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Where the marks of a time axis fall: on round numbers, or on the wall clock's hours, days,
/// Mondays, months or years.
/// </summary>
internal static class GanttAxis
{
    private const int MostMarks = 16;
    private const int MostDaysWithWeekends = 200;
    private const double Hour = 60;
    private const double Day = 24 * Hour;
    private const double Month = 30.44 * Day;

    private static readonly int[] RoundFactors = [1, 2, 5, 10, 20];
    private static readonly int[] StepMonths = [1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000];

    private static readonly double[] StepMinutes =
    [
        1, 5, 10, 15, 30,
        Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour,
        Day, 2 * Day, 7 * Day, 14 * Day,
        .. StepMonths.Select(months => months * Month),
    ];

    public static IEnumerable<(double Time, string Label)> Marks(
        double from, double to, PlanTimes times)
    {
        var marks = times.Calendar is { } calendar
            ? Dates(from, to, calendar, times.IsInWholeDays)
            : Numbers(from, to);
        return marks.Where(mark => mark.Time >= from - Assignment.Tolerance && mark.Time <= to);
    }

    /// <summary>
    /// Saturdays and Sundays, on a chart of days that is short enough to show them.
    /// </summary>
    public static IEnumerable<(double From, double To)> Weekends(
        double from, double to, PlanCalendar? calendar)
    {
        if (calendar is not { Unit: TimeUnit.Day } || to - from > MostDaysWithWeekends) yield break;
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
        var roundSizes = RoundFactors.Select(factor => factor * scale);
        var step = Math.Max(1, roundSizes.First(size => (to - from) / size <= MostMarks));
        return Enumerable.Range(0, MostMarks + 1)
            .Select(index => (Math.Ceiling(from / step) + index) * step)
            .Select(time => (time, PlanTimes.Text(time)));
    }

    private static IEnumerable<(double Time, string Label)> Dates(
        double from, double to, PlanCalendar calendar, bool isInWholeDays)
    {
        var first = PlanTimes.Local(calendar, from);
        var last = PlanTimes.Local(calendar, to);
        var least = Math.Max((last - first).TotalMinutes / MostMarks, isInWholeDays ? Day : 0);
        var step = StepMinutes.First(minutes => minutes >= least);
        var months = (int)Math.Round(step / Month);
        var origin = OriginOf(first, step, months);
        for (var mark = origin; mark <= last && mark.Year < 8999; mark = After(mark))
        {
            var format = LabelFormat(mark, step, months);
            yield return (calendar.ToTime(LocalDateTime.FromDateTime(mark)), mark.ToString(format));
        }

        DateTime After(DateTime mark) =>
            months > 0 ? mark.AddMonths(months) : mark.AddMinutes(step);
    }

    /// <summary>The round year, New Year, Monday or midnight from which the marks count.</summary>
    private static DateTime OriginOf(DateTime first, double step, int months)
    {
        if (months > 12)
        {
            var roundYear = first.Year - first.Year % (months / 12);
            return new DateTime(Math.Max(1, roundYear), 1, 1);
        }

        if (months > 0) return new DateTime(first.Year, 1, 1);
        var daysSinceMonday = ((int)first.DayOfWeek + 6) % 7;
        return step >= 7 * Day ? first.Date.AddDays(-daysSinceMonday) : first.Date;
    }

    private static string LabelFormat(DateTime mark, double step, int months)
    {
        if (months >= 12) return "yyyy";
        if (step >= Month) return "MMM yyyy";
        if (step >= 7 * Day) return "d MMM";
        return mark.TimeOfDay == TimeSpan.Zero ? "ddd d MMM" : "HH:mm";
    }
}
