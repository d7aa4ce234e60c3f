using Replan.Scheduling;

namespace Replan.Contracts;

/// <summary>Consecutive revisions of a schedule, with what it takes to present them.</summary>
/// <param name="Latest">The schedule's newest revision, which may lie beyond this page.</param>
public sealed record RevisionPage(
    string Name, string Kind, PlanCalendar? Calendar, IReadOnlyList<Resource> Resources, int Latest,
    IReadOnlyList<RevisionRecord> Revisions);

/// <param name="Head">The event that published it.</param>
/// <param name="WaitingSince">When the oldest news that it answers was recorded.</param>
public sealed record RevisionRecord(
    int Revision,
    long BasedOn,
    Anchor Head,
    DateTimeOffset PublishedAt,
    DateTimeOffset WaitingSince,
    SolveStatus Status,
    IReadOnlyDictionary<string, double> Bounds,
    PackedPlan Plan);

/// <summary>
/// An event's place and hash. Held outside the stream, it exposes a history that was rewritten or
/// cut short.
/// </summary>
public sealed record Anchor(long Version, string Hash);

/// <summary>The newest revision of a schedule.</summary>
public sealed record RevisionHead(Guid Schedule, int Revision)
{
    public string? Name { get; init; }

    /// <summary>The version of the last event that has a notice.</summary>
    public long LastNotice { get; init; }
}

/// <summary>What Publishing found when it compared some of its copies with the stream.</summary>
/// <param name="Next">
/// The revision after which to go on; null when all are compared or one differs.
/// </param>
/// <param name="FirstBad">
/// The version of the event that published the first revision whose copy differs.
/// </param>
public sealed record CopyAudit(int? Next, long? FirstBad, string? Cause);
