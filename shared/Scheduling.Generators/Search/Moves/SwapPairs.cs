namespace Replan.Scheduling.Generators;

/// <summary>
/// The pairs of outages worth swapping: their windows meet, they differ, and the nearer they are in
/// size the more often they are listed.
/// </summary>
internal static class SwapPairs
{
    private const int DrawsPerOutage = 96;
    private const int MostDraws = 200_000;

    /// <summary>Pairs to draw from evenly. With none, an outage is paired with itself.</summary>
    public static (int, int)[] Of(SearchOutage[] outages)
    {
        var bySize = Enumerable.Range(0, outages.Length)
            .OrderBy(index => outages[index].Loss[outages[index].First])
            .ThenBy(index => outages[index].Length)
            .ToArray();
        var pairs = new List<(int, int)>();
        var rng = new Rng(seed: 0);
        foreach (var (rank, index) in bySize.Index())
        {
            for (var draw = 0; draw < Math.Min(DrawsPerOutage, MostDraws / outages.Length); draw++)
            {
                var distance = 1 + (int)(bySize.Length * rng.NextDouble() * rng.NextDouble());
                var otherRank = draw % 2 == 0 ? rank + distance : rank - distance;
                if (otherRank < 0 || otherRank >= bySize.Length) continue;
                var other = bySize[otherRank];
                if (AreWorthSwapping(outages[index], outages[other])) pairs.Add((index, other));
            }
        }

        return pairs.Count > 0 ? [.. pairs] : [(0, 0)];
    }

    private static bool AreWorthSwapping(SearchOutage a, SearchOutage b) =>
        a.First < b.LatestEnd && b.First < a.LatestEnd && !AreAlike(a, b);

    private static bool AreAlike(SearchOutage a, SearchOutage b) =>
        a.Loss == b.Loss
        && (a.Length, a.First, a.Last) == (b.Length, b.First, b.Last)
        && a.PublishedStart == b.PublishedStart
        && a.Uses[0].Amounts.AsSpan().SequenceEqual(b.Uses[0].Amounts)
        && a.Uses.Select(use => use.Offset).SequenceEqual(b.Uses.Select(use => use.Offset));
}
