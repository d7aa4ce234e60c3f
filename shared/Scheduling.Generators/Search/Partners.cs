namespace Replan.Scheduling.Generators;

/// <summary>The pairs of blocks worth swapping: their windows meet, they differ, and the nearer in size the more often.</summary>
internal static class Partners
{
    private const int DrawsPerBlock = 96;
    private const int MostDraws = 200_000;

    /// <summary>Pairs to draw from evenly, with repeats. Never empty: a block alone is paired with itself.</summary>
    public static (int, int)[] Of(Block[] blocks)
    {
        var bySize = Enumerable.Range(0, blocks.Length).OrderBy(i => blocks[i].Loss[blocks[i].First])
            .ThenBy(i => blocks[i].Length).ToArray();
        var pairs = new List<(int, int)>();
        var rng = new Rng(seed: 0);
        for (var rank = 0; rank < bySize.Length; rank++)
        {
            for (var draw = 0; draw < Math.Min(DrawsPerBlock, MostDraws / blocks.Length); draw++)
            {
                var distance = 1 + (int)(bySize.Length * rng.NextDouble() * rng.NextDouble());
                var other = draw % 2 == 0 ? rank + distance : rank - distance;
                if (other < 0 || other >= bySize.Length) continue;
                var a = blocks[bySize[rank]];
                var b = blocks[bySize[other]];
                if (a.First < b.Last + b.Length && b.First < a.Last + a.Length && !AreTwins(a, b))
                {
                    pairs.Add((bySize[rank], bySize[other]));
                }
            }
        }

        return pairs.Count > 0 ? [.. pairs] : [(0, 0)];
    }

    private static bool AreTwins(Block a, Block b) =>
        (a.Loss, a.Length, a.First, a.Last, a.Home) == (b.Loss, b.Length, b.First, b.Last, b.Home)
        && a.Uses[0].Amounts.AsSpan().SequenceEqual(b.Uses[0].Amounts)
        && a.Uses.Select(use => use.Offset).SequenceEqual(b.Uses.Select(use => use.Offset));
}
