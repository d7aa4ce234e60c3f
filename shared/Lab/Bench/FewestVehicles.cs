namespace Replan.Lab;

/// <summary>
/// Scores routes against a best known value that comes with a count of vehicles, as Li and Lim's
/// do. That value is a distance, and it only compares with plans that use no more vehicles.
/// </summary>
internal static class FewestVehicles
{
    private const string VehiclesFigure = "teamsUsed";
    private const string DistanceFigure = "distance";

    /// <summary>
    /// The runs with their distance as their value, and extra vehicles as a shortfall.
    /// </summary>
    public static EntrantRuns Rescore(EntrantRuns entry, double known) =>
        entry with { Runs = entry.Runs.ConvertAll(run => Rescore(run, known)) };

    public static IEnumerable<string> Notes(IEnumerable<EntrantRuns> entrants, double known)
    {
        yield return $"Values are distances, and the best known uses {known} vehicles. Each "
            + "vehicle beyond those is a shortfall of 1.";
        foreach (var (entrant, _, runs) in entrants)
        {
            var counts = runs.Select(VehiclesOf).OfType<double>().ToList();
            if (counts.Count == 0) continue;
            yield return $"{entrant.Label} uses {string.Join(", ", counts)} vehicles.";
        }
    }

    private static double? VehiclesOf(Attempt run) =>
        run.PlanFigures?.TryGetValue(VehiclesFigure, out var used) == true ? used : null;

    private static Attempt Rescore(Attempt run, double known)
    {
        if (run is not { Value: { } cost, PlanFigures: { } figures }) return run;
        if (VehiclesOf(run) is not { } used) return run;
        var distance = figures.GetValueOrDefault(DistanceFigure, cost);
        var costOfVehicles = cost - distance;
        return run with
        {
            Value = distance,
            Bound = null,
            Shortfall = used > known ? used - known : null,
            Points = [[distance]],
            Curve =
                [.. run.Curve.Select(step => step with { Value = step.Value - costOfVehicles })],
        };
    }
}
