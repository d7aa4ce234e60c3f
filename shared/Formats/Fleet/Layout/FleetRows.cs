using static Replan.Formats.FleetColumns;
using static Replan.Formats.FleetTables;

namespace Replan.Formats;

/// <summary>Turns each line of a fleet's grid into a row of its table, and a row of Services for each service in its headers.</summary>
internal sealed class FleetRows(Grid grid, Table table, List<FleetColumn> columns) : IRowLayout
{
    private readonly List<FleetColumn> _read = columns.FindAll(column => column.Column is not null && column.Column != UnitOfAnother);

    /// <summary>The vehicle of every row, in a file that has no column for it.</summary>
    public string? OnlyVehicle { get; set; }

    public IEnumerable<string> Notes
    {
        get
        {
            if (OnlyVehicle is not null)
            {
                yield return "has no column of vehicles, so it is read as one vehicle's, named by its title or else after the "
                    + "file or sheet. A Vehicle column changes that.";
            }

            if (HeaderServices().OfType<string>().ToList() is { Count: > 0 } services)
            {
                yield return $"has columns for the services {CellText.ListSome([.. services.Select(CellText.Quote)], 20)}.";
            }

            var readings = _read.Where(column => column.IsGuessed || (!column.IsExact && column.Service is null))
                .Select(Describe).ToList();
            if (readings.Count > 0) yield return $"read {string.Join(", ", readings)}; --map \"Your header=column\" changes that.";
        }
    }

    public string? SubjectOf(int column) => _read.Find(read => read.Index == column && IsOfService(read))?.Service;

    public bool Has(Column column) => _read.Exists(read => read.Column == column);

    public void AddRows(Sheets sheets, IReadOnlyList<GridRow> lines, IReadOnlyList<string?> headers)
    {
        var vehicles = VehiclesOf(sheets, lines);
        var services = HeaderServices().Select(name => (Name: name, Columns: _read.FindAll(
            column => IsOfService(column) && column.Service == name))).ToList();
        var shared = _read.FindAll(column => column.Column != Vehicle && (table != Vehicles || !IsOfService(column)));
        var serviceColumn = _read.Find(column => column.Column == Service);
        var isHistory = table == Services && Has(JobDate);
        foreach (var (line, vehicle) in lines.Zip(vehicles))
        {
            var isReadingOnly = isHistory && serviceColumn is not null && line[serviceColumn.Index].Text is null;
            if (isReadingOnly) sheets.Log.Warn(grid, "rows that name no service were read as meter readings only.");
            Add(isReadingOnly ? Vehicles : table, shared, table == Services && serviceColumn is null ? ServiceNames.Unnamed : null);
            foreach (var (name, own) in services) Add(Services, own, name ?? ServiceNames.Unnamed);

            void Add(Table to, List<FleetColumn> own, string? service)
            {
                var row = new Row(sheets, grid, line.Number);
                if (to != Classes) AddVehicle(row, vehicle);
                if (service is not null) row.Add(new Cell(row, Service, own.FirstOrDefault()?.Header ?? Service.Name, new(service)) { IsLenient = true });
                foreach (var column in own) AddCells(row, column, headers[column.Index] ?? column.Header, line);
                sheets.Add(to, row);
            }
        }
    }

    private static string Describe(FleetColumn column)
    {
        var name = column.UnitColumns is [var unit, ..] && column.Role == HeaderRole.Every
            ? $"an interval in the unit under {CellText.Quote(unit.Header)}"
            : column.Role == HeaderRole.Every && !column.IsGuessed && column.Words.Measure == HeaderMeasure.None ? "an interval"
            : column.Column == JobHours && column.Unit == "minutes" ? "Minutes"
            : column.Column == JobDate ? "the day of each job"
            : column.Column?.Name;
        return $"{CellText.Quote(column.Header)} as {name}";
    }

    private static bool IsOfService(FleetColumn column) =>
        column.Column is { } meant && meant != Vehicle && meant != OtherName && meant != Status && !VehicleFacts.Contains(meant);

