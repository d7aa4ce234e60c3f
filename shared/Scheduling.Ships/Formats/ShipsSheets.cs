using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Formats;

using Replan.Importing;
using static ShipsTables;

/// <summary>Ships with their classes' cycles, and the yard that maintains them.</summary>
internal sealed class ShipsSheets : ISheetSet
{
    public string Kind => ShipsKind.KindName;

    public TimeUnit Unit => TimeUnit.Week;

    public IReadOnlyList<Table> Tables =>
    [
        ShipList, Cycles, Maintenance, Resources, Squadrons, Demands,
        SupplyTables.Parts, SupplyTables.Deliveries, SupplyTables.Budgets, SupplyTables.Splits,
    ];

    public IReadOnlyList<Column> Settings => [Horizon, Repeat, ReadinessTarget];

    public JsonObject Read(Sheets sheets)
    {
        var supplies = new SupplySheets(sheets);
        supplies.CheckReferences();
        return new RecordJson
        {
            [nameof(ShipsProblem.Horizon)] = sheets.Setting(Horizon).Json,
            [nameof(ShipsProblem.Repeat)] = sheets.Setting(Repeat).Json,
            [nameof(ShipsProblem.ReadinessTarget)] = sheets.Setting(ReadinessTarget).Json,
            [nameof(ShipsProblem.Resources)] = sheets[Resources].ToJson(ReadResource),
            [nameof(ShipsProblem.Maintenance)] =
                sheets[Maintenance].By(Work).ToJson(modes => ReadMaintenance(modes, supplies)),
            [nameof(ShipsProblem.Classes)] = sheets[Cycles].By(Class).ToJson(ReadClass),
            [nameof(ShipsProblem.Squadrons)] = SquadronRows(sheets).ToJson(ReadSquadron),
            [nameof(ShipsProblem.Ships)] = sheets[ShipList].ToJson(row => ReadShip(row, sheets)),
            [nameof(ShipsProblem.Demands)] = new JsonArray([.. sheets[Demands].Select(ReadDemand)]),
            [nameof(ShipsProblem.Parts)] = supplies.ReadParts(),
            [nameof(ShipsProblem.Budgets)] = supplies.ReadBudgets(),
        };
    }

    /// <summary>Without a table of squadrons, each one's first ship stands for it.</summary>
    private static IEnumerable<Row> SquadronRows(Sheets sheets) => sheets.Has(Squadrons)
        ? sheets[Squadrons]
        : sheets[ShipList].By(Squadron).Select(rows => rows.First());

    private static JsonObject ReadResource(Row row) => new RecordJson
    {
        [nameof(YardResource.Id)] = row[Facility].Json,
        [nameof(YardResource.Capacity)] = row[Capacity].Json,
        [nameof(YardResource.Cost)] = row[Cost].Json,
    };

    private static JsonObject ReadMaintenance(IEnumerable<Row> rows, SupplySheets supplies)
    {
        var id = rows.First()[Work];
        return new RecordJson
        {
            [nameof(Ships.Maintenance.Id)] = id.Json,
            [nameof(Ships.Maintenance.Modes)] = id.As(rows.ToJson(row => ReadMode(row, supplies))),
            [nameof(Ships.Maintenance.Split)] = supplies.ReadSplitOf(id.Text),
        };
    }

    private static JsonObject ReadSquadron(Row row) => new RecordJson
    {
        [nameof(Ships.Squadron.Id)] = row[Squadron].Json,
        [nameof(Ships.Squadron.MinAvailable)] = row[MinAvailable].Json,
    };

    private static JsonObject ReadDemand(Row row, int index) => new RecordJson
    {
        [nameof(ShipDemand.Id)] = row[Demand].Or($"d{index + 1}"),
        [nameof(ShipDemand.From)] = row[From].Json,
        [nameof(ShipDemand.To)] = row[To].Json,
        [nameof(ShipDemand.Ships)] = row[Needed].Json,
        [nameof(ShipDemand.Squadron)] = row[Squadron].Json,
    };

    private static JsonObject ReadMode(Row row, SupplySheets supplies)
    {
        var uses = new JsonObject();
        var consumes = new JsonObject();
        foreach (var cell in row.Others.Where(cell => !cell.IsEmpty))
        {
            var isPart = supplies.IsPart(cell.Header);
            if ((isPart ? consumes : uses).TryAdd(cell.Header, cell.Json)) continue;
            cell.Fault($"this {(isPart ? "part" : "resource")} has two columns");
        }

        return new RecordJson
        {
            [nameof(Mode.Duration)] = row[Length].Json,
            [nameof(Mode.Uses)] = uses,
            [nameof(Mode.Consumes)] = consumes.Count > 0 ? consumes : null,
        };
    }

    private static JsonObject ReadClass(IGrouping<string, Row> rows)
    {
        if (rows.Any(row => !row[Step].IsEmpty)) CheckStepNumbers(rows);
        var cycle = rows.OrderBy(row => row[Step].Number).ToJson(row => new RecordJson
        {
            [nameof(CycleStep.Maintenance)] = row[Work].Json,
            [nameof(CycleStep.Service)] = row[Service].Json,
            [nameof(CycleStep.Slack)] = row[Slack].Json,
        });
        return new RecordJson
        {
            [nameof(ShipClass.Id)] = rows.First()[Class].Json,
            [nameof(ShipClass.Cycle)] = rows.First()[Class].As(cycle),
        };
    }

    private static void CheckStepNumbers(IGrouping<string, Row> rows)
    {
        var taken = new HashSet<double>();
        foreach (var cell in rows.Select(row => row[Step]))
        {
            if (cell.Number is not { } number)
            {
                cell.Fault("is empty, while the class's other steps have one");
            }
            else if (!taken.Add(number))
            {
                cell.Fault($"{CellText.Quote(rows.Key)} already has this step");
            }
        }
    }

    private static JsonObject ReadShip(Row row, Sheets sheets)
    {
        // People count steps from 1 and the document from 0, so the document's own fault would be
        // off by one.
        var first = row[FirstStep];
        var steps = sheets[Cycles].Count(step => step[Class].Text == row[Class].Text);
        if (steps > 0 && first.Number is { } number
            && (number < 1 || number > steps || !double.IsInteger(number)))
        {
            first.Fault($"must be a step of its class's cycle, from 1 to {steps}");
        }

        return new RecordJson
        {
            [nameof(Ships.Ship.Id)] = row[Ship].Json,
            [nameof(Ships.Ship.Class)] = row[Class].Json,
            [nameof(Ships.Ship.Squadron)] = row[Squadron].Json,
            [nameof(Ships.Ship.FirstStep)] = first.As(first.HasFault ? null : first.Number - 1),
            [nameof(Ships.Ship.Start)] = row[FirstStart].Json,
        };
    }
}
