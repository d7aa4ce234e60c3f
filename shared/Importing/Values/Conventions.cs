namespace Replan.Importing;

/// <summary>How a file's writer puts dates and decimals, where that is known.</summary>
internal sealed record Conventions(bool? IsDayFirst, bool? HasDecimalPoint)
{
    private const int RowsSearched = 500;

    /// <summary>The order of day and month is taken from other files.</summary>
    public bool AssumesOrder { get; init; }

    /// <summary>The decimal mark is taken from the separator or from other files.</summary>
    public bool AssumesMark { get; init; }

    public static Conventions Of(ImportOptions options) => new(
        IsDayFirst: options.DateOrder is { } order ? order == "dmy" : null,
        HasDecimalPoint: options.Decimal is { } mark ? mark == "point" : null);

    /// <summary>
    /// For each grid, what its own cells show, or else what all the others agree on. A grid whose
    /// cells disagree has no convention, so that its doubtful cells are queried.
    /// </summary>
    public static Dictionary<Grid, Conventions> Shown(IEnumerable<Cell> cells)
    {
        var evidence = new Dictionary<Grid, (HashSet<bool> DayFirst, HashSet<bool> Point)>();
        foreach (var cell in cells.Where(IsEvidence)
            .DistinctBy(cell => (cell.Row.Grid, cell.Column.Type, cell.Written)))
        {
            if (!evidence.ContainsKey(cell.Row.Grid)) evidence[cell.Row.Grid] = ([], []);
            var seen = evidence[cell.Row.Grid];
            var isTime = cell.Column.Type is ColumnType.Time or ColumnType.End;
            if (isTime && DateText.Parse(cell.Written) is { } date)
            {
                if (date.ShowsDayFirst is { } isDayFirst) seen.DayFirst.Add(isDayFirst);
            }
            else if (cell.Column.Type != ColumnType.Numbers
                && NumberText.Parse(cell.Written)?.ShowsPoint is { } hasPoint)
            {
                seen.Point.Add(hasPoint);
            }
        }

        // Dates in columns that are not read show the writer's habit just as well.
        foreach (var (grid, seen) in evidence.Where(entry => entry.Value.DayFirst.Count == 0))
        {
            var texts = grid.Rows.Take(RowsSearched).SelectMany(row => row.Cells)
                .Select(cell => cell.Text ?? "");
            seen.DayFirst.UnionWith(
                texts.Where(text => text.Count('/') == 2)
                    .Select(text => DateText.Parse(text)?.ShowsDayFirst)
                    .OfType<bool>());
        }

        var dayFirst = Only(evidence.Values.SelectMany(seen => seen.DayFirst));
        var point = Only(evidence.Values.SelectMany(seen => seen.Point));
        var shown = new Dictionary<Grid, Conventions>();
        foreach (var (grid, seen) in evidence)
        {
            // Where the comma is the decimal mark, spreadsheets separate cells with something else.
            var pointByDefault = grid.Separator == ',' ? true : point;
            var lacksOrder = seen.DayFirst.Count == 0;
            var lacksMark = seen.Point.Count == 0;
            var isDayFirst = lacksOrder ? dayFirst : Only(seen.DayFirst);
            var hasPoint = lacksMark ? pointByDefault : Only(seen.Point);
            shown[grid] = new(isDayFirst, hasPoint)
            {
                AssumesOrder = lacksOrder,
                AssumesMark = lacksMark,
            };
        }

        return shown;
    }

    private static bool IsEvidence(Cell cell) =>
        cell is { Raw.IsNumber: false, Column.Type: >= ColumnType.Number }
            && cell.Written.AsSpan().ContainsAny(".,/-");

    private static bool? Only(IEnumerable<bool> seen) =>
        seen.Distinct().ToList() is [var only] ? only : null;
}
