using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Formats;

using Replan.Importing;
using static SupplyTables;

/// <summary>Reads the tables of parts, budgets and splits. Each gives null when absent.</summary>
internal sealed class SupplySheets(Sheets sheets)
{
    private readonly HashSet<string> _parts = [.. sheets[Parts].Select(row => row[Part].Text)];

    public bool IsPart(string id) => _parts.Contains(id);

    public JsonArray? ReadParts() => sheets[Parts].ToJson(ReadPart).OrNothing();

    public JsonArray? ReadBudgets() => sheets[Budgets].ToJson(ReadBudget).OrNothing();

    public JsonNode? ReadSplitOf(string maintenance)
    {
        var row = sheets[Splits].FirstOrDefault(own => own[ShipsTables.Work].Text == maintenance);
        return row?[ShipsTables.Work].As(new RecordJson
        {
            [nameof(SplitTerms.Cost)] = row[SplitCost].Json,
            [nameof(SplitTerms.MinPart)] = row[ShortestPart].Json,
            [nameof(SplitTerms.MaxPause)] = row[LongestPause].Json,
        });
    }

    /// <summary>Faults the rows that would not reach the document, so none is lost.</summary>
    public void CheckReferences()
    {
        foreach (var cell in sheets[Deliveries].Select(row => row[Part]))
        {
            if (!IsPart(cell.Text)) cell.Fault(Unknown("part", cell, _parts));
        }

        foreach (var cell in sheets[ShipsTables.Resources].Select(row => row[ShipsTables.Facility]))
        {
            if (IsPart(cell.Text)) cell.Fault("is also the name of a part; rename one of them");
        }

        var known = sheets[ShipsTables.Maintenance].Select(row => row[ShipsTables.Work].Text)
            .ToHashSet();
        var seen = new HashSet<string>();
        foreach (var cell in sheets[Splits].Select(row => row[ShipsTables.Work]))
        {
            if (!known.Contains(cell.Text)) cell.Fault(Unknown("maintenance", cell, known));
            else if (!seen.Add(cell.Text)) cell.Fault("already has a row in this table");
        }
    }

    private static string Unknown(string noun, Cell cell, HashSet<string> known) =>
        $"there is no {noun} {CellText.Quote(cell.Text)}{Spelling.Hint(cell.Text, known)}";

    private static JsonObject ReadDelivery(Row row, int index) => new RecordJson
    {
        [nameof(Delivery.Id)] = row[Order].Or($"d{index + 1}"),
        [nameof(Delivery.At)] = row[Arrives].Json,
        [nameof(Delivery.Amount)] = row[Quantity].Json,
    };

    private static JsonObject ReadBudget(Row row) => new RecordJson
    {
        [nameof(MaintenanceBudget.Id)] = row[Budget].Json,
        [nameof(MaintenanceBudget.From)] = row[Opens].Json,
        [nameof(MaintenanceBudget.To)] = row[Closes].Json,
        [nameof(MaintenanceBudget.Amount)] = row[Amount].Json,
        [nameof(MaintenanceBudget.Squadron)] = row[ShipsTables.Squadron].Json,
    };

    private JsonObject ReadPart(Row row)
    {
        var deliveries = sheets[Deliveries].Where(own => own[Part].Text == row[Part].Text);
        return new RecordJson
        {
            [nameof(SparePart.Id)] = row[Part].Json,
            [nameof(SparePart.Stock)] = row[InStock].Json,
            [nameof(SparePart.Cost)] = row[Price].Json,
            [nameof(SparePart.Deliveries)] = new JsonArray([.. deliveries.Select(ReadDelivery)]),
        };
    }
}