    /// <summary>A cost or a number of hours alone makes no service.</summary>
    private List<string?> HeaderServices() => table != Vehicles ? [] : [.. _read
        .Where(column => IsOfService(column) && column.Role is not (HeaderRole.None or HeaderRole.Cost or HeaderRole.Length))
        .Select(column => column.Service).Distinct()];

    /// <summary>Where many rows leave the vehicle out, each belongs to the one named above it.</summary>
    private List<RawCell> VehiclesOf(Sheets sheets, IReadOnlyList<GridRow> lines)
    {
        if (_read.Find(column => column.Column == Vehicle) is not { } named) return [.. lines.Select(_ => new RawCell(OnlyVehicle))];
        var cells = lines.Select(line => line[named.Index]).ToList();
        var isGrouped = table == Services && cells is [{ Text: not null }, ..]
            && 3 * cells.Count(cell => cell.Text is null) >= cells.Count
            && cells.Where(cell => cell.Text is not null).CountBy(cell => cell).All(same => same.Value == 1);
        if (!isGrouped) return cells;
        sheets.Log.Note(grid, "a row without a vehicle belongs to the one named above it.");
        for (var index = 1; index < cells.Count; index++)
        {
            if (cells[index].Text is null) cells[index] = cells[index - 1];
        }

        return cells;
    }

    private void AddVehicle(Row row, RawCell vehicle)
    {
        var header = _read.Find(column => column.Column == Vehicle)?.Header;
        row.Add(new Cell(row, Vehicle, header ?? Vehicle.Name, vehicle) { IsLenient = header is null });
        if (header is null && OnlyVehicle is null) row[Vehicle].Excuse();
    }

    /// <summary>A cell's own unit or form, or the unit beside it, counts before what its column holds elsewhere.</summary>
    private static void AddCells(Row row, FleetColumn column, string header, GridRow line)
    {
        var raw = line[column.Index];
        var isOpen = column.Role != HeaderRole.None && !column.IsMapped
            && (column.Words.Unit is null || column.Role == HeaderRole.Length)
            && column.Words.Measure != HeaderMeasure.Date && column.Role != HeaderRole.Cost;
        if (raw.Text is { } text && (isOpen || column.Role == HeaderRole.Every) && !text.All(char.IsAsciiDigit))
        {
            var parts = IntervalText.Parts(text);
            var isForeign = parts.Exists(part => For(part.Unit) is null || (!isOpen && column.IsExact && For(part.Unit) != column.Column));
            if (parts.Count > 0 && !isForeign)
            {
                parts.ForEach(part => Add(For(part.Unit), raw with { Text = $"{part.Number} {part.Unit}" }, null));
                return;
            }

            if (column.Words.Measure == HeaderMeasure.None && ColumnContent.DateOf(text) is not null)
            {
                Add(ColumnRoles.ColumnFor(column.Role, HeaderMeasure.Date, null) ?? column.Column, raw, null);
                return;
            }
        }

        var beside = column.UnitColumns
            .Select(source => (Source: source, Unit: Measures.UnitIn(line[source.Index].Text ?? "")))
            .FirstOrDefault(given => ColumnRoles.UnitFits(column, given.Source, given.Unit)).Unit;
        if (beside is not null && For(beside) is { } other) Add(other, raw, beside);
        else Add(column.Column, raw, header == column.Header ? column.Unit : null);

        Column? For(string unit) => ColumnRoles.ColumnFor(column.Role, ColumnRoles.MeasureOf(unit), unit);

        void Add(Column? meant, RawCell value, string? unit)
        {
            if (meant is null || (value.Text is null && meant != column.Column)) return;
            if (meant != OtherName && row.Find(meant) is { } earlier && (value.Text is null || earlier.Written.Length > 0)) return;
            if (meant != OtherName && row.Find(meant) is { } blank) row.Remove(blank);
            row.Add(new Cell(row, meant, header, value)
            {
                Meaning = column.Meaning,
                IsMapped = column.IsMapped,
                IsLenient = meant != Service && (!column.IsExact || meant == JobHours || meant == Days || meant == Cost),
                Unit = unit,
                Per = column.Words.Per,
            });
        }
    }
}
