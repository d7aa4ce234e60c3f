namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>
/// Gathers each vehicle's services from lists, histories, columns and the programme.
/// </summary>
internal sealed class ServiceRecords
{
    private static readonly HashSet<string> OpenStatuses = CellText.Set(
        "open scheduled planned pending booked due overdue upcoming todo notstarted "
        + "inprogress new");

    private readonly Sheets _sheets;
    private readonly Programme _programme;
    private readonly Dictionary<(string Vehicle, string Service), ServiceRecord> _byName = [];
    private readonly HashSet<(string Vehicle, string Service)> _excluded = [];

    public ServiceRecords(Sheets sheets, Programme programme, IReadOnlyList<FleetVehicle> vehicles)
    {
        _sheets = sheets;
        _programme = programme;
        var names = new ServiceNaming(sheets);
        var byId = vehicles.ToDictionary(vehicle => vehicle.Id);
        var mentions = sheets[Services]
            .Where(row => byId.ContainsKey(row[Vehicle].Text) && !row[Service].IsEmpty)
            .Where(IsWanted).SelectMany(names.Of).ToList();
        Mentions = mentions.ToLookup(name => name.Text);
        foreach (var same in mentions.GroupBy(
            name => (Vehicle: name.Row[Vehicle].Text, Service: name.Text)))
        {
            byId[same.Key.Vehicle].Services.AddRange(Gather(same.Key.Vehicle, [.. same]));
        }

        foreach (var vehicle in vehicles) ApplyProgramme(vehicle);
        var pastJobs = mentions.Select(name => name.Row).Where(IsPastJob);
        foreach (var grid in pastJobs.Select(row => row.Grid).Distinct())
        {
            sheets.Log.Note(
                grid,
                "is a history of jobs done: the latest of each vehicle and service counts as "
                + "its last.");
        }
    }

    /// <summary>By service, the cells that name it in a vehicle's rows.</summary>
    public ILookup<string, Cell> Mentions { get; }

    public static bool IsPastJob(Row row) =>
        row.Find(JobDate) is { Number: null or < 1 } && !IsOpen(row);

    public static bool IsOpen(Row row) => OpenStatuses.Contains(CellText.Key(row[Status].Text));

    public static bool IsCancelled(Row row) => CellText.Key(row[Status].Text)
        is "cancelled" or "canceled" or "void" or "deleted" or "declined";

    private bool IsWanted(Row row)
    {
        if (!IsCancelled(row)) return true;
        _sheets.Log.Warn(
            row.Grid, $"rows whose status is {CellText.Quote(row[Status].Text)} were left out.");
        return false;
    }

    private IEnumerable<ServiceRecord> Gather(string vehicle, List<Cell> names)
    {
        var key = (vehicle, names[0].Text);
        var filled = names.FindAll(
            name => !name.IsLenient || Facts(name.Row).Any(cell => !cell.IsEmpty || cell.HasFault));
        if (filled.Count == 0)
        {
            // "n/a" or "exempt" says that the vehicle has no such service. An empty cell says
            // nothing.
            var cells = names.SelectMany(name => Facts(name.Row));
            if (cells.Any(cell => cell.Written.Length > 0 && IsDenial(cell.Written)))
            {
                _excluded.Add(key);
            }

            yield break;
        }

        var listed = filled.FindAll(name => !name.IsLenient && name.Row.Find(JobDate) is null);
        var record = new ServiceRecord(vehicle, listed.FirstOrDefault() ?? filled[0])
        {
            Listed = listed.FirstOrDefault()?.Row,
        };
        var repeats = listed.Skip(1).Where(name => name.Row.Grid == listed[0].Row.Grid).ToList();
        var rows = filled.Except(repeats).Select(name => name.Row).OrderBy(DayDone)
            .ThenBy(row => row[LastKm].Number);
        foreach (var row in rows) record.Add(row, IsPastJob(row));
        TakeCompletion(record);
        _byName[key] = record;
        yield return record;

        foreach (var repeat in repeats)
        {
            if (repeat.Row[Due].Number is { } due && repeat.Row[LastDone].IsEmpty
                && record[LastDone].IsEmpty)
            {
                if (due < record[Due].Number) record[Due] = repeat.Row[Due];
                _sheets.Log.Warn(
                    repeat.Row.Grid, "of several due dates for one service of a vehicle, "
                    + "only the first is planned. An interval, as under Every months, plans "
                    + "the later "
                    + "ones.");
                continue;
            }

            // The document's reader names both rows.
            var twin = new ServiceRecord(vehicle, repeat) { Listed = repeat.Row };
            twin.Add(repeat.Row, isPast: false);
            yield return twin;
        }
    }

    private static IEnumerable<Cell> Facts(Row row) =>
        row.Cells.Where(cell => cell.Column != Vehicle && cell.Column != Service);

    private static bool IsDenial(string text) =>
        CellText.Key(text) is "" or "na" or "none" or "exempt" or "notrequired" or "notapplicable"
            or "notfitted";

    /// <summary>
    /// A job with no date comes before the others, and a row that is no job done after them.
    /// </summary>
    private static double DayDone(Row row) =>
        IsPastJob(row) ? row[JobDate].Number ?? double.MinValue
            : row[LastDone].Number ?? double.MaxValue;

    /// <summary>
    /// A listed service that is marked as done, with no day of its own, was done when it was due.
    /// </summary>
    private void TakeCompletion(ServiceRecord record)
    {
        if (record.Listed is not { } row || !record[LastDone].IsEmpty || !(record[Due].Number < 1))
        {
            return;
        }

        if (CellText.Key(row[Status].Text) is not ("done" or "complete" or "completed" or "closed"))
        {
            return;
        }

        record[LastDone] = record[Due];
        record.Drop(Due, Deadline);
        _sheets.Log.Note(
            row.Grid, "a row marked as done, with no Last done, counts as done on its due date.");
    }

    private void ApplyProgramme(FleetVehicle vehicle)
    {
        var unnamed = _byName.GetValueOrDefault((vehicle.Id, ServiceNames.Unnamed));
        var isGeneral = unnamed is { Listed: null, HasTrigger: false }
            && !_programme.Names.Contains(ServiceNames.Unnamed);
        var general = isGeneral ? unnamed : null;
        foreach (var rows in _programme.Of(vehicle.Class))
        {
            var key = (vehicle.Id, rows.Key);
            var isOfClass = !Programme.IsForAll(rows.First());
            if (_excluded.Contains(key))
            {
                if (isOfClass) vehicle.Without.Add(rows.Key);
                continue;
            }

            if (!_byName.TryGetValue(key, out var record))
            {
                if (!isOfClass && !rows.Any(
                    row => Intervals.Any(column => ServiceRecord.IsGiven(row[column]))))
                {
                    continue;
                }

                record = new ServiceRecord(vehicle.Id, rows.First()[Service]);
                vehicle.Services.Add(record);
                if (general is not null) TakeLastService(record, general, vehicle);
            }

            if (isOfClass) record.Template = rows.First();
            else record.FillFrom([.. rows]);
        }
    }

    private void TakeLastService(ServiceRecord record, ServiceRecord general, FleetVehicle vehicle)
    {
        foreach (var column in (Column[])[LastDone, LastKm, LastHours])
        {
            record[column] = general[column];
        }

        vehicle.Services.Remove(general);
        _sheets.Log.Note(
            general.Name.Row.Grid,
            "a vehicle's last service counts for each service of the programme that has no column "
            + "of its own, "
            + $"such as \"Last {_programme.Names[0]}\".");
    }
}
