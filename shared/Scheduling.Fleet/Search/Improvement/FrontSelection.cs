namespace Replan.Scheduling.Fleet;

/// <summary>
/// Places scores in the space of the objectives, and picks the plans of a front that are worth
/// showing.
/// </summary>
internal sealed class FrontSelection(FleetSearchModel model, IReadOnlyList<Objective> objectives)
{
    private const int FewestPlans = 5;
    private const int MostPlans = 100;
    private const int MostRows = 60_000;

    /// <summary>
    /// Values are rounded, so that sums taken in another order are the same point.
    /// </summary>
    private const int Decimals = 4;

    public int Axes => objectives.Count;

    /// <summary>
    /// How many plans are returned at most: fewer for a large fleet, as each must be written and
    /// checked.
    /// </summary>
    public static int SizeFor(int tasks) =>
        Math.Clamp(MostRows / Math.Max(1, tasks), FewestPlans, MostPlans);

    public void Locate(in Score score, Span<double> point)
    {
        for (var axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Math.Round(model.ValueOf(objectives[axis].Name, score), Decimals);
        }
    }

    public double[] PointOf(Score score)
    {
        var point = new double[Axes];
        Locate(score, point);
        return point;
    }

    /// <summary>The best plan by the default objective is always among those shown.</summary>
    public Outcome Choose<T>(IEnumerable<(Score Score, T Item)> found, Func<T, Plan> write)
    {
        var byMerit = found.OrderBy(entry => entry.Score.Harm)
            .ThenBy(entry => entry.Score.Shortfall)
            .ThenBy(entry => model.ValueOf(FleetCosts.TotalCost, entry.Score))
            .ToList();
        if (byMerit[0].Score.Harm > 0) return new Outcome([write(byMerit[0].Item)]);
        byMerit.RemoveAll(entry => entry.Score.Harm > 0);
        if (Axes == 1)
        {
            var best = byMerit.MinBy(entry => (entry.Score.Shortfall, PointOf(entry.Score)[0]));
            return new Outcome([write(best.Item)]);
        }

        var points = byMerit.ConvertAll(entry => PointOf(entry.Score));
        var front = Pareto.Front(Enumerable.Range(0, points.Count), index => points[index])
            .Order()
            .ToList();
        var shown = SpreadOut(UnitBox.Scale(front.Select(index => points[index])));
        var plans = shown.ConvertAll(index => write(byMerit[front[index]].Item));
        return new Outcome(plans);
    }

    /// <summary>
    /// The first point, the best on each objective, and then each time the one farthest from those
    /// taken.
    /// </summary>
    private List<int> SpreadOut(double[][] points)
    {
        var all = Enumerable.Range(0, points.Length).ToList();
        var extremes = Enumerable.Range(0, Axes)
            .Select(axis => all.MinBy(index => points[index][axis]));
        var taken = extremes.Prepend(0).Distinct().ToList();
        var gaps = Array.ConvertAll(
            points, point => taken.Min(index => UnitBox.SquaredDistance(point, points[index])));
        var size = Math.Min(points.Length, SizeFor(model.Commitments.Tasks.All.Count));
        while (taken.Count < size)
        {
            var farthest = Array.IndexOf(gaps, gaps.Max());
            taken.Add(farthest);
            foreach (var index in all)
            {
                var gap = UnitBox.SquaredDistance(points[index], points[farthest]);
                gaps[index] = Math.Min(gaps[index], gap);
            }
        }

        return taken;
    }
}
