namespace Replan.Scheduling.Routes;

/// <summary>
/// Counts the days of a plan: by its calendar, or without one in stretches of 24 hours from time 0.
/// </summary>
internal sealed class PlanDays(PlanCalendar? calendar)
{
    private readonly double _periodsPerMinute = calendar?.Unit == TimeUnit.Hour ? 1.0 / 60 : 1;

    public double PeriodsPerDay => TimeOfDay.MinutesPerDay * _periodsPerMinute;

    public int DayOf(double time) =>
        calendar?.DayOf(time) ?? (int)Math.Floor((time + Tolerances.Search) / PeriodsPerDay);

    public double StartOf(int day) => TimeOn(day, 0);

    public double LastMinuteOf(double time) => TimeOn(DayOf(time), TimeOfDay.MinutesPerDay - 1);

    public double TimeOn(int day, int minute) =>
        calendar?.TimeOn(day, minute) ?? ((day * PeriodsPerDay) + (minute * _periodsPerMinute));

    /// <summary>The moment on another day at which the wall clock shows the same.</summary>
    public double SameTimeOn(int day, double time)
    {
        var own = DayOf(time);
        if (calendar is null) return time + ((day - own) * PeriodsPerDay);
        var clock = calendar.ToMoment(time);
        var minute = (60 * clock.Hour) + clock.Minute;
        return day == own ? time : TimeOn(day, minute) + (clock.Second * _periodsPerMinute / 60);
    }

    /// <summary>By how many days work that starts at a time is late.</summary>
    public int DaysLate(Job job, double start) =>
        job.Due is { } due ? Math.Max(0, DayOf(start) - DayOf(due)) : 0;
}
