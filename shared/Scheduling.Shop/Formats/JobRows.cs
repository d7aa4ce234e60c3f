using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static ShopTables;

/// <summary>Reads the jobs from the Operations and Jobs tables.</summary>
internal sealed class JobRows(Sheets sheets, SetupRows setups)
{
    private const int MostNamed = 10;

    private static readonly HashSet<string> PerPieceKeys =
        [.. PerPieceHeaders.Select(CellText.Key)];

    private readonly HashSet<string> _jobIds =
        [.. sheets[Operations].By(Job).Select(rows => rows.Key)];

    private readonly bool _hasSkills = sheets[ShopResourceTables.Workers]
        .Any(row => !row[ShopResourceTables.Skills].IsEmpty);

    public JsonArray Read()
    {
        var jobs = sheets[Operations].Concat(sheets[Jobs]).By(Job).ToList();
        NoteWhatIsAssumed(jobs);
        return jobs.ToJson(ReadJob);
    }

    /// <summary>What a header is mapped to counts before its own words.</summary>
    private static bool IsPerPiece(Row row)
    {
        if (row[PerPiece].Flag is { } given) return given;
        var time = row[Length];
        return SaysPerPiece(time.Meaning) || (!time.IsMapped && SaysPerPiece(time.Header));
    }

    private static bool SaysPerPiece(string? header) => HeaderUnit.IsPerPiece(header)
        || HeaderNames.WithAndWithoutRemark(header ?? "").Any(PerPieceKeys.Contains);

    /// <summary>By Sequence; else by their numbers, if all are numbers; else as listed.</summary>
    private static List<IGrouping<string, Row>> OperationsInOrder(IGrouping<string, Row> job)
    {
        var operations = job.By(Operation).ToList();
        var places = operations.ToDictionary(rows => rows.Key, rows => rows.Agreed(Sequence));
        if (places.Values.Any(place => !place.IsEmpty))
        {
            foreach (var place in places.Values.Where(place => place.IsEmpty))
            {
                place.Fault("is empty, while the job's other operations have one");
            }

            return [.. operations.OrderBy(rows => places[rows.Key].Number)];
        }

        return operations.TrueForAll(rows => rows.Key.All(char.IsAsciiDigit))
            ? [.. operations.OrderBy(rows => double.Parse($"0{rows.Key}"))]
            : operations;
    }

    /// <summary>The times of the rows that name no worker, by machine.</summary>
    private static JsonObject MachineTimes(IGrouping<string, Row> operation)
    {
        var times = new JsonObject();
        foreach (var row in operation.Where(row => row[AbleWorkers].IsEmpty && !row[Able].HasFault))
        {
            foreach (var machine in row[Able].Ids.Distinct())
            {
                if (times.TryAdd(machine, row[Length].Json)) continue;
                RefuseSecondTime(row, $"on {CellText.Quote(machine)}");
            }
        }

        return times;
    }

    /// <summary>The times of the rows that name workers, by machine and worker.</summary>
    private static JsonObject WorkerTimes(IGrouping<string, Row> operation)
    {
        var times = new JsonObject();
        var options =
            from row in operation
            where !row[Able].HasFault && !row[AbleWorkers].HasFault && !row[Length].IsEmpty
            from machine in row[Able].Ids.Distinct()
            from worker in row[AbleWorkers].Ids.Distinct()
            select (row, machine, worker);
        foreach (var (row, machine, worker) in options.ToList())
        {
            times.TryAdd(machine, new JsonObject());
            if (times[machine]!.AsObject().TryAdd(worker, row[Length].Json)) continue;
            RefuseSecondTime(row, $"for {CellText.Quote(worker)} on {CellText.Quote(machine)}");
        }

        return times;
    }

    private static void RefuseSecondTime(Row row, string where) => row[Able].Fault(
        $"{CellText.Quote(row[Operation].Text)} already has a time {where}; "
        + "if the job comes back to it, give that operation another name");

    /// <summary>An export writes 0 for nothing, and a document leaves that out.</summary>
    private static JsonNode? UnlessZero(Cell cell) => cell.Number == 0 ? null : cell.Json;

