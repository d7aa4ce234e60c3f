using System.Collections.Concurrent;

namespace Replan.Scheduling.Fleet;

/// <summary>A fleet's tasks as its people know them.</summary>
internal sealed class FleetTerms(FleetProblem problem)
{
    private readonly TaskList _tasks = problem.Tasks;

    /// <summary>By vehicle, so that its tasks share them.</summary>
    private readonly ConcurrentDictionary<string, Dictionary<string, double>?> _meters = [];

    private readonly Dictionary<string, Workshop> _workshopOfTeam = problem.Workshops
        .SelectMany(workshop => workshop.TeamIds, (workshop, team) => (team, workshop))
        .ToDictionary();

    public static DisplayUnits UnitsOf(FleetProblem problem) =>
        new(!problem.Resolution.IsHours, problem.Currency, DistanceName(problem));

    public TaskTerms? Find(string id, string? resource)
    {
        if (_tasks.Find(id) is not { } task) return null;
        var service = task.Component;
        var workshop = _workshopOfTeam.GetValueOrDefault(resource ?? "");
        var usualCost = workshop is null ? null : service.RepairAt(workshop)?.Cost;
        var leavesFirst = task.State == TaskState.Dormant && task.Vehicle.Until is not null;
        var isListed = task.State != TaskState.Done && !leavesFirst;
        return new TaskTerms
        {
            Asset = isListed ? task.Vehicle.Id : null,
            Name = service.Fault?.Description ?? service.Id,

            // A meter that never turns has no day on which it reaches the due reading.
            Due = task.Due <= Limits.LatestDay ? task.Due : null,
            DueRule = DueRule.PeriodOfStart,
            Deadline = task.Deadline,
            Cost = (task.IsBrokenDown ? service.Breakdown?.Cost : null) ?? usualCost,
            IncludedIn = task.IncludedIn,
            Meters = _meters.GetOrAdd(
                task.Vehicle.Id, (_, vehicle) => MetersOf(vehicle), task.Vehicle),
        };
    }

    private static string DistanceName(FleetProblem problem) =>
        problem.ShowDistancesIn == DistanceUnit.Miles ? "miles" : "km";

    private Dictionary<string, double>? MetersOf(Vehicle vehicle)
    {
        if (vehicle is { Odometer: null, HourMeter: null }) return null;
        var meters = new Dictionary<string, double>();
        var scale = problem.ShowDistancesIn == DistanceUnit.Miles ? Distances.KmPerMile : 1;
        if (vehicle.Odometer is { } odometer)
        {
            meters[DistanceName(problem)] = Math.Round(odometer.Reading / scale, 1);
        }

        if (vehicle.HourMeter is { } hourMeter) meters["hours"] = hourMeter.Reading;
        return meters;
    }
}
