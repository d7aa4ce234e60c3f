namespace Replan.Rescheduling;

/// <summary>
/// A secret, stored by its hash, whose holder can report faults of one vehicle and do nothing else.
/// </summary>
internal sealed record FaultLink(
    Guid Id,
    Guid Schedule,
    string Vehicle,
    string Hash,
    string CreatedBy,
    DateTimeOffset CreatedAt);
