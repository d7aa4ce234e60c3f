using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// The time-window files of Solomon, and of Gehring and Homberger: a vehicle block, then a line for
/// each customer.
/// </summary>
internal sealed class SolomonFormat : ITextFormat
{
    private static readonly string[] Headings = ["VEHICLE", "NUMBER", "CUSTOMER", "CUST"];

    public string Name => "solomon";

    public double Likeness(InputFile file)
    {
        if (!RouteFileLine.Mentions(file, "XCOORD") && !RouteFileLine.Mentions(file, "CUSTOMER"))
        {
            return 0;
        }

        var headings = RouteFileLine.All(file).Take(8).Count(IsHeading);
        if (headings >= Headings.Length) return 1;
        return headings >= 2 ? RouteFileLine.LikenessOfDamaged : 0;
    }

    public JsonObject Read(InputFile file, ImportOptions options, ICollection<string> notes)
    {
        var lines = RouteFileLine.All(file).Take(DepotProblem.MostNodes + 8).ToList();
        var isNamed = lines.Count > 0 && !IsHeading(lines[0]);
        var data = lines.Skip(isNamed ? 1 : 0).Where(line => !IsHeading(line)).ToList();
        if (data.Count < 2)
        {
            throw new BadInputException(file.Name,
                "needs a line with the vehicles' number and capacity, then the depot's")
            { IsMalformed = true };
        }

        if (data.Count > DepotProblem.MostNodes + 1)
        {
            throw data[^1].Refusal($"a file may hold at most {DepotProblem.MostNodes} places");
        }

        data[0].Expect(2, "vehicles and capacity");
        var vehicles = data[0].Whole(0, "the number of vehicles", 1, DepotProblem.MostVehicles);
        var capacity = data[0].Number(1, "the capacity");
        var seen = new HashSet<int>();
        var nodes = data.Skip(1).Select(line => ReadNode(line, seen)).ToList();
        if (nodes[0] is not { Number: 0, Demand: 0, Service: 0 })
        {
            throw data[1].Refusal(
                "the depot must come first, as number 0 with no demand or service time");
        }

        nodes[0].IsDepot = true;
        var fleet = DepotProblem.LikeVehicles(vehicles, nodes[0], capacity);
        var problem = new DepotProblem(isNamed ? lines[0].Text : file.Name, nodes, fleet);
        notes.Add("Distances are Euclidean, truncated to one decimal.");
        return problem.ToDocument(problem.Truncated);
    }

    private static bool IsHeading(RouteFileLine line) =>
        Headings.Contains(line.Words[0], StringComparer.OrdinalIgnoreCase);

    private static DepotNode ReadNode(RouteFileLine line, HashSet<int> seen)
    {
        line.Expect(7, "number, x, y, demand, ready time, due time, service time");
        var number = line.Whole(0, "the customer's number", 0, int.MaxValue);
        if (!seen.Add(number)) throw line.Refusal($"customer {number} is listed twice");
        return new DepotNode(number)
        {
            Position = line.Position(1),
            Demand = line.Number(3, "the demand"),
            Window = line.Window(4),
            Service = line.Number(6, "the service time"),
        };
    }
}
