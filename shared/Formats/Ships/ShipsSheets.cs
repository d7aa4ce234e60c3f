using System.Text.Json.Nodes;
using Replan.Scheduling;
using static Replan.Formats.ShipsTables;

namespace Replan.Formats;

/// <summary>Ships with their classes' cycles, and the yard that maintains them.</summary>
internal sealed class ShipsSheets : ISheetSet
{
    public string Kind => "ships";

    public TimeUnit Unit => TimeUnit.Week;

    public IReadOnlyList<Table> Tables => [Ships, Cycles, Maintenance, Resources, Squadrons, Demands];

    public IReadOnlyList<Column> Settings => [Horizon, Repeat, ReadinessTarget];

    public JsonObject Read(Sheets sheets) => new()
    {
        ["horizon"] = sheets.Setting(Horizon).Json,
        ["repeat"] = sheets.Setting(Repeat).Json,
        ["readinessTarget"] = sheets.Setting(ReadinessTarget).Json,
        ["resources"] = sheets[Resources].ToJson(row =>
            new JsonObject { ["id"] = row[Facility].Json, ["capacity"] = row[Capacity].Json, ["cost"] = row[Cost].Json }),
        ["maintenance"] = sheets[Maintenance].By(Work).ToJson(rows =>
            new JsonObject { ["id"] = rows.First()[Work].Json, ["modes"] = rows.First()[Work].As(rows.ToJson(ReadMode)) }),
        ["classes"] = sheets[Cycles].By(Class).ToJson(ReadClass),
        ["squadrons"] =
            (sheets.Has(Squadrons) ? sheets[Squadrons] : sheets[Ships].By(Squadron).Select(rows => rows.First())).ToJson(row =>
            new JsonObject { ["id"] = row[Squadron].Json, ["minAvailable"] = row[MinAvailable].Json }),
        ["ships"] = sheets[Ships].ToJson(row => ReadShip(row, sheets)),
        ["demands"] = sheets[Demands].Index().ToJson(demand => new JsonObject
        {
            ["id"] = demand.Item[Demand].Or($"d{demand.Index + 1}"),
            ["from"] = demand.Item[From].Json,
            ["to"] = demand.Item[To].Json,
            ["ships"] = demand.Item[Needed].Json,
            ["squadron"] = demand.Item[Squadron].Json,
        }),
    };

    private static JsonObject ReadMode(Row row)
    {
        var uses = new JsonObject();
        foreach (var cell in row.Others.Where(cell => !cell.IsEmpty))
        {
            if (!uses.TryAdd(cell.Header, cell.Json)) cell.Fault("this resource has two columns");
        }

        return new JsonObject { ["duration"] = row[Length].Json, ["uses"] = uses };
    }

    private static JsonObject ReadClass(IGrouping<string, Row> rows)
    {
        var isNumbered = rows.Any(row => !row[Step].IsEmpty);
        var taken = new HashSet<double>();
        foreach (var cell in rows.Select(row => row[Step]).Where(_ => isNumbered))
        {
            if (cell.Number is not { } number) cell.Fault("is empty, while the class's other steps have one");
            else if (!taken.Add(number)) cell.Fault($"{CellText.Quote(rows.Key)} already has this step");
        }

        var cycle = rows.OrderBy(row => row[Step].Number).ToJson(row =>
            new JsonObject { ["maintenance"] = row[Work].Json, ["service"] = row[Service].Json, ["slack"] = row[Slack].Json });
        return new JsonObject { ["id"] = rows.First()[Class].Json, ["cycle"] = rows.First()[Class].As(cycle) };
    }

    private static JsonObject ReadShip(Row row, Sheets sheets)
    {
        // People count steps from 1 and the document from 0, so the document's own fault would be off by one.
        var first = row[FirstStep];
        var steps = sheets[Cycles].Count(step => step[Class].Text == row[Class].Text);
        if (steps > 0 && first.Number is { } number && (number < 1 || number > steps || !double.IsInteger(number)))
        {
            first.Fault($"must be a step of its class's cycle, from 1 to {steps}");
        }

        return new JsonObject
        {
            ["id"] = row[Ship].Json,
            ["class"] = row[Class].Json,
            ["squadron"] = row[Squadron].Json,
            ["firstStep"] = first.As(first.HasFault ? null : first.Number - 1),
            ["start"] = row[FirstStart].Json,
        };
    }
}
