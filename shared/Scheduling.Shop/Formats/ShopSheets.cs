using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static ShopTables;

/// <summary>A shop from its routings and its order book.</summary>
internal sealed class ShopSheets : ISheetSet
{
    public string Kind => ShopKind.KindName;

    public TimeUnit Unit => TimeUnit.Minute;

    public IReadOnlyList<Table> Tables => [Operations, Jobs, Machines];

    public string ExampleStart => "2027-01-04T08:00";

    public JsonObject Read(Sheets sheets)
    {
        var listed = sheets[Machines].Select(row => row[Machine].Text).ToHashSet();
        var named = sheets[Operations].Select(row => row[Able])
            .SelectMany(cell => cell.Ids, (cell, id) => (Cell: cell, Id: id))
            .ToList();
        foreach (var (cell, id) in named.Where(use => listed.Count > 0 && !listed.Contains(use.Id)))
        {
            cell.Fault(
                $"there is no machine {CellText.Quote(id)} in Machines{Spelling.Hint(id, listed)}");
        }

        return new RecordJson
        {
            [nameof(ShopProblem.Machines)] = listed.Count > 0
                ? sheets[Machines].ToJson(row => row[Machine].Json)
                : named.DistinctBy(use => use.Id).ToJson(use => use.Cell.As(use.Id)),
            [nameof(ShopProblem.Jobs)] =
                sheets[Operations].Concat(sheets[Jobs]).By(Job).ToJson(ReadJob),
        };
    }

    private static JsonObject ReadJob(IGrouping<string, Row> rows)
    {
        var operations =
            rows.By(Operation).Select(same => (Rows: same, Place: same.Agreed(Sequence))).ToList();
        if (operations.Count == 0) rows.First()[Job].Fault("has no row in Operations");
        if (operations.Any(operation => !operation.Place.IsEmpty))
        {
            foreach (var (_, place) in operations.Where(operation => operation.Place.IsEmpty))
            {
                place.Fault("is empty, while the job's other operations have one");
            }

            operations = [.. operations.OrderBy(operation => operation.Place.Number)];
        }
        else if (operations.All(operation => operation.Rows.Key.All(char.IsAsciiDigit)))
        {
            operations =
                [.. operations.OrderBy(operation => double.Parse($"0{operation.Rows.Key}"))];
        }

        var anyOrder = rows.Agreed(AnyOrder);
        var release = rows.Agreed(Release);
        return new RecordJson
        {
            [nameof(Shop.Job.Id)] = rows.First()[Job].Json,
            [nameof(Shop.Job.Ordered)] = anyOrder.As(!anyOrder.Flag),
            [nameof(Shop.Job.Release)] = release.Number < 0 ? release.As(null) : release.Json,
            [nameof(Shop.Job.Due)] = rows.Agreed(Due).Json,
            [nameof(Shop.Job.Weight)] = rows.Agreed(Weight).Json,
            [nameof(Shop.Job.Operations)] =
                rows.First()[Job].As(operations.ToJson(operation => ReadOperation(operation.Rows))),
        };
    }

    private static JsonObject ReadOperation(IGrouping<string, Row> rows)
    {
        var times = new JsonObject();
        var options = rows.Where(row => !row[Able].HasFault)
            .SelectMany(row => row[Able].Ids.Distinct(), (row, machine) => (row, machine));
        foreach (var (row, machine) in options)
        {
            if (times.TryAdd(machine, row[Length].Json)) continue;
            const string Advice = "if the job comes back to it, give that operation another name";
            row[Able].Fault(
                $"{CellText.Quote(rows.Key)} already has a time on {CellText.Quote(machine)}; "
                + $"{Advice}");
        }

        // An unreadable time leaves the operation without a machine, which is no second fault.
        var blamed = rows.Select(row => row[Length]).FirstOrDefault(cell => cell.HasFault)
            ?? rows.First()[Able];
        return new RecordJson
        {
            [nameof(Shop.Operation.Id)] = rows.First()[Operation].Json,
            [nameof(Shop.Operation.Times)] = blamed.As(times),
        };
    }
}
