namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Turns a line's cell into cells of a row. Its own unit or form, or the unit beside it, counts
/// before what its column holds elsewhere.
/// </summary>
internal sealed class FleetCells(Row row, FleetColumn column, string header)
{
    private static readonly HashSet<string> WordsForUnknown =
        CellText.Set("tbc tbd tba unknown never exempt notrequired");

    public void Add(GridRow line)
    {
        var raw = line[column.Index];
        if (raw.Text is { } text && !text.All(char.IsAsciiDigit)
            && (AddParts(raw, text) || AddDate(raw, text)))
        {
            return;
        }

        if (UnitColumns.UnitOf(column, line) is { } unit
            && ColumnMeanings.Of(column.Role, unit) is { } meant)
        {
            Put(meant, raw, unit);
        }
        else
        {
            // A row of units under the headers counts before a guess.
            Put(column.Column, raw, header == column.Header ? column.Unit : null);
        }
    }

    /// <summary>Whether its header leaves it to each cell to say what it measures.</summary>
    private bool IsOpen => column
        is { Role: not (HeaderRole.None or HeaderRole.Cost), IsMapped: false }
        && column.Words.Measure != HeaderMeasure.Date
        && (column.Words.Unit is null || column.Role == HeaderRole.Length);

    /// <summary>Such as "52,000 km", or "10,000 miles or 12 months".</summary>
    private bool AddParts(RawCell raw, string text)
    {
        if (!IsOpen && column.Role != HeaderRole.Every) return false;
        var parts = IntervalText.Parts(text)
            .ConvertAll(part => (Column: ColumnMeanings.Of(column.Role, part.Unit),
                Text: $"{part.Number} {part.Unit}"));
        var mayDiffer = IsOpen || !column.IsExact;
        if (parts.Exists(
            part => part.Column is null || (part.Column != column.Column && !mayDiffer)))
        {
            return false;
        }

        parts.ForEach(part => Put(part.Column, raw with { Text = part.Text }, null));
        return parts.Count > 0;
    }

    private bool AddDate(RawCell raw, string text)
    {
        var holdsDates = column.Column?.Type == ColumnType.Time;
        if (!holdsDates && !(IsOpen && column.Words.Measure == HeaderMeasure.None)) return false;
        var meant = holdsDates
            ? column.Column
            : ColumnMeanings.Of(column.Role, HeaderMeasure.Date, null);
        var log = row.Sheets.Log;
        if (DateText.MonthOf(text) is { } month)
        {
            log.Note(row.Grid,
                $"a month under {CellText.Quote(header)} is read as its first day; a date "
                + "changes that.");
            raw = new RawCell(month.Iso);
        }
        else if (meant == Due && CellText.Key(text) is "overdue" or "due" or "duenow" or "now"
            or "asap" or "today")
        {
            log.Note(
                row.Grid,
                $"{CellText.Quote(text)} is read as due at the start; a date changes that.");
            raw = new RawCell("0 days");
        }
        else if (holdsDates || meant is null || ColumnContent.DateOf(text) is null)
        {
            return false;
        }

        Put(meant, raw, null);
        return true;
    }

    private void Put(Column? meant, RawCell raw, string? unit)
    {
        if (meant is null || (raw.Text is null && meant != column.Column)) return;
        if (meant != OtherName && row.Find(meant) is { } earlier)
        {
            if (raw.Text is null || earlier.Written.Length > 0) return;
            row.Remove(earlier);
        }

        var isOptional = meant == JobHours || meant == Days || meant == Cost;
        if (isOptional && !column.IsMapped && raw.Text is { } text && !IsAmount(text))
        {
            row.Sheets.Log.Warn(row.Grid,
                $"cells under {CellText.Quote(header)} that hold no plain figure were read "
                + "as empty.");
            return;
        }

        row.Add(new Cell(row, meant, header, raw)
        {
            Meaning = column.Meaning,
            IsMapped = column.IsMapped,
            IsLenient = meant.Type >= ColumnType.Number && (!column.IsExact || IsUnknown(raw)),
            Unit = unit,
            Per = column.Words.Per,
        });
    }

    private static bool IsAmount(string text) => NumberText.Parse(text) is not null
        || Measures.Minutes(text) is not null
        || CellReader.MeansNothing(text, ColumnType.Number) || CellReader.IsError(text);

    private static bool IsUnknown(RawCell raw) =>
        raw.Text is "?" || WordsForUnknown.Contains(CellText.Key(raw.Text ?? ""));
}
