using System.Text.Json.Serialization;

namespace Replan.Scheduling.Fleet;

public enum Anchor
{
    /// <summary>The next interval runs from when the service was done.</summary>
    Completion,

    /// <summary>The next interval runs from when the service was due.</summary>
    Fixed,
}

/// <summary>
/// One service of one vehicle. Its due day and readings are those of its next occurrence.
/// </summary>
public sealed record Component(string Id)
{
    public int? Due { get; init; }

    /// <summary>
    /// Makes the due day a predicted failure day, with this standard deviation in days.
    /// </summary>
    public double? DueSpread { get; init; }

    public int? LastRepair { get; init; }

    public double? DueKm { get; init; }

    public double? DueHours { get; init; }

    /// <summary>The odometer when it was last done, as told.</summary>
    public double? LastKm { get; init; }

    public double? LastHours { get; init; }

    /// <summary>Where its intervals run from, when that is not the last repair as told.</summary>
    public IntervalStart? CountedFrom { get; init; }

    /// <summary>
    /// By how much the latest reading is past <see cref="DueKm"/>. It is worked out, never taken
    /// from input.
    /// </summary>
    public double? OverdueKm { get; init; }

    public double? OverdueHours { get; init; }

    public int? EveryDays { get; init; }

    public int? EveryMonths { get; init; }

    public double? EveryKm { get; init; }

    public double? EveryHours { get; init; }

    public Anchor? Anchor { get; init; }

    public IReadOnlyList<string>? Includes { get; init; }

    /// <summary>The last day on which the next occurrence may be worked on.</summary>
    public int? Deadline { get; init; }

    public int? GraceDays { get; init; }

    public int? PartsReady { get; init; }

    public int? EarlyDays { get; init; }

    public int? LateDays { get; init; }

    public double? LateFactor { get; init; }

    public ServiceLife? Life { get; init; }

    /// <summary>The working days that its repair takes.</summary>
    public int? Time { get; init; }

    /// <summary>In place of <see cref="Time"/>.</summary>
    public double? Hours { get; init; }

    public double? Cost { get; init; }

    /// <summary>By workshop id.</summary>
    public IReadOnlyDictionary<string, Repair>? Repairs { get; init; }

    /// <summary>
    /// How many occurrences are behind it, done or skipped. It keeps each task's id the same for
    /// life.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Passed { get; init; }

    /// <summary>
    /// The next occurrence cannot be done before this day, however long overdue, so later ones
    /// count from here.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Since { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Broken { get; init; }

    /// <summary>Under a fixed anchor: the due day before a breakdown brought it forward.</summary>
    public int? Scheduled { get; init; }

    /// <summary>What its breakdown's report said of the repair.</summary>
    public BreakdownRepair? Breakdown { get; init; }

    /// <summary>
    /// Present when this is no listed service, but a fault that any workshop can repair.
    /// </summary>
    public VehicleFault? Fault { get; init; }

    public IReadOnlyList<Postponement>? Postponed { get; init; }

    /// <summary>Occurrences completed lately.</summary>
    public IReadOnlyList<Completion>? Done { get; init; }

    /// <summary>The document gave neither a due day nor a last repair.</summary>
    internal bool IsDayAssumed { get; init; }

    /// <summary>The document gave no reading at which it is due or was done.</summary>
    internal bool IsReadingAssumed { get; init; }

    internal bool RecursByDate => EveryDays is not null || EveryMonths is not null;

    internal bool Recurs => RecursByDate || EveryKm is not null || EveryHours is not null;

    /// <summary>A one-off service that is behind it.</summary>
    internal bool IsSpent =>
        !Recurs && Passed > 0 && Done?.Any(done => done.Occurrence == Passed) == true;

    internal bool UsesHours =>
        Hours is not null || Repairs?.Values.Any(repair => repair.Hours is not null) == true;

    internal int? PostponedUntil(int occurrence) =>
        Postponed?.FirstOrDefault(entry => entry.Occurrence == occurrence)?.Until;

    internal IReadOnlyList<Postponement>? PostponedAfter(int occurrence) =>
        Postponed?.Where(entry => entry.Occurrence > occurrence).OrNull();

    internal string TaskId(string vehicle, int occurrence) =>
        occurrence == 1 ? $"{vehicle}/{Id}" : $"{vehicle}/{Id}#{occurrence}";

    /// <summary>Null where the workshop cannot do it.</summary>
    internal Repair? RepairAt(Workshop workshop)
    {
        if (Repairs?.GetValueOrDefault(workshop.Id) is { } own) return own;
        var usual = Fault is null
            ? workshop.Repairs.GetValueOrDefault(Id)
            : VehicleFault.AssumedRepair;
        return usual?.With(Time, Hours, Cost);
    }
}

/// <param name="Occurrence">From 1.</param>
public sealed record Completion(int Occurrence, int Due, int Life, int At)
{
    /// <summary>The deadline that it missed, if it missed one.</summary>
    public int? MissedDeadline { get; init; }

    /// <summary>What the repair really cost, where its report said.</summary>
    public double? Cost { get; init; }

    /// <summary>Present where its due day was a predicted failure day.</summary>
    public double? DueSpread { get; init; }
}

/// <summary>One occurrence of a service is not to be done before a day.</summary>
public sealed record Postponement(int Occurrence, int Until);

/// <summary>What a breakdown of a listed service takes, in place of the usual repair.</summary>
public sealed record BreakdownRepair(double? Hours, double? Cost);

/// <summary>Something wrong with a vehicle, in its reporter's words.</summary>
/// <param name="Drivable">The vehicle stays on the road until its repair starts.</param>
public sealed record VehicleFault(string Description, bool Drivable)
{
    /// <summary>For a fault whose report gave no time or cost.</summary>
    internal static Repair AssumedRepair { get; } = new(1, 0);
}

/// <summary>
/// Where a service's current intervals run from: the last due day or reading under a fixed anchor
/// or after a skipped occurrence, and an estimate where no reading was told.
/// </summary>
public sealed record IntervalStart
{
    public int? Day { get; init; }

    /// <summary>
    /// The day of the month that a fixed monthly service returns to after a shorter month.
    /// </summary>
    public int? DayOfMonth { get; init; }

    public double? Km { get; init; }

    public double? Hours { get; init; }

    /// <summary>The odometer at the last repair, where no report gave it.</summary>
    public double? EstimatedKm { get; init; }

    public double? EstimatedHours { get; init; }
}
