using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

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
/// What Solomon and VRPLIB files both describe: like vehicles at one depot, where distance is both
/// time and cost.
/// </summary>
internal sealed record DepotProblem(
    string Name, IReadOnlyList<DepotNode> Nodes, int Depot, int Vehicles, double? Capacity)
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

    public double Euclidean(int from, int to) => (Nodes[from].Position, Nodes[to].Position)
        is ({ } a, { } b)
        ? Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)))
        : 0;

    /// <summary>
    /// The convention of the published best values for time windows: cut, not rounded, to one
    /// decimal.
    /// </summary>
    public double Truncated(int from, int to) => Math.Floor((10 * Euclidean(from, to)) + 1e-9) / 10;

    public JsonObject ToDocument(Func<int, int, double> distance)
    {
        var matrix = JsonSerializer.SerializeToElement(
            Enumerable.Range(0, Nodes.Count).Select(
                from =>
                    Enumerable.Range(0, Nodes.Count).Select(to => distance(from, to)).ToArray()));
        var (opens, closes) = Nodes[Depot].Window ?? (0, Largest);
        return new RecordJson
        {
            [nameof(RoutesProblem.Kind)] = RoutesKind.KindName,
            [nameof(RoutesProblem.Name)] = Name,
            [nameof(RoutesProblem.Locations)] = Nodes.ToJson(
                node => new RecordJson
                {
                    [nameof(Location.Id)] = Place(node),
                    [nameof(Location.X)] = node.Position?.X,
                    [nameof(Location.Y)] = node.Position?.Y,
                }),
            [nameof(RoutesProblem.Teams)] =
                Enumerable.Range(1, Vehicles).ToJson(number => new RecordJson
            {
                [nameof(Team.Id)] = $"t{number}",
                [nameof(Team.Base)] = Place(Nodes[Depot]),
                [nameof(Team.Shift)] = new JsonArray(opens, closes),
                [nameof(Team.CostPerKm)] = 1,
                [nameof(Team.Capacity)] = Capacity,
            }),
            [nameof(RoutesProblem.Jobs)] =
                Nodes.Where((_, index) => index != Depot).ToJson(node => new RecordJson
            {
                [nameof(Job.Id)] = $"j{node.Number}",
                [nameof(Job.Location)] = Place(node),
                [nameof(Job.Duration)] = node.Service,
                [nameof(Job.Load)] = node.Demand,
                [nameof(Job.Window)] = node.Window is { } window
                    ? new JsonArray(window.Opens, window.Closes)
                    : null,

                // As PyVRP reads these files, a customer without a prize must be served.
                [nameof(Job.SkipCost)] = node.Prize > 0 ? node.Prize : null,
            }),
            [nameof(RoutesProblem.Travel)] = new RecordJson
            {
                [nameof(Travel.Distances)] = JsonArray.Create(matrix),
                [nameof(Travel.Times)] = JsonArray.Create(matrix),
            },
        };
    }

    private string Place(DepotNode node) =>
        ReferenceEquals(node, Nodes[Depot]) ? "depot" : $"p{node.Number}";
}
