using static Replan.Formats.FleetColumns;
using static Replan.Formats.FleetTables;

namespace Replan.Formats;

/// <summary>Tells what a grid is to a fleet: a list of vehicles, of services or of jobs done, a programme, or none.</summary>
internal static class FleetLayouts
{
    /// <summary>Columns that mean the same wherever they stand, and are known by their names alone.</summary>
    private static readonly Column[] Fixed = [Class, Site, Joins, Retires, PartsReady, Status, .. Terms];

    /// <summary>Columns whose names are also read word by word, as the table may give them another sense.</summary>
    private static readonly Column[] Measured =
    [
        Due, LastDone, Deadline, LastKm, DueKm, LastHours, DueHours, .. Intervals, Odometer, KmPerDay, EngineHours,
        HoursPerDay, ReadOn, JobHours, Days, Cost,
    ];

    public static IEnumerable<TableMatch> Refine(Grid grid, IReadOnlyList<TableMatch> byName, HeaderNames names)
    {
        var own = Interpret(grid, names);
        var others = byName.Where(match => match.Table != Workshops && !IsInterpreted(match.Table)).ToList();
        if (own is not null) others.Add(own);
        if (byName.FirstOrDefault(match => match.Table == Workshops) is { } workshops
            && WorkshopLayout.Refine(workshops, others) is { } refined)
        {
            // A price list without its workshop is a programme; with it, it is not.
            others.RemoveAll(match => match.Table == Classes && !match.Columns.Intersect(Intervals).Any());
            others.Add(refined);
        }

        return others;
    }

    private static bool IsInterpreted(Table table) => table == Services || table == Vehicles || table == Classes;

    private static TableMatch? Interpret(Grid grid, HeaderNames names)
    {
        if (FleetHeaderRow.Find(grid, names) is not var (headerRow, headers)) return null;
        var body = grid.Rows.Skip(headerRow + 1).Where(line => !line.Cells.SequenceEqual(grid.Rows[headerRow].Cells)).ToList();
        var columns = headers.Cells.Index()
            .Where(entry => entry.Item.Text is { Length: <= 200 } header && !names.IsIgnored(header))
            .DistinctBy(entry => entry.Item.Text)
            .Select(entry => new FleetColumn(entry.Index, entry.Item.Text ?? "", names, body)).ToList();
        MarkByName(columns);
        UnifyServices(columns);
        var service = KeyColumns.FindService(columns);
        var vehicle = KeyColumns.FindVehicle(columns, isList: service is null);
        if ((vehicle ?? service) is null && !ServiceNames.IsWork(grid.Name)) return null;
        var roles = new ColumnRoles(columns, service is not null, vehicle is not null, names.Start);
        roles.Settle(dates => RepeatsJobs(body, columns, dates), isNamedForWork: ServiceNames.IsWork(grid.Name));
        if (TableOf(columns) is not { } table) return null;
        if (table != Services) MarkClass(columns);

        var layout = new FleetRows(grid, table, columns);
        List<Column> missing = [];
        if (table == Services && vehicle is null)
        {
            var isHistory = layout.Has(JobDate);
            var isOneVehicle = !columns.Exists(KeyColumns.MayNameVehicle) && (isHistory || service?.Content.HasRepeats != true);
            layout.OnlyVehicle = !isOneVehicle ? null
                : KeyColumns.VehicleOfGrid(grid, headerRow) ?? (isHistory ? grid.Name : null);
            if (layout.OnlyVehicle is null) missing.Add(Vehicle);
        }

        var read = new Column?[headers.Cells.Length];
        columns.ForEach(column => read[column.Index] = column.Column);
        var match = new TableMatch(grid, table, headerRow, read, names)
        {
            Headers = headers,
            Layout = layout,
            Missing = missing,
            IsInterpreted = (vehicle is null && table == Services)
                || columns.Exists(column => column is { Column: not null, IsExact: false }),
        };
        return match.IsPlausible && (match.Found >= 2 || vehicle?.IsExact != false) ? match : null;
    }

