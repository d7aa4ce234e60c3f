using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// VRPLIB files with one depot, with or without time windows: <c>KEY : value</c> lines, then
/// sections of numbers.
/// </summary>
internal sealed class VrplibFormat : ITextFormat
{
    private const string Coordinates = "NODE_COORD_SECTION";
    private const string Weights = "EDGE_WEIGHT_SECTION";
    private const string Windows = "TIME_WINDOW_SECTION";
    private const string Depots = "DEPOT_SECTION";

    private static readonly string[] Keys =
    [
        "NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME",
        "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
        "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
    ];

    /// <summary>
    /// The sections with a line for each node: how many values follow its number, and where they
    /// go.
    /// </summary>
    private static readonly Dictionary<string,
    (int Values, Action<DepotNode, RouteFileLine> Read)> NodeSections = new()
    {
        [Coordinates] = (2, (node, line) => node.Position = line.Position(1)),
        ["DEMAND_SECTION"] = (1, (node, line) => node.Demand = line.Number(1, "the demand")),
        [Windows] = (2, (node, line) => node.Window = line.Window(1)),
        ["SERVICE_TIME_SECTION"] =
            (1, (node, line) => node.Service = line.Number(1, "the service time")),
        ["PRIZE_SECTION"] = (1, (node, line) => node.Prize = line.Number(1, "the prize")),
    };

    public string Name => "vrplib";

    public double Likeness(InputFile file)
    {
        if (!RouteFileLine.Mentions(file, "DIMENSION") && !RouteFileLine.Mentions(file, "_SECTION"))
        {
            return 0;
        }

        var known = RouteFileLine.All(file).Take(12).Count(
            line => Keys.Contains(KeyOf(line)) || KeyOf(line) is Coordinates or Weights);
        if (known >= 4) return 1;
        return known >= 2 ? RouteFileLine.LikenessOfDamaged : 0;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        var parts = Split(file);
        var size = Need("DIMENSION").Head.Whole(0, "DIMENSION", 1, DepotProblem.MostNodes);
        var service = parts.GetValueOrDefault("SERVICE_TIME")?.Head.Number(0, "SERVICE_TIME") ?? 0;
        var nodes = Enumerable.Range(1, size).Select(number => new DepotNode(number)
        {
            Service = service,
        }).ToList();
        foreach (var (name, part) in parts.Where(part => NodeSections.ContainsKey(part.Key)))
        {
            ReadSection(name, part, nodes);
        }

        var depot = parts.TryGetValue(Depots, out var depots) ? ReadDepot(depots, size) : 0;
        var isTour = parts.GetValueOrDefault("TYPE")?.Head.Text is "TSP" or "ATSP";
        var vehicles = parts.GetValueOrDefault("VEHICLES")?.Head.Whole(
            0, "VEHICLES", 1, DepotProblem.MostVehicles)
            ?? (isTour ? 1 : Math.Max(1, size - 1));
        var capacity = parts.GetValueOrDefault("CAPACITY")?.Head.Number(0, "CAPACITY");
        var problem = new DepotProblem(
            parts.GetValueOrDefault("NAME")?.Head.Text ?? file.Name,
            nodes,
            depot,
            vehicles,
            capacity);
        if (nodes.Where((node, index) => index != depot && node.Prize == 0).Any())
        {
            notes.Add(
                "A customer with a prize of 0 is required, as PyVRP reads it; any prize above "
                + "0 makes "
                + "it optional.");
        }

        if (!isTour && !parts.ContainsKey("VEHICLES"))
        {
            notes.Add($"The file gives no VEHICLES, so there are {vehicles}.");
        }

        var type = Need("EDGE_WEIGHT_TYPE").Head;
        if (type.Text == "EXPLICIT")
        {
            return problem.ToDocument(
                ReadWeights(Need("EDGE_WEIGHT_FORMAT").Head, Need(Weights), size));
        }

        if (type.Text != "EUC_2D")
        {
            throw type.Refusal(
                $"EDGE_WEIGHT_TYPE {CellText.Quote(type.Text)} is not supported; EUC_2D and "
                + "EXPLICIT are");
        }

        Need(Coordinates);
        var hasWindows = parts.ContainsKey(Windows);
        notes.Add(
            "Distances are Euclidean, "
            + $"{(hasWindows ? "truncated to one decimal" : "rounded to whole numbers")}.");
        return problem.ToDocument(
            hasWindows ? problem.Truncated : (from, to) =>
                Math.Floor(problem.Euclidean(from, to) + 0.5));

        Part Need(string key) =>
            parts.GetValueOrDefault(key)
                ?? throw new BadInputException(file.Name, $"{key} is missing")
                {
                    IsMalformed = true,
                };
    }

