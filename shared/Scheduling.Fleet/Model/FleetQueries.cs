namespace Replan.Scheduling.Fleet;

/// <summary>The open questions of a fleet, for its planner.</summary>
internal sealed class FleetQueries(FleetProblem problem)
{
    public IEnumerable<string> All() => problem.Vehicles
        .Where(vehicle => !(vehicle.Until <= problem.Today))
        .SelectMany(Of)
        .Concat(AboutFailures());

    private IEnumerable<string> AboutFailures()
    {
        var isWeighed = problem.FailureCost is not null
            || problem.Objectives?.Contains(FleetCosts.Failures) == true;
        if (isWeighed) yield break;
        var uncertain = problem.Tasks.All
            .FirstOrDefault(task => task is { State: TaskState.Open, Failure: not null });
        if (uncertain is null) yield break;
        yield return $"What does a failure cost? {uncertain.Id} has a dueSpread, but the fleet has "
            + "no failureCost, so failures are taken as free and such work is planned as late as "
            + $"it can be. Give failureCost, or send {FleetReports.CostsChanged} with it.";
    }

    private IEnumerable<string> Of(Vehicle vehicle)
    {
        var services = vehicle.Components;
        var (unit, scale) = problem.ShowDistancesIn == DistanceUnit.Miles
            ? ("miles", Distances.KmPerMile)
            : ("km", 1);
        var isDueByKm = services.Any(service => service.DueKm is not null);
        var distance = AboutMeter(vehicle, vehicle.Odometer, unit, scale, isDueByKm);
        if (distance is not null) yield return distance;

        var isDueByHours = services.Any(service => service.DueHours is not null);
        var hours = AboutMeter(vehicle, vehicle.HourMeter, "hours", 1, isDueByHours);
        if (hours is not null) yield return hours;

        foreach (var service in services)
        {
            if (service is not { Fault: { } fault, IsSpent: false, Time: null, Hours: null })
            {
                continue;
            }

            yield return $"How long does {vehicle.Id}/{service.Id} ({fault.Description}) take to "
                + "repair? Its report did not say, so it is planned as one working day; "
                + $"send {ReportType.TaskChanged} with its time.";
        }
    }

    private string? AboutMeter(
        Vehicle vehicle, Meter? meter, string unit, double scale, bool isNeeded)
    {
        if (meter?.Queried is { } odd)
        {
            var ifNew = odd.Reading < meter.Reading
                ? " If the meter is new, send it with \"replaced\": true."
                : "";
            return $"{vehicle.Id} is said to read {odd.Reading / scale:#,0.#} {unit} "
                + $"on {On(odd.At)}, after {meter.Reading / scale:#,0.#} on {On(meter.At)}. "
                + "That is implausible, so it is not used: "
                + $"send the right reading, or this one again with \"confirmed\": true.{ifNew}";
        }

        if (!isNeeded || meter is not { PerDay: null }) return null;
        return $"How many {unit} a day does {vehicle.Id} run? "
            + "Forecasts need perDay or a second reading.";
    }

    private string On(int day) => problem.Calendar?.Describe(day) ?? $"day {day}";
}
