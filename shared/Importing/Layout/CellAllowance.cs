using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>The limits on one import's tables.</summary>
internal sealed class CellAllowance
{
    public const int MostRows = 200_000;
    public const int MostColumns = 2_000;
    public const int MostCells = 2_500_000;

    private int _cells;

    /// <summary>Adds a row unless it is empty.</summary>
    /// <exception cref="BadInputException">A limit is passed.</exception>
    public void Add(List<GridRow> rows, string place, int number, ReadOnlySpan<RawCell> cells)
    {
        while (cells is [.., { Text: null }]) cells = cells[..^1];
        if (cells.IsEmpty) return;
        _cells += cells.Length;
        if (Excess(cells.Length, rows.Count) is { } excess)
        {
            throw new BadInputException($"{place}, row {number}", excess);
        }

        rows.Add(new GridRow(number, cells.ToArray()));
    }

    private string? Excess(int columns, int rows)
    {
        if (columns > MostColumns)
        {
            return $"has {columns:N0} columns; the limit is {MostColumns:N0}";
        }

        if (rows > MostRows) return $"is past the limit of {MostRows:N0} rows in a table";
        if (_cells <= MostCells) return null;
        return $"is past the limit of {MostCells:N0} cells in all tables together";
    }
}
