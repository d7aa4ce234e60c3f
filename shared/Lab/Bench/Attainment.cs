namespace Replan.Lab;

/// <summary>
/// The 50% attainment surface: the edge of the region that at least half of a method's runs reach.
/// </summary>
internal static class Attainment
{
    /// <summary>
    /// With three objectives or more, each pair's surface takes no account of the others.
    /// </summary>
    public static IReadOnlyList<Surface> OfEachPair(
        IReadOnlyList<Objective> objectives, IReadOnlyList<IReadOnlyList<double[]>> fronts) =>
    [
        .. from x in objectives.Index()
           from y in objectives.Index().Skip(x.Index + 1)
           select OfPair(x, y, fronts),
    ];

    private static Surface OfPair(
        (int Index, Objective Item) x,
        (int Index, Objective Item) y,
        IReadOnlyList<IReadOnlyList<double[]>> fronts)
    {
        var losses = fronts.Select(front => front.Select(ToLosses));
        var corners = Half([.. losses])
            .Select(corner => new[] { x.Item.ToLoss(corner.X), y.Item.ToLoss(corner.Y) });
        return new Surface(x.Item.Name, y.Item.Name, [.. corners]);

        (double X, double Y) ToLosses(double[] point) =>
            (x.Item.ToLoss(point[x.Index]), y.Item.ToLoss(point[y.Index]));
    }

    /// <summary>
    /// Sweeps along X, keeping each run's least Y so far. Both axes are minimised.
    /// </summary>
    public static List<(double X, double Y)> Half(
        IReadOnlyList<IEnumerable<(double X, double Y)>> fronts)
    {
        double[] least = [.. fronts.Select(_ => double.PositiveInfinity)];
        var corners = new List<(double X, double Y)>();
        var level = double.PositiveInfinity;
        var points = fronts.SelectMany(
            (front, run) => front.Select(point => (point.X, point.Y, Run: run)));
        foreach (var column in points.GroupBy(point => point.X).OrderBy(column => column.Key))
        {
            foreach (var point in column) least[point.Run] = Math.Min(least[point.Run], point.Y);
            var reached = least.Order().ElementAt((least.Length - 1) / 2);
            if (reached >= level) continue;
            level = reached;
            corners.Add((column.Key, level));
        }

        return corners;
    }
}
