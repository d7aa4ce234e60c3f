namespace Replan.Rescheduling;

/// <summary>
/// Hashes a history again, event by event, and verifies its signatures. It trusts nothing derived
/// from it.
/// </summary>
/// <param name="anchors">Hashes held elsewhere, which the stream must reach and match.</param>
/// <param name="areKeysTrusted">The keys do not come from the history itself.</param>
internal sealed class Auditor(
    Guid id, IReadOnlyList<Anchor> anchors, IReadOnlyList<PublicKey> keys, bool areKeysTrusted,
    bool checksRevisions)
{
    private readonly ILookup<long, string> _anchors = anchors.ToLookup(
        anchor => anchor.Version, anchor => anchor.Hash);
    private readonly RevisionAudit? _revisions = checksRevisions ? new RevisionAudit(id) : null;
    private Anchor _head = new(0, id.ToString());
    private SignatureReport? _signed;
    private long _events;

    public Findings Findings { get; } = new();

    /// <summary>As the sound events so far leave it; null unless revisions are checked.</summary>
    public Schedule? Schedule => Findings.Damage is null ? _revisions?.Schedule : null;

    public void Take(StoredEvent stored)
    {
        _events++;
        if (Findings.Damage is not null) return;
        if (stored.Version != _head.Version + 1)
        {
            Findings.Fail(_head.Version + 1, "is missing");
        }
        else if (stored.Hash != stored.ComputeHash())
        {
            Findings.Fail(stored.Version, "does not match its hash");
        }
        else if (stored.Previous != _head.Hash)
        {
            Findings.Fail(
                Math.Max(1, _head.Version), "is not the event that the next one was chained to");
        }
        else if (_anchors[stored.Version].Any(hash => hash != stored.Hash))
        {
            Findings.Fail(
                stored.Version,
                "differs from the hash held elsewhere: it or an earlier event was rewritten");
        }
        else
        {
            var isSigned = stored.Type == EventTypes.PlanPublished && VerifySignature(stored);
            _revisions?.Take(stored, isVouchedFor: isSigned && areKeysTrusted, Findings);
        }

        if (Findings.Damage is null) _head = new Anchor(stored.Version, stored.Hash);
    }

    /// <param name="expected">The version that the stream is known to have reached.</param>
    public AuditReport Finish(long expected)
    {
        _revisions?.RunChecks();
        var reached = Math.Max(
            expected, anchors.Select(anchor => anchor.Version).DefaultIfEmpty(1).Max());
        if (_head.Version < reached)
        {
            Findings.Fail(_head.Version + 1, "is missing: the history has been cut short");
        }

        var damage = Findings.Damage;
        return new AuditReport(
            damage is null, _events, damage?.Version, damage?.Cause, _revisions?.Count ?? 0,
            anchors.Count, _head)
        {
            Disagreements = Findings.Disagreements,
            DisagreementCount = Findings.DisagreementCount,
            Signed = _signed,
        };
    }

    /// <summary>
    /// Revisions from before a key was in use are passed. Once one is signed, every later one must
    /// be.
    /// </summary>
    private bool VerifySignature(StoredEvent stored)
    {
        var key = keys.FirstOrDefault(key => key.IsNamedBy(stored.Signature));
        if (key?.Verifies(id, stored.UnsignedHead(), stored.Signature) == true)
        {
            _signed = new SignatureReport(
                key.Text, areKeysTrusted, _signed?.From ?? stored.Version, stored.Version);
            return true;
        }

        if (key is not null)
        {
            Findings.Fail(
                stored.Version,
                "does not match its signature: it or an earlier event was rewritten");
        }
        else if (_signed is not null)
        {
            Findings.Fail(
                stored.Version,
                $"is not signed by a known key, though event {_signed.Through} was");
        }

        return false;
    }
}