    private static void MarkByName(List<FleetColumn> columns)
    {
        foreach (var column in columns.OrderBy(column => !column.IsMapped))
        {
            var keys = HeaderNames.WithAndWithoutRemark(column.Meaning);
            if (Array.Find(Measured, known => known.Keys.Contains(keys[0])) is { } measured)
            {
                var rank = Array.IndexOf(measured.Keys, keys[0]);
                column.Rename(rank == 0 ? measured.Name : measured.Synonyms[rank - 1]);
            }

            if (Legal.Keys.Contains(keys[1]) && (column.Content.HasFlags || (!column.IsExact && !column.Content.HasDates)))
            {
                column.Column = Legal;
                column.IsExact = true;
            }
        }

        foreach (var known in Fixed)
        {
            var best = columns.Where(column => column.Column is null && RankOf(column) >= 0)
                .OrderBy(column => !column.IsMapped).ThenBy(RankOf).FirstOrDefault();
            if (best is null || (known == Anchor && best.Content.HasDates)) continue;
            best.Column = known;
            best.IsExact = true;

            int RankOf(FleetColumn column) => HeaderNames.WithAndWithoutRemark(column.Meaning)
                .Select(key => Array.IndexOf(known.Keys, key)).FirstOrDefault(rank => rank >= 0, -1);
        }
    }

    /// <summary>"Last oil change" and "Oil miles" are of one service, unless two columns would then say the same.</summary>
    private static void UnifyServices(List<FleetColumn> columns)
    {
        var named = columns.Where(column => column.Service is not null).GroupBy(column => ServiceNames.Key(column.Service ?? ""));
        foreach (var same in named.Where(same => same.CountBy(column => (column.Role, column.Measure)).All(sense => sense.Value == 1)))
        {
            var fullest = same.Select(column => column.Service).MaxBy(name => name?.Length);
            foreach (var column in same) column.Service = fullest;
        }
    }

    /// <summary>Where no column names a service, "Type" is the vehicle's.</summary>
    private static void MarkClass(List<FleetColumn> columns)
    {
        if (columns.Exists(column => column.Column == Class)) return;
        var type = columns.Find(column => column.Column is null && CellText.Key(column.Meaning) is "type" or "appliesto");
        type?.Column = Class;
    }

    private static Table? TableOf(List<FleetColumn> columns)
    {
        var read = columns.Select(column => column.Column).OfType<Column>().ToHashSet();
        var isDated = read.Overlaps([Due, LastDone, Deadline, JobDate, LastKm, DueKm, LastHours, DueHours, KmLeft]);
        if (read.Contains(Vehicle)) return read.Contains(Service) ? Services : Vehicles;
        if (!read.Contains(Service)) return read.Contains(JobDate) && read.Overlaps([LastKm, LastHours]) ? Services : null;
        if (!isDated) return read.Overlaps([Class, JobHours, Days, Cost, .. Intervals]) ? Classes : null;

        // A list of holidays, too, has a date and a description.
        var service = columns.First(column => column.Column == Service);
        return service.IsExact || read.Count > 2 || service.Content.Texts.Any(ServiceNames.IsWork) ? Services : null;
    }

    /// <summary>Whether a vehicle's service comes again with another date, or its odometer differs from row to row.</summary>
    private static bool RepeatsJobs(List<GridRow> body, List<FleetColumn> columns, FleetColumn dates)
    {
        var vehicle = columns.Find(column => column.Column == Vehicle);
        var service = columns.Find(column => column.Column == Service);
        var dated = body.FindAll(line => line[dates.Index].Text is not null);
        var repeats = dated.GroupBy(line => (Text(line, vehicle), Text(line, service)))
            .Sum(same => same.DistinctBy(line => Text(line, dates)).Count() - 1);

        // In a list of due dates, a rare repeat is a slip.
        var hasDue = columns.Exists(column => column.Role == HeaderRole.Due);
        if (repeats > 0 && (!hasDue || 4 * repeats >= dated.Count)) return true;
        var meters = columns.FindAll(column => column is { Measure: HeaderMeasure.Distance, Role: HeaderRole.None or HeaderRole.Last });
        return meters is [{ Role: HeaderRole.None } meter] && dated.GroupBy(line => Text(line, vehicle))
            .Any(same => same.Select(line => Text(line, meter)).OfType<string>().Distinct().Count() > 1);

        static string? Text(GridRow line, FleetColumn? column) => column is null ? null : line[column.Index].Text?.ToUpperInvariant();
    }
}
