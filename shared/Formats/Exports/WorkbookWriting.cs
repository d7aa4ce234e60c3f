using ClosedXML.Excel;

namespace Replan.Formats;

/// <summary>The one look of the workbooks that Replan writes.</summary>
internal static class WorkbookWriting
{
    private const int NarrowestColumn = 10;
    private const int WidestColumn = 90;
    private const int RowsMeasured = 500;

    public static IXLWorksheet AddSheet(
        this XLWorkbook book, string name, IReadOnlyList<string> headers)
    {
        var sheet = book.AddWorksheet(name);
        var style = sheet.WriteRow(1, [.. headers.Select(header => (XLCellValue)header)]).Style;
        style.Font.Bold = true;
        style.Font.FontColor = XLColor.White;
        style.Fill.BackgroundColor = XLColor.FromArgb(0x1F, 0x3A, 0x5F);
        sheet.SheetView.FreezeRows(1);
        return sheet;
    }

    public static IXLRange AddRow(this IXLWorksheet sheet, IReadOnlyList<XLCellValue> values) =>
        sheet.WriteRow((sheet.LastRowUsed()?.RowNumber() ?? 0) + 1, values);

    /// <summary>Text is stored as text, never as a formula, whatever it begins with.</summary>
    public static IXLRange WriteRow(
        this IXLWorksheet sheet, int number, IReadOnlyList<XLCellValue> values)
    {
        for (var index = 0; index < values.Count; index++)
        {
            var value = values[index];
            var cell = sheet.Cell(number, index + 1);
            if (value.IsBlank || (value.IsText && value.GetText().Length == 0)) continue;

            // The library takes one leading apostrophe for Excel's mark of text, and drops it.
            cell.Value = value.IsText && value.GetText().StartsWith('\'')
                ? $"'{value.GetText()}"
                : value;
            if (!value.IsDateTime) continue;
            cell.Style.DateFormat.Format = value.GetDateTime().TimeOfDay == TimeSpan.Zero
                ? "yyyy-mm-dd"
                : "yyyy-mm-dd hh:mm";
        }

        return sheet.Range(number, 1, number, Math.Max(1, values.Count));
    }

    /// <summary>
    /// By counting letters: measuring them would need fonts, which a server may lack.
    /// </summary>
    public static void FitColumns(this IXLWorksheet sheet)
    {
        foreach (var column in sheet.ColumnsUsed())
        {
            var longest = column.Cells(1, RowsMeasured)
                .Max(cell => cell.Value.IsDateTime ? 16 : cell.Value.ToString().Length);
            column.Width = Math.Clamp(longest + 3, NarrowestColumn, WidestColumn);
        }
    }

    public static byte[] ToBytes(this XLWorkbook book)
    {
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }
}
