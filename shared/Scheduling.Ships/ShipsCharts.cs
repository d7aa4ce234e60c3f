namespace Replan.Scheduling.Ships;

/// <summary>
/// Ships available against what is asked, and each resource's use against its capacity.
/// </summary>
internal sealed class ShipsCharts(ShipsProblem problem, Occupancy occupancy)
{
    public static IReadOnlyList<Chart> Of(Brief<ShipsProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var occupancy = new Occupancy(brief, ShipsChecker.Examine(brief, plan).Stays);
        var charts = new ShipsCharts(problem, occupancy);
        return
        [
            charts.Strength(squadron: null),
            .. problem.Squadrons.Select(charts.Strength),
            .. problem.Resources.Select(charts.Use),
        ];
    }

    /// <param name="squadron">Null for the whole fleet.</param>
    private Chart Strength(Squadron? squadron)
    {
        var size = occupancy.SizeOf(squadron?.Id);
        var demanded = occupancy.Demanded(squadron?.Id);
        var least = ShipCount.AtLeast(squadron?.MinAvailable ?? 0, size);
        var target = ShipCount.AtLeast(problem.ReadinessTarget, size);
        List<ChartSeries> series =
        [
            Series("available", occupancy.Available(squadron?.Id)),
            Series("readiness target", _ => target, isLimit: true),
        ];
        var required =
            Series("required", period => Math.Max(demanded(period), least), isLimit: true);
        if (required.Points.Any(point => point.Y > 0)) series.Add(required);

        var title = squadron is null ? "Ships available" : $"Ships available in {squadron.Id}";
        return new Chart(title, ChartType.Steps, "ships", series);
    }

    private Chart Use(YardResource resource)
    {
        var used = Series("in use", occupancy.Used(resource.Id));
        var capacity = Series("capacity", occupancy.Capacity(resource), isLimit: true);
        return new Chart($"Use of {resource.Id}", ChartType.Steps, "units", [used, capacity]);
    }

    private ChartSeries Series(string name, Func<int, double> value, bool isLimit = false) =>
        ChartSeries.PerPeriod(name, Enumerable.Range(0, problem.Horizon).Select(value), isLimit);
}
