using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static ShopResourceTables;
using static ShopTables;

/// <summary>A shop from its routings, its order book and its working hours.</summary>
internal sealed class ShopSheets : ISheetSet
{
    public string Kind => ShopKind.KindName;

    public TimeUnit Unit => TimeUnit.Minute;

    public IReadOnlyList<Table> Tables =>
        [Operations, Jobs, Machines, Workers, Setups, Shifts, Holidays];

    public string ExampleStart => "2027-01-04T08:00";

    public JsonObject Read(Sheets sheets)
    {
        var machines = Declared(sheets, Machines, Machine, Able);
        var workers = Declared(sheets, Workers, Worker, AbleWorkers);
        var hours = new ShiftRows(
            sheets, sheets[Shifts], sheets[Holidays], WhichMachines, WhichWorkers);
        hours.CheckNames(WhichMachines, IdsOf(machines), isComplete: sheets.Has(Machines));
        hours.CheckNames(WhichWorkers, IdsOf(workers), isComplete: sheets.Has(Workers));
        var setups = new SetupRows(sheets, IdsOf(machines));
        var jobs = new JobRows(sheets, setups);
        return new RecordJson
        {
            [nameof(ShopProblem.Machines)] = machines.ToJson(ReadMachine),
            [nameof(ShopProblem.Workers)] = workers.ToJson(ReadWorker).OrNothing(),
            [nameof(ShopProblem.Holidays)] = hours.SharedHolidays,
            [nameof(ShopProblem.Setups)] = setups.Shared(),
            [nameof(ShopProblem.Jobs)] = jobs.Read(),
        };

        JsonNode ReadMachine(Named machine)
        {
            var details = WithHours(machine, WhichMachines);
            details[nameof(ShopMachine.Setups)] = setups.OwnOf(machine.Id);
            details[nameof(ShopMachine.Family)] = setups.FamilyIn(machine.Cell.Row[SetUpFor]);
            JsonObject written = details;
            var hasOnlyId = written.Count(field => field.Value is not null) == 1;
            return hasOnlyId ? machine.Cell.As(machine.Id) : written;
        }

        JsonObject ReadWorker(Named worker)
        {
            var details = WithHours(worker, WhichWorkers);
            details[nameof(ShopWorker.Skills)] = worker.Cell.Row[Skills].Json;
            return details;
        }

        RecordJson WithHours(Named resource, Column owner) => new()
        {
            [nameof(ShopResource.Id)] = resource.Cell.As(resource.Id),
            [nameof(ShopResource.Shifts)] = hours.ShiftsOf(owner, resource.Id),
            [nameof(ShopResource.Holidays)] = hours.HolidaysOf(owner, resource.Id),
        };
    }

    private static List<string> IdsOf(List<Named> named) => named.ConvertAll(each => each.Id);

    /// <summary>
    /// The machines or workers that their table lists, or without it those that operations name.
    /// </summary>
    private static List<Named> Declared(Sheets sheets, Table table, Column id, Column inOperations)
    {
        var used = sheets[Operations].Select(row => row[inOperations])
            .SelectMany(cell => cell.Ids, (cell, name) => new Named(name, cell))
            .ToList();
        if (!sheets.Has(table)) return [.. used.DistinctBy(use => use.Id)];
        var listed = sheets[table].Select(row => row[id])
            .Where(cell => !cell.IsEmpty)
            .Select(cell => new Named(cell.Text, cell))
            .ToList();
        var known = IdsOf(listed).ToHashSet();
        foreach (var (name, cell) in used.Where(use => !known.Contains(use.Id)))
        {
            cell.Fault(
                $"there is no {id.Name.ToLowerInvariant()} {CellText.Quote(name)} in {table.Name}"
                + Spelling.Hint(name, known));
        }

        return listed;
    }

    /// <summary>An id, and the cell that first gives it.</summary>
    private sealed record Named(string Id, Cell Cell);
}
