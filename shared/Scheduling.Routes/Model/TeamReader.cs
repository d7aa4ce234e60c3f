namespace Replan.Scheduling.Routes;

/// <summary>Reads teams, whether given by their prices or by their workers and vehicle.</summary>
internal sealed class TeamReader(IReadOnlyCollection<string> places, Travel travel)
{
    /// <summary>An hour of overtime costs twice the wage, as in Longo et al.</summary>
    private const double UsualOvertimeFactor = 2;

    /// <summary>With times alone, a minute on the road costs 1.</summary>
    private const double UsualDrivingPerHour = 60;

    private const int MostWorkers = 100;
    private const double MostPrice = 1e6;
    private const int PriceDecimals = 9;

    public Team Read(string id, Fields fields)
    {
        var home = ReadPlace(fields.Optional("base"));
        var start = ReadPlace(fields.Optional("start"));
        var end = ReadPlace(fields.Optional("end"));
        if ((home ?? start ?? end) is null)
        {
            fields["base"].Fault("is missing; give a base, or a start or an end");
        }

        var workers = fields.Optional("workers")?.Entities(ReadWorker, min: 1, max: MostWorkers);
        var factor = fields.Optional("overtimeFactor")?.Number(0, 10) ?? UsualOvertimeFactor;
        var wages = Math.Round(factor * (workers?.Sum(worker => worker.Wage) ?? 0), PriceDecimals);
        var workersSkills = workers?.SelectMany(worker => worker.Skills) ?? [];
        var vehicle = fields.Optional("vehicle")?.Object(ReadVehicle);
        var hasKm = travel.Times is null || travel.Distances is not null;
        var costPerKm = ReadCostPerKm(fields, vehicle, hasKm);
        var usualDriving = hasKm ? 0 : UsualDrivingPerHour;
        return new Team(id, RoutesReader.ReadSpan(fields["shift"]))
        {
            Base = home,
            Start = start,
            End = end,
            Skills = [.. (fields.Optional("skills")?.Ids() ?? []).Union(workersSkills)],
            MaxOvertime = OptionalLength(fields, "maxOvertime") ?? 0,
            OvertimePerHour = fields.Optional("overtimePerHour")?.Number() ?? wages,
            CostPerKm = costPerKm,
            DrivingPerHour = fields.Optional("drivingPerHour")?.Number() ?? usualDriving,
            FixedCost = fields.Optional("fixedCost")?.Number() ?? 0,
            Capacity = fields.Optional("capacity")?.Number(),
            Break = fields.Optional("break")?.Object(ReadBreak),
            Workers = workers,
            Vehicle = vehicle,
        };
    }

    private static double? OptionalLength(Fields fields, string name) =>
        fields.Optional(name) is { } field ? RoutesReader.ReadLength(field) : null;

    private static double ReadCostPerKm(Fields fields, Vehicle? vehicle, bool hasKm)
    {
        var cost = fields.Optional("costPerKm")?.Number() ?? RunningCost(vehicle);
        if (cost > 0 && !hasKm)
        {
            fields["costPerKm"]
                .Fault("needs travel.distances; with times alone, use drivingPerHour");
        }

        return cost ?? (hasKm ? 1 : 0);
    }

    private static double? RunningCost(Vehicle? vehicle)
    {
        if (vehicle is null or { FuelPer100Km: null, WearPerKm: null }) return null;
        var fuel = (vehicle.FuelPer100Km * vehicle.FuelPrice / 100) ?? 0;
        return Math.Round(fuel + (vehicle.WearPerKm ?? 0), PriceDecimals);
    }

    private static Worker ReadWorker(string id, Fields fields) =>
        new(id, fields["wage"].Number(0, MostPrice), fields.Optional("skills")?.Ids() ?? []);

    private static Vehicle ReadVehicle(Fields fields)
    {
        var fuel = fields.Optional("fuelPer100Km")?.Number(0, 1e4);
        var priceField = fuel is null ? fields.Optional("fuelPrice") : fields["fuelPrice"];
        var price = priceField?.Number(0, MostPrice);
        var wear = fields.Optional("wearPerKm")?.Number(0, MostPrice);
        var id = fields.Optional("id")?.Id();
        return new Vehicle(id, fields.Optional("type")?.Id(), fuel, price, wear);
    }

    private static Break ReadBreak(Fields fields) => new(
        RoutesReader.ReadLength(fields["duration"]),
        RoutesReader.ReadSpan(fields["window"]),
        OptionalLength(fields, "after"));

    private string? ReadPlace(Field? field) => field?.Reference("location", places);
}
