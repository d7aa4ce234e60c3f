using NodaTime;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// What makes one occurrence of a service fall due: whichever of these is reached first.
/// </summary>
internal readonly record struct Triggers(int? Day, double? Km, double? Hours)
{
    /// <summary>The day that the interval of time runs from.</summary>
    public int? CountedFrom { get; init; }

    /// <summary>
    /// Under a fixed anchor: the day of the month of the series, where some months are too short
    /// for it.
    /// </summary>
    public int? DayOfMonth { get; init; }

    public static Triggers Of(Component service) =>
        new(service.Due, service.DueKm, service.DueHours)
        {
            CountedFrom = service.CountedFrom?.Day,
            DayOfMonth = service.CountedFrom?.DayOfMonth,
        };

    public bool HasSameDues(Triggers other) =>
        (Day, Km, Hours) == (other.Day, other.Km, other.Hours);

    /// <summary>The service with these as the triggers of its next occurrence.</summary>
    public Component ApplyTo(Component service)
    {
        var start = (service.CountedFrom ?? new()) with
        {
            Day = CountedFrom == service.LastRepair ? null : CountedFrom,
            DayOfMonth = DayOfMonth,
        };
        var dated = service with { Due = Day, CountedFrom = start };
        var km = MeterTerms.Km(service).DueAt(Km);
        var hours = MeterTerms.Hours(service).DueAt(Hours);
        return MeterTerms.Apply(dated, km, hours);
    }
}

/// <summary>How one service of one vehicle falls due, again and again.</summary>
internal sealed class Recurrence(Component service, Vehicle vehicle, PlanCalendar? calendar)
{
    /// <summary>The life taken for a service due by a meter whose usage is not known.</summary>
    private const int AssumedLife = 30;

    public const double DaysPerMonth = 30.4375;

    private const int ShortestMonth = 28;

    /// <summary>
    /// One interval of time after a day, with no readings. It has no day if the service recurs by
    /// meter only.
    /// </summary>
    /// <param name="dayOfMonth">That of the series, which the day may fall short of.</param>
    public Triggers IntervalFrom(int day, int? dayOfMonth = null)
    {
        if (!service.RecursByDate) return default;
        var triggers = new Triggers(day + service.EveryDays, null, null) { CountedFrom = day };
        if (service.EveryMonths is not { } months || calendar is null) return triggers;

        var date = calendar.ToMoment(day).Date;
        var wanted = dayOfMonth ?? date.Day;
        var lastOfMonth = date.PlusMonths(months).With(DateAdjusters.EndOfMonth);
        var next = lastOfMonth.With(DateAdjusters.DayOfMonth(Math.Min(wanted, lastOfMonth.Day)));
        return triggers with
        {
            Day = day + Period.DaysBetween(date, next),
            DayOfMonth = service.Anchor == Anchor.Fixed && wanted > ShortestMonth ? wanted : null,
        };
    }

    /// <summary>Null when it never falls due at today's usage.</summary>
    public int? DueDay(Triggers triggers)
    {
        var byKm = DayOf(vehicle.Odometer, triggers.Km);
        var byHours = DayOf(vehicle.HourMeter, triggers.Hours);
        return Earlier(triggers.Day, Earlier(byKm, byHours));
    }

    /// <summary>The days of use that one occurrence buys.</summary>
    public int Life(int due)
    {
        if (!service.Recurs) return Math.Max(1, due - (service.LastRepair ?? due - AssumedLife));
        var byTime = service.EveryDays ?? (int?)(service.EveryMonths * DaysPerMonth);
        var byKm = DaysOf(vehicle.Odometer, service.EveryKm);
        var byUse = Earlier(byKm, DaysOf(vehicle.HourMeter, service.EveryHours));
        return Math.Max(1, Earlier(byTime, byUse) ?? AssumedLife);
    }

    /// <summary>
    /// Every interval counted afresh from a day, at the given readings or else the forecast ones.
    /// </summary>
    public Triggers From(int day, double? km = null, double? hours = null) => IntervalFrom(day) with
    {
        Km = (km ?? Rounded(vehicle.Odometer, day)) + service.EveryKm,
        Hours = (hours ?? Rounded(vehicle.HourMeter, day)) + service.EveryHours,
    };

    /// <summary>
    /// The next occurrence, once this one is done on a day. Under a fixed anchor, the trigger that
    /// came first keeps its rhythm and passes over occurrences that were missed; the others count
    /// afresh.
    /// </summary>
    public Triggers After(Triggers done, int day, double? km = null, double? hours = null)
    {
        var next = From(day, km, hours);
        if (service.Anchor != Anchor.Fixed) return next;
        var due = DueDay(done);
        if (done.Day is { } scheduled && scheduled == due)
        {
            var inRhythm = NextInRhythm(scheduled, done.DayOfMonth, day);
            return inRhythm with { Km = next.Km, Hours = next.Hours };
        }

        return DayOf(vehicle.Odometer, done.Km) == due && done.Km is not null
            ? next with { Km = NextInRhythm(done.Km, service.EveryKm, next.Km) }
            : next with { Hours = NextInRhythm(done.Hours, service.EveryHours, next.Hours) };
    }

    private static int? Earlier(int? a, int? b) => a is null || b < a ? b : a;

    private static double? Rounded(Meter? meter, int day) =>
        meter is null ? null : Math.Round(meter.ReadingOn(day), 1);

    private static int? DayOf(Meter? meter, double? reading) =>
        reading is { } due ? meter?.DayOf(due) : null;

    private static int? DaysOf(Meter? meter, double? every) =>
        meter?.PerDay > 0 && every / meter.PerDay is { } days
            ? (int)Math.Min(days, Limits.LatestDay)
            : null;

    /// <param name="afresh">The reading when it was done, plus one interval.</param>
    private static double? NextInRhythm(double? due, double? every, double? afresh) =>
        (afresh - due) / every is { } steps
            ? due + (Math.Max(1, Math.Floor(steps)) * every)
            : afresh;

    private Triggers NextInRhythm(int scheduled, int? dayOfMonth, int doneOn)
    {
        var next = IntervalFrom(scheduled, dayOfMonth);
        while (next.Day is { } missed && missed <= doneOn)
        {
            next = IntervalFrom(missed, next.DayOfMonth);
        }

        return next;
    }
}
