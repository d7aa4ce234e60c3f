namespace Replan.Scheduling.Fleet;

/// <summary>Reads a vehicle, and gives it the services of its class.</summary>
internal sealed class VehicleReader(FleetProblem problem)
{
    private readonly ComponentReader _components = new(problem);

    /// <param name="joins">The day it joins, unless it says.</param>
    public Vehicle Read(string id, Fields fields, int? joins = null)
    {
        var vehicle = ReadDetails(fields, new Vehicle(id) { From = joins });
        var templates = TemplatesOf(vehicle);
        var own = fields.Optional("components")?.Entities(
            (component, given) => _components.Read(
                given,
                ref vehicle,
                templates.Find(other => other.Id == component) ?? new(component)),
            max: Limits.ComponentsPerVehicle);
        return WithClassServices(vehicle with { Components = own ?? [] }, fields);
    }

    public Vehicle Change(Vehicle earlier, Fields fields) =>
        WithClassServices(ReadDetails(fields, earlier), fields);

    private Vehicle ReadDetails(Fields fields, Vehicle earlier)
    {
        var vehicle = earlier with
        {
            Class = fields.OverRef("class", earlier.Class, name => name.Id()),
            Site = fields.OverRef("site", earlier.Site, name => name.Id()),
            From = fields.Over("from", earlier.From, Overlay.Day),
            Until = fields.Over("until", earlier.Until, Overlay.DayEnd),
            Odometer = fields.Optional("odometer") is { } km
                ? ReadOdometer(km, earlier.Odometer)
                : earlier.Odometer,
            HourMeter = fields.Optional("hourMeter") is { } hours
                ? ReadMeter(hours, earlier.HourMeter)
                : earlier.HourMeter,
            Without = fields.OverRef("without", earlier.Without, ids => ids.Ids().OrNull()),
            Setups = fields.OverRef("setups", earlier.Setups, setups => setups.Map(ReadSetup)),
            Faults = fields.Optional("faults")?.Whole() ?? earlier.Faults,
        };
        if (vehicle.Until < vehicle.From)
        {
            var joins = fields.Owner.Describe(vehicle.From.Value);
            fields["until"].Fault($"must not be before from, {joins}");
        }

        if (vehicle.From > problem.Today + Limits.DaysAhead)
        {
            fields["from"].Fault($"must be within {Limits.DaysAhead} days of today");
        }

        return vehicle;
    }

    private VehicleSetup ReadSetup(string workshop, Field setup) => setup.Object(fields =>
    {
        _components.CheckWorkshop(workshop, setup);
        var (time, hours) = WorkshopReader.ReadDuration(fields, "time", "hours");
        return new VehicleSetup
        {
            Time = time,
            Hours = hours,
            Cost = fields.Optional("cost")?.Number(),
        };
    });

    private Meter ReadOdometer(Field meter, Meter? earlier) => meter.Object(fields => ReadMeter(
        fields,
        earlier,
        fields.Distance("reading", "miles"),
        fields.OverDistance("perDay", "milesPerDay", earlier?.PerDay, max: Meters.MostPerDay)));

    private Meter ReadMeter(Field meter, Meter? earlier) => meter.Object(fields => ReadMeter(
        fields,
        earlier,
        fields.Optional("reading")?.Number(),
        fields.Over("perDay", earlier?.PerDay, usage => usage.Number(0, Meters.MostPerDay))));

    private Meter ReadMeter(Fields fields, Meter? earlier, double? reading, double? perDay) => new(
        reading ?? earlier?.Reading ?? fields["reading"].Number(),
        fields.Optional("at")?.Day() ?? (reading is null ? earlier?.At : null) ?? problem.Today,
        perDay)
    {
        IsDayAssumed = !fields.Gives("at"),
        Previous = fields.Optional("previous") is { } previous ? ReadMeter(previous, null) : null,
        Queried = fields.Optional("queried") is { } queried ? ReadMeter(queried, null) : null,
        Replaced = fields.Optional("replaced")?.Object(ReadReplacement) ?? earlier?.Replaced,
    };

    private static Replacement ReadReplacement(Fields fields) =>
        new(fields["at"].Day(), fields["shift"].Number(-Field.Largest));

    private List<Component> TemplatesOf(Vehicle vehicle) =>
        [.. problem.ServicesOfClass(vehicle.Class)];

    private Vehicle WithClassServices(Vehicle vehicle, Fields fields)
    {
        foreach (var template in TemplatesOf(vehicle))
        {
            var isExcluded = vehicle.Without?.Contains(template.Id) == true;
            if (isExcluded || vehicle.Find(template.Id) is not null) continue;
            vehicle = vehicle.With(_components.Adopt(template, vehicle, fields["class"]));
        }

        ComponentReader.CheckIncludes(vehicle, fields.Owner);
        return Meters.WithOverdue(vehicle);
    }
}
