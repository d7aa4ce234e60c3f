namespace Replan.Scheduling.Fleet;

/// <summary>
/// How finely a fleet counts time. A tick is a day in a whole-day fleet and a minute in a fleet in
/// hours. Rules and search count in whole ticks, so that times compare exactly; plans count in
/// days.
/// </summary>
internal readonly record struct Resolution(int TicksPerDay)
{
    public const int MinutesPerHour = 60;
    public const int MinutesPerDay = 24 * MinutesPerHour;

    /// <summary>Keeps sums of the ticks of a wild, hand-edited plan within an int.</summary>
    private const int FarthestTick = 200_000_000;

    public static Resolution Days { get; } = new(1);

    public static Resolution Minutes { get; } = new(MinutesPerDay);

    public bool IsHours => TicksPerDay > 1;

    /// <summary>To the nearest minute; work that takes any time takes at least one.</summary>
    public static int MinutesIn(double? hours) =>
        hours > 0 ? Math.Max(1, (int)Math.Round(hours.Value * MinutesPerHour)) : 0;

    public int Nearest(double time) => Clamp(Math.Round(time * TicksPerDay));

    public int Floor(double time) => Clamp(Math.Floor((time + Assignment.Tolerance) * TicksPerDay));

    public int Ceiling(double time) =>
        Clamp(Math.Ceiling((time - Assignment.Tolerance) * TicksPerDay));

    /// <summary>A tick as a plan's time, or a number of ticks as days.</summary>
    public double ToDays(long ticks) => (double)ticks / TicksPerDay;

    /// <summary>Rounds down, before day 0 too.</summary>
    public int DayOf(int tick)
    {
        if (!IsHours) return tick;
        return (tick >= 0 ? tick : tick - MinutesPerDay + 1) / MinutesPerDay;
    }

    public int StartOf(int day) => day * TicksPerDay;

    /// <summary>
    /// The first and last tick at which a pin lets its task start. A date alone pins it to that
    /// day.
    /// </summary>
    public (int First, int Last)? StartsOf(Pin? pin)
    {
        if (pin?.Start is not { } start) return null;
        var tick = Nearest(start);
        return double.IsInteger(start) ? (tick, tick + TicksPerDay - 1) : (tick, tick);
    }

    /// <summary>
    /// A length of work as a planner says it: "3 working days", or "1.5 team-hours".
    /// </summary>
    public string Describe(long ticks, string prefix) =>
        $"{Count(ticks)} {prefix}{(IsHours ? "hours" : "days")}";

    /// <summary>A length of work in days, or in hours for a fleet in hours.</summary>
    public string Count(long ticks) =>
        IsHours ? $"{(double)ticks / MinutesPerHour:0.##}" : $"{ticks}";

    private static int Clamp(double tick) => (int)Math.Clamp(tick, -FarthestTick, FarthestTick);
}
