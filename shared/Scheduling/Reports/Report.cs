using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>
/// Something that happened, or that a planner decided, after a schedule was opened.
/// </summary>
/// <param name="Id">The sender's idempotency key.</param>
/// <param name="At">The plan time when it happened, as told.</param>
/// <param name="Document">The report as it was sent.</param>
public sealed record Report(string Id, string Type, double At, JsonElement Document)
{
    /// <summary>What it was taken to mean. Every report of a scenario has one.</summary>
    public ReportMeaning? Meaning { get; init; }

    /// <summary>
    /// It was accepted once, but today it finds nothing to change, so only its time counts.
    /// </summary>
    public bool IsPassedOver { get; init; }

    /// <summary>The version of the rules under which it was accepted.</summary>
    public int Rules => Meaning?.Rules ?? ReportMeaning.CurrentRules;

    /// <summary>The one task that the report is about, if there is one.</summary>
    public string? Task => Meaning?.Task ?? TextOf("task");

    public string? Resource => TextOf("resource");

    public string? TextOf(string field)
    {
        if (Document.ValueKind != JsonValueKind.Object) return null;
        return Field.Decode(() =>
        {
            var isGiven = Document.TryGetProperty(field, out var value);
            return isGiven && value.ValueKind == JsonValueKind.String ? value.GetString() : null;
        });
    }

    /// <summary>The end of the day that it names, where its time is a date alone.</summary>
    public double? EndOfDay(PlanCalendar? calendar) =>
        Meaning is { IsDay: true } && TextOf("at") is { } date ? calendar?.EndOfDay(date) : null;

    /// <summary>
    /// Where its time is a date, or a date and time: the end of the last whole period that this
    /// touches. Null for a number, and for a time on the very border of two hours or minutes, each
    /// of which is a moment.
    /// </summary>
    public double? EndOfPeriod(PlanCalendar? calendar)
    {
        if (Meaning is not { IsDay: true } || calendar is null) return null;
        if (EndOfDay(calendar) is { } midnight)
        {
            return Math.Ceiling(midnight - Assignment.Tolerance);
        }

        var isMoment = !calendar.HasWholeDays
            && calendar.TryGetTime(TextOf("at") ?? "", out var exact, out _)
            && exact == At;
        return isMoment ? null : At + 1;
    }

    /// <summary>
    /// The report in a few words, for a cause or a clash: "breakdown van-7/brakes (report r1)".
    /// </summary>
    public override string ToString() =>
        (Task ?? Resource) is { } subject
            ? $"{Type} {subject} (report {Id})"
            : $"{Type} (report {Id})";
}

/// <summary>The types of report in the contract. A kind may add its own.</summary>
public static class ReportType
{
    public const string Breakdown = "breakdown";
    public const string ResourceDown = "resource-down";
    public const string ResourceRestored = "resource-restored";
    public const string DemandAdded = "demand-added";
    public const string DemandChanged = "demand-changed";
    public const string TaskAdded = "task-added";
    public const string TaskChanged = "task-changed";
    public const string TaskCancelled = "task-cancelled";
    public const string Started = "started";
    public const string Completed = "completed";
    public const string Missed = "missed";
    public const string Progress = "progress";
    public const string Overtime = "overtime";
    public const string Pinned = "pinned";
    public const string Unpinned = "unpinned";
    public const string Clock = "clock";
    public const string Retracted = "retracted";

    /// <summary>
    /// The types that mean the same in every kind, and that no kind needs to list.
    /// </summary>
    public static IReadOnlyList<string> Shared { get; } =
    [
        ResourceDown,
        ResourceRestored,
        Started,
        Completed,
        Missed,
        Pinned,
        Unpinned,
        Clock,
        Retracted,
    ];

    /// <summary>
    /// Whether a report of this type can only take options away, so that a plan it leaves unharmed
    /// should stand.
    /// </summary>
    public static bool OnlyRestricts(string type) =>
        type is Clock or ResourceDown or DemandAdded or Pinned or Started;
}
