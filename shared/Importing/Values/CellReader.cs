using System.Text.RegularExpressions;

namespace Replan.Importing;

/// <summary>
/// Gives each cell its value, or its fault. What could be read in two ways is queried, never
/// guessed.
/// </summary>
internal sealed partial class CellReader(Sheets sheets, ImportOptions options)
{
    private readonly Conventions _given = Conventions.Of(options);
    private readonly Dictionary<Grid, Conventions> _shown = Conventions.Shown(sheets.Cells);
    private readonly HashSet<(string Grid, string Option)> _asked = [];
    private readonly HashSet<(string Grid, string Option)> _assumed = [];

    public void ReadAll()
    {
        SettleDistances();
        foreach (var cell in sheets.Cells.Where(cell => cell.Column != SharedSettings.Start))
        {
            Read(cell);
        }
    }

    public Cell Read(Cell cell)
    {
        if (cell.Raw.Text is not { } text) return cell;
        if (MeansNothing(text, cell.Column.Type))
        {
            if (text.Length > 1)
            {
                sheets.Log.Note(cell.Row.Grid, $"\"{text}\" was read as an empty cell.");
            }

            return cell;
        }

        if (IsError(text))
        {
            const string Unsaved =
                "holds a formula with no saved value; open the workbook in a spreadsheet "
                + "program and save it";
            if (text == RawCell.UnsavedFormula) cell.Fault(Unsaved);
            else Refuse(cell, "is a formula's error; mend the formula");
            return cell;
        }

        if (cell is { IsLenient: true, Column.Type: >= ColumnType.Number and not ColumnType.Flag }
            && !text.Any(char.IsDigit))
        {
            sheets.Log.Warn(cell.Row.Grid,
                $"{CellText.Quote(text)} under {CellText.Quote(cell.Header)} was read as empty.");
            return cell;
        }

        cell.Value = cell.Column.Type switch
        {
            ColumnType.Text or ColumnType.Id => text,
            ColumnType.Ids =>
                Split(text, [',', ';', '|', '\n']) is { Length: > 0 } ids ? ids : null,
            ColumnType.Number => ReadQuantity(cell),
            ColumnType.Numbers => ReadNumbers(cell),
            ColumnType.Share => ReadShare(cell),
            ColumnType.Flag => ReadFlag(cell),
            ColumnType.Duration => ReadDuration(cell),
            _ => ReadTime(cell),
        };
        return cell;
    }

    public static bool IsError(string text) => text[0] == '#' && ErrorValue().IsMatch(text);

    public static bool MeansNothing(string text, ColumnType type) =>
        text is "-" or "–" or "—" or "NULL"
        || (type >= ColumnType.Number
            && text.ToUpperInvariant() is "N/A" or "NA" or "N.A." or "NONE" or "NULL");

    public static bool? FlagIn(string text) => text is "✓" or "✔" ? true : CellText.Key(text) switch
    {
        "yes" or "y" or "true" or "1" or "x" => true,
        "ja" or "wahr" or "oui" or "vrai" or "si" or "sí" or "sì" or "vero" => true,
        "no" or "n" or "false" or "0" => false,
        "nein" or "nee" or "falsch" or "non" or "faux" or "falso" => false,
        _ => null,
    };

    private static string[] Split(string text, char[] separators) =>
        text.Split(
            separators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static object? ReadFlag(Cell cell)
    {
        if (FlagIn(cell.Written) is { } flag) return flag;
        var number = NumberText.Parse(cell.Raw) is { IsAmbiguous: false } written
            ? written.WithPoint ?? written.WithComma
            : null;
        return number is 0 or 1 ? number == 1 : Refuse(cell, "is neither yes nor no");
    }

    private static object? Refuse(Cell cell, string cause)
    {
        cell.Fault($"{CellText.Quote(cell.Written)} {cause}");
        return null;
    }

    /// <summary>
    /// One option settles a whole file, so only the first cell that needs it is listed.
    /// </summary>
    private object? Ask(Cell cell, string option, string cause)
    {
        if (_asked.Add((cell.Row.Grid.Place, option))) return Refuse(cell, cause);
        cell.Excuse();
        return null;
    }

    private void Assume(Cell cell, string option, string reading)
    {
        if (!_assumed.Add((cell.Row.Grid.Place, option))) return;
        sheets.Note(
            $"{cell.Place}: {CellText.Quote(cell.Written)} was read as {reading}; {option} "
            + "changes that.");
    }

    [GeneratedRegex(@"^#(N/A|NV|[A-Z/0_]{3,14}[!?]|#+)$")]
    private static partial Regex ErrorValue();
}
