using System.Text.Json.Serialization;

namespace Replan.Rescheduling;

/// <summary>One piece of work, with where and when the published plan has it.</summary>
/// <param name="Name">What the work is called, without its asset.</param>
/// <param name="Start">Absent for work that the plan does not have.</param>
/// <param name="State">Null while it is still to come.</param>
internal sealed record AgendaItem(
    string Task, string? Asset, string Name, string? Resource, double? Start, double? End,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Due,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] WorkState? State)
{
    public int? Pass { get; init; }

    /// <summary>Who runs it on its resource.</summary>
    public string? Worker { get; init; }

    /// <summary>When its asset goes out of service, if that is before the start.</summary>
    public double? Arrive { get; init; }

    public double? Deadline { get; init; }

    /// <summary>Whether the plan has it done by its due time.</summary>
    public bool? IsOnTime { get; init; }

    public double? Cost { get; init; }

    /// <summary>It was reported missed, and no new plan has been published since.</summary>
    public bool? IsMissed { get; init; }

    public string? IncludedIn { get; init; }

    /// <summary>
    /// The last reading of each of the asset's meters, by the field in which a report gives one.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Meters { get; init; }

    /// <summary>Work that takes no time lies in the span that holds its start.</summary>
    public bool Overlaps(double? from, double? to)
    {
        if (Start is not { } start || start >= to - Assignment.Tolerance) return false;
        if (from is null) return true;
        return End > from + Assignment.Tolerance || start >= from - Assignment.Tolerance;
    }
}