    private static string KeyOf(RouteFileLine line) =>
        line.Words[0].Split(':')[0].ToUpperInvariant();

    private static Dictionary<string, Part> Split(InputFile file)
    {
        var parts = new Dictionary<string, Part>();
        Part? section = null;
        foreach (var line in RouteFileLine.All(file).TakeWhile(line => line.Text != "EOF"))
        {
            if (line.IsNumeric)
            {
                (section ?? throw line.Refusal("these numbers are in no section")).Lines.Add(line);
                continue;
            }

            var key = KeyOf(line);
            var isSection = NodeSections.ContainsKey(key) || key is Weights or Depots;
            if (!isSection && !Keys.Contains(key))
            {
                throw line.Refusal(
                    $"{CellText.Quote(key)} is not "
                    + $"supported{Spelling.Hint(key, [.. Keys, .. NodeSections.Keys])}");
            }

            var part = new Part(
                new RouteFileLine(line.Place, line.Text[key.Length..].TrimStart(' ', '\t', ':')),
                []);
            if (key == "TYPE" && part.Head.Text
                is not ("CVRP" or "CVRPTW" or "VRPTW" or "PCVRPTW" or "ACVRP" or "TSP" or "ATSP"))
            {
                throw line.Refusal(
                    $"TYPE {CellText.Quote(part.Head.Text)} is not supported; CVRP, ACVRP, "
                    + "CVRPTW, VRPTW, PCVRPTW, TSP and ATSP "
                    + $"are");
            }

            if (!parts.TryAdd(key, part) && key != "COMMENT")
            {
                throw line.Refusal($"{key} is given twice");
            }

            section = isSection ? part : null;
        }

        return parts;
    }

    private static void ReadSection(string name, Part section, List<DepotNode> nodes)
    {
        var (values, read) = NodeSections[name];
        var seen = new HashSet<int>();
        foreach (var line in section.Lines)
        {
            line.Expect(1 + values, $"a node and its values for {name}");
            var number = line.Whole(0, "the node", 1, nodes.Count);
            if (!seen.Add(number)) throw line.Refusal($"node {number} is listed twice in {name}");
            read(nodes[number - 1], line);
        }

        if (seen.Count < nodes.Count)
        {
            throw section.Head.Refusal(
                $"{name} lists {seen.Count} nodes, but DIMENSION is {nodes.Count}");
        }
    }

    private static int ReadDepot(Part section, int size)
    {
        if (section.Lines.Where(line => line.Text != "-1")
            .ToList() is not [{ Words.Length: 1 } only])
        {
            throw section.Head.Refusal(
                $"{Depots} must name one depot; for several, give each team its base in a problem "
                + "document");
        }

        return only.Whole(0, "the depot", 1, size) - 1;
    }

    private static Func<int, int, double> ReadWeights(RouteFileLine format, Part section, int size)
    {
        var cells = section.Lines.SelectMany(
            line => line.Words.Select((_, index) => line.Number(index, "a distance"))).ToList();
        var (count, cell) = format.Text switch
        {
            "FULL_MATRIX" =>
                (size * size, (Func<int, int, double>)((from, to) => cells[(from * size) + to])),
            "LOWER_ROW" =>
                (size * (size - 1) / 2, (from, to) =>
                    cells[(Math.Max(from, to) * (Math.Max(from, to) - 1) / 2)
                        + Math.Min(from, to)]),
            _ => throw format.Refusal(
                $"EDGE_WEIGHT_FORMAT {CellText.Quote(format.Text)} is not supported; FULL_MATRIX "
                + "and LOWER_ROW are"),
        };
        if (cells.Count != count)
        {
            throw section.Head.Refusal($"{Weights} must hold {count} numbers, not {cells.Count}");
        }

        return (from, to) => from == to ? 0 : cell(from, to);
    }

    /// <summary>A key with its value, or a section's heading with its lines.</summary>
    private sealed record Part(RouteFileLine Head, List<RouteFileLine> Lines);
}
