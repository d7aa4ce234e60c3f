using NodaTime;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// A wall-clock time. One without a date lies on an arbitrary first day, or for 24:00 on the next.
/// </summary>
/// <param name="Offset">From UTC, as ISO 8601 writes it, where the text gave one.</param>
internal sealed record WrittenMoment(LocalDateTime Local, bool HasDate, string? Offset)
{
    private static readonly LocalDateTime AnyDay = new(2000, 1, 1, 0, 0);

    public bool IsMidnight => Local.TimeOfDay == LocalTime.Midnight;

    public string Iso => Local.ToDateTimeUnspecified().ToString(IsoPattern) + Offset;

    private string IsoPattern => this switch
    {
        { IsMidnight: true, Offset: null } => "yyyy-MM-dd",
        { Local.Second: 0 } => "yyyy-MM-ddTHH:mm",
        _ => "yyyy-MM-ddTHH:mm:ss",
    };

    public static WrittenMoment TimeOfDay(int seconds) =>
        new(AnyDay.PlusSeconds(seconds), HasDate: false, null);

    public WrittenMoment NextDay() => this with { Local = Local.PlusDays(1) };

    public WrittenMoment On(LocalDate day) =>
        HasDate ? this : this with
        {
            Local = Local.PlusDays(Period.DaysBetween(AnyDay.Date, day)),
            HasDate = true,
        };
}

/// <summary>A written moment, and its plan time.</summary>
internal sealed record PlanMoment(WrittenMoment Written, double Time, bool IsTimeOfDay)
{
    public string Iso { get; } = Written.Iso;

    public static PlanMoment? Of(WrittenMoment written, PlanCalendar calendar, out string? cause)
    {
        var dated = written.HasDate ? written : written.On(calendar.ToMoment(0).Date);
        return calendar.TryGetTime(dated.Iso, out var time, out cause)
            ? new PlanMoment(dated, time, !written.HasDate)
            : null;
    }
}
