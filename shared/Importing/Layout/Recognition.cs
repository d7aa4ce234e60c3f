using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>Tells which kind a set of grids describes, and which table each one is.</summary>
internal static class Recognition
{
    private const string MapAdvice = "--map \"Your header=column\"";
    private const int PointsPerMissingTable = 3;

    /// <exception cref="BadInputException">They fit no kind, or two equally well.</exception>
    public static (ITableSet Set, IReadOnlyList<TableMatch> Matches) Of(
        IReadOnlyList<Grid> grids, IReadOnlyList<ITableSet> sets, HeaderNames names, ImportLog log)
    {
        grids = [.. grids.Where(MayHoldData)];
        var tables =
            sets.SelectMany(set => set.Tables).Append(SharedSettings.Table).Distinct().ToList();
        var candidates =
            grids.Select(grid => TableMatch.Candidates(grid, tables, names).ToList()).ToList();
        var readings = sets.Select(set => (Set: set, Best: BestOf(set)))
            .Where(reading => reading.Best.Any(IsKindsOwnTable))
            .Select(reading => (reading.Set, reading.Best, Score: Score(reading.Set, reading.Best)))
            .OrderByDescending(reading => reading.Score)
            .ToList();

        // Tables that are all there under their own headers count before a reading that interprets
        // headers.
        if (readings.Exists(reading => IsExact(reading.Set, reading.Best)))
        {
            readings.RemoveAll(
                reading => reading.Best.Exists(best => best is [{ IsInterpreted: true }, ..]));
        }

        if (readings is not [var chosen, ..]) throw Unrecognised(grids, sets);
        if (readings is [_, var rival, ..] && rival.Score == chosen.Score)
        {
            var cause = $"these tables fit both {chosen.Set.Kind} and {rival.Set.Kind} problems; "
                + "say which with --kind";
            throw new BadInputException(grids[0].Place, cause);
        }

        foreach (var (grid, best) in grids.Zip(chosen.Best))
        {
            ReportDoubt(grid, best, chosen.Set, log);
        }

        var matches = chosen.Best.Where(best => best.Count > 0).Select(best => best[0]).ToList();
        foreach (var header in matches.SelectMany(match => match.Headers.Cells))
        {
            names.Use(header.Text ?? "");
        }

        foreach (var header in names.Unused)
        {
            log.Note($"No table has the header {CellText.Quote(header)} that --map names.");
        }

        return (chosen.Set, matches);

        List<List<TableMatch>> BestOf(ITableSet set) =>
            [.. grids.Zip(candidates, (grid, matches) => Best(grid, matches, set, names))];
    }

    /// <summary>Records a fault for each table or column that is needed and missing.</summary>
    /// <returns>Whether none is.</returns>
    public static bool TryRequireAll(
        ITableSet set,
        IReadOnlyList<TableMatch> matches,
        Sheets sheets,
        IReadOnlyList<InputFile> files)
    {
        var faults = sheets.Log.Faults;
        var isWhole = true;
        foreach (var match in matches)
        {
            var spare = match.Headers.Cells.Where((_, index) => match.Columns[index] is null)
                .Select(cell => cell.Text)
                .OfType<string>();
            foreach (var column in match.Missing)
            {
                var header = Spelling.Closest(column.Name, spare) ?? "Your header";
                Lack(
                    $"{match.Grid.Place}, row {match.Headers.Number}, column "
                    + $"{CellText.Quote(column.Name)}",
                    $"is missing from the {match.Table.Name} table; add it, or name the one that "
                    + "holds it with "
                    + $"--map \"{header}={column.Name}\"");
            }
        }

        foreach (var table in set.Tables.Where(table => sheets[table].Count > 1))
        {
            var rows = sheets[table];
            var unfilled = table.Required.Where(
                column => rows.All(row => row[column] is { Written: "", HasFault: false }));
            foreach (var column in unfilled.ToList())
            {
                var first = sheets[table][0][column];
                Lack(
                    $"{first.Row.Grid.Place}, column {CellText.Quote(first.Header)}",
                    "is empty, but every row needs it");
                foreach (var row in sheets[table]) row[column].Excuse();
            }
        }

        foreach (var table in set.Tables.Where(table => !table.IsOptional && !sheets.Has(table)))
        {
            var empty = matches.FirstOrDefault(match => match.Table == table);
            var needs = $"{set.Subject} needs {Describe(table)}";
            if (empty is not null) Lack(empty.Grid.Place, "has headers but no rows");
            else Lack($"{table.Name} table", $"is missing: beside {files[0].Name}, {needs}");
        }

        return isWhole;

        void Lack(string place, string message)
        {
            faults.Add(place, message);
            isWhole = false;
        }
    }

