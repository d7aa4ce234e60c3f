namespace Replan.Scheduling.Fleet;

/// <summary>
/// What a fleet's problem says today of a class's service: its interval and costs.
/// </summary>
internal sealed class ServiceTerms(FleetProblem problem)
{
    private readonly ILookup<string, (Vehicle Vehicle, Component Service)> _byService =
        problem.Vehicles
            .SelectMany(vehicle => vehicle.Components, (vehicle, service) => (vehicle, service))
            .ToLookup(it => it.service.Id);

    /// <summary>A part that is serviced by a meter is taken to wear by it.</summary>
    public string UnitOf(string? vehicleClass, string service)
    {
        var services = Find(vehicleClass, service).ConvertAll(it => it.Service);
        if (services.Count == 0) return AgeUnits.Days;
        if (services.TrueForAll(it => it.EveryKm is not null))
        {
            return problem.ShowDistancesIn == DistanceUnit.Miles ? AgeUnits.Miles : AgeUnits.Km;
        }

        var isByHours = services.TrueForAll(it => it.EveryHours is not null);
        return isByHours ? AgeUnits.Hours : AgeUnits.Days;
    }

    /// <summary>Reported costs count before the workshops' prices.</summary>
    public LifeGroup Complete(LifeGroup group)
    {
        var found = Find(group.Class, group.Service ?? "");
        var offers = (
            from it in found
            from workshop in problem.Workshops
            let repair = it.Service.RepairAt(workshop)
            where repair is not null
            select (Repair: repair.Cost, Setup: it.Vehicle.SetupAt(workshop).Cost)).ToList();
        var price = offers.Average(offer => (double?)offer.Repair);
        var setup = offers.Average(offer => (double?)offer.Setup) ?? 0;
        var intervals = found.Select(it => IntervalOf(it.Service, group.Unit)).OfType<double>();
        return group with
        {
            PlannedCost = (group.PlannedCost ?? price) + setup,
            RepairCost = group.RepairCost + setup,
            FailureCost = problem.FailureCost,
            CurrentInterval = intervals.CountBy(interval => interval)
                .OrderByDescending(same => same.Value)
                .Select(same => (double?)same.Key)
                .FirstOrDefault(),
        };
    }

    public static double? IntervalOf(Component service, string? unit) => unit switch
    {
        AgeUnits.Km => service.EveryKm,
        AgeUnits.Miles => service.EveryKm / Distances.KmPerMile,
        AgeUnits.Hours => service.EveryHours,
        _ => service.EveryDays ?? (service.EveryMonths * Recurrence.DaysPerMonth),
    };

    private List<(Vehicle Vehicle, Component Service)> Find(string? vehicleClass, string service) =>
        [.. _byService[service].Where(it => it.Vehicle.IsOf(vehicleClass))];
}
