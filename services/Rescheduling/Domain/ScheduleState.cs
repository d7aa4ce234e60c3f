using System.Text.Json.Serialization;

namespace Replan.Rescheduling;

internal enum ScheduleStatus
{
    Solving,
    Published,
    AwaitingApproval,

    /// <summary>No plan can keep every rule: proved.</summary>
    Infeasible,

    /// <summary>No plan that keeps every rule was found in time.</summary>
    Unknown,
    Rejected,
    Cancelled,
    Failed,
}

/// <summary>
/// All of a schedule's state but its problem and plans. Stored with each append, it is the read
/// model of lists.
/// </summary>
internal sealed record ScheduleState(
    Guid Id, string Name, string Kind, ScheduleSettings Settings, DateTimeOffset OpenedAt)
{
    public Guid Instance { get; init; }

    public int InstanceVersion { get; init; }

    /// <summary>The last event.</summary>
    public Anchor Head { get; init; } = new(0, "");

    public DateTimeOffset UpdatedAt { get; init; }

    public DateTimeOffset? ArchivedAt { get; init; }

    /// <summary>The release that folded the events. Release 0.1.0 stored none.</summary>
    public string? Engine { get; init; }

    public int Reports { get; init; }

    /// <summary>The event of the last report, or the opening.</summary>
    public Anchor LastInput { get; init; } = new(0, "");

    /// <summary>
    /// The version of the last event, other than a revision, that Publishing must hear of.
    /// </summary>
    public long LastNotice { get; init; }

    /// <summary>
    /// How many reports the last solve, however it ended, was an answer to; -1 before the first.
    /// </summary>
    public int ReportsAnswered { get; init; } = -1;

    /// <summary>When the oldest report that no published plan knows was recorded.</summary>
    public DateTimeOffset? NewsSince { get; init; }

    /// <summary>How the last solve ended.</summary>
    public ScheduleStatus Outcome { get; init; }

    public IReadOnlyList<string> Reasons { get; init; } = [];

    /// <summary>The first solve or the re-plan that reports wait for.</summary>
    public ActiveSolve? Solve { get; init; }

    /// <summary>It goes on searching while it is set aside for re-plans.</summary>
    public ActiveSolve? LongSolve { get; init; }

    /// <summary>The plans of the last solve, where it gave a choice or needs approval.</summary>
    public Proposal? Proposal { get; init; }

    /// <summary>
    /// The plans of a long solve that await a planner. Re-plans do not replace them.
    /// </summary>
    public Proposal? Choice { get; init; }

    /// <summary>
    /// The request of the oldest proposal that has been replaced by newer ones, but not decided.
    /// </summary>
    public long? UndecidedSince { get; init; }

    public Publication? Published { get; init; }

    /// <summary>Plans discarded in a row.</summary>
    public int Discards { get; init; }

    /// <summary>The next solve treats work before this time as begun.</summary>
    public double HoldUntil { get; init; }

    public bool IsSolving => Solve is not null || LongSolve is not null;

    public bool FollowsWallClock => Settings.Clock == ClockMode.Wall && ArchivedAt is null;

    /// <summary>A long solve does not hide a proposal that came after it was asked for.</summary>
    public ScheduleStatus Status =>
        Solve is not null || (LongSolve is not null && !HasProposalAfter(LongSolve))
            ? ScheduleStatus.Solving
            : Outcome;

    /// <summary>
    /// The proposal that a planner is shown. One that answers reports comes first.
    /// </summary>
    [JsonIgnore]
    public Proposal? Shown => Proposal is { IsPending: true } ? Proposal : Choice ?? Proposal;

    [JsonIgnore]
    public IEnumerable<ActiveSolve> Solves => new[] { Solve, LongSolve }.OfType<ActiveSolve>();

    public ActiveSolve? FindSolve(long request) =>
        Solves.FirstOrDefault(solve => solve.Request == request);

    public bool HasProposalAfter(ActiveSolve solve) =>
        Proposal is { IsPending: true } && Proposal.Request > solve.Request;

    /// <exception cref="RefusedException">The schedule is archived.</exception>
    public void MustBeOpen()
    {
        if (ArchivedAt is null) return;
        throw new RefusedException(
            RefusalReason.Archived,
            "the schedule is archived; PATCH it with {\"archived\": false} to go on");
    }
}

/// <summary>A solve that has been asked for and has not ended.</summary>
/// <param name="Reports">How many reports there were when it was asked for.</param>
/// <param name="Now">The plan time then.</param>
/// <param name="Trace">That of its request, which the watchdog continues.</param>
internal sealed record ActiveSolve(
    long Request,
    DateTimeOffset Since,
    int Reports,
    [property: JsonPropertyName("asked")] SolveRequested Requested,
    double Now,
    string? Trace);

/// <summary>A solve's plans in brief, for a planner to decide on.</summary>
/// <param name="IsPending">Nothing of it is published yet.</param>
/// <param name="Chosen">
/// The plan that is recommended, or once published, the one that was taken.
/// </param>
internal sealed record Proposal(
    long Request, long BasedOn, SolveStatus Status, bool IsPending, int Chosen,
    IReadOnlyList<string> Objectives, IReadOnlyList<Candidate> Plans);

internal sealed record Candidate(
    IReadOnlyDictionary<string, double> Objectives, int Moved, int Unassigned,
    IReadOnlyList<Violation>? Violations);

/// <param name="Weight">Rows changed since the last whole copy of the plan.</param>
internal sealed record Publication(
    int Revision, long BasedOn, int Reports, SolveStatus Status,
    IReadOnlyDictionary<string, double> Bounds, int Weight);
