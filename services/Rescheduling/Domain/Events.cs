using System.Text.Json;
using System.Text.Json.Serialization;

namespace Replan.Rescheduling;

// These are stored for ever: add optional fields, and never rename or remove one. EventTypes holds
// their stored names.

/// <param name="Problem">
/// The document's JSON text. As text it keeps its order of fields, and a large matrix stays
/// compact.
/// </param>
internal sealed record ScheduleOpened(
    string Name, Guid Instance, int InstanceVersion, ScheduleSettings Settings, string Problem);

/// <summary>A planner has changed what is given here, and nothing else.</summary>
internal sealed record ScheduleChanged(
    string? Name, bool? Archived, Approval? Approval, ClockMode? Clock);

/// <summary>Stored as the report itself, just as it was sent, with its meaning beside it.</summary>
/// <param name="Meaning">Release 0.1.0 stored none.</param>
internal sealed record ReportReceived(JsonElement Report, ReportMeaning? Meaning);

/// <summary>
/// A newer version of an instance has been turned into the reports before this event.
/// </summary>
internal sealed record ExportApplied(Guid Instance, int InstanceVersion, int Reports);

/// <param name="Options">
/// What a planner asked for in place of the schedule's settings, for this solve alone.
/// </param>
/// <param name="TakesUp">The long solve whose plan this re-plan is to bring up to date.</param>
internal sealed record SolveRequested(
    bool IsReplan, double Seconds, double HoldUntil, SolveOptions? Options = null,
    long? TakesUp = null)
{
    /// <summary>How many workers are to search, if more than one.</summary>
    public int? Workers { get; init; }

    /// <summary>
    /// It looks for a better plan than the published one, and no report waits for it.
    /// </summary>
    [JsonIgnore]
    public bool IsLong => IsReplan && Options is not null;

    /// <summary>It answers reports, within the short time of a re-plan.</summary>
    [JsonIgnore]
    public bool IsQuick => IsReplan && Options is null;
}

/// <param name="Plans">
/// What a planner may choose from, packed against the published plan. Empty when the only plan is
/// published at once.
/// </param>
internal sealed record SolveCompleted(
    long Request,
    long BasedOn,
    InputMark Input,
    SolveStatus Status,
    Disposition Disposition,
    IReadOnlyDictionary<string, double> Bounds,
    IReadOnlyList<string> Reasons,
    int Chosen,
    IReadOnlyList<PackedPlan> Plans,
    IReadOnlyList<string> AlreadyBegun,
    Run? Run,
    double? HoldNextUntil = null)
{
    /// <summary>
    /// Where another revision was published during the solve: the one that its plans are packed
    /// against.
    /// </summary>
    public EarlierRevision? Baseline { get; init; }

    /// <summary>
    /// What webhooks are told of this outcome, as <see cref="NoticeType"/> names it.
    /// </summary>
    public IReadOnlyList<string>? Notices { get; init; }

    /// <summary>The alerts that were not open after the solve before.</summary>
    public IReadOnlyList<Alert>? AlertsRaised { get; init; }

    /// <summary>The keys of the alerts that are no longer open.</summary>
    public IReadOnlyList<string>? AlertsCleared { get; init; }
}

internal enum Disposition
{
    Published,
    Proposed,

    /// <summary>It would move work that began while it ran.</summary>
    Discarded,
    NoPlan,

    /// <summary>
    /// A long solve that reports have passed. A re-plan takes up its plan, if it found a better
    /// one.
    /// </summary>
    Overtaken,

    /// <summary>
    /// A long solve's trade-offs, or its plan under manual approval. They stay on offer while
    /// re-plans go on.
    /// </summary>
    Offered,
}

internal sealed record SolveFailed(long Request, string Reason);

/// <param name="IsRepeated">It is asked for again at once, from a newer plan.</param>
internal sealed record SolveCancelled(long Request, bool? IsRepeated = null);

/// <param name="Plan">Its index in the proposal.</param>
internal sealed record PlanApproved(long Request, int Plan, string? Note);

internal sealed record PlanRejected(long Request, string? Note);

/// <param name="Reports">How many reports the plan takes into account.</param>
/// <param name="From">The revision that its solve started from; 0 for none.</param>
/// <param name="Plan">Packed against the revision before it, or whole.</param>
internal sealed record PlanPublished(
    int Revision,
    long Request,
    long BasedOn,
    int Reports,
    int From,
    double HoldUntil,
    DateTimeOffset WaitingSince,
    SolveStatus Status,
    IReadOnlyDictionary<string, double> Bounds,
    int Moved,
    PackedPlan Plan)
{
    /// <summary>The release whose checker passed the plan. Release 0.1.0 stored none.</summary>
    public string? Engine { get; init; }
}
