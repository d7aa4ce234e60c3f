namespace Replan.Scheduling.Routes;

/// <summary>Reads teams, whether given by their prices or by their workers and vehicle.</summary>
/// <param name="hasKm">False when travel is given by times alone.</param>
internal sealed class TeamReader(IReadOnlyCollection<string> places, bool hasKm)
{
    /// <summary>An hour of overtime costs twice the wage, as in Longo et al.</summary>
    private const double UsualOvertimeFactor = 2;

    public Team Read(string id, Fields fields)
    {
        var home = Place("base");
        var start = Place("start");
        var end = Place("end");
        if ((home ?? start ?? end) is null) fields["base"].Fault("is missing; give a base, or a start or an end");
        var workers = fields.Optional("workers")?.Entities(
            (name, worker) => new Worker(name, worker["wage"].Number(0, 1e6), worker.Optional("skills")?.Ids() ?? []),
            min: 1,
            max: 100);
        var factor = fields.Optional("overtimeFactor")?.Number(0, 10) ?? UsualOvertimeFactor;
        var wages = factor * (workers?.Sum(worker => worker.Wage) ?? 0);
        var vehicle = fields.Optional("vehicle")?.Object(ReadVehicle);
        var costPerKm = fields.Optional("costPerKm")?.Number() ?? RunningCost(vehicle) ?? (hasKm ? 1 : 0);
        if (costPerKm > 0 && !hasKm) fields["costPerKm"].Fault("needs travel.distances; with times alone, use drivingPerHour");
        return new Team(id, RoutesReader.ReadSpan(fields["shift"]))
        {
            Base = home,
            Start = start,
            End = end,
            Skills = [.. (fields.Optional("skills")?.Ids() ?? []).Union(workers?.SelectMany(worker => worker.Skills) ?? [])],
            MaxOvertime = fields.Optional("maxOvertime")?.Number(0, RoutesProblem.LatestTime) ?? 0,
            OvertimePerHour = fields.Optional("overtimePerHour")?.Number() ?? Math.Round(wages, 9),
            CostPerKm = costPerKm,
            DrivingPerHour = fields.Optional("drivingPerHour")?.Number() ?? (hasKm ? 0 : 60),
            FixedCost = fields.Optional("fixedCost")?.Number() ?? 0,
            Capacity = fields.Optional("capacity")?.Number(),
            Break = fields.Optional("break")?.Object(ReadBreak),
            Workers = workers,
            Vehicle = vehicle,
        };

        string? Place(string name) => fields.Optional(name)?.Reference("location", places);
    }

    private static double? RunningCost(Vehicle? vehicle) => vehicle is null or { FuelPer100Km: null, WearPerKm: null }
        ? null
        : Math.Round(((vehicle.FuelPer100Km * vehicle.FuelPrice / 100) ?? 0) + (vehicle.WearPerKm ?? 0), 9);

    private static Vehicle ReadVehicle(Fields fields)
    {
        var fuel = fields.Optional("fuelPer100Km")?.Number(0, 1e4);
        var price = (fuel is null ? fields.Optional("fuelPrice") : fields["fuelPrice"])?.Number(0, 1e6);
        var wear = fields.Optional("wearPerKm")?.Number(0, 1e6);
        return new Vehicle(fields.Optional("id")?.Id(), fields.Optional("type")?.Id(), fuel, price, wear);
    }

    private static Break ReadBreak(Fields fields) => new(
        fields["duration"].Number(0, RoutesProblem.LatestTime),
        RoutesReader.ReadSpan(fields["window"]),
        fields.Optional("after")?.Number(0, RoutesProblem.LatestTime));
}
