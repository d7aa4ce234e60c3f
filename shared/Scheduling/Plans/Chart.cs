namespace Replan.Scheduling;

public enum ChartType
{
    /// <summary>X is plan time, and each value holds until the next point.</summary>
    Steps,

    /// <summary>One bar for each point's label, with the series stacked.</summary>
    Bars,

    /// <summary>X is longitude or east, Y latitude or north; each series is a path.</summary>
    Map,
}

/// <summary>
/// A kind's own picture of a plan, in a form that can be drawn without knowing the kind.
/// </summary>
public sealed record Chart(
    string Title, ChartType Type, string Unit, IReadOnlyList<ChartSeries> Series);

/// <param name="IsLimit">
/// The series is a demand or capacity that the others are read against.
/// </param>
public sealed record ChartSeries(
    string Name, IReadOnlyList<ChartPoint> Points, bool IsLimit = false)
{
    /// <summary>
    /// A stepped series from one value for each period, closed by a point at the end of the last.
    /// </summary>
    public static ChartSeries PerPeriod(
        string name, IEnumerable<double> values, bool isLimit = false)
    {
        var points = new List<ChartPoint>();
        var period = 0;
        foreach (var value in values)
        {
            if (points.Count == 0 || points[^1].Y != value)
            {
                points.Add(new ChartPoint(period, value));
            }

            period++;
        }

        if (points.Count > 0) points.Add(new ChartPoint(period, points[^1].Y));
        return new ChartSeries(name, points, isLimit);
    }
}

public sealed record ChartPoint(double X, double Y, string? Label = null);
