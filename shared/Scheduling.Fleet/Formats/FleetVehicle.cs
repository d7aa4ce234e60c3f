namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetTables;

/// <summary>A vehicle, with every row that names it.</summary>
internal sealed class FleetVehicle(string id, List<Row> rows)
{
    public string Id => id;

    public IReadOnlyList<Row> Rows => rows;

    public string Class => Fact(FleetColumns.Class).Text;

    public List<ServiceRecord> Services { get; } = [];

    /// <summary>The services of its class that it does not have.</summary>
    public List<string> Without { get; } = [];

    /// <summary>The vehicles of all tables, without those that have left the fleet.</summary>
    public static List<FleetVehicle> All(Sheets sheets)
    {
        var rows = sheets[Vehicles].Concat(sheets[FleetTables.Services]).ToList();
        UnifyNames(sheets, rows);
        var vehicles = rows.By(FleetColumns.Vehicle)
            .Select(same => new FleetVehicle(same.Key, [.. same]))
            .ToList();
        var gone = sheets[Vehicles].Where(HasLeft).Select(row => row[FleetColumns.Vehicle].Text)
            .ToHashSet();
        if (vehicles.RemoveAll(vehicle => gone.Contains(vehicle.Id)) > 0)
        {
            sheets.Log.Assume(
                "Left out, as their status says that they have left the fleet: "
                + $"{CellText.QuoteSome(gone)}.");
        }

        return vehicles;
    }

    /// <summary>
    /// What its rows agree on. In a history, a class or site that changes from job to job is the
    /// job's.
    /// </summary>
    public Cell Fact(Column column)
    {
        var standing =
            rows.FindAll(row => row.Find(FleetColumns.JobDate) is null && !row[column].IsEmpty);
        if (standing.Count > 0) return standing.Agreed(column);
        var isSteady =
            rows.Where(row => !row[column].IsEmpty).DistinctBy(row => row[column].Text).Count() < 2;
        return isSteady ? rows.Agreed(column) : rows[0][FleetColumns.Vehicle].Derive(column, null);
    }

    private static bool HasLeft(Row row) => CellText.Key(row[FleetColumns.Status].Text)
        is "sold" or "disposed" or "scrapped" or "retired" or "writtenoff" or "archived"
            or "decommissioned";

    /// <summary>
    /// A list may give a vehicle both a number and a registration, and other tables use either. A
    /// file's name may spell it otherwise, as "van-7" does "Van 7".
    /// </summary>
    private static void UnifyNames(Sheets sheets, List<Row> rows)
    {
        var vehicle = FleetColumns.Vehicle;
        var own = sheets[Vehicles].Select(row => row[vehicle].Text).ToHashSet();
        var listed = sheets[FleetTables.Services].Where(row => !row[FleetColumns.Service].IsLenient)
            .Where(row => row.Find(FleetColumns.JobDate) is null).Select(row => row[vehicle].Text)
            .ToHashSet();
        var exact = new Dictionary<string, string>();
        var loose = new Dictionary<string, string?>();
        foreach (var row in sheets[Vehicles].Where(row => !row[vehicle].IsEmpty))
        {
            var others = row.Cells.Where(
                cell => cell.Column == FleetColumns.OtherName && !cell.IsEmpty)
                .Select(cell => cell.Text).Where(name => !own.Contains(name));
            List<string> names = [row[vehicle].Text, .. others];
            var id = names.Find(listed.Contains) ?? names[0];
            foreach (var name in names)
            {
                exact.TryAdd(name, id);
                var key = CellText.Key(name);
                loose[key] = loose.GetValueOrDefault(key, id) == id ? id : null;
            }
        }

        foreach (var cell in rows.Select(row => row[vehicle]).Where(cell => !cell.IsEmpty))
        {
            if (exact.TryGetValue(cell.Text, out var id))
            {
                cell.Value = id;
            }
            else if (!listed.Contains(cell.Text) || cell.IsLenient)
            {
                if (loose.GetValueOrDefault(CellText.Key(cell.Text)) is not { } alike) continue;
                sheets.Note($"{CellText.Quote(cell.Text)} was read as {CellText.Quote(alike)}.");
                cell.Value = alike;
            }
        }
    }
}
