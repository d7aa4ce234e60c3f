using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// Li and Lim's pickups and deliveries with time windows: a line for the vehicles, and then one for
/// the depot and for each stop.
/// </summary>
internal sealed class LiLimFormat : ITextFormat
{
    private const int HeaderWords = 3;
    private const int StopWords = 9;

    /// <summary>Above the score of a damaged shop, whose first line may look the same.</summary>
    private const double LikenessOfDamaged = 0.8;

    public string Name => "li-lim";

    public double Likeness(InputFile file)
    {
        var lines = RouteFileLine.All(file).Take(4).ToList();
        var hasHeader = lines is [{ IsNumeric: true, Words.Length: <= HeaderWords }, _, ..];
        if (!hasHeader || lines[1].Words is not ["0", _, _, "0", _, _, "0", "0", "0"]) return 0;
        var areStops = lines.Count == 4 && lines[2..].All(line => line.Words.Length == StopWords);
        return areStops ? 1 : LikenessOfDamaged;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        var lines = RouteFileLine.All(file).Take(DepotProblem.MostNodes + 2).ToList();
        if (lines.Count < 2)
        {
            const string Needs = "needs a line with the vehicles' number, capacity and speed, and "
                + "then the depot's";
            throw new BadInputException(file.Name, Needs) { IsMalformed = true };
        }

        if (lines.Count > DepotProblem.MostNodes + 1)
        {
            throw lines[^1].Refusal($"a file may hold at most {DepotProblem.MostNodes} places");
        }

        var header = lines[0];
        header.Expect(HeaderWords, "vehicles, capacity and speed");
        var count = header.Whole(0, "the number of vehicles", 1, DepotProblem.MostVehicles);
        var capacity = header.Number(1, "the capacity");
        if (header.Number(2, "the speed") is not (0 or 1))
        {
            notes.Add("The speed is not used: as in the published values, time equals distance.");
        }

        var nodes = ReadNodes(lines[1..]);
        var vehicles = DepotProblem.LikeVehicles(count, nodes[0], capacity);
        var problem =
            new DepotProblem(Path.GetFileNameWithoutExtension(file.Name), nodes, vehicles);
        var fixedCost = CostAboveAnyDistance(problem);
        vehicles.ForEach(vehicle => vehicle.FixedCost = fixedCost);
        notes.Add("Distances are Euclidean, and not rounded. So that fewer vehicles come before "
            + $"less distance, each vehicle that is used costs {fixedCost:N0}.");
        return problem.ToDocument(problem.Euclidean);
    }

    /// <summary>
    /// No plan drives further than to each stop and back. The next power of ten leaves the distance
    /// to be read off the cost.
    /// </summary>
    private static double CostAboveAnyDistance(DepotProblem problem)
    {
        var farthest = problem.Nodes.Select((_, index) => 2 * problem.Euclidean(0, index)).Sum();
        return Math.Min(DepotProblem.Largest, Math.Pow(10, Math.Ceiling(Math.Log10(farthest + 1))));
    }

    private static List<DepotNode> ReadNodes(List<RouteFileLine> lines)
    {
        var stops = new Dictionary<int, Stop>();
        foreach (var stop in lines.Select(ReadStop))
        {
            if (stops.TryAdd(stop.Node.Number, stop)) continue;
            throw stop.Line.Refusal($"stop {stop.Node.Number} is listed twice");
        }

        var depot = stops.Values.First();
        if (depot is not { Node: { Number: 0, Service: 0 }, Demand: 0, Pickup: 0, Delivery: 0 })
        {
            throw depot.Line.Refusal(
                "the depot must come first, as number 0 with no demand, service time or partner");
        }

        depot.Node.IsDepot = true;
        foreach (var stop in stops.Values.Skip(1)) CheckPartner(stop, stops);
        return [.. stops.Values.Select(stop => stop.Node)];
    }

    private static Stop ReadStop(RouteFileLine line)
    {
        line.Expect(
            StopWords,
            "number, x, y, demand, ready time, due time, service time, pickup, delivery");
        var demand = line.Number(3, "the demand", min: -DepotProblem.Largest);
        var pickup = line.Whole(7, "the pickup", 0, int.MaxValue);
        var node = new DepotNode(line.Whole(0, "the stop's number", 0, int.MaxValue))
        {
            Position = line.Position(1),
            Window = line.Window(4),
            Service = line.Number(6, "the service time"),
            Collects = demand > 0 ? demand : null,
            Delivers = pickup > 0 ? pickup : null,
        };
        return new Stop(line, node, demand, pickup, line.Whole(8, "the delivery", 0, int.MaxValue));
    }

    private static void CheckPartner(Stop stop, Dictionary<int, Stop> stops)
    {
        var isPickup = stop.Delivery > 0;
        if (isPickup == stop.Pickup > 0)
        {
            throw stop.Line.Refusal("must name either its pickup or its delivery");
        }

        var number = isPickup ? stop.Delivery : stop.Pickup;
        if (!stops.TryGetValue(number, out var partner))
        {
            throw stop.Line.Refusal($"names stop {number}, which the file does not have");
        }

        if ((isPickup ? partner.Pickup : partner.Delivery) != stop.Node.Number)
        {
            throw stop.Line.Refusal($"names stop {number}, which does not name it in return");
        }

        if (isPickup && (stop.Demand < 0 || partner.Demand != -stop.Demand))
        {
            throw stop.Line.Refusal(
                $"collects {stop.Demand}, but its delivery {number} has a demand of "
                + $"{partner.Demand}");
        }
    }

    /// <param name="Demand">Below 0 for a delivery.</param>
    /// <param name="Pickup">The number of a delivery's pickup, or 0.</param>
    /// <param name="Delivery">The number of a pickup's delivery, or 0.</param>
    private sealed record Stop(
        RouteFileLine Line, DepotNode Node, double Demand, int Pickup, int Delivery);
}
