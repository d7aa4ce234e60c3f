using System.Text.Json.Nodes;

namespace Replan.Scheduling.Machines.Formats;

using Replan.Importing;
using static MachinesTables;

/// <summary>The Shifts and Holidays tables, whose rows are the machines' or the crews'.</summary>
internal sealed class MachinesHours
{
    private readonly ShiftRows _machines;
    private readonly List<Row> _crewShifts;
    private readonly List<Row> _crewHolidays;

    public MachinesHours(Sheets sheets, IReadOnlyCollection<string> machines)
    {
        var shifts = sheets[Shifts].ToLookup(IsForCrews);
        var holidays = sheets[Holidays].ToLookup(IsForCrews);
        _crewShifts = [.. shifts[true]];
        _crewHolidays = [.. holidays[true]];
        if (!ShiftRows.AreDated(sheets, [.. _crewShifts, .. _crewHolidays]))
        {
            _crewShifts = [];
            _crewHolidays = [];
        }

        foreach (var cell in _crewShifts.Concat(_crewHolidays).Select(row => row[Whose]))
        {
            if (cell.Ids.All(IsCrews)) continue;
            cell.Fault("is in a row of the crews; give machines a row of their own, without Crews");
        }

        _machines = new ShiftRows(sheets, [.. shifts[false]], [.. holidays[false]], Whose);
        _machines.CheckNames(Whose, machines, isComplete: false);
    }

    public void AddToProblem(RecordJson problem)
    {
        problem[nameof(MachinesProblem.Holidays)] = _machines.SharedHolidays;
        problem[nameof(MachinesProblem.CrewShifts)] = _crewShifts.ToJson(ReadCrewShift).OrNothing();
        problem[nameof(MachinesProblem.CrewHolidays)] = ShiftColumns.ReadHolidays(_crewHolidays);
    }

    public void AddToMachine(RecordJson machine, string id)
    {
        machine[nameof(Machines.Machine.Shifts)] = _machines.ShiftsOf(Whose, id);
        machine[nameof(Machines.Machine.Holidays)] = _machines.HolidaysOf(Whose, id);
    }

    private static bool IsForCrews(Row row) => !row[Crews].IsEmpty || row[Whose].Ids.Any(IsCrews);

    private static bool IsCrews(string id) =>
        CellText.Key(id).TrimEnd('s') is "crew" or "setupcrew";

    private static JsonNode ReadCrewShift(Row row)
    {
        var shift = ShiftColumns.Read(row);
        shift[RecordJson.FieldName(nameof(CrewShift.Crews))] = row[Crews].Json;
        return shift;
    }
}
