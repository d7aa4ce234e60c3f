namespace Replan.Importing;

/// <summary>
/// A grid read as a table: which row holds the headers, and which column each stands for.
/// </summary>
/// <param name="HeaderRow">An index into the grid's rows.</param>
/// <param name="Columns">For each of the grid's columns, the table's, or null.</param>
internal sealed record TableMatch(
    Grid Grid, Table Table, int HeaderRow, Column?[] Columns, HeaderNames Names)
{
    /// <summary>How many rows of titles and export details may stand above the headers.</summary>
    public const int DeepestHeader = 40;

    private const int PointsPerColumn = 4;
    private const int PointsPerMissingColumn = 5;
    private const int PointsForName = 6;
    private const int PointsForMatrix = 1;

    // A header's rank is its place among a column's synonyms, moved by these. The lowest wins.
    private const int RankWithoutRemark = 100;
    private const int RankOfMapped = -1000;

    public GridRow Headers { get; init; } = Grid.Rows[HeaderRow];

    /// <summary>How its lines become rows, if not one for one.</summary>
    public IRowLayout? Layout { get; init; }

    /// <summary>
    /// Whether it rests on more than the names and synonyms of the table's columns.
    /// </summary>
    public bool IsInterpreted { get; init; }

    /// <summary>The lines under the headers.</summary>
    public IEnumerable<GridRow> Body => Grid.Rows.Skip(HeaderRow + 1)
        .Where(line => !line.Cells.SequenceEqual(Grid.Rows[HeaderRow].Cells) && !IsRule(line));

    public int Found { get; } = Columns.Count(column => column is not null);

    public IReadOnlyList<Column> Missing { get; init; } =
        [.. Table.Required.Except(Columns.OfType<Column>())];

    public bool IsNamed { get; } =
        Table.Synonyms.Append(Table.Name)
            .Any(name => CellText.Key(Grid.Name).Contains(CellText.Key(name).TrimEnd('s')));

    /// <summary>
    /// The headers count most; the name of the file or sheet settles what they leave open.
    /// </summary>
    public int Score => PointsPerColumn * Found - PointsPerMissingColumn * Missing.Count
        + (IsNamed ? PointsForName : 0)
        + (IsMatrix ? PointsForMatrix : 0);

    /// <summary>Whether this is what the user meant, even if a column is missing.</summary>
    public bool IsPlausible => Missing.Count == 0
        ? Found >= 2 || IsNamed || IsMatrix || Found == Headers.Cells.Length
        : Found > Missing.Count || (IsNamed && Found > 0);

    private bool IsMatrix =>
        Table.Others is not null && Headers.Cells.Length > Found && Grid.Rows.Count > HeaderRow + 1;

    /// <summary>The best reading of the grid as each table.</summary>
    public static IEnumerable<TableMatch> Candidates(
        Grid grid, IEnumerable<Table> tables, HeaderNames names)
    {
        var keysByRow = grid.Rows.Take(DeepestHeader)
            .Select(row => Array.ConvertAll(row.Cells, KeysOf))
            .ToList();
        return tables.Select(BestAs).OfType<TableMatch>();

        string[] KeysOf(RawCell cell) =>
            cell is { Text: { } text, IsNumber: false } ? names.KeysOf(text) : [];

        TableMatch? BestAs(Table table) => keysByRow
            .Select((keys, row) => Assign(table, grid.Rows[row], keys, names))
            .Select((columns, row) => new TableMatch(grid, table, row, columns, names))
            .Where(match => match.IsPlausible)
            .MaxBy(match => match.Score);
    }

    /// <summary>
    /// The name or synonym that a header stands for, with the spaces that the header may lack.
    /// </summary>
    public string? MeaningAt(int index)
    {
        if (Headers[index].Text is not { } header || Columns[index] is not { } column) return null;
        var meant = Names.Meant(header);
        return column.Keys.Contains(CellText.Key(meant))
            ? column.Spelling(CellText.Key(meant))
            : meant;
    }

    private static bool IsRule(GridRow line) =>
        line.Cells.All(cell => !cell.Text.AsSpan().ContainsAnyExcept("-=:"));

    /// <summary>
    /// Gives each column its best header: a mapped one, then its own name, then its synonyms in
    /// order.
    /// </summary>
    private static Column?[] Assign(Table table, GridRow row, string[][] keys, HeaderNames names)
    {
        var offers = new List<(int Rank, int Index, Column Column)>();
        for (var index = 0; index < keys.Length; index++)
        {
            for (var form = 0; form < keys[index].Length; form++)
            {
                foreach (var column in table.Columns.Concat(table.AlsoTakes))
                {
                    var rank = Array.IndexOf(column.Keys, keys[index][form]);
                    if (rank < 0) continue;
                    if (names.IsMapped(row[index].Text ?? "")) rank += RankOfMapped;
                    offers.Add((rank + RankWithoutRemark * form, index, column));
                }
            }
        }

        var columns = new Column?[keys.Length];
        foreach (var (_, index, column) in offers.OrderBy(offer => offer.Rank))
        {
            if (columns[index] is null && !columns.Contains(column)) columns[index] = column;
        }

        var hasEmptyCorner = table.Others is not null && offers.Count == 0
            && row.Cells is [{ Text: null }, { Text: not null }, ..];
        if (hasEmptyCorner) columns[0] = table.Columns[0];
        return columns;
    }
}
