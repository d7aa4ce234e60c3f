using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Reads the values in an Excel workbook: .xlsx, .xlsm, .xlsb or .xls. No formula or macro is ever
/// run.
/// </summary>
internal static class WorkbookFile
{
    public const int MostUnpackedMegabytes = 128;
    public const int MostSheets = 500;

    // Formatting can stretch a sheet far beyond its data; this bounds the time spent on the empty
    // part.
    private const long LargestArea = 60_000_000;

    static WorkbookFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsOne(InputFile file) =>
        IsZip(file) || file.Bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static IReadOnlyList<Grid> Read(InputFile file, CellAllowance allowance, ImportLog log)
    {
        try
        {
            var unsaved = IsZip(file) ? Inspect(file) : [];
            using var reader =
                ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes, writable: false));
            if (reader.ResultsCount > MostSheets)
            {
                throw new BadInputException(file.Name, $"has more than {MostSheets} sheets");
            }

            var grids = new List<Grid>();
            var area = 0L;
            do
            {
                var place = $"{file.Name}, sheet {CellText.Quote(reader.Name)}";
                if (reader.VisibleState is "hidden" or "veryhidden")
                {
                    log.Note($"{place} is hidden, and was not read.");
                    continue;
                }

                area += (long)reader.RowCount * reader.FieldCount;
                if (area > LargestArea) throw new BadInputException(place, TooWide(reader));
                var rows = ReadRows(
                    reader, place, allowance, unsaved.GetValueOrDefault(reader.Name) ?? [], log);
                grids.Add(new Grid(place, reader.Name, rows, separator: null));
            }
            while (reader.NextResult());

            return grids;
        }
        catch (InvalidPasswordException)
        {
            throw new BadInputException(
                file.Name, "is protected by a password; save a copy without one");
        }
        catch (Exception damage) when (damage is not BadInputException)
        {
            // The library lets through whatever its zip, XML and number parsers throw.
            throw new BadInputException(
                file.Name, "is damaged, or is no Excel workbook; save it again as .xlsx or CSV")
            {
                IsMalformed = true,
            };
        }
    }

    private static bool IsZip(InputFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    private static string TooWide(IExcelDataReader reader) =>
        $"stretches over {reader.RowCount:N0} rows and {reader.FieldCount:N0} columns; delete "
            + "those that hold no data";

    /// <summary>Going by the declared sizes is safe: unpacking an entry stops at its own.</summary>
    private static Dictionary<string, HashSet<(int Row, int Column)>> Inspect(InputFile file)
    {
        using var archive = new ZipArchive(new MemoryStream(file.Bytes, writable: false));
        var megabytes = archive.Entries.Sum(entry => entry.Length / 1e6);
        if (megabytes > MostUnpackedMegabytes)
        {
            throw new BadInputException(
                file.Name,
                $"unpacks to {megabytes:N0} MB; the limit is {MostUnpackedMegabytes} MB");
        }

        if (archive.GetEntry("content.xml") is not null)
        {
            throw new BadInputException(
                file.Name, "is an OpenDocument file; save it as .xlsx or CSV");
        }

        return UnsavedFormulas.In(archive);
    }

    private static List<GridRow> ReadRows(
        IExcelDataReader reader,
        string place,
        CellAllowance allowance,
        HashSet<(int Row, int Column)> unsaved,
        ImportLog log)
    {
        var rows = new List<GridRow>();
        var hidden = new List<string>();
        var width = unsaved.Select(cell => cell.Column + 1).Append(reader.FieldCount).Max();
        var cells = new RawCell[width];
        var merges = (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromRow);

        // A cell merged down several rows gives each its value, as a vehicle's name beside its
        // services does.
        var mergedUntil = new int[cells.Length];
        for (var row = 0; reader.Read(); row++)
        {
            for (var column = 0; column < cells.Length; column++)
            {
                if (row < mergedUntil[column]) continue;
                cells[column] = unsaved.Contains((row, column))
                    ? new RawCell(RawCell.UnsavedFormula)
                    : ReadCell(reader, column);
            }

            foreach (var range in merges[row].Where(range => range.FromColumn < cells.Length))
            {
                mergedUntil[range.FromColumn] = range.ToRow + 1;
            }

            allowance.Add(rows, place, row + 1, cells);
            if (reader.RowHeight == 0 && rows is [.., var last] && last.Number == row + 1)
            {
                hidden.Add($"{row + 1}");
            }
        }

        if (hidden.Count > 0)
        {
            log.Assume($"{place}: rows that are hidden or filtered out were read too: "
                + $"{CellText.ListSome(hidden, 10)}. Delete them to leave them out.");
        }

        return rows;
    }

    private static RawCell ReadCell(IExcelDataReader reader, int column)
    {
        if (column >= reader.FieldCount) return default;
        return reader.GetValue(column) switch
        {
            null => Error(reader.GetCellError(column)),
            string text => RawCell.Of(text),
            bool flag => new RawCell(flag ? "TRUE" : "FALSE"),
            DateTime { Year: < 1900 } time => Clock(time.TimeOfDay),
            DateTime date => Date(date.AddMilliseconds(500), reader.GetNumberFormatString(column)),
            TimeSpan length => Clock(length),
            var number => Number(Convert.ToDouble(number), reader.GetNumberFormatString(column)),
        };
    }

    private static RawCell Error(CellError? error) => error switch
    {
        null => default,
        CellError.NA => new RawCell("#N/A"),
        _ => new RawCell($"#{error}!"),
    };

    private static RawCell Date(DateTime date, string? format)
    {
        var isDateAlone = date.TimeOfDay.TotalSeconds < 1 && format?.Contains(':') != true;
        return new RawCell(date.ToString(isDateAlone ? "yyyy-MM-dd" : "s"));
    }

    private static RawCell Clock(TimeSpan time)
    {
        var seconds = (long)Math.Round(time.TotalSeconds);
        return new RawCell($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");
    }

    /// <summary>
    /// As shown where the format matters: 300 as the id 0300, and 0.15 as 15%. Excel keeps 15
    /// digits.
    /// </summary>
    private static RawCell Number(double number, string? format)
    {
        var isZeroPadded = format is { Length: > 1 and < 20 } && format.Trim('0') == "";
        if (isZeroPadded && double.IsInteger(number))
        {
            return new RawCell(number.ToString(format), IsNumber: true);
        }

        var shown = format is [.., '%'] ? $"{number * 100:G15}%" : number.ToString("G15");
        return new RawCell(shown, IsNumber: true);
    }
}