    private static bool MayHoldData(Grid grid) =>
        grid.Separator is not null || (grid.Rows.Count > 0 && grid.Name != Grid.GuideName);

    private static bool IsKindsOwnTable(List<TableMatch> best) =>
        best is [var match, ..] && match.Table != SharedSettings.Table;

    /// <summary>Says so when a grid fits no table, or several equally well.</summary>
    private static void ReportDoubt(Grid grid, List<TableMatch> best, ITableSet set, ImportLog log)
    {
        if (best is [var one, var other, ..])
        {
            var either = $"the {one.Table.Name} or the {other.Table.Name} table";
            log.Faults.Add(grid.Place, $"could be {either}; name it after one");
        }

        if (best.Count > 0) return;
        if (grid.Separator is null && !set.Tables.Any(table => IsCalled(grid, table)))
        {
            log.Note($"{grid.Place} is no table of {set.Subject}, and was ignored.");
        }
        else
        {
            log.Faults.Add(grid.Place, NoTable(grid, set));
        }
    }

    private static bool IsCalled(Grid grid, Table table) =>
        CellText.Key(grid.Name) == CellText.Key(table.Name);

    /// <summary>The set's best tables for one grid: several when they tie.</summary>
    private static List<TableMatch> Best(
        Grid grid, List<TableMatch> candidates, ITableSet set, HeaderNames names)
    {
        var byName = candidates.FindAll(
            match => match.Table == SharedSettings.Table || set.Tables.Contains(match.Table));
        var own = set.Refine(grid, byName, names).ToList();
        return own.FindAll(match => match.Score == own.Max(other => other.Score));
    }

    private static bool IsExact(ITableSet set, List<List<TableMatch>> best)
    {
        var matches = best.Where(tied => tied.Count > 0).Select(tied => tied[0]).ToList();
        var needed = set.Tables.Where(table => !table.IsOptional).ToList();
        var hasAllNeeded =
            needed.TrueForAll(table => matches.Exists(match => match.Table == table));
        var isByName =
            matches.TrueForAll(match => match is { Missing.Count: 0, IsInterpreted: false });

        // A workbook may hold sheets that are no table, but each CSV file was given as one.
        var isWorkbook = matches.Exists(match => match.Grid.Separator is null);
        var leavesNoFile = isWorkbook || matches.Count == best.Count;
        return needed.Count > 0 && hasAllNeeded && isByName && leavesNoFile;
    }

    private static int Score(ITableSet set, List<List<TableMatch>> best)
    {
        var matches = best.Where(tied => tied.Count > 0).Select(tied => tied[0]).ToList();
        var lacking = set.Tables.Count(
            table => !table.IsOptional && !matches.Exists(match => match.Table == table));
        return matches.Sum(match => match.Score) - PointsPerMissingTable * lacking;
    }

    private static BadInputException Unrecognised(
        IReadOnlyList<Grid> grids, IReadOnlyList<ITableSet> sets)
    {
        if (grids.Count == 0) return new BadInputException("$", "the workbook holds no data");
        return new([.. grids.Select(grid => new Fault(grid.Place, CauseOf(grid)))]);

        string CauseOf(Grid grid) => sets is [var only] ? NoTable(grid, only) : NoKind(grid);
    }

    private static string NoKind(Grid grid) =>
        $"has no headers that Replan knows ({Opening(grid)}); compare it with `replan template "
            + $"KIND`, or give {MapAdvice}";

    private static string NoTable(Grid grid, ITableSet set) =>
        $"is no table of {set.Subject} ({Opening(grid)}); rename its headers or give "
            + $"{MapAdvice}. The tables are "
        + string.Join("; ", set.Tables.Select(table => $"{table.Name}: {EssentialNames(table)}"));

    private static string Describe(Table table) =>
        $"a file or sheet with the columns {EssentialNames(table)}";

    private static string EssentialNames(Table table) =>
        string.Join(", ", table.Essential.Select(column => column.Name));

    private static string Opening(Grid grid)
    {
        var widest = grid.Rows.Take(TableMatch.DeepestHeader).MaxBy(row => row.Cells.Length);
        if (widest is null) return "it is empty";
        var texts = widest.Cells.Select(cell => cell.Text).OfType<string>();
        return $"row {widest.Number} holds {CellText.QuoteSome(texts)}";
    }
}
