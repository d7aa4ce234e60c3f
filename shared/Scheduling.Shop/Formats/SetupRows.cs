using System.Text.Json.Nodes;

namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static ShopResourceTables;

/// <summary>
/// The Setups table, as the shop's table of changeovers and those of machines with rows of their
/// own.
/// </summary>
internal sealed class SetupRows
{
    private const string Any = "*";
    private const int MostNamed = 10;

    /// <summary>A row to any family stands for a time to each, and those can be many.</summary>
    private const int MostTimes = 2_000_000;

    private readonly ILookup<string, Row> _byMachine;

    /// <summary>The families of the operations and machines, in order of first mention.</summary>
    private readonly List<string> _used;
    private readonly HashSet<string> _timed;

    public SetupRows(Sheets sheets, IReadOnlyCollection<string> machines)
    {
        var rows = sheets[Setups].Where(row => !row[To].IsEmpty).ToList();
        _byMachine = rows
            .SelectMany(row => row[WhichMachines].Ids.DefaultIfEmpty(""), (row, id) => (row, id))
            .ToLookup(entry => entry.id, entry => entry.row);
        _used =
        [
            .. sheets[ShopTables.Operations].By(ShopTables.Family)
                .Concat(sheets[Machines].By(SetUpFor))
                .Select(same => same.Key)
                .Distinct(),
        ];
        var toAny = rows.Count(row => row[To].Text == Any);
        if ((double)toAny * _used.Count * _byMachine.Count > MostTimes)
        {
            throw new BadInputException(
                rows[0].Place, $"stands for too many setups between {_used.Count} families");
        }

        var inUse = _byMachine.Where(own => own.Key == "" || machines.Contains(own.Key));
        _timed = [.. inUse.SelectMany(own => own).SelectMany(FamiliesOf)];
        NoteWhatIsUnused(sheets, machines);
    }

    public JsonObject? Shared() => _byMachine.Contains("") ? TableOf("") : null;

    /// <summary>A machine's table replaces the shop's, so it repeats the shop's rows.</summary>
    public JsonObject? OwnOf(string machine) =>
        _byMachine.Contains(machine) ? TableOf("", machine) : null;

    /// <summary>Null unless the cell names a family that has setups.</summary>
    public JsonNode? FamilyIn(Cell cell) => _timed.Contains(cell.Text) ? cell.Json : null;

    private static string FromOf(Row row) => row[From].Text == Any ? "" : row[From].Text;

    private IEnumerable<string> TargetsOf(Row row) => row[To].Text == Any
        ? _used.Where(family => family != FromOf(row))
        : [row[To].Text];

    private IEnumerable<string> FamiliesOf(Row row)
    {
        var targets = TargetsOf(row).ToList();
        return FromOf(row) == "" || targets.Count == 0 ? targets : targets.Append(FromOf(row));
    }

    /// <summary>A later owner's row replaces an earlier one's, and a named family any.</summary>
    private JsonObject TableOf(params string[] owners)
    {
        var times = new Dictionary<(string From, string To), Cell>();
        foreach (var owner in owners)
        {
            var changes = _byMachine[owner].GroupBy(row => (From: FromOf(row), To: row[To].Text));
            foreach (var same in changes.OrderBy(change => change.Key.To != Any))
            {
                var time = same.Agreed(Changeover);
                foreach (var to in TargetsOf(same.First())) times[(same.Key.From, to)] = time;
            }
        }

        var byFrom = times.ToLookup(time => time.Key.From);
        return new RecordJson
        {
            [nameof(SetupTimes.ByFamily)] = byFrom.Contains("") ? ByTarget(byFrom[""]) : null,
            [nameof(SetupTimes.BySequence)] = byFrom.Any(row => row.Key != "")
                ? byFrom.Where(row => row.Key != "").ToJsonObject(row => row.Key, ByTarget)
                : null,
        };

        static JsonObject ByTarget(IEnumerable<KeyValuePair<(string From, string To), Cell>> row) =>
            row.ToJsonObject(time => time.Key.To, time => time.Value.Or(0));
    }

    private void NoteWhatIsUnused(Sheets sheets, IReadOnlyCollection<string> machines)
    {
        var untimed = _used.FindAll(family => !_timed.Contains(family));
        if (untimed.Count > 0)
        {
            sheets.Note(
                $"No row of Setups names {SharedClashes.Listing(untimed, MostNamed)}, so "
                + "changing to such a family takes no time.");
        }

        foreach (var own in _byMachine.Where(own => own.Key != "" && !machines.Contains(own.Key)))
        {
            var cell = own.First()[WhichMachines];
            var unknown = $"there is no machine {CellText.Quote(own.Key)}";
            var hint = Spelling.Hint(own.Key, machines);
            if (sheets.Has(Machines)) cell.Fault($"{unknown} in Machines{hint}");
            else sheets.Note($"{cell.Place}: {unknown}, so its setups are passed over{hint}");
        }
    }
}
