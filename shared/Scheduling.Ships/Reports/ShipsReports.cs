using System.Text.Json;

namespace Replan.Scheduling.Ships;

/// <summary>
/// How reports change a ships problem. What is said of a single pass is in
/// <see cref="PassReports"/>, and of parts and budgets in <see cref="SupplyReports"/>.
/// </summary>
internal sealed class ShipsReports(
    ShipsProblem problem, Report report, Fields fields, Situation situation)
{
    private readonly PassReports _passes = new(problem, report, fields, situation);
    private readonly SupplyReports _supplies = new(problem, report, fields);

    public static IReadOnlyList<string> Types { get; } =
    [
        ReportType.Breakdown, ReportType.DemandAdded, ReportType.DemandChanged,
        ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled,
        SupplyReports.DeliveryChanged, SupplyReports.StockCounted, SupplyReports.BudgetChanged,
    ];

    /// <summary>The types that become entries of the problem's log.</summary>
    public static IReadOnlyList<string> Logged { get; } =
    [
        ReportType.Breakdown, ReportType.Started, ReportType.Completed, ReportType.Missed,
        ReportType.Pinned, ReportType.TaskChanged, ReportType.TaskCancelled,
    ];

    public ShipsProblem Apply() => report.Type switch
    {
        ReportType.DemandAdded or ReportType.DemandChanged => fields["demand"].Object(SetDemand),
        SupplyReports.DeliveryChanged => _supplies.SetDelivery(),
        SupplyReports.StockCounted => _supplies.CountStock(),
        SupplyReports.BudgetChanged => fields["budget"].Object(_supplies.SetBudget),
        ReportType.TaskAdded => fields["task"].Object(AddShip),
        ReportType.TaskCancelled when fields.Optional("ship") is { } ship => RemoveShip(ship),
        ReportType.TaskChanged when fields["task"].Value.ValueKind == JsonValueKind.Object =>
            fields["task"].Object(task => _passes.Record(task["id"], task)),
        ReportType.Unpinned => _passes.Record(fields["task"], fields),
        var type when Logged.Contains(type) => _passes.Record(fields["task"], fields),
        _ => problem,
    };

    private ShipsProblem SetDemand(Fields given)
    {
        var demand = ShipsReader.ReadDemand(given["id"].Id(), given, problem, problem.Horizon);
        if (report.Type == ReportType.DemandChanged)
        {
            given["id"].Reference("demand", [.. problem.Demands.Select(known => known.Id)]);
        }
        else if (problem.Demands.Any(known => known.Id == demand.Id))
        {
            given["id"].Fault($"there is already a demand \"{demand.Id}\"");
        }
        else if (problem.Demands.Count == ShipsLimits.Demands)
        {
            given.Owner.Fault($"the limit is {ShipsLimits.Demands} demands");
        }

        var others = problem.Demands.Where(known => known.Id != demand.Id);
        return problem with { Demands = [.. others, demand] };
    }

    private ShipsProblem AddShip(Fields given)
    {
        var ship = ShipsReader.ReadShip(given["id"].Id(), given, problem);
        if (problem.Ships.Any(known => known.Id == ship.Id))
        {
            given["id"].Fault($"there is already a ship \"{ship.Id}\"");
        }

        if (problem.Ships.Count == ShipsLimits.Ships)
        {
            given.Owner.Fault($"the limit is {ShipsLimits.Ships} ships");
        }

        _passes.RefuseIfPast(ship.Start, given);
        if (ship.Start is null) ship = ship with { Joined = (int)situation.Now };
        var larger = problem with { Ships = [.. problem.Ships, ship] };
        if (given.Owner.Faults.Count == 0) ShipsLimits.Check(larger, given.Owner);
        return larger;
    }

    private ShipsProblem RemoveShip(Field field)
    {
        var id = field.Reference("ship", [.. problem.Ships.Select(ship => ship.Id)]);
        if (problem.Ships.Count == 1) field.Fault($"{id} is the last ship");
        return problem with
        {
            Ships = [.. problem.Ships.Where(ship => ship.Id != id)],
            Log = problem.Log?.Where(entry => Job.ShipOf(entry.Task) != id).ToList(),
        };
    }
}
