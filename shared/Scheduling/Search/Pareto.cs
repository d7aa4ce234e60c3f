namespace Replan.Scheduling;

/// <summary>Comparisons of points with several objectives, all of them minimised.</summary>
public static class Pareto
{
    private const int SumDecimals = 9;

    /// <summary>Whether <paramref name="a"/> is nowhere worse than <paramref name="b"/>.</summary>
    public static bool Covers(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (var i = 0; i < a.Length; i++)
        {
            if (a[i] > b[i]) return false;
        }

        return true;
    }

    /// <summary>
    /// Whether <paramref name="a"/> is nowhere worse than <paramref name="b"/>, and somewhere
    /// better.
    /// </summary>
    public static bool Dominates(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Covers(a, b) && !a.SequenceEqual(b);

    /// <summary>
    /// The items that no other dominates, one for each point, in lexicographic order.
    /// </summary>
    public static List<T> Front<T>(IEnumerable<T> items, Func<T, double[]> pointOf)
    {
        var archive = new ParetoArchive<T>();
        foreach (var item in items) archive.Add(pointOf(item), item);
        var order = Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        var inOrder = archive.Entries.OrderBy(entry => entry.Point, order);
        return [.. inOrder.Select(entry => entry.Item)];
    }

    /// <summary>The index of the point to recommend: by the weights, or else the knee.</summary>
    public static int Recommend(IReadOnlyList<double[]> points, IReadOnlyList<double>? weights) =>
        weights is null ? Knee(points) : MostBalanced(points, weights);

    /// <summary>
    /// The index of the knee: the point that bulges most towards the ideal, with each objective
    /// scaled to the front's own range. From there a small gain costs much of another objective. A
    /// straight or hollow front has no such point, and then its middle stands in for it.
    /// </summary>
    public static int Knee(IReadOnlyList<double[]> points)
    {
        var scaled = UnitBox.Scale(points);
        var all = Enumerable.Range(0, points.Count);
        var bulge = all.MinBy(index => (Sum(index), scaled[index].Max()));
        var isAtAnEnd = scaled[bulge].Max() >= 1;
        return isAtAnEnd ? all.MinBy(index => (scaled[index].Max(), Sum(index))) : bulge;

        // Rounded, so that the points of a straight front tie.
        double Sum(int index) => Math.Round(scaled[index].Sum(), SumDecimals);
    }

    /// <summary>
    /// The index of the point with the least weighted sum, with each objective scaled to the
    /// front's own range.
    /// </summary>
    /// <param name="weights">Equal, when not given.</param>
    public static int MostBalanced(
        IReadOnlyList<double[]> points, IReadOnlyList<double>? weights = null)
    {
        var axes = Enumerable.Range(0, points[0].Length)
            .Select(axis => (
                Index: axis,
                Min: points.Min(point => point[axis]),
                Max: points.Max(point => point[axis])))
            .Where(axis => axis.Max > axis.Min)
            .ToList();
        return Enumerable.Range(0, points.Count).MinBy(i => WeightedLoss(points[i]));

        double WeightedLoss(double[] point) => axes.Sum(axis =>
            (weights?[axis.Index] ?? 1) * (point[axis.Index] - axis.Min) / (axis.Max - axis.Min));
    }
}

/// <summary>Keeps the items that no other dominates. Of equal points it keeps the first.</summary>
public sealed class ParetoArchive<T>
{
    private readonly List<(double[] Point, T Item)> _entries = [];

    public IReadOnlyList<(double[] Point, T Item)> Entries => _entries;

    /// <summary>
    /// Whether the point would be kept. It allocates nothing, so ask before copying a solution.
    /// </summary>
    public bool Wants(ReadOnlySpan<double> point)
    {
        foreach (var entry in _entries)
        {
            if (Pareto.Covers(entry.Point, point)) return false;
        }

        return true;
    }

    public bool Add(ReadOnlySpan<double> point, T item)
    {
        if (!Wants(point)) return false;
        var kept = point.ToArray();
        _entries.RemoveAll(entry => Pareto.Covers(kept, entry.Point));
        _entries.Add((kept, item));
        return true;
    }
}
