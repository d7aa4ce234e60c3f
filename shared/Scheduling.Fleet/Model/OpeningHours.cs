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

    public static OpeningHours Between(string? opens, string? closes) => new(
        TimeOfDay.MinuteOf(opens ?? UsualOpening) ?? 0,
        TimeOfDay.MinuteOf(closes ?? UsualClosing) ?? 0);

    /// <summary>
    /// The problem with every workshop's hours written out once anything in it is given in hours,
    /// so that it shows what was assumed.
    /// </summary>
    public static FleetProblem WriteOut(FleetProblem problem)
    {
        var isHours = problem.Resolution.IsHours
            || problem.Vehicles.Any(vehicle => vehicle.UsesHours);
        if (!isHours) return problem;
        var workshops = problem.Workshops.Select(workshop => workshop with
        {
            Opens = workshop.Opens ?? UsualOpening,
            Closes = workshop.Closes ?? UsualClosing,
        });
        return problem with { Workshops = [.. workshops] };
    }

    /// <summary>
    /// The ticks of [from, to) within these hours, on the day that begins at a midnight.
    /// </summary>
    public int TicksWithin(int midnight, int from, int to) =>
        Math.Max(0, Math.Min(to, midnight + Closes) - Math.Max(from, midnight + Opens));

    /// <summary>
    /// The working ticks that a repair or setup takes. A day of work is a day's opening hours.
    /// </summary>
    public int TicksFor(Repair work) => (work.Time * Length) + Resolution.MinutesIn(work.Hours);
}
