using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Replan.Formats;

/// <summary>
/// Finds the formulas of an .xlsx file that have no saved value, as scripts write them. The
/// workbook reader cannot tell them from empty cells.
/// </summary>
internal static class UnsavedFormulas
{
    /// <summary>By the sheet's name, the row and column of each, from 0.</summary>
    public static Dictionary<string, HashSet<(int Row, int Column)>> In(ZipArchive archive)
    {
        var found = new Dictionary<string, HashSet<(int Row, int Column)>>();
        if (Elements(archive, "xl/workbook.xml") is not { Count: > 0 } book) return found;
        var links = Elements(archive, "xl/_rels/workbook.xml.rels");
        var formulas = new List<(string Sheet, Formula Formula)>();
        var scanned = new HashSet<string>();
        foreach (var sheet in book.Where(element => element.Name.LocalName == "sheet")
            .Take(WorkbookFile.MostSheets))
        {
            var target = links.Where(link => Value(link, "Id") == Value(sheet, "id"))
                .Select(link => Value(link, "Target"))
                .FirstOrDefault() ?? "";
            var part = archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}");
            if (part is null || !scanned.Add(part.FullName)) continue;
            formulas.AddRange(Scan(part).Select(formula => (Value(sheet, "name") ?? "", formula)));
        }

        // Some libraries save 0 for every formula, and ask the spreadsheet program to work them all
        // out on opening.
        var areStandIns = book.Exists(element => Value(element, "fullCalcOnLoad") is "1" or "true")
            && formulas.TrueForAll(entry => entry.Formula.Saved is null or "0");
        foreach (var cells in formulas.Where(entry => areStandIns || entry.Formula.Saved is null)
            .GroupBy(entry => entry.Sheet))
        {
            found[cells.Key] =
                [.. cells.Select(entry => (entry.Formula.Row, entry.Formula.Column))];
        }

        return found;
    }

    private static List<XElement> Elements(ZipArchive archive, string path)
    {
        if (archive.GetEntry(path) is not { } entry) return [];
        using var reader = Open(entry);
        return [.. XElement.Load(reader).Descendants()];
    }

    private static string? Value(XElement element, string attribute) =>
        element.Attributes().FirstOrDefault(given => given.Name.LocalName == attribute)?.Value;

    private static XmlReader Open(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings
        {
            CloseInput = true,
            CheckCharacters = false,
        });

    private static IEnumerable<Formula> Scan(ZipArchiveEntry sheet)
    {
        using var reader = Open(sheet);
        var row = -1;
        var column = -1;
        while (reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = int.TryParse(reader.GetAttribute("r"), out var number) ? number - 1 : row + 1;
                column = -1;
            }
            else if (reader is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = reader.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
                if (ReadCell(reader) is (true, var saved))
                {
                    yield return new Formula(row, column, saved);
                }
            }
        }
    }

    /// <summary>A formula whose saved result is empty text has the type "str".</summary>
    private static (bool IsFormula, string? Saved) ReadCell(XmlReader reader)
    {
        if (reader.IsEmptyElement) return (false, null);
        var depth = reader.Depth;
        var isText = reader.GetAttribute("t") == "str";
        var isFormula = false;
        string? saved = null;
        var within = "";
        while (reader.Read() && reader.Depth > depth)
        {
            if (reader.NodeType == XmlNodeType.Element) within = reader.LocalName;
            isFormula |= within == "f";
            if (within == "v" && isText) saved ??= "";
            if (within is "v" or "t" && reader.NodeType == XmlNodeType.Text) saved = reader.Value;
        }

        return (isFormula, saved);
    }

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetter).Take(3)
            .Aggregate(0, (sum, letter) => sum * 26 + (letter & 31)) - 1;

    private readonly record struct Formula(int Row, int Column, string? Saved);
}
