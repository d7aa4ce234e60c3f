using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// VRPLIB files, with PyVRP's additions for several depots, mixed vehicles and allowed clients.
/// Each family of files keeps the rounding under which its best values were published.
/// </summary>
internal sealed class VrplibFormat : ITextFormat
{
    private const string Coordinates = "NODE_COORD_SECTION";
    private const string Weights = "EDGE_WEIGHT_SECTION";
    private const string Windows = "TIME_WINDOW_SECTION";
    private const string Depots = "DEPOT_SECTION";
    private const string MixedFleet = "HFVRP";

    /// <summary>Files of mixed fleets give their costs in hundredths, to keep them whole.</summary>
    private const double MixedFleetCostScale = 100;

    private static readonly string[] Types =
    [
        "CVRP", "ACVRP", "CVRPTW", "VRPTW", "PCVRPTW", "MDVRP", "MDVRPTW", "SDVRP", "SDVRPTW",
        MixedFleet, "TSP", "ATSP",
    ];

    private static readonly string[] HeaderKeys =
    [
        "NAME", "COMMENT", "TYPE", "DIMENSION", VrplibVehicles.Count, "CAPACITY", "SERVICE_TIME",
        "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
    ];

    /// <summary>The sections with a line for each node.</summary>
    private static readonly Dictionary<string, NodeSection> NodeSections = new()
    {
        [Coordinates] = new(2, (node, line) => node.Position = line.Position(1)),
        ["DEMAND_SECTION"] = new(1, (node, line) => node.Demand = line.Number(1, "the demand")),
        [Windows] = new(2, (node, line) => node.Window = line.Window(1)),
        ["SERVICE_TIME_SECTION"] =
            new(1, (node, line) => node.Service = line.Number(1, "the service time")),
        ["BACKHAUL_SECTION"] =
            new(1, (node, line) => node.Collects = line.Number(1, "the backhaul")),
        ["PRIZE_SECTION"] = new(1, (node, line) => node.Prize = line.Number(1, "the prize")),
    };

    public string Name => "vrplib";

    public double Likeness(InputFile file)
    {
        const int LinesSampled = 12;
        if (!RouteFileLine.Mentions(file, "DIMENSION") && !RouteFileLine.Mentions(file, "_SECTION"))
        {
            return 0;
        }

        var known = RouteFileLine.All(file).Take(LinesSampled).Select(VrplibFile.KeyOf)
            .Count(key => HeaderKeys.Contains(key) || key is Coordinates or Weights);
        if (known >= 4) return 1;
        return known >= 2 ? RouteFileLine.LikenessOfDamaged : 0;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        var parts = new VrplibFile(
            file, [.. HeaderKeys, .. NodeSections.Keys, Weights, Depots, .. VrplibVehicles.Keys]);
        var type = ReadType(parts);
        var nodes = ReadNodes(parts);
        if (nodes.Exists(node => !node.IsDepot && node.Prize == 0))
        {
            notes.Add("A customer with a prize of 0 is required, as PyVRP reads it; any prize "
                + "above 0 makes it optional.");
        }

        var vehicles = ReadVehicles(parts, type, nodes, notes);
        var problem = new DepotProblem(parts["NAME"]?.Head.Text ?? file.Name, nodes, vehicles);
        return problem.ToDocument(ReadDistances(parts, type, problem, notes));
    }

    private static string? ReadType(VrplibFile file)
    {
        if (file["TYPE"]?.Head is not { } type) return null;
        if (Types.Contains(type.Text)) return type.Text;
        var supported = $"{string.Join(", ", Types[..^1])} and {Types[^1]}";
        throw type.Refusal($"TYPE {CellText.Quote(type.Text)} is not supported; {supported} are");
    }

    private static List<DepotNode> ReadNodes(VrplibFile file)
    {
        var size = file.Need("DIMENSION").Head.Whole(0, "DIMENSION", 1, DepotProblem.MostNodes);
        var service = file.Number("SERVICE_TIME") ?? 0;
        var nodes = Enumerable.Range(1, size)
            .Select(number => new DepotNode(number) { Service = service })
            .ToList();
        foreach (var part in file.Parts.Where(part => NodeSections.ContainsKey(part.Key)))
        {
            var (values, read) = NodeSections[part.Key];
            var lines = VrplibFile.LineForEach(part, "node", values, size, "DIMENSION");
            foreach (var (index, line) in lines) read(nodes[index], line);
        }

        foreach (var number in ReadDepots(file, size)) nodes[number - 1].IsDepot = true;
        return nodes;
    }

