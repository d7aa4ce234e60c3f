namespace Replan.Scheduling.Fleet;

/// <summary>What readings of an odometer or hour meter mean.</summary>
internal static class Meters
{
    /// <summary>Two drivers in turn, all day on a motorway.</summary>
    public const double MostKmPerDay = 2_000;

    public const double MostHoursPerDay = 24;

    /// <summary>The most usage that a meter is given.</summary>
    public const double MostPerDay = 1e6;

    /// <summary>A vehicle may exceed those by using so many times its known usage.</summary>
    private const double MostTimesUsage = 3;

    /// <summary>A reading that spans this many days weighs as much as all earlier usage.</summary>
    private const double Memory = 30;

    /// <summary>
    /// The meter after a reading. One that runs backwards or too fast is only noted as queried,
    /// unless confirmed.
    /// </summary>
    /// <param name="isCorrection">The reading replaces the latest believed one.</param>
    public static Meter Read(
        Meter? meter,
        double reading,
        int day,
        double mostPerDay,
        bool isConfirmed,
        bool isCorrection)
    {
        if (meter is null) return new Meter(reading, day, null);
        if (day < meter.At && !isCorrection) return meter;
        var replaces = (isCorrection && meter.Queried is null) || day == meter.At;
        if (replaces && meter.Previous is null && isCorrection) return Afresh(meter, reading, day);
        var basis = replaces ? meter.Previous ?? meter : meter;
        var used = reading - basis.Reading;
        var days = day - basis.At;
        var believable = Math.Max(mostPerDay, MostTimesUsage * (basis.PerDay ?? 0));
        if (used < 0 || used > Math.Max(1, days) * believable)
        {
            // A confirmed jump says nothing of usage.
            if (isConfirmed) return Afresh(meter, reading, day);
            return meter with { Queried = new Meter(reading, day, null) };
        }

        var usage = basis.PerDay;
        if (days > 0) usage = ((usage * Memory) + used) / (Memory + days) ?? used / days;
        var previous = basis with { Previous = null, Queried = null, Replaced = null };
        return new Meter(reading, day, Usage(usage))
        {
            Previous = previous,
            Replaced = meter.Replaced,
        };
    }

    /// <summary>
    /// A new meter, which takes up the count from what the old one would show on that day.
    /// </summary>
    public static Meter Replace(Meter meter, double reading, int day)
    {
        var shift = Math.Round(reading - meter.EstimateOn(day), 1);
        return new Meter(reading, day, meter.PerDay) { Replaced = new Replacement(day, shift) };
    }

    /// <summary>
    /// A reading in the numbers of today's meter. One from before a replacement is in the old
    /// meter's.
    /// </summary>
    public static double OnTodaysMeter(Meter? meter, double reading, int day)
    {
        if (meter?.Replaced is not { } replaced || day > replaced.At) return reading;
        var shifted = reading + replaced.Shift;
        var expected = meter.ReadingOn(day);
        var fitsOldBetter = Math.Abs(shifted - expected) < Math.Abs(reading - expected);
        var isOld = day < replaced.At || fitsOldBetter;
        return isOld ? shifted : reading;
    }

    /// <summary>
    /// The vehicle with the usage that a service's last readings imply, where it has no better.
    /// </summary>
    /// <param name="earlier">The service before those readings were given.</param>
    public static Vehicle LearnUsage(Vehicle vehicle, Component service, Component earlier)
    {
        return vehicle with
        {
            Odometer = Learn(vehicle.Odometer, service.LastKm, earlier.LastKm),
            HourMeter = Learn(vehicle.HourMeter, service.LastHours, earlier.LastHours),
        };

        Meter? Learn(Meter? meter, double? last, double? lastBefore)
        {
            if (meter is null) return null;
            if (UsageSince(meter, service.LastRepair, last) is not { } usage) return meter;
            var usageBefore = UsageSince(meter, earlier.LastRepair, lastBefore);
            var restsOnIt = meter.Previous is null && meter.PerDay == usageBefore;
            return meter.PerDay is null || restsOnIt ? meter with { PerDay = usage } : meter;
        }

        static double? UsageSince(Meter meter, int? day, double? reading) =>
            day < meter.At && reading < meter.Reading
                ? Usage((meter.Reading - reading) / (meter.At - day))
                : null;
    }

    /// <summary>
    /// The vehicle with each service's distance and hours overdue brought up to date.
    /// </summary>
    public static Vehicle WithOverdue(Vehicle vehicle)
    {
        if (vehicle is { Odometer: null, HourMeter: null }) return vehicle;
        return vehicle with { Components = [.. vehicle.Components.Select(Update)] };

        Component Update(Component service) => service with
        {
            OverdueKm = service.IsSpent ? null : Past(vehicle.Odometer, service.DueKm),
            OverdueHours = service.IsSpent ? null : Past(vehicle.HourMeter, service.DueHours),
        };

        static double? Past(Meter? meter, double? due) =>
            meter?.Reading - due is > 0 and var over ? Math.Round(over, 3) : null;
    }

    private static Meter Afresh(Meter meter, double reading, int day) =>
        new(reading, day, meter.PerDay) { Replaced = meter.Replaced };

    private static double? Usage(double? perDay) =>
        perDay is { } usage ? Math.Min(MostPerDay, Math.Round(usage, 3)) : null;
}
