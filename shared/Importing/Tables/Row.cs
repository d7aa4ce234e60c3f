namespace Replan.Importing;

/// <summary>One row of data.</summary>
/// <param name="number">As a spreadsheet program shows it, from 1.</param>
internal sealed class Row(Sheets sheets, Grid grid, int number)
{
    private readonly List<Cell> _declared = [];
    private readonly List<Cell> _others = [];

    public string Place => number == 0 ? grid.Place : $"{grid.Place}, row {number}";

    /// <summary>
    /// A matrix's further cells, empty ones too, each named by its <see cref="Cell.Header"/>.
    /// </summary>
    public IReadOnlyList<Cell> Others => _others;

    internal Sheets Sheets => sheets;

    internal Grid Grid => grid;

    internal IEnumerable<Cell> Cells => _declared.Concat(_others);

    /// <summary>The cell in that column; an empty one when the file lacks the column.</summary>
    public Cell this[Column column] => Find(column) ?? new Cell(this, column, column.Name, default);

    public bool HasAny(params Column[] columns) => columns.Any(column => !this[column].IsEmpty);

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
