namespace Replan.Scheduling.Routes.Formats;

/// <summary>The vehicles of a VRPLIB file, in PyVRP's dialect.</summary>
internal static class VrplibVehicles
{
    public const string Count = "VEHICLES";
    public const string Depots = "VEHICLES_DEPOT_SECTION";
    public const string AllowedClients = "VEHICLES_ALLOWED_CLIENTS_SECTION";

    /// <summary>
    /// Each is a key for all vehicles, or with <c>_SECTION</c> after it a line for each.
    /// </summary>
    private static readonly Dictionary<string, Action<DepotVehicle, double>> Figures = new()
    {
        ["CAPACITY"] = (vehicle, value) => vehicle.Capacity = value,
        ["VEHICLES_MAX_DURATION"] = (vehicle, value) => vehicle.MaxDuration = value,
        ["VEHICLES_MAX_DISTANCE"] = (vehicle, value) => vehicle.MaxDistance = value,
        ["VEHICLES_FIXED_COST"] = (vehicle, value) => vehicle.FixedCost = value,
        ["VEHICLES_UNIT_DISTANCE_COST"] = (vehicle, value) => vehicle.CostPerDistance = value,
    };

    public static IEnumerable<string> Keys =>
        [Count, Depots, AllowedClients, .. Figures.Keys, .. Figures.Keys.Select(SectionOf)];

    public static List<DepotVehicle> Read(VrplibFile file, List<DepotNode> nodes, int count)
    {
        var firstDepot = nodes.First(node => node.IsDepot);
        var vehicles = DepotProblem.LikeVehicles(count, firstDepot, capacity: null);
        foreach (var (key, set) in Figures)
        {
            if (file.Number(key) is { } forAll) vehicles.ForEach(vehicle => set(vehicle, forAll));
            foreach (var (index, line) in LinesOf(SectionOf(key), values: 1))
            {
                set(vehicles[index], line.Number(1, key));
            }
        }

        foreach (var (index, line) in LinesOf(Depots, values: 1))
        {
            var depot = nodes[line.Whole(1, "the depot", 1, nodes.Count) - 1];
            if (!depot.IsDepot) throw line.Refusal($"node {depot.Number} is not in DEPOT_SECTION");
            vehicles[index].Depot = depot;
        }

        foreach (var (index, line) in LinesOf(AllowedClients, values: null))
        {
            var places = Enumerable.Range(1, line.Words.Length - 1);
            vehicles[index].AllowedClients =
                [.. places.Select(place => line.Whole(place, "a client", 1, nodes.Count))];
        }

        return vehicles;

        IEnumerable<(int Index, RouteFileLine Line)> LinesOf(string key, int? values)
        {
            if (file[key] is not { } section) return [];
            file.Need(Count);
            return VrplibFile.LineForEach(section, "vehicle", values, count, Count);
        }
    }

    private static string SectionOf(string key) => $"{key}_SECTION";
}
