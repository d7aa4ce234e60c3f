using System.Globalization;

namespace Replan.Scheduling.Fleet;

/// <summary>The part of a working day in which a workshop works, in ticks from midnight.</summary>
internal readonly record struct OpeningHours(int Opens, int Closes)
{
    public const string UsualOpening = "08:00";
    public const string UsualClosing = "17:00";

    public static OpeningHours Usual { get; } = Between(UsualOpening, UsualClosing);

    public int Length => Closes - Opens;

    public static OpeningHours Of(Workshop workshop, Resolution resolution) =>
        resolution.IsHours ? Between(workshop.Opens, workshop.Closes) : new(0, 1);

    public static OpeningHours Between(string? opens, string? closes) =>
        new(MinuteOf(opens ?? UsualOpening) ?? 0, MinuteOf(closes ?? UsualClosing) ?? 0);

    /// <summary>Null when the text is no time of day.</summary>
    public static int? MinuteOf(string text)
    {
        if (text == "24:00") return Resolution.MinutesPerDay;
        return TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? (time.Hour * Resolution.MinutesPerHour) + time.Minute
            : null;
    }

    /// <summary>
    /// The problem with every workshop's hours written out once anything in it is given in hours, so
    /// that it shows what was assumed.
    /// </summary>
    public static FleetProblem WriteOut(FleetProblem problem)
    {
        if (!problem.Resolution.IsHours && !problem.Vehicles.Any(vehicle => vehicle.UsesHours)) return problem;
        var workshops = problem.Workshops.Select(workshop => workshop with
        {
            Opens = workshop.Opens ?? UsualOpening,
            Closes = workshop.Closes ?? UsualClosing,
        });
        return problem with { Workshops = [.. workshops] };
    }

    /// <summary>The working ticks that a repair or setup takes. A day of work is a day's opening hours.</summary>
    public int TicksFor(Repair work) => (work.Time * Length) + Resolution.MinutesIn(work.Hours);
}
