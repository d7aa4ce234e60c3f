using System.Text.Json.Nodes;
using Replan.Scheduling;
using static Replan.Formats.MachinesTables;

namespace Replan.Formats;

/// <summary>Reads a mill's orders and setups from spreadsheets.</summary>
internal sealed class MachinesSheets : ISheetSet
{
    /// <summary>A few rows can stand for a vast matrix. Beyond this, setups are given by family or in a document.</summary>
    private const double MostSetups = 25e6;

    private const double MostPairs = 2e6;

    public string Kind => "machines";

    public TimeUnit Unit => TimeUnit.Minute;

    public IReadOnlyList<Table> Tables { get; } = [Orders, Setups];

    public IReadOnlyList<Column> Settings { get; } = [SetupCrews, Splitting, Resuming];

    public string ExampleStart => "2027-01-04T06:00";

    public JsonObject Read(Sheets sheets)
    {
        var orders = sheets[Orders].By(Order).ToList();
        var machines = sheets[Orders].By(Machine).ToList();
        var families = sheets[Orders].By(Family).ToList();
        var names = (families.Count > 0 ? families : orders).Select(rows => rows.Key).ToList();
        if ((double)orders.Count * machines.Count > MostPairs
            || (sheets.Has(Setups) && (double)names.Count * names.Count * machines.Count > MostSetups))
        {
            throw new BadInputException(
                sheets[Orders][0].Place,
                $"{orders.Count} orders on {machines.Count} machines are too many; use a few families, or plan fewer at once");
        }

        var setups = new SetupRows(sheets, names, families.Count > 0
            ? "family"
            : "order", [.. machines.Select(rows => rows.Key)]);
        var quantities = orders.ToDictionary(rows => rows.Key, rows => rows.Agreed(Quantity));
        var setupNames = orders.ToDictionary(rows => rows.Key, rows => families.Count > 0 ? rows.Agreed(Family).Text : rows.Key);
        return new JsonObject
        {
            ["setupCrews"] = sheets.Setting(SetupCrews).Json,
            ["splitting"] = sheets.Setting(Splitting).Json,
            ["resuming"] = sheets.Setting(Resuming).Json,
            ["families"] = families.Count > 0 ? families.ToJson(rows => rows.First()[Family].Json) : null,
            ["jobs"] = orders.ToJson(rows => new JsonObject
            {
                ["id"] = rows.First()[Order].Json,
                ["family"] = rows.Agreed(Family).Json,
                ["quantity"] = quantities[rows.Key].Json,
                ["minPart"] = rows.Agreed(SmallestPart).Json,
            }),
            ["machines"] = machines.ToJson(rows =>
            {
                var byOrder = rows.By(Order).ToDictionary(same => same.Key, same => TimeOf(same, quantities[same.Key]));
                var machine = new JsonObject
                {
                    ["id"] = rows.First()[Machine].Json,
                    ["times"] = orders.ToJson(order => byOrder.GetValueOrDefault(order.Key))
                };
                if (sheets.Has(Setups)) setups.AddTo(machine, rows.Key, [.. byOrder.Keys.Select(order => setupNames[order])]);
                return machine;
            }),
        };
    }

    private static JsonNode? TimeOf(IEnumerable<Row> rows, Cell quantity)
    {
        var time = rows.Agreed(RunTime);
        var speed = rows.Agreed(Speed);
        if (!time.IsEmpty || time.HasFault || speed.HasFault) return time.Json;
        if (speed.IsEmpty) time.Fault("is empty; give a run time, or a speed and a quantity");
        else if (speed.Number <= 0) speed.Fault("must be above 0");
        else if (quantity.IsEmpty) quantity.Fault("is empty, but a speed needs it");
        else return speed.As(Math.Min(double.MaxValue, Math.Abs(quantity.Number / speed.Number ?? 0)));
        return null;
    }
}
