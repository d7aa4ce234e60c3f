using System.Text.Json.Serialization;

namespace Replan.Rescheduling;

/// <summary>What an audit found.</summary>
/// <param name="Valid">Nothing was tampered with.</param>
/// <param name="FirstBad">The version of the first event that is changed, missing or wrong.</param>
/// <param name="Revisions">How many were checked again.</param>
/// <param name="Anchors">How many hashes held outside the stream were compared with it.</param>
/// <param name="Head">The last sound event.</param>
public sealed record AuditReport(
    bool Valid,
    long Events,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] long? FirstBad,
    string? Cause,
    int Revisions,
    int Anchors,
    Anchor Head)
{
    public AuditFinding Finding => this switch
    {
        { Valid: false } => AuditFinding.Tampered,
        { Disagreements.Count: > 0 } => AuditFinding.CheckerDisagrees,
        _ => AuditFinding.Sound,
    };

    /// <summary>
    /// The first of the genuine events that today's rules would not have produced.
    /// </summary>
    public IReadOnlyList<Disagreement> Disagreements { get; init; } = [];

    /// <summary>How many such events there are.</summary>
    public int DisagreementCount { get; init; }

    /// <summary>Null when no signature was verified.</summary>
    public SignatureReport? Signed { get; init; }
}

public enum AuditFinding
{
    Sound,

    /// <summary>
    /// The history is as it was recorded, and today's checker judges some of it otherwise.
    /// </summary>
    CheckerDisagrees,
    Tampered,
}

public sealed record Disagreement(long Version, string Cause);

/// <summary>Who vouches for a history.</summary>
/// <param name="Key">The public key of the last signature.</param>
/// <param name="IsTrusted">
/// The key came from the auditor or the service's settings, and not from the bundle itself.
/// </param>
/// <param name="From">
/// The version of the first revision that was signed when it was published.
/// </param>
/// <param name="Through">The last version that a signature covers.</param>
public sealed record SignatureReport(string Key, bool IsTrusted, long? From, long Through);
