using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>Reads text with commas, semicolons, tabs or bars between its cells.</summary>
internal static class CsvFile
{
    public const string Separators = ",;\t|";

    private const int SampleLength = 64_000;
    private const int SampleRows = 60;
    private const int SampleColumns = 200;

    // Room for a row whose every cell is there but empty, out to Excel's last column.
    private const int MostFields = 16_384;

    public static int CountKnownHeaders(InputFile file, HeaderNames names) =>
        Separators.Max(separator => Judge(file.Text, separator, names).Known);

    public static Grid Read(InputFile file, HeaderNames names, CellAllowance allowance)
    {
        var text = file.Text;
        var isDeclared = text.Length > 4
            && text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && Separators.Contains(text[4]);
        var separator = isDeclared
            ? text[4]
            : Separators.MaxBy(candidate => Judge(text, candidate, names));
        var rows = new List<GridRow>();
        using var parser = Open(text, separator);
        for (var number = 1; parser.Read(); number++)
        {
            if (FaultOf(parser) is { } cause)
            {
                var place = $"{file.Name}, row {number}";
                throw new BadInputException(place, cause) { IsMalformed = true };
            }

            var cells =
                Array.ConvertAll(parser.Record ?? [], field => RawCell.Of(Unwrapped(field)));
            var isFence = cells is [{ Text: ['`', '`', '`', ..] }];
            if (!isFence) allowance.Add(rows, file.Name, number, cells);
        }

        return new Grid(file.Name, Path.GetFileNameWithoutExtension(file.Name), rows, separator);
    }

    /// <summary>
    /// The right separator yields the most headers that a kind knows, or else the most cells in
    /// rows of one length.
    /// </summary>
    private static (int Known, int Regular) Judge(string text, char separator, HeaderNames names)
    {
        using var parser = Open(text[..Math.Min(text.Length, SampleLength)], separator);
        var known = 0;
        var widths = new List<int>();
        while (widths.Count < SampleRows && parser.Read())
        {
            if (parser.Count < 2) continue;
            widths.Add(parser.Count);
            known = Math.Max(known, (parser.Record ?? []).Take(SampleColumns).Count(names.IsKnown));
        }

        var cellsByWidth = widths.CountBy(width => width).Select(same => same.Key * same.Value);
        return (known, cellsByWidth.DefaultIfEmpty().Max());
    }

    private static CsvParser Open(string text, char separator) => new(
        new StringReader(text),
        new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A quotation mark inside a cell is common, as in 17" tyres.
            BadDataFound = null,
        });

    private static string? FaultOf(CsvParser parser)
    {
        if (parser.Count > MostFields)
        {
            return $"has {parser.Count:N0} columns; the limit is {CellAllowance.MostColumns:N0}";
        }

        const string Unclosed = "opens a quotation mark that is not closed where its cell ends";
        return IsUnclosed(parser) ? Unclosed : null;
    }

    /// <summary>A stray opening mark would silently swallow the rows after it.</summary>
    private static bool IsUnclosed(CsvParser parser)
    {
        var raw = parser.RawRecord.AsSpan().TrimEnd();
        if (!raw.ContainsAny('\r', '\n')) return false;
        var isInside = false;
        for (var at = 0; at < raw.Length; at++)
        {
            if (raw[at] != '"') continue;
            var before = raw[..at].TrimEnd(' ');
            var opensCell = before.IsEmpty || before[^1] == parser.Delimiter[0];
            var next = raw[(at + 1)..].TrimStart(' ');
            if (!isInside) isInside = opensCell;
            else if (raw[(at + 1)..] is ['"', ..]) at++;
            else if (next.IsEmpty || next[0] == parser.Delimiter[0]) isInside = false;
            else return true;
        }

        return isInside;
    }

    /// <summary>Exports write <c>="0300"</c> so that Excel keeps the zero.</summary>
    private static string Unwrapped(string field) =>
        field is ['=', '"', .. var inner, '"'] ? inner : field;
}
