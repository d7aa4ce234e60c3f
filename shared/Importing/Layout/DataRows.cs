using System.Text.RegularExpressions;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// Takes the rows of data from under a table's headers, leaving out what a report adds for the eye.
/// </summary>
internal static partial class DataRows
{
    public static void AddTo(Sheets sheets, TableMatch match, IReadOnlyList<Column> settings)
    {
        var headers = match.Headers.Cells.Select(cell => cell.Text).ToArray();
        var body = match.Body.ToList();
        if (match.Table == SharedSettings.Table)
        {
            if (match.Missing.Count == 0)
            {
                body.ForEach(line => AddSetting(sheets, match, line, settings));
            }

            return;
        }

        if (body is [var units, ..] && IsUnits(units, match))
        {
            headers = [.. headers.Select((header, index) => WithUnit(header, units[index].Text))];
            body.RemoveAt(0);
        }

        var columns =
            match.Columns.Select((column, index) => column ?? OtherAt(match, index)).ToArray();
        SpareColumns.Report(sheets.Log, match, columns, body);
        if (body.Count == 0) sheets.Note($"{match.Grid.Place} has headers but no rows.");
        var lines = body.FindAll(line => IsData(sheets, match, columns, line));
        if (match.Layout is not { } layout)
        {
            AddRows(sheets, match, columns, lines, headers);
            return;
        }

        foreach (var note in layout.Notes) sheets.Log.Note(match.Grid, note);
        layout.AddRows(sheets, lines, headers);
    }

    public static void RequireValues(Sheets sheets, Table table)
    {
        foreach (var cell in sheets[table]
            .SelectMany(row => table.Required.Select(column => row[column])))
        {
            if (!cell.IsEmpty) continue;
            var isBlank = cell.Written.Length == 0;
            cell.Fault(isBlank ? "is empty, but every row needs it" : "needs a value");
        }
    }

    private static string? WithUnit(string? header, string? unit) =>
        unit is null or "-" ? header : $"{header} ({unit.Trim('(', ')')})";

    private static Column? OtherAt(TableMatch match, int index) =>
        match.Headers[index].Text is { } header && !match.Names.IsIgnored(header)
            && !IsRemark(header)
            ? match.Table.Others
            : null;

    private static bool IsRemark(string header) =>
        CellText.Key(header) is "note" or "notes" or "comment" or "comments" or "remarks"
            or "total";

    private static bool IsData(Sheets sheets, TableMatch match, Column?[] columns, GridRow line)
    {
        var row = new Row(sheets, match.Grid, line.Number);
        if (IsTotal(line, match))
        {
            sheets.Note($"{row.Place} was taken for a total, and ignored.");
            return false;
        }

        if (line.Cells.Length > columns.Length
            && match.Grid.Separator is { } separator and not '\t')
        {
            var last = CellText.Quote(line.Cells[^1].Text);
            row.Fault(
                $"has {line.Cells.Length} cells under {columns.Length} headers, ending in {last}; "
                + $"put quotation marks around any cell that holds \"{separator}\"");
            return false;
        }

        return columns.Where((column, index) => column is not null && line[index].Text is not null)
            .Any();
    }

    private static void AddRows(
        Sheets sheets, TableMatch match, Column?[] columns, List<GridRow> lines, string?[] headers)
    {
        // The corner of a matrix may give the unit of all its cells, as in "From (miles)".
        var corner = match.Table.Others is not null && match.Found == 1 ? headers[0] : null;
        var meanings = columns.Select(
            (_, index) => match.Columns[index] is null ? corner : match.MeaningAt(index)).ToArray();
        var isMapped =
            match.Headers.Cells.Select(cell => match.Names.IsMapped(cell.Text ?? "")).ToArray();
        foreach (var line in lines)
        {
            var row = new Row(sheets, match.Grid, line.Number);
            for (var index = 0; index < columns.Length; index++)
            {
                if (columns[index] is not { } column) continue;
                row.Add(new Cell(row, column, headers[index] ?? column.Name, line[index])
                {
                    Meaning = meanings[index],
                    IsMapped = isMapped[index],
                    IsOther = match.Columns[index] is null,
                });
            }

            foreach (var missing in match.Missing)
            {
                row.Add(new Cell(row, missing, missing.Name, default));
                row[missing].Excuse();
            }

            sheets.Add(match.Table, row);
        }
    }

    private static void AddSetting(
        Sheets sheets, TableMatch match, GridRow line, IReadOnlyList<Column> settings)
    {
        var value = line[Array.IndexOf(match.Columns, SharedSettings.Value)];
        var name = line[Array.IndexOf(match.Columns, SharedSettings.Setting)].Text;
        if (name is null || value.Text is null) return;
        var row = new Row(sheets, match.Grid, line.Number);
        var setting = HeaderNames.WithAndWithoutRemark(
            name[..Math.Min(name.Length, HeaderNames.LongestHeader)])
            .SelectMany(key => settings.Where(setting => setting.Keys.Contains(key)))
            .FirstOrDefault();
        if (setting is null)
        {
            var known = settings.Select(setting => setting.Name).ToList();
            var hint = Spelling.Hint(name, known) is { Length: > 0 } close
                ? close
                : $"; the settings are {string.Join(", ", known)}";
            row.Fault($"there is no setting {CellText.Quote(name)}{hint}");
        }
        else if (!sheets.TryAddSetting(new Cell(row, setting, name, value)))
        {
            row.Fault($"sets {CellText.Quote(name)} a second time");
        }
    }

    /// <summary>No digit anywhere, and a unit where a number or date is due.</summary>
    private static bool IsUnits(GridRow line, TableMatch match) =>
        line.Cells.All(cell => cell.Text is null || !cell.Text.Any(char.IsDigit))
        && match.Columns.Where(
            (column, index) => !IsText(column) && Measures.IsUnitLabel(line[index].Text)).Any();

    /// <summary>A label such as Total, with no other name or date beside it.</summary>
    private static bool IsTotal(GridRow line, TableMatch match)
    {
        var first = Array.FindIndex(line.Cells, cell => cell.Text is not null);
        return TotalLabel().IsMatch(line[first].Text ?? "")
            && !match.Columns.Where(HoldsNameOrDate).Any();

        bool HoldsNameOrDate(Column? column, int index) =>
            index > first
            && column is not null
            && (IsText(column) || column.Type is ColumnType.Time or ColumnType.End)
            && line[index].Text is { } text
            && NumberText.Parse(text) is null;
    }

    private static bool IsText(Column? column) =>
        column?.Type is null or ColumnType.Text or ColumnType.Id or ColumnType.Ids;

    [GeneratedRegex(@"(?i)^((grand |sub-? ?)?totals?|sum|summe|gesamt|totale|totaal)\s*:?$")]
    private static partial Regex TotalLabel();
}
