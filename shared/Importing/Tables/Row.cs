using System.Text.Json.Nodes;

namespace Replan.Importing;

/// <summary>One row of data.</summary>
/// <param name="number">As a spreadsheet program shows it, from 1.</param>
internal sealed class Row(Sheets sheets, Grid grid, int number)
{
    private readonly List<Cell> _declared = [];
    private readonly List<Cell> _others = [];

    public string Place => number == 0 ? grid.Place : $"{grid.Place}, row {number}";

    /// <summary>A matrix's further cells, empty ones too, each named by its <see cref="Cell.Header"/>.</summary>
    public IReadOnlyList<Cell> Others => _others;

    internal Sheets Sheets => sheets;

    internal Grid Grid => grid;

    internal IEnumerable<Cell> Cells => _declared.Concat(_others);

    /// <summary>The cell in that column; an empty one when the file lacks the column.</summary>
    public Cell this[Column column] => Find(column) ?? new Cell(this, column, column.Name, default);

    public void Fault(string message) => sheets.Log.Faults.Add(Place, message);

    internal Cell? Find(Column column)
    {
        foreach (var cell in _declared)
        {
            if (cell.Column == column) return cell;
        }

        return null;
    }

    /// <summary>Adds a cell in place of any other of its column.</summary>
    internal void Put(Cell cell)
    {
        if (Find(cell.Column) is { } earlier) _declared.Remove(earlier);
        _declared.Add(cell);
    }

    internal void Remove(Cell cell) => _declared.Remove(cell);

    internal void Add(Cell cell) => (cell.IsOther ? _others : _declared).Add(cell);
}

/// <summary>What kinds do with several rows.</summary>
internal static class Rows
{
    /// <summary>The rows that share each id in a column, in order of first mention. Rows without one are left out.</summary>
    public static IEnumerable<IGrouping<string, Row>> By(this IEnumerable<Row> rows, Column column) =>
        rows.Where(row => !row[column].IsEmpty).GroupBy(row => row[column].Text);

    /// <summary>A value that belongs to all these rows, given on one or repeated. A row that says otherwise is a fault.</summary>
    public static Cell Agreed(this IEnumerable<Row> rows, Column column)
    {
        var cells = rows.Select(row => row.Find(column)).OfType<Cell>().ToList();
        var first = cells.Find(cell => !cell.IsEmpty) ?? cells.Find(cell => cell.HasFault) ?? rows.First()[column];
        foreach (var cell in cells.Where(cell => !cell.IsEmpty && !cell.Means(first)))
        {
            cell.Fault($"must agree with {CellText.Quote(first.Written)} in {first.Row.Place}");
        }

        return first;
    }

    /// <summary>Of an even number of values, the lower of the two in the middle; null of none.</summary>
    public static double? Median(this IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(sorted.Count - 1) / 2] : null;

    public static JsonArray? OrNothing(this JsonArray items) => items.Count > 0 ? items : null;

    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);
}
