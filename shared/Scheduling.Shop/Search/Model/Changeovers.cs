namespace Replan.Scheduling.Shop;

/// <summary>One table of setup times, in ticks. Families count from 1, and 0 is none.</summary>
internal sealed class Changeovers
{
    /// <summary>By the old family. Those without times of their own share the first row.</summary>
    private readonly long[][] _rows;

    /// <summary>By family: from that same family.</summary>
    private readonly long[] _within;

    /// <summary>By family: the least time to it from any other, or from none.</summary>
    private readonly long[] _least;

    /// <param name="families">By index, with null for none.</param>
    public Changeovers(SetupTimes times, string?[] families, Ticks ticks)
    {
        var usual = RowOf(null);
        _rows = Array.ConvertAll(
            families,
            from => times.BySequence?.ContainsKey(from ?? "") == true ? RowOf(from) : usual);
        _within = Array.ConvertAll(families, family => ticks.Of(times.Between(family, family)));
        _least = [.. usual];
        foreach (var (from, row) in _rows.Index().Where(entry => entry.Item != usual))
        {
            for (var to = 0; to < row.Length; to++)
            {
                if (to != from) _least[to] = Math.Min(_least[to], row[to]);
            }
        }

        Longest = _rows.Distinct().Max(row => row.Max());

        long[] RowOf(string? from) =>
            Array.ConvertAll(families, to => ticks.Of(times.Between(from, to)));
    }

    public long Longest { get; }

    public long Between(int from, int to) => from == to ? _within[to] : _rows[from][to];

    public long LeastInto(int family) => _least[family];
}
