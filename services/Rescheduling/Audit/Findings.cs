namespace Replan.Rescheduling;

/// <summary>What an audit has found so far. Checks that run side by side may add to it.</summary>
internal sealed class Findings
{
    private const int MostListed = 20;

    private readonly Lock _adding = new();
    private readonly SortedDictionary<long, string> _disagreements = [];

    /// <summary>The earliest sign of tampering.</summary>
    public Disagreement? Damage { get; private set; }

    public int DisagreementCount => _disagreements.Count;

    public IReadOnlyList<Disagreement> Disagreements =>
    [
        .. _disagreements.Take(MostListed)
            .Select(found => new Disagreement(found.Key, $"event {found.Key} {found.Value}")),
    ];

    public void Fail(long version, string cause)
    {
        lock (_adding)
        {
            if (Damage is null || version < Damage.Version)
            {
                Damage = new Disagreement(version, $"event {version} {cause}");
            }
        }
    }

    public void Disagree(long version, string cause)
    {
        lock (_adding) _disagreements.TryAdd(version, cause);
    }
}
