namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>
/// Turns each line of a fleet's grid into a row of its table, and one for each service in its
/// headers.
/// </summary>
/// <param name="onlyVehicle">The vehicle of every row, in a file that has no column for it.</param>
internal sealed class FleetRows(
    Grid grid, Table table, List<FleetColumn> columns, string? onlyVehicle) : IRowLayout
{
    private static readonly Column[] Keys = [Vehicle, Model, Ticked, UnitOfAnother];

    private readonly List<FleetColumn> _facts =
        columns.FindAll(column => column.Column is { } read && !Keys.Contains(read));
    private readonly FleetColumn? _vehicle = columns.Find(column => column.Column == Vehicle);
    private readonly FleetColumn? _service = columns.Find(column => column.Column == Service);
    private readonly List<FleetColumn> _ticks = columns.FindAll(column => column.Column == Ticked);

    public IEnumerable<string> Notes
    {
        get
        {
            if (onlyVehicle is not null)
            {
                yield return "has no column of vehicles, so it is read as one vehicle's, named by "
                    + "its title "
                    + "or else after the file or sheet. A Vehicle column changes that.";
            }

            var services = HeaderServices.Concat(_ticks.Select(column => column.Service))
                .OfType<string>()
                .ToList();
            if (services.Count > 0)
            {
                yield return "has columns for the services "
                    + $"{CellText.ListSome(services.ConvertAll(CellText.Quote), 20)}.";
            }

            var readings = _facts.Prepend(_vehicle).OfType<FleetColumn>()
                .Where(column => column.IsGuessed || column is { IsExact: false, Service: null })
                .Select(Describe).ToList();
            if (readings.Count > 0)
            {
                yield return $"read {string.Join(", ", readings)}; --map \"Your header=column\" "
                    + "changes that.";
            }
        }
    }

    /// <summary>Whether the headers, and not the rows, name the services.</summary>
    private bool IsWide => table != Services && _service is null;

    private bool IsHistory => table == Services && _facts.Exists(
        column => column.Column == JobDate
            || column is { Role: HeaderRole.Last, Words.Role: HeaderRole.None, IsGuessed: false });

    /// <summary>
    /// Null is the one without a name. A cost or a number of hours alone makes no service.
    /// </summary>
    private IEnumerable<string?> HeaderServices => _facts
        .Where(column => IsWide && IsOfService(column))
        .Where(
            column => column.Role is not (HeaderRole.None or HeaderRole.Cost or HeaderRole.Length))
        .Select(column => column.Service).Distinct();

    public string? SubjectOf(int column) =>
        _facts.Where(IsOfService).Concat(_ticks)
            .FirstOrDefault(read => read.Index == column)?.Service;

    public void AddRows(Sheets sheets, IReadOnlyList<GridRow> lines, IReadOnlyList<string?> headers)
    {
        var data = lines.Where(line => !IsRemark(sheets, line)).ToList();
        var vehicles = new RowVehicles(grid, columns, sheets.Log)
            .Of(data, onlyVehicle, mayBeGrouped: table == Services);
        var shared = _facts.FindAll(column => !IsWide || !IsOfService(column));
        var services = HeaderServices.Select(name => (
            Name: name ?? ServiceNames.Unnamed,
            Columns: _facts.FindAll(column => IsOfService(column) && column.Service == name)))
                .ToList();
        var isHistory = IsHistory;
        foreach (var (line, vehicle) in data.Zip(vehicles))
        {
            if (table == Services) AddJob();
            else if (table == Vehicles || !IsWide) sheets.Add(table, RowOf(shared));
            foreach (var (name, own) in services) AddHeaderService(name, own);

            void AddJob()
            {
                var row = RowOf(shared);
                if (_service is null && ServiceOf(line) is { } name)
                {
                    row.Add(ServiceCell(row, name, _ticks.Count == 0));
                }

                if (isHistory && row.Find(JobDate) is null)
                {
                    row.Add(new Cell(row, JobDate, JobDate.Name, default));
                }

                var isReading = isHistory && row[Service].Written.Length == 0
                    && _service?.Content.IsEmpty != true;
                if (isReading)
                {
                    sheets.Log.Warn(
                        grid, "rows that name no service were read as meter readings only.");
                }

                sheets.Add(isReading ? Vehicles : Services, row);
            }

            void AddHeaderService(string name, List<FleetColumn> own)
            {
                var isOfClass = table == Classes;
                if (isOfClass && own.TrueForAll(column => IsBlank(line[column.Index]))) return;
                var row = RowOf(isOfClass ? [.. shared, .. own] : own);
                row.Add(ServiceCell(row, name, isLoose: !isOfClass, own[0].Header));
                sheets.Add(isOfClass ? Classes : Services, row);
            }

            Row RowOf(List<FleetColumn> read)
            {
                var row = new Row(sheets, grid, line.Number);
                if (table != Classes) AddVehicle(row, vehicle);
                foreach (var column in read)
                {
                    new FleetCells(row, column, headers[column.Index] ?? column.Header).Add(line);
                }

                return row;
            }
        }
    }

    private static Cell ServiceCell(Row row, string name, bool isLoose, string? header = null) =>
        new(row, Service, header ?? Service.Name, new RawCell(name)) { IsLenient = isLoose };

    private static bool IsBlank(RawCell cell) =>
        cell.Text is null || CellReader.MeansNothing(cell.Text, ColumnType.Number);

    private static bool IsOfService(FleetColumn column) =>
        column.Column is { } read && read != OtherName && read != Status
            && !VehicleFacts.Contains(read);

    private static string Describe(FleetColumn column)
    {
        var meaning = column switch
        {
            { Role: HeaderRole.Every, UnitColumns: [var unit, ..] } =>
                $"an interval in the unit under {CellText.Quote(unit.Header)}",
            { Role: HeaderRole.Every, IsGuessed: false, Words.Measure: HeaderMeasure.None } =>
                "an interval",
            { Unit: "minutes" } => "Minutes",
            { Role: HeaderRole.Dated } => "the day of each job",
            { Service: { } service } => $"{column.Column?.Name} of {service}",
            _ => column.Column?.Name,
        };
        return $"{CellText.Quote(column.Header)} as {meaning}";
    }

    /// <summary>The services that a line ticks, as a history lists them.</summary>
    private string? ServiceOf(GridRow line)
    {
        if (_ticks.Count == 0) return ServiceNames.Unnamed;
        var ticked = _ticks.Where(
            column => CellReader.FlagIn(line[column.Index].Text ?? "") == true).ToList();
        return ticked.Count > 0 ? string.Join(", ", ticked.Select(column => column.Service)) : null;
    }

    /// <summary>A sentence on a line of its own, such as a key under the table.</summary>
    private bool IsRemark(Sheets sheets, GridRow line)
    {
        const int MostWordsInName = 5;
        var isRemark = _facts.Count > 1 && line.Cells is [{ Text: { } text }]
            && (text.Contains(": ") || text.Count(' ') >= MostWordsInName);
        if (isRemark)
        {
            sheets.Note($"{grid.Place}, row {line.Number} was taken for a remark, and ignored.");
        }

        return isRemark;
    }

    private void AddVehicle(Row row, RawCell vehicle)
    {
        var header = _vehicle?.Header ?? Vehicle.Name;
        row.Add(new Cell(row, Vehicle, header, vehicle) { IsLenient = _vehicle is null });

        // The missing column is a fault already.
        if (_vehicle is null && vehicle.Text is null && table == Services) row[Vehicle].Excuse();
    }
}
