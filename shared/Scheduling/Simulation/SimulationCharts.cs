namespace Replan.Scheduling.Simulation;

/// <summary>A histogram of each measure that varies from run to run.</summary>
internal static class SimulationCharts
{
    private const int MostBars = 20;

    private static readonly double[] RoundFactors = [1, 2, 5, 10];

    public static IReadOnlyList<Chart> Of(
        IEnumerable<SimulatedMeasure> measures, IEnumerable<double[]> values, Outline outline) =>
    [
        .. measures.Zip(values)
            .Where(pair => pair.Second.Max() - pair.Second.Min() > Tolerances.Rule)
            .Select(pair => Histogram(pair.First, pair.Second, outline)),
    ];

    /// <summary>Each bar is labelled with the least value that it holds.</summary>
    private static Chart Histogram(SimulatedMeasure measure, double[] values, Outline outline)
    {
        var width = RoundWidth((values.Max() - values.Min()) / MostBars);
        if (values.All(double.IsInteger)) width = Math.Max(1, width);
        var first = Math.Floor(values.Min() / width);
        var runs = new int[BarOf(values.Max()) + 1];
        foreach (var value in values) runs[BarOf(value)]++;

        var bars = runs.Select((count, bar) =>
        {
            var from = (first + bar) * width;
            var label = measure.IsTime ? outline.Describe(from) : $"{from:#,0.####}";
            return new ChartPoint(from, 100.0 * count / values.Length, label);
        });
        var series = new ChartSeries(measure.Name, [.. bars]);
        return new Chart($"Simulated {measure.Name}", ChartType.Bars, "% of runs", [series]);

        int BarOf(double value) => (int)(Math.Floor(value / width) - first);
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least this wide.</summary>
    private static double RoundWidth(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * RoundFactors.First(factor => factor * power >= least || factor == 10);
    }
}
