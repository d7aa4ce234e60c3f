using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// Shares the rows of a Shifts and a Holidays table among machines or people. A shift that names
/// nobody is worked by all who have none of their own, and such a holiday holds for all.
/// </summary>
internal sealed class ShiftRows
{
    private const int MostNamed = 10;

    private readonly Sheets _sheets;
    private readonly IReadOnlyList<Row> _shifts;
    private readonly IReadOnlyList<Row> _holidays;
    private readonly Column[] _owners;

    /// <param name="owners">The columns of ids that say whose a row is.</param>
    public ShiftRows(
        Sheets sheets,
        IReadOnlyList<Row> shifts,
        IReadOnlyList<Row> holidays,
        params Column[] owners)
    {
        _sheets = sheets;
        _shifts = AreDated(sheets, shifts) ? shifts : [];
        _holidays = AreDated(sheets, holidays) ? holidays : [];
        _owners = owners;
    }

    public JsonArray? SharedHolidays => ShiftColumns.ReadHolidays(_holidays.Where(NamesNobody));

    /// <summary>Records a fault if there are rows and the plan has no start date.</summary>
    public static bool AreDated(Sheets sheets, IReadOnlyList<Row> rows)
    {
        if (sheets.Calendar is not null || rows is not [var first, ..]) return true;
        first.Fault("needs the plan's start date; give --start, or a Start row in Settings");
        return false;
    }

    /// <summary>Null for one that works round the clock.</summary>
    public JsonArray? ShiftsOf(Column owner, string id) =>
        ShiftRowsOf(owner, id).ToJson(ShiftColumns.Read).OrNothing();

    public JsonArray? HolidaysOf(Column owner, string id) =>
        ShiftColumns.ReadHolidays(_holidays.Where(row => row[owner].Ids.Contains(id)));

    /// <summary>Says which names in the rows are unknown, and who is left without shifts.</summary>
    /// <param name="isComplete">
    /// Whether every one that exists is known, so that any other name is a slip.
    /// </param>
    public void CheckNames(Column owner, IReadOnlyCollection<string> known, bool isComplete)
    {
        var noun = owner.Name.ToLowerInvariant();
        foreach (var cell in _shifts.Concat(_holidays).Select(row => row[owner]))
        {
            foreach (var id in cell.Ids.Except(known))
            {
                var name = $"{noun} {CellText.Quote(id)}";
                var hint = Spelling.Hint(id, known);
                if (isComplete) cell.Fault($"there is no {name}{hint}");
                else _sheets.Note($"{cell.Place}: no work names {name}, so it is ignored{hint}");
            }
        }

        var alwaysOn = known.Where(id => ShiftRowsOf(owner, id).Count == 0).ToList();
        if (_shifts.Count == 0 || alwaysOn.Count == 0) return;
        _sheets.Note(
            $"Shifts has no row for {SharedClashes.Listing(alwaysOn, MostNamed)}, so "
            + (alwaysOn.Count == 1 ? $"that {noun} works" : $"those {noun}s work")
            + " round the clock.");
    }

    private bool NamesNobody(Row row) => Array.TrueForAll(_owners, owner => row[owner].IsEmpty);

    private List<Row> ShiftRowsOf(Column owner, string id)
    {
        var own = _shifts.Where(row => row[owner].Ids.Contains(id)).ToList();
        return own.Count > 0 ? own : [.. _shifts.Where(NamesNobody)];
    }
}
