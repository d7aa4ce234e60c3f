namespace Replan.Scheduling.Fleet;

/// <summary>
/// The latest believed reading of an odometer or hour meter, and the usage that forecasts later
/// ones.
/// </summary>
public sealed record Meter(double Reading, int At, double? PerDay)
{
    /// <summary>The meter before this reading, which a correction goes back to.</summary>
    public Meter? Previous { get; init; }

    /// <summary>A later reading that is too far off to believe until it is confirmed.</summary>
    public Meter? Queried { get; init; }

    /// <summary>When this meter took another's place, if it did.</summary>
    public Replacement? Replaced { get; init; }

    /// <summary>The document gave no day for the reading.</summary>
    internal bool IsDayAssumed { get; init; }

    internal double ReadingOn(int day) => Math.Max(0, Reading + ((PerDay ?? 0) * (day - At)));

    /// <summary>
    /// What it probably showed on a day: between two readings where there are two, else by usage.
    /// </summary>
    internal double EstimateOn(int day) => Previous is { } earlier && earlier.At <= day && day < At
        ? earlier.Reading + ((Reading - earlier.Reading) * (day - earlier.At) / (At - earlier.At))
        : ReadingOn(day);

    /// <summary>
    /// The last day on which it shows no more than this; null if it never gets there.
    /// </summary>
    internal int? DayOf(double reading)
    {
        if (PerDay is not (> 0 and var perDay)) return reading <= Reading ? At : null;
        var days = Math.Floor(((reading - Reading) / perDay) + Tolerances.Rounding);
        return (int)Math.Clamp(At + days, -Limits.LatestDay, 2 * Limits.LatestDay);
    }
}

/// <summary>A meter was exchanged for another.</summary>
/// <param name="Shift">What turns a reading of the old meter into one of the new.</param>
public sealed record Replacement(int At, double Shift);
