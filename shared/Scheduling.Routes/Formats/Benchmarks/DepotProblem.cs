using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>A customer or a depot of a benchmark file.</summary>
internal sealed record DepotNode(int Number)
{
    public bool IsDepot { get; set; }

    public (double X, double Y)? Position { get; set; }

    /// <summary>What is brought to it from the depot.</summary>
    public double Demand { get; set; }

    /// <summary>What is taken on board at it.</summary>
    public double? Collects { get; set; }

    public (double Opens, double Closes)? Window { get; set; }

    public double Service { get; set; }

    public double? Prize { get; set; }

    /// <summary>Of a delivery: the number of the node at which its load is collected.</summary>
    public int? Delivers { get; set; }
}

/// <summary>A vehicle of a benchmark file.</summary>
internal sealed class DepotVehicle(DepotNode depot)
{
    public DepotNode Depot { get; set; } = depot;

    public double? Capacity { get; set; }

    public double? FixedCost { get; set; }

    public double CostPerDistance { get; set; } = 1;

    public double? MaxDuration { get; set; }

    public double? MaxDistance { get; set; }

    /// <summary>The numbers of the only customers that it may serve; null for all.</summary>
    public HashSet<int>? AllowedClients { get; set; }
}

/// <summary>
/// What Solomon's, Li and Lim's and VRPLIB files all describe: vehicles at depots, and customers
/// between which the distance is also the time.
/// </summary>
internal sealed record DepotProblem(
    string Name, IReadOnlyList<DepotNode> Nodes, IReadOnlyList<DepotVehicle> Vehicles)
{
    /// <summary>
    /// The document holds two full matrices, which for more nodes would take gigabytes to read.
    /// </summary>
    public const int MostNodes = 3000;

    public const int MostVehicles = 5000;

    /// <summary>
    /// The largest size of a number in a file, and the shift's end when the depot never closes.
    /// </summary>
    public const double Largest = 1e8;

    private readonly bool _hasOneDepot = Nodes.Count(node => node.IsDepot) == 1;

    public static List<DepotVehicle> LikeVehicles(int count, DepotNode depot, double? capacity) =>
        [.. Enumerable.Range(0, count).Select(_ => new DepotVehicle(depot)
        {
            Capacity = capacity,
        })];

    public double Euclidean(int from, int to)
    {
        if (Nodes[from].Position is not { } a || Nodes[to].Position is not { } b) return 0;
        return Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)));
    }

    /// <summary>
    /// The convention of the published best values for time windows: cut, not rounded, to one
    /// decimal.
    /// </summary>
    public double Truncated(int from, int to) => Math.Floor((10 * Euclidean(from, to)) + 1e-9) / 10;

    public JsonObject ToDocument(Func<int, int, double> distance)
    {
        var indices = Enumerable.Range(0, Nodes.Count).ToArray();
        var matrix = JsonSerializer.SerializeToElement(
            indices.Select(from => Array.ConvertAll(indices, to => distance(from, to))));
        var types = VehicleTypes();
        var oneOfEachType = Vehicles.Zip(types).DistinctBy(typed => typed.Second).ToList();
        return new RecordJson
        {
            [nameof(RoutesProblem.Kind)] = RoutesKind.KindName,
            [nameof(RoutesProblem.Name)] = Name,
            [nameof(RoutesProblem.Locations)] =
                Nodes.ToJson(node => LocationOf(node, oneOfEachType)),
            [nameof(RoutesProblem.Teams)] =
                types.Index().ToJson(type => TeamOf(type.Index, type.Item)),
            [nameof(RoutesProblem.Jobs)] = Nodes.Where(node => !node.IsDepot).ToJson(JobOf),
            [nameof(RoutesProblem.Travel)] = new RecordJson
            {
                [nameof(Travel.Distances)] = JsonArray.Create(matrix),
                [nameof(Travel.Times)] = JsonArray.Create(matrix),
            },
        };
    }

    private static string JobId(int node) => $"j{node}";

    /// <summary>
    /// For each vehicle, a type that it shares with those that may serve the same customers. A
    /// vehicle that may serve all has none.
    /// </summary>
    private List<string?> VehicleTypes()
    {
        var names = new Dictionary<HashSet<int>, string>(HashSet<int>.CreateSetComparer());
        var allowed = Vehicles.Select(vehicle => vehicle.AllowedClients).ToList();
        foreach (var clients in allowed.OfType<HashSet<int>>())
        {
            names.TryAdd(clients, $"type{names.Count + 1}");
        }

        return allowed.ConvertAll(clients => clients is null ? null : names[clients]);
    }

    private JsonObject LocationOf(DepotNode node, List<(DepotVehicle Vehicle, string? Type)> types)
    {
        var reaching = types.FindAll(
            typed => node.IsDepot || typed.Vehicle.AllowedClients?.Contains(node.Number) != false);
        return new RecordJson
        {
            [nameof(Location.Id)] = Place(node),
            [nameof(Location.X)] = node.Position?.X,
            [nameof(Location.Y)] = node.Position?.Y,
            [nameof(Location.Vehicles)] =
                reaching.Count == types.Count ? null : reaching.ToJson(typed => typed.Type),
        };
    }

    private JsonObject TeamOf(int index, string? type)
    {
        var vehicle = Vehicles[index];
        var (opens, closes) = vehicle.Depot.Window ?? (0, Largest);
        return new RecordJson
        {
            [nameof(Team.Id)] = $"t{index + 1}",
            [nameof(Team.Base)] = Place(vehicle.Depot),
            [nameof(Team.Shift)] = new JsonArray(opens, closes),
            [nameof(Team.CostPerKm)] = vehicle.CostPerDistance,
            [nameof(Team.FixedCost)] = vehicle.FixedCost,
            [nameof(Team.Capacity)] = vehicle.Capacity,
            [nameof(Team.MaxDuration)] = vehicle.MaxDuration,
            [nameof(Team.MaxDistance)] = vehicle.MaxDistance,
            [nameof(Team.Vehicle)] =
                type is null ? null : new RecordJson { [nameof(Vehicle.Type)] = type },
        };
    }

    private JsonObject JobOf(DepotNode node) => new RecordJson
    {
        [nameof(Job.Id)] = JobId(node.Number),
        [nameof(Job.Location)] = Place(node),
        [nameof(Job.Duration)] = node.Service,
        [nameof(Job.Load)] = node.Demand,
        [nameof(Job.Window)] =
            node.Window is { } window ? new JsonArray(window.Opens, window.Closes) : null,
        [nameof(Job.Pickup)] = node.Collects,
        [nameof(Job.Delivers)] = node.Delivers is { } pickup ? JobId(pickup) : null,

        // As PyVRP reads these files, a customer without a prize must be served.
        [nameof(Job.SkipCost)] = node.Prize > 0 ? node.Prize : null,
    };

    private string Place(DepotNode node)
    {
        if (!node.IsDepot) return $"p{node.Number}";
        return _hasOneDepot ? "depot" : $"depot{node.Number}";
    }
}
