namespace Replan.Scheduling.Fleet;

/// <summary>Of two events on one day, the earlier in this order comes first.</summary>
internal enum LifeEventType
{
    /// <summary>The records begin to follow a part that was renewed earlier.</summary>
    Entered,
    Failed,
    Renewed,

    /// <summary>The records stop following it.</summary>
    Left,
}

internal sealed record LifeEvent(string Service, LifeEventType Type, double Day)
{
    /// <summary>Of an entry: the day on which the part was last renewed.</summary>
    public double? RenewedOn { get; init; }

    /// <summary>Of a renewal: what it cost.</summary>
    public double? Cost { get; init; }

    /// <summary>Of a renewal: its task, by which the same work told twice is known.</summary>
    public string? Task { get; init; }
}

/// <summary>All that is known of one vehicle's parts and use.</summary>
/// <param name="Until">The last day on which a failure would have been recorded.</param>
internal sealed record VehicleHistory(
    string? Class,
    IReadOnlyList<LifeEvent> Events,
    MeterLog Odometer,
    MeterLog HourMeter,
    double Until)
{
    /// <summary>The day on which it was new, where the records reach back to that.</summary>
    public double? NewOn { get; init; }

    /// <summary>The vehicle's use up to a day; null where its readings do not tell.</summary>
    public double? UseOn(double day, string unit) => unit switch
    {
        AgeUnits.Km => Odometer.ReadingOn(day),
        AgeUnits.Miles => Odometer.ReadingOn(day) / Distances.KmPerMile,
        AgeUnits.Hours => HourMeter.ReadingOn(day),
        _ => day,
    };
}
