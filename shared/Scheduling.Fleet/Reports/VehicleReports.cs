namespace Replan.Scheduling.Fleet;

/// <summary>The reports about a whole vehicle.</summary>
internal sealed class VehicleReports(FleetProblem problem, Report report, Fields fields)
{
    public FleetProblem ReadMeters()
    {
        var readings = Readings.Of(fields) with
        {
            IsConfirmed = fields.Optional("confirmed")?.Flag() ?? false,
            IsCorrection = fields.Optional("correction")?.Flag() ?? false,
        };
        if (readings.IsEmpty)
        {
            fields["km"].Fault("is missing; give km, hours or both, or miles in place of km");
        }

        return problem.VehicleNamed(fields["vehicle"]) is { } vehicle
            ? problem.With(readings.ApplyTo(vehicle, (int)report.At, problem, report))
            : problem;
    }

    public FleetProblem Add() => fields["vehicle"].Object(given =>
    {
        var id = given["id"].Id();
        if (problem.FindVehicle(id) is not null)
        {
            given["id"].Fault($"there is already a vehicle \"{id}\"");
        }

        if (problem.Vehicles.Count >= Limits.Vehicles)
        {
            given["id"].Fault($"there may be at most {Limits.Vehicles} vehicles");
        }

        var vehicle = new VehicleReader(problem).Read(id, given, (int)report.At);
        var services = vehicle.Components
            .Select(service => service.Recurs ? service with { Since = problem.Today } : service);
        return problem.With(vehicle with { Components = [.. services] });
    });

    public FleetProblem Change() => fields["vehicle"].Object(given =>
    {
        if (problem.VehicleNamed(given["id"]) is { } earlier)
        {
            var changed = new VehicleReader(problem).Change(earlier, given);
            var revises = report.Rules > ReportMeaning.FirstRules;
            if (revises) changed = DueDates.Revise(changed, earlier, isCorrection: false);
            return problem.With(changed);
        }

        given.IgnoreRest();
        return problem;
    });

    public FleetProblem Retire()
    {
        var until = fields.Optional("until")?.DayEnd() ?? (int)report.At;
        if (problem.VehicleNamed(fields["vehicle"]) is not { } vehicle) return problem;
        if (vehicle.Until <= problem.Today)
        {
            fields["vehicle"].Fault($"{vehicle.Id} has already left the fleet");
        }

        return problem.With(vehicle with { Until = Math.Max(until, vehicle.From ?? until) });
    }
}
