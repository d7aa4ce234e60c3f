namespace Replan.Scheduling.Fleet;

/// <summary>Reads objectives off a plan's totals, and picks the plans of a front that are worth showing.</summary>
internal sealed class Front(FleetModel model, IReadOnlyList<Objective> objectives)
{
    private const int MostPlans = 100;
    private const int MostRows = 60_000;

    public int Axes => objectives.Count;

    /// <summary>How many plans are returned at most: fewer for a large fleet, as each must be written and checked.</summary>
    public static int SizeFor(int tasks) => Math.Clamp(MostRows / Math.Max(1, tasks), 5, MostPlans);

    /// <summary>An objective of the whole plan, begun work included.</summary>
    public static double ValueOf(FleetModel model, string objective, in Totals totals) =>
        model.Begun.Objectives[objective] + objective switch
        {
            Bill.Cost => totals.Cost,
            Bill.Workload => model.Resolution.ToDays(totals.Away),
            Bill.Shortfall => model.Resolution.ToDays(totals.Shortfall),
            _ => totals.Cost + (model.CostPerTickAway * totals.Away),
        };

    /// <summary>Costs are rounded, so that sums taken in another order are the same point.</summary>
    public void Locate(in Totals totals, Span<double> point)
    {
        for (var axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Math.Round(ValueOf(model, objectives[axis].Name, totals), 4);
        }
    }

    public double[] PointOf(Totals totals)
    {
        var point = new double[Axes];
        Locate(totals, point);
        return point;
    }

    /// <summary>The recommended plan, the best on each objective, and then each time the one farthest from those taken.</summary>
    public Outcome Choose<T>(IEnumerable<(Totals Totals, T Item)> found, Func<T, Plan> write)
    {
        var byMerit = found.OrderBy(entry => entry.Totals.Harm).ThenBy(entry => entry.Totals.Shortfall)
            .ThenBy(entry => ValueOf(model, Bill.TotalCost, entry.Totals)).ToList();
        if (byMerit[0].Totals.Harm > 0) return new Outcome([write(byMerit[0].Item)]);
        byMerit.RemoveAll(entry => entry.Totals.Harm > 0);
        if (Axes == 1)
        {
            return new Outcome([write(byMerit.MinBy(entry => (entry.Totals.Shortfall, PointOf(entry.Totals)[0])).Item)]);
        }

        var front = Pareto.Front(Enumerable.Range(0, byMerit.Count), index => PointOf(byMerit[index].Totals)).Order().ToList();
        var points = UnitBox.Scale(front.Select(index => PointOf(byMerit[index].Totals)));
        var all = Enumerable.Range(0, points.Length).ToList();
        List<int> taken =
            [.. Enumerable.Range(0, Axes).Select(axis => all.MinBy(index => points[index][axis])).Prepend(0).Distinct()];
        var gaps = Array.ConvertAll(points, point => taken.Min(index => UnitBox.SquaredDistance(point, points[index])));
        while (taken.Count < Math.Min(points.Length, SizeFor(model.Standing.Tasks.All.Count)))
        {
            taken.Add(Array.IndexOf(gaps, gaps.Max()));
            foreach (var index in all)
            {
                gaps[index] = Math.Min(gaps[index], UnitBox.SquaredDistance(points[index], points[taken[^1]]));
            }
        }

        return new Outcome([.. taken.Select(index => write(byMerit[front[index]].Item))]) { Chosen = 0 };
    }
}
