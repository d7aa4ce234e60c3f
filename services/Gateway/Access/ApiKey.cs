namespace Replan.Gateway;

/// <summary>
/// A credential, stored by its hash. A revoked key stays on record, since history names it.
/// </summary>
internal sealed record ApiKey(
    Guid Id,
    string Name,
    Role Role,
    IReadOnlyList<Guid>? Schedules,
    string Hash,
    string CreatedBy,
    DateTimeOffset CreatedAt,
    DateTimeOffset? RevokedAt = null);
