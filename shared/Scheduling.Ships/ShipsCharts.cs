namespace Replan.Scheduling.Ships;

/// <summary>Ships available against what is asked, and each resource's use against its capacity.</summary>
internal static class ShipsCharts
{
    public static IReadOnlyList<Chart> Of(Brief<ShipsProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var occupancy = new Occupancy(brief, ShipsChecker.Examine(brief, plan).Stays);
        return
        [
            Strength("Ships available", null, 0),
            .. problem.Squadrons.Select(squadron =>
                Strength($"Ships available in {squadron.Id}", squadron.Id, squadron.MinAvailable)),
            .. problem.Resources.Select(resource => new Chart(
                $"Use of {resource.Id}", ChartType.Steps, "units",
                [Series("in use", occupancy.Used(resource.Id)),
                    Series("capacity", occupancy.Capacity(resource), isLimit: true)])),
        ];

        Chart Strength(string title, string? squadron, double minAvailable)
        {
            var size = occupancy.SizeOf(squadron);
            var demanded = occupancy.Demanded(squadron);
            var required =
                Series("required", period => Math.Max(demanded(period), Yard.AtLeast(minAvailable, size)), isLimit: true);
            return new Chart(title, ChartType.Steps, "ships",
            [
                Series("available", occupancy.Available(squadron)),
                Series("readiness target", _ => Yard.AtLeast(problem.ReadinessTarget, size), isLimit: true),
                .. required.Points.Any(point => point.Y > 0) ? [required] : Array.Empty<ChartSeries>(),
            ]);
        }

        ChartSeries Series(string name, Func<int, double> value, bool isLimit = false) =>
            ChartSeries.PerPeriod(name, Enumerable.Range(0, problem.Horizon).Select(value), isLimit);
    }
}
