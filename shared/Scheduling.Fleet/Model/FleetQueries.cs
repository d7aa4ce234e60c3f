namespace Replan.Scheduling.Fleet;

/// <summary>The open questions of a fleet, for its planner.</summary>
internal sealed class FleetQueries(FleetProblem problem)
{
    public IEnumerable<string> All() => problem.Vehicles.Where(vehicle => !(vehicle.Until <= problem.Today)).SelectMany(Of);

    private IEnumerable<string> Of(Vehicle vehicle)
    {
        var services = vehicle.Components;
        var (unit, scale) = problem.ShowDistancesIn == DistanceUnit.Miles ? ("miles", Distances.KmPerMile) : ("km", 1);
        var distance = AboutMeter(vehicle, vehicle.Odometer, unit, scale, services.Any(service => service.DueKm is not null));
        if (distance is not null) yield return distance;

        var hours = AboutMeter(vehicle, vehicle.HourMeter, "hours", 1, services.Any(service => service.DueHours is not null));
        if (hours is not null) yield return hours;

        foreach (var fault in services.Where(service => service is { Fault: not null, IsSpent: false, Time: null, Hours: null }))
        {
            yield return $"How long does {vehicle.Id}/{fault.Id} ({fault.Fault?.Description}) take to repair? Its report did not "
                + $"say, so it is planned as one working day; send {ReportType.TaskChanged} with its time.";
        }
    }

    private string? AboutMeter(Vehicle vehicle, Meter? meter, string unit, double scale, bool isNeeded) => meter switch
    {
        { Queried: { } odd } =>
            $"{vehicle.Id} is said to read {odd.Reading / scale:#,0.#} {unit} on {On(odd.At)}, "
            + $"after {meter.Reading / scale:#,0.#} on {On(meter.At)}. That is implausible, so it is not used: "
            + "send the right reading, or this one again with \"confirmed\": true."
            + (odd.Reading < meter.Reading ? " If the meter is new, send it with \"replaced\": true." : ""),
        { PerDay: null } when isNeeded =>
            $"How many {unit} a day does {vehicle.Id} run? Forecasts need perDay or a second reading.",
        _ => null,
    };

    private string On(int day) => problem.Calendar?.Describe(day) ?? $"day {day}";
}
