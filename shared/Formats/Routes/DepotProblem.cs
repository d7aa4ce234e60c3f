using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Formats;

/// <summary>A customer or the depot of a benchmark file.</summary>
internal sealed record DepotNode(int Number)
{
    public (double X, double Y)? Position { get; set; }

    public double Demand { get; set; }

    public (double Opens, double Closes)? Window { get; set; }

    public double Service { get; set; }

    public double? Prize { get; set; }
}

/// <summary>
/// What Solomon and VRPLIB files both describe: like vehicles at one depot, where distance is both time and cost.
/// </summary>
internal sealed record DepotProblem(string Name, IReadOnlyList<DepotNode> Nodes, int Depot, int Vehicles, double? Capacity)
{
    /// <summary>The document holds two full matrices, which for more nodes would take gigabytes to read.</summary>
    public const int MostNodes = 3000;
    public const int MostVehicles = 5000;

    /// <summary>The largest size of a number in a file, and the shift's end when the depot never closes.</summary>
    public const double Largest = 1e8;

    public double Euclidean(int from, int to) => (Nodes[from].Position, Nodes[to].Position) is ({ } a, { } b)
        ? Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)))
        : 0;

    /// <summary>The convention of the published best values for time windows: cut, not rounded, to one decimal.</summary>
    public double Truncated(int from, int to) => Math.Floor((10 * Euclidean(from, to)) + 1e-9) / 10;

    public JsonObject ToDocument(Func<int, int, double> distance)
    {
        var matrix = JsonSerializer.SerializeToElement(
            Enumerable.Range(0, Nodes.Count).Select(
                from => Enumerable.Range(0, Nodes.Count).Select(to => distance(from, to)).ToArray()));
        var (opens, closes) = Nodes[Depot].Window ?? (0, Largest);
        return new JsonObject
        {
            ["kind"] = "routes",
            ["name"] = Name,
            ["locations"] = Nodes.ToJson(
                node => new JsonObject { ["id"] = Place(node), ["x"] = node.Position?.X, ["y"] = node.Position?.Y }),
            ["teams"] = Enumerable.Range(1, Vehicles).ToJson(number => new JsonObject
            {
                ["id"] = $"t{number}",
                ["base"] = Place(Nodes[Depot]),
                ["shift"] = new JsonArray(opens, closes),
                ["costPerKm"] = 1,
                ["capacity"] = Capacity,
            }),
            ["jobs"] = Nodes.Where((_, index) => index != Depot).ToJson(node => new JsonObject
            {
                ["id"] = $"j{node.Number}",
                ["location"] = Place(node),
                ["duration"] = node.Service,
                ["load"] = node.Demand,
                ["window"] = node.Window is { } window ? new JsonArray(window.Opens, window.Closes) : null,

                // As PyVRP reads these files, a customer without a prize must be served.
                ["skipCost"] = node.Prize > 0 ? node.Prize : null,
            }),
            ["travel"] = new JsonObject { ["distances"] = JsonArray.Create(matrix), ["times"] = JsonArray.Create(matrix) },
        };
    }

    private string Place(DepotNode node) => ReferenceEquals(node, Nodes[Depot]) ? "depot" : $"p{node.Number}";
}
