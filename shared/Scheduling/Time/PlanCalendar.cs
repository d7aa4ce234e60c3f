using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;

namespace Replan.Scheduling;

public enum TimeUnit
{
    Minute,
    Hour,
    Day,
    Week,
}

/// <summary>
/// Gives periods their dates. Minutes and hours are elapsed time, so a night in which the clocks
/// change is an hour shorter or longer; days and weeks follow the wall calendar.
/// </summary>
/// <param name="Start">The wall-clock date, or date and time, of period 0.</param>
/// <param name="TimeZone">An IANA name; without one, clocks never change.</param>
public sealed record PlanCalendar(string Start, TimeUnit Unit, string? TimeZone = null)
{
    private const double SecondsPerDay = 86_400;
    private static readonly DateTime Earliest = new(1, 1, 3);
    private static readonly DateTime Latest = new(9999, 12, 29);

    /// <summary>
    /// Whether a period is a day or longer, so that people read it as a date alone.
    /// </summary>
    [JsonIgnore]
    public bool HasWholeDays => Unit >= TimeUnit.Day;

    /// <summary>On a day when the clocks do not change.</summary>
    [JsonIgnore]
    public double PeriodsPerDay => SecondsPerDay / SecondsPerPeriod;

    private DateTimeZone Zone =>
        TimeZone is null ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[TimeZone];

    private LocalDateTime Origin =>
        ParseLocal(Start) ?? throw new InvalidOperationException($"\"{Start}\" is not a date.");

    private double SecondsPerPeriod => Unit switch
    {
        TimeUnit.Minute => 60,
        TimeUnit.Hour => 3600,
        TimeUnit.Day => SecondsPerDay,
        _ => 7 * SecondsPerDay,
    };

    public static PlanCalendar Read(Field field) => field.Object(fields =>
    {
        var start = fields["start"].Text();
        if (ParseLocal(start) is not { Year: >= 1900 and <= 9000 })
        {
            fields["start"].Fault(
                $"must be a date such as 2027-01-04 or 2027-01-04T08:00, not \"{start}\"");
            start = "2000-01-03";
        }

        var unitName = fields["unit"].OneOf("minute", "hour", "day", "week");
        _ = Enum.TryParse<TimeUnit>(unitName, ignoreCase: true, out var unit);
        var zone = fields.Optional("timeZone")?.Text();
        if (zone is not null && DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone) is null)
        {
            var hint = Spelling.Hint(zone, DateTimeZoneProviders.Tzdb.Ids);
            fields["timeZone"].Fault(
                $"\"{zone}\" is not an IANA time zone such as Europe/Rome{hint}");
            zone = null;
        }

        return new PlanCalendar(start, unit, zone);
    });

    /// <summary>
    /// Reads an ISO 8601 date or date and time, with or without an offset, as a number of periods.
    /// </summary>
    public bool TryGetTime(string text, out double time, [NotNullWhen(false)] out string? cause)
    {
        time = 0;
        cause = null;
        if (ParseLocal(text) is { } local)
        {
            if (HasWholeDays || Zone.MapLocal(local).Count > 0) time = ToTime(local);
            else cause = $"{text} does not exist in {TimeZone}: the clocks go forward then";
        }
        else if (ParseInstant(text) is { } instant)
        {
            time = HasWholeDays ? ToTime(instant.InZone(Zone).LocalDateTime) : Elapsed(instant);
        }
        else
        {
            cause = "must be a number of periods or a date such as 2027-01-29 or "
                + $"2027-01-29T08:00, not \"{text}\"";
        }

        return cause is null;
    }

    /// <summary>
    /// The midnight that ends a day given as a date alone; null for any other text.
    /// </summary>
    internal double? EndOfDay(string text) =>
        text.Length == 10 && ParseLocal(text) is { } day ? ToTime(day.PlusDays(1)) : null;

    /// <summary>
    /// The plan time of a wall-clock time. Of a time that occurs twice, it takes the first.
    /// </summary>
    public double ToTime(LocalDateTime local) => HasWholeDays
        ? (local.InUtc() - Origin.InUtc()).TotalSeconds / SecondsPerPeriod
        : Elapsed(local.InZoneLeniently(Zone).ToInstant());

    /// <summary>
    /// The moment of a plan time, to the second, held within the years 1 to 9999.
    /// </summary>
    public ZonedDateTime ToMoment(double time)
    {
        var origin = Origin;
        var plain = origin.ToDateTimeUnspecified();
        var seconds = Math.Clamp(
            Math.Round(time * SecondsPerPeriod),
            (Earliest - plain).TotalSeconds,
            (Latest - plain).TotalSeconds);
        return HasWholeDays
            ? origin.PlusSeconds((long)seconds).InZoneLeniently(Zone)
            : origin.InZoneLeniently(Zone) + Duration.FromSeconds(seconds);
    }

    /// <summary>
    /// The day of a plan time, counted from the date on which the calendar starts.
    /// </summary>
    public int DayOf(double time) => Period.DaysBetween(Origin.Date, ToMoment(time).Date);

    /// <summary>
    /// The plan time of a wall-clock minute of such a day. One that the clocks skip is taken as
    /// the moment at which they change, so that shifts keep their order.
    /// </summary>
    public double TimeOn(int day, int minute)
    {
        var date = Origin.Date.PlusDays(day);
        var local = date.AtMidnight().PlusMinutes(minute);
        if (HasWholeDays) return ToTime(local);
        var mapping = Zone.MapLocal(local);
        var isSkipped = mapping.Count == 0;
        return Elapsed(isSkipped ? mapping.LateInterval.Start : mapping.First().ToInstant());
    }

    /// <summary>From the midnight that begins such a day to the one that ends it.</summary>
    public TimeRange WholeDay(int day) => new(TimeOn(day, 0), TimeOn(day, TimeOfDay.MinutesPerDay));

    /// <summary>
    /// A plan time as people read it: <c>2027-01-29</c>, or <c>2027-01-29 08:30</c> where hours
    /// matter.
    /// </summary>
    public string Describe(double time)
    {
        var local = ToMoment(time).LocalDateTime;
        var dateOnly = HasWholeDays && local.TimeOfDay == Origin.TimeOfDay;
        return local.ToDateTimeUnspecified().ToString(dateOnly ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm");
    }

    private double Elapsed(Instant instant) =>
        (instant - Origin.InZoneLeniently(Zone).ToInstant()).TotalSeconds / SecondsPerPeriod;

    private static LocalDateTime? ParseLocal(string text)
    {
        if (text.Length == "2027-01-29".Length)
        {
            var date = LocalDatePattern.Iso.Parse(text);
            return date.Success ? date.Value.AtMidnight() : null;
        }

        var time = LocalDateTimePattern.VariablePrecisionIso.Parse(text.Replace(' ', 'T'));
        return time.Success ? time.Value : null;
    }

    private static Instant? ParseInstant(string text)
    {
        var split = text.LastIndexOfAny(['Z', '+', '-']);
        return split > 10 && ParseLocal(text[..split]) is { } local
            && OffsetPattern.GeneralInvariantWithZ.Parse(text[split..]) is { Success: true } offset
            ? local.WithOffset(offset.Value).ToInstant()
            : null;
    }
}
