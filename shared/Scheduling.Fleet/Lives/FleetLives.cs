namespace Replan.Scheduling.Fleet;

/// <summary>Turns vehicles' histories into lives, by class and service.</summary>
internal static class FleetLives
{
    /// <param name="unitOf">By class and service: what ages are counted in.</param>
    public static MaintenanceHistory Of(
        IReadOnlyList<VehicleHistory> vehicles, bool isPooled, Func<string?, string, string> unitOf)
    {
        var isByClass = !isPooled && vehicles.Any(vehicle => vehicle.Class is not null);
        var groups = new Dictionary<(string? Class, string Service), ServiceLives>();
        foreach (var vehicle in vehicles)
        {
            var vehicleClass = isByClass ? vehicle.Class ?? "" : null;
            foreach (var events in vehicle.Events.GroupBy(it => it.Service))
            {
                var key = (vehicleClass, events.Key);
                if (!groups.ContainsKey(key)) groups[key] = new(unitOf(vehicleClass, events.Key));
                groups[key].Add(vehicle, events);
            }
        }

        var lives = groups.Select(it => it.Value.ToGroup(it.Key.Class, it.Key.Service)).ToList();
        return new MaintenanceHistory(lives, [], [.. NotesOn(groups.Values, lives, vehicles)]);
    }

    /// <summary>Whether a vehicle belongs to a group's class.</summary>
    public static bool IsOf(this Vehicle vehicle, string? groupClass) =>
        groupClass is null
        || groupClass.Equals(vehicle.Class ?? "", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> NotesOn(
        IReadOnlyCollection<ServiceLives> gathered,
        List<LifeGroup> groups,
        IReadOnlyList<VehicleHistory> vehicles)
    {
        if (gathered.Sum(it => it.FailuresOfUnknownAge) is > 0 and var unknown)
        {
            yield return $"Failures left out, as nothing says when the part was new: {unknown}.";
        }

        if (gathered.Sum(it => it.Unmeasured) is > 0 and var unmeasured)
        {
            yield return "Lives left out, as their vehicle has no readings or shows no use in "
                + $"them: {unmeasured}.";
        }

        if (groups.TrueForAll(group => group.Unit == AgeUnits.Days)) yield break;
        yield return "A meter's reading on a day without one is estimated from those around it.";
        if (vehicles.Sum(it => it.Odometer.Dropped + it.HourMeter.Dropped) is > 0 and var dropped)
        {
            yield return $"Readings left out, as the meter would have run backwards: {dropped}.";
        }
    }
}
