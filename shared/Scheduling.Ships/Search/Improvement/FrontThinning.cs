namespace Replan.Scheduling.Ships;

/// <summary>Thins a front evenly, by farthest-point sampling.</summary>
internal static class FrontThinning
{
    /// <returns>
    /// The indexes of the chosen point, then of each objective's best, and then always of the point
    /// farthest from those taken.
    /// </returns>
    public static List<int> Keep(List<double[]> points, int chosen, int count)
    {
        var all = Enumerable.Range(0, points.Count);
        if (points.Count <= count) return [.. all.Prepend(chosen).Distinct()];

        var axes = Enumerable.Range(0, points[0].Length).ToList();
        var ranges = axes.ConvertAll(RangeOf);
        var extremes = axes.Select(axis => all.MinBy(index => points[index][axis]));
        var due = new Queue<int>(extremes.Prepend(chosen).Distinct());
        var gaps = points.ConvertAll(_ => double.PositiveInfinity);
        var kept = new List<int>();
        while (kept.Count < count)
        {
            var next = due.TryDequeue(out var first) ? first : all.MaxBy(index => gaps[index]);
            kept.Add(next);
            foreach (var index in all)
            {
                gaps[index] = Math.Min(gaps[index], Distance(points[index], points[next]));
            }
        }

        return kept;

        double RangeOf(int axis)
        {
            var range = points.Max(point => point[axis]) - points.Min(point => point[axis]);
            return Math.Max(Tolerances.Rounding, range);
        }

        double Distance(double[] a, double[] b) =>
            axes.Sum(axis => Math.Abs(a[axis] - b[axis]) / ranges[axis]);
    }
}
