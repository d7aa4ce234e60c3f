namespace Replan.Scheduling;

/// <summary>Non-dominated sorting, by Zhang, Tian, Cheng and Jin's sequential search.</summary>
public static class NonDominated
{
    /// <summary>
    /// The indices of the points, rank by rank: nothing dominates the first rank, only the first
    /// dominates the second, and so on. Each rank is in lexicographic order, and equal points share
    /// a rank.
    /// </summary>
    public static List<List<int>> Ranks(IReadOnlyList<double[]> points)
    {
        var all = points.ToArray();
        var order = Enumerable.Range(0, all.Length).ToArray();
        Array.Sort(order, (a, b) =>
        {
            var sign = all[a].AsSpan().SequenceCompareTo(all[b]);
            return sign != 0 ? sign : a - b;
        });

        // In this order a point can be dominated only by one that is already ranked.
        var ranks = new List<List<int>>();
        foreach (var index in order)
        {
            var rank = 0;
            while (rank < ranks.Count && IsDominated(all[index], ranks[rank], all)) rank++;
            if (rank == ranks.Count) ranks.Add([]);
            ranks[rank].Add(index);
        }

        return ranks;
    }

    /// <summary>
    /// The whole ranks that fit in <paramref name="count"/> places, and the rank that competes for
    /// any left over.
    /// </summary>
    public static (List<int> Safe, List<int> Contested) Cut(
        IReadOnlyList<double[]> points, int count)
    {
        var safe = new List<int>(count);
        foreach (var rank in Ranks(points).TakeWhile(_ => safe.Count < count))
        {
            if (safe.Count + rank.Count > count) return (safe, rank);
            safe.AddRange(rank);
        }

        return (safe, []);
    }

    private static bool IsDominated(double[] point, List<int> rank, double[][] all)
    {
        for (var i = rank.Count - 1; i >= 0; i--)
        {
            if (Pareto.Dominates(all[rank[i]], point)) return true;
        }

        return false;
    }
}
