using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// From files to grids, to tables, to typed cells, to the kind's document, and with its faults back
/// to the cells.
/// </summary>
internal static class SpreadsheetImport
{
    /// <summary>Whether a text file opens like a table of some kind.</summary>
    public static bool HasKnownHeaders(InputFile file, ImportOptions options) =>
        CsvFile.CountKnownHeaders(file, new HeaderNames(KindFormats.SheetSets, options)) >= 2;

    public static Scenario Read(
        IReadOnlyList<InputFile> files,
        ImportOptions options,
        KindRegistry kinds,
        ICollection<string> notes)
    {
        var sets = KindFormats.SheetSets.Where(
            set => options.Kind is null || set.Kind == options.Kind).ToList();
        if (sets.Count == 0)
        {
            throw new BadInputException(
                "--kind", $"{options.Kind} problems are not read from spreadsheets");
        }

        var (sheets, recognised) = ReadSheets(files, options, sets, notes);
        var set = sets.Single(candidate => candidate == recognised);
        var document = set.Read(sheets);
        SharedSettings.AddTo(document, sheets, set);
        var traced = new TracedDocument(
            document, sheets.Log, string.Join(", ", files.Select(file => file.Name)));
        try
        {
            var scenario = kinds.Read(traced.ToElement());
            if (sheets.Log.Faults.Count == 0) return scenario;
        }
        catch (BadInputException refused)
        {
            traced.Trace(refused.Faults);
        }

        throw RepeatedFaults.Of(sheets);
    }

    internal static (Sheets Sheets, ITableSet Set) ReadSheets(
        IReadOnlyList<InputFile> files,
        ImportOptions options,
        IReadOnlyList<ITableSet> sets,
        ICollection<string> notes)
    {
        var log = new ImportLog(notes);
        var names = new HeaderNames(sets, options);
        var allowance = new CellAllowance();
        var grids = files.SelectMany(GridsOf).ToList();
        var (set, matches) = Recognise(grids, sets, names, log, options.OnTable);
        var sheets = new Sheets(log);
        foreach (var match in matches) DataRows.AddTo(sheets, match, SharedSettings.Of(set));
        var isWhole = Recognition.TryRequireAll(set, matches, sheets, files);

        var reader = new CellReader(sheets, options);
        SharedSettings.SetCalendar(sheets, set, options, reader);
        reader.ReadAll();
        foreach (var table in set.Tables) DataRows.RequireValues(sheets, table);
        IdSpellings.Unify(sheets);

        // Without a table, a column or a start, whatever the kind went on to find would only follow
        // from that.
        return isWhole && !reader.LacksStart ? (sheets, set) : throw RepeatedFaults.Of(sheets);

        IReadOnlyList<Grid> GridsOf(InputFile file) => WorkbookFile.IsOne(file)
            ? WorkbookFile.Read(file, allowance, log)
            : [CsvFile.Read(file, names, allowance)];
    }

    private static (ITableSet Set, IReadOnlyList<TableMatch> Matches) Recognise(
        List<Grid> grids,
        IReadOnlyList<ITableSet> sets,
        HeaderNames names,
        ImportLog log,
        Action<TableReading>? onTable)
    {
        IReadOnlyList<TableMatch> matches = [];
        try
        {
            var recognised = Recognition.Of(grids, sets, names, log);
            matches = recognised.Matches;
            sets = [recognised.Set];
            return recognised;
        }
        finally
        {
            // Headers that nothing was made of are those that most need to be shown.
            foreach (var grid in grids.Where(
                grid => grid.Rows.Count > 0 && grid.Name != Grid.GuideName))
            {
                var match = matches.FirstOrDefault(match => ReferenceEquals(match.Grid, grid));
                onTable?.Invoke(TableReading.Of(grid, match, sets));
            }
        }
    }
}
