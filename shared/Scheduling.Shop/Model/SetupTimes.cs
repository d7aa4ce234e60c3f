namespace Replan.Scheduling.Shop;

/// <summary>
/// How long a machine takes to change over to an operation's family. A changeover needs only the
/// machine, so it may run before the job arrives.
/// </summary>
public sealed record SetupTimes
{
    /// <summary>By the new family: the time from any other family, or from none.</summary>
    public IReadOnlyDictionary<string, double>? ByFamily { get; init; }

    /// <summary>
    /// By the old family and then the new. These come before the times by family.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>? BySequence
    {
        get;
        init;
    }

    /// <summary>
    /// Each family that it names, with the time given for a changeover to it or 0.
    /// </summary>
    internal IEnumerable<KeyValuePair<string, double>> Entries
    {
        get
        {
            var sequences = BySequence?.AsEnumerable() ?? [];
            return sequences.SelectMany(row => row.Value.Append(new(row.Key, 0)))
                .Concat(ByFamily?.AsEnumerable() ?? []);
        }
    }

    /// <param name="from">Null when the machine is set up for no family.</param>
    /// <param name="to">Null for an operation that has no family.</param>
    internal double Between(string? from, string? to)
    {
        if (to is null) return 0;
        var row = from is null ? null : BySequence?.GetValueOrDefault(from);
        if (row is not null && row.TryGetValue(to, out var time)) return time;
        return from == to ? 0 : ByFamily?.GetValueOrDefault(to) ?? 0;
    }
}
