using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Replan.Formats;

/// <summary>RFC 4180, with the byte-order mark without which Excel misreads UTF-8.</summary>
internal static class CsvExport
{
    // Excel splits at semicolons or tabs in some countries, and the piece after one could open with
    // a formula.
    private static readonly SearchValues<char> Breaks = SearchValues.Create(",;\t\"\r\n");

    private static readonly CsvConfiguration Dialect = new(CultureInfo.InvariantCulture)
    {
        ShouldQuote = cell =>
            cell.Field.AsSpan().ContainsAny(Breaks) || cell.Field is [' ', ..] or [.., ' '],
    };

    public static Export Write(PlanSheet sheet)
    {
        var table =
            PlanTable.Work(sheet.Plan, sheet.Alerts, PlanTimes.Of(sheet), withPeriods: true);
        using var bytes = new MemoryStream();
        using (var csv = new CsvWriter(new StreamWriter(bytes, Encoding.UTF8), Dialect))
        {
            foreach (var row in table.Rows.Prepend([.. table.Headers]))
            {
                foreach (var value in row)
                {
                    csv.WriteField(value is string text ? Defused(text) : PlanTimes.Text(value));
                }

                csv.NextRecord();
            }
        }

        return new Export(bytes.ToArray(), "text/csv; charset=utf-8");
    }

    /// <summary>
    /// Quotation marks do not stop a spreadsheet from running <c>=1+1</c>; a leading apostrophe
    /// does.
    /// </summary>
    private static string Defused(string text) =>
        text is ['\t' or '\r' or '\n', ..]
            || CellText.Narrow(text.TrimStart()) is ['=' or '+' or '-' or '@', ..]
            ? $"'{text}"
            : text;
}