    private static List<int> ReadDepots(VrplibFile file, int size)
    {
        if (file[Depots] is not { } section) return [1];
        var lines = section.Lines.FindAll(line => line.Text != "-1");
        if (lines.Count == 0) throw section.Head.Refusal($"{Depots} must name a depot");
        lines.ForEach(line => line.Expect(1, "a depot's node"));
        return lines.ConvertAll(line => line.Whole(0, "the depot", 1, size));
    }

    private static List<DepotVehicle> ReadVehicles(
        VrplibFile file, string? type, List<DepotNode> nodes, ICollection<string> notes)
    {
        var isTour = type is "TSP" or "ATSP";
        var depots = nodes.Count(node => node.IsDepot);
        var given = file[VrplibVehicles.Count]?.Head
            .Whole(0, VrplibVehicles.Count, 1, DepotProblem.MostVehicles);
        var count = given ?? (isTour ? 1 : Math.Max(1, nodes.Count - depots));
        var vehicles = VrplibVehicles.Read(file, nodes, count);
        if (!isTour && given is null)
        {
            notes.Add($"The file gives no VEHICLES, so there are {count}.");
        }

        if (depots > 1 && !file.Has(VrplibVehicles.Depots))
        {
            notes.Add($"The file has no {VrplibVehicles.Depots}, so every vehicle is based at the "
                + "first depot.");
        }

        if (type != MixedFleet) return vehicles;
        notes.Add($"The costs of an {MixedFleet} file are divided by {MixedFleetCostScale}, as in "
            + "its published best values.");
        var hasUnitCosts = file.Parts.Any(part => part.Key.Contains("UNIT_DISTANCE_COST"));
        foreach (var vehicle in vehicles)
        {
            vehicle.FixedCost /= MixedFleetCostScale;
            if (hasUnitCosts) vehicle.CostPerDistance /= MixedFleetCostScale;
        }

        return vehicles;
    }

    private static Func<int, int, double> ReadDistances(
        VrplibFile file, string? type, DepotProblem problem, ICollection<string> notes)
    {
        var weightType = file.Need("EDGE_WEIGHT_TYPE").Head;
        if (weightType.Text == "EXPLICIT") return ReadWeights(file, problem.Nodes.Count);
        if (weightType.Text != "EUC_2D")
        {
            throw weightType.Refusal($"EDGE_WEIGHT_TYPE {CellText.Quote(weightType.Text)} is not "
                + "supported; EUC_2D and EXPLICIT are");
        }

        file.Need(Coordinates);
        if (type == MixedFleet)
        {
            notes.Add("Distances are Euclidean, and not rounded.");
            return problem.Euclidean;
        }

        if (problem.Nodes.Count(node => node.IsDepot) > 1
            || file.Has(VrplibVehicles.AllowedClients))
        {
            notes.Add("Distances are Euclidean, rounded to three decimals.");
            return (from, to) => Math.Round(problem.Euclidean(from, to), 3);
        }

        if (file.Has(Windows))
        {
            notes.Add("Distances are Euclidean, truncated to one decimal.");
            return problem.Truncated;
        }

        notes.Add("Distances are Euclidean, rounded to whole numbers.");
        return (from, to) => Math.Floor(problem.Euclidean(from, to) + 0.5);
    }

    private static Func<int, int, double> ReadWeights(VrplibFile file, int size)
    {
        var format = file.Need("EDGE_WEIGHT_FORMAT").Head;
        var section = file.Need(Weights);
        var cells = section.Lines
            .SelectMany(line => line.Words.Select((_, index) => line.Number(index, "a distance")))
            .ToList();
        if (format.Text is not ("FULL_MATRIX" or "LOWER_ROW"))
        {
            throw format.Refusal($"EDGE_WEIGHT_FORMAT {CellText.Quote(format.Text)} is not "
                + "supported; FULL_MATRIX and LOWER_ROW are");
        }

        var isFull = format.Text == "FULL_MATRIX";
        var count = isFull ? size * size : CellsAbove(size);
        if (cells.Count != count)
        {
            throw section.Head.Refusal($"{Weights} must hold {count} numbers, not {cells.Count}");
        }

        return (from, to) => from == to ? 0 : cells[IndexOf(from, to)];

        int IndexOf(int from, int to) =>
            isFull ? (from * size) + to : CellsAbove(Math.Max(from, to)) + Math.Min(from, to);
    }

    /// <summary>How many cells a lower triangle has in the rows before this one.</summary>
    private static int CellsAbove(int row) => row * (row - 1) / 2;

    /// <param name="Values">How many follow the node's number.</param>
    private sealed record NodeSection(int Values, Action<DepotNode, RouteFileLine> Read);
}
