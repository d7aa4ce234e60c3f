namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>
/// Tells what a grid is to a fleet: a list of vehicles or services, a history, a programme, or
/// none.
/// </summary>
internal static class FleetLayouts
{
    private const int LongestHeader = 200;

    public static IEnumerable<TableMatch> Refine(
        Grid grid, IReadOnlyList<TableMatch> byName, HeaderNames names)
    {
        Table[] refined = [Services, Vehicles, Classes, Workshops];
        var matches = byName.Where(match => !refined.Contains(match.Table)).ToList();
        if (Interpret(grid, names) is { } own) matches.Add(own);
        var workshops = byName.FirstOrDefault(match => match.Table == Workshops);
        if (workshops is not null && WorkshopLayout.Refine(workshops, matches) is { } likely)
        {
            // A price list without its workshop is a programme; with it, it is not.
            matches.RemoveAll(
                match => match.Table == Classes && !match.Columns.Intersect(Intervals).Any());
            matches.Add(likely);
        }

        return matches;
    }

    private static TableMatch? Interpret(Grid grid, HeaderNames names)
    {
        if (FleetHeaderRow.Find(grid, names) is not var (headerRow, headers)) return null;
        var body = grid.Rows.Skip(headerRow + 1)
            .Where(line => !line.Cells.SequenceEqual(grid.Rows[headerRow].Cells)).ToList();
        var columns = headers.Cells.Index()
            .Where(
                entry => entry.Item.Text is { Length: <= LongestHeader } header
                    && !names.IsIgnored(header))
            .DistinctBy(entry => entry.Item.Text)
            .Select(entry => new FleetColumn(entry.Index, entry.Item.Text ?? "", names, body))
            .ToList();
        NamedColumns.Mark(columns);
        KeyColumns.Mark(columns);
        new ColumnRoles(grid, columns, new JobRepeats(body, columns), names.Start).Settle();
        if (TableOf(grid, columns) is not { } table) return null;
        if (table != Services) NamedColumns.MarkClass(columns);

        var vehicle = columns.Find(column => column.Column == Vehicle);
        var lacksVehicle = table == Services && vehicle is null;
        var onlyVehicle = lacksVehicle ? VehicleOfGrid.Find(grid, headerRow, columns) : null;
        var read = new Column?[headers.Cells.Length];
        columns.ForEach(column => read[column.Index] = column.Column);
        var match = new TableMatch(grid, table, headerRow, read, names)
        {
            Headers = headers,
            Layout = new FleetRows(grid, table, columns, onlyVehicle),
            Missing = lacksVehicle && onlyVehicle is null ? [Vehicle] : [],
            IsInterpreted = lacksVehicle
                || columns.Exists(column => column is { Column: not null, IsExact: false }),
        };
        return match.IsPlausible && (match.Found >= 2 || vehicle?.IsExact != false) ? match : null;
    }

    private static Table? TableOf(Grid grid, List<FleetColumn> columns)
    {
        var read = columns.Select(column => column.Column).OfType<Column>().ToHashSet();
        var isDated = read.Overlaps(
            [Due, LastDone, Deadline, JobDate, LastKm, DueKm, LastHours, DueHours, KmLeft]);
        if (read.Contains(Ticked)) return read.Contains(JobDate) ? Services : null;
        if (read.Contains(Vehicle)) return read.Contains(Service) ? Services : Vehicles;
        if (read.Contains(Model))
        {
            return read.Overlaps([Due, LastDone, Deadline, DueKm]) ? Vehicles : null;
        }

        if (columns.Find(column => column.Column == Service) is not { } service)
        {
            if (read.Contains(Class) && read.Overlaps(Intervals)) return Classes;
            var isLog = read.Contains(JobDate) && read.Overlaps([LastKm, LastHours]);
            return isLog && ServiceNames.IsWork(grid.Name) ? Services : null;
        }

        if (!isDated)
        {
            return read.Overlaps([Class, JobHours, Days, Cost, .. Intervals]) ? Classes : null;
        }

        // A list of holidays, too, has a date and a description.
        return service.IsExact || read.Count > 2 || service.Content.Texts.Any(ServiceNames.IsWork)
            ? Services
            : null;
    }
}