    private JsonObject ReadJob(IGrouping<string, Row> rows)
    {
        var id = rows.First()[Job];
        var operations = OperationsInOrder(rows);
        if (operations.Count == 0) id.Fault("has no row in Operations");
        var anyOrder = rows.Agreed(AnyOrder);
        var release = rows.Agreed(Release);
        var quantity = rows.Agreed(Quantity);
        return new RecordJson
        {
            [nameof(Shop.Job.Id)] = id.Json,
            [nameof(Shop.Job.Ordered)] = anyOrder.As(!anyOrder.Flag),
            [nameof(Shop.Job.Release)] = release.Number < 0 ? release.As(null) : release.Json,
            [nameof(Shop.Job.Due)] = rows.Agreed(Due).Json,
            [nameof(Shop.Job.Weight)] = rows.Agreed(Weight).Json,
            [nameof(Shop.Job.Quantity)] = quantity.Json,
            [nameof(Shop.Job.After)] = ReadAwaited(rows.Agreed(After)),
            [nameof(Shop.Job.Operations)] =
                id.As(operations.ToJson(operation => ReadOperation(operation, quantity))),
        };
    }

    /// <summary>An export of open orders still names those that they waited for.</summary>
    private JsonNode? ReadAwaited(Cell after)
    {
        foreach (var gone in after.Ids.Except(_jobIds))
        {
            sheets.Note(
                $"{ImportLog.Warning}{after.Place}: there is no job {CellText.Quote(gone)}, so it "
                + $"is taken as finished{Spelling.Hint(gone, _jobIds)}");
        }

        var open = after.Ids.Where(_jobIds.Contains).ToJson(id => id).OrNothing();
        return open is null ? null : after.As(open);
    }

    private JsonObject ReadOperation(IGrouping<string, Row> rows, Cell quantity)
    {
        var isPerPiece = IsPerPiece(rows.Agreed(PerPiece).Row);
        if (isPerPiece && quantity.IsEmpty)
        {
            var header = CellText.Quote(rows.First()[Length].Header);
            quantity.Fault($"is empty, but the job's times under {header} are for one piece");
        }

        // An unreadable time leaves the operation without a machine, which is no second fault.
        var blamed = rows.SelectMany(row => new[] { row[Length], row[AbleWorkers] })
            .FirstOrDefault(cell => cell.HasFault) ?? rows.First()[Able];
        var workerTimes = WorkerTimes(rows);
        return new RecordJson
        {
            [nameof(Shop.Operation.Id)] = rows.First()[Operation].Json,
            [nameof(Shop.Operation.Times)] = blamed.As(MachineTimes(rows)),
            [nameof(Shop.Operation.WorkerTimes)] =
                workerTimes.Count > 0 ? blamed.As(workerTimes) : null,
            [nameof(Shop.Operation.PerPiece)] = quantity.IsEmpty || isPerPiece ? null : false,
            [nameof(Shop.Operation.Setup)] = UnlessZero(rows.Agreed(FixedSetup)),
            [nameof(Shop.Operation.Family)] = setups.FamilyIn(rows.Agreed(Family)),
            [nameof(Shop.Operation.Skill)] = _hasSkills ? rows.Agreed(Skill).Json : null,
            [nameof(Shop.Operation.Pausable)] = rows.Agreed(Pausable).Json,
            [nameof(Shop.Operation.Wait)] = UnlessZero(rows.Agreed(Wait)),
            [nameof(Shop.Operation.Done)] = UnlessZero(rows.Agreed(Done)),
        };
    }

    private void NoteWhatIsAssumed(List<IGrouping<string, Row>> jobs)
    {
        var rows = sheets[Operations];
        var hasQuantities = jobs.SelectMany(job => job).Any(row => !row[Quantity].IsEmpty);
        if (hasQuantities && rows.All(row => row[PerPiece].IsEmpty && !IsPerPiece(row)))
        {
            var header = rows[0][Length].Header;
            sheets.Note(
                $"{CellText.Quote(header)} is taken as the time for a job's whole quantity. If it "
                + $"is for one piece, give --map \"{header}={PerPieceHeaders[0]}\".");
        }

        var skills = rows.By(Skill).Select(same => same.Key).ToList();
        if (_hasSkills || skills.Count == 0) return;
        sheets.Note(
            $"{ImportLog.Warning}No Workers table gives skills, so the operations that need "
            + $"{SharedClashes.Listing(skills, MostNamed)} are planned without a worker.");
    }
}
