namespace Replan.Hosting;

/// <summary>
/// Why a decision or a reading was refused. The HTTP layer gives each its status.
/// </summary>
public enum RefusalReason
{
    NotFound,

    /// <summary>The schedule takes nothing more until it is opened again.</summary>
    Archived,
    NoProposal,

    /// <summary>A newer proposal stands in the place of the one that was named.</summary>
    ProposalReplaced,

    /// <summary>Something has happened since the proposal that its plan cannot follow.</summary>
    ProposalOutdated,
    AlreadyPublished,

    /// <summary>A report with the same id and other content is stored.</summary>
    ReportIdTaken,

    /// <summary>Stored events are missing or cannot be replayed.</summary>
    DamagedHistory,
}

/// <summary>
/// What is asked cannot be done as things stand. Input with faults is a
/// <see cref="Scheduling.BadInputException"/> instead.
/// </summary>
/// <param name="field">The field or parameter at fault, where there is one.</param>
public sealed class RefusedException(RefusalReason reason, string message, string? field = null)
    : Exception(message)
{
    public RefusalReason Reason { get; } = reason;

    public string? Field { get; } = field;

    public static RefusedException NotFound(string what, string? field = null) =>
        new(RefusalReason.NotFound, $"there is no {what}", field);

    public static RefusedException Damaged(string how) => new(RefusalReason.DamagedHistory, how);
}
