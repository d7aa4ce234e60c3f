namespace Replan.Importing;

/// <summary>
/// A cell before its column is known. A workbook's dates and times are given as ISO 8601 text.
/// </summary>
/// <param name="Text">Null when empty.</param>
/// <param name="IsNumber">
/// A workbook stored it as a number, so its point is a decimal point whatever the user's habits.
/// </param>
internal readonly record struct RawCell(string? Text, bool IsNumber = false)
{
    /// <summary>
    /// Stands for a formula with no saved value, in the form of a formula's error.
    /// </summary>
    public const string UnsavedFormula = "#UNSAVED!";

    public static RawCell Of(string? text) =>
        new(CellText.Clean(text ?? "") is { Length: > 0 } clean ? clean : null);
}

/// <param name="Number">From 1, counting empty rows.</param>
internal sealed record GridRow(int Number, RawCell[] Cells)
{
    public RawCell this[int index] => index < Cells.Length ? Cells[index] : default;
}

/// <summary>The rows that hold anything, of a CSV file or of one sheet.</summary>
/// <param name="name">The sheet's name, or the file's without its extension.</param>
/// <param name="separator">Null in a workbook.</param>
internal sealed class Grid(string place, string name, IReadOnlyList<GridRow> rows, char? separator)
{
    /// <summary>A template's sheet that explains the others, which an import passes over.</summary>
    public const string GuideName = "Guide";

    public string Place => place;

    public string Name => name;

    public IReadOnlyList<GridRow> Rows => rows;

    public char? Separator => separator;

    public static Grid Absent(string table) => new(table, table, [], null);
}
