using ClosedXML.Excel;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>Workbooks to fill in. Each holds made-up rows that import as they are.</summary>
public static class Templates
{
    public static IReadOnlyList<string> Kinds => [.. KindFormats.SheetSets.Select(set => set.Kind)];

    /// <summary>The bytes of an .xlsx file.</summary>
    /// <exception cref="BadInputException">There is no such kind.</exception>
    public static byte[] Workbook(string kind) => Workbook(
        KindFormats.SheetsOf(kind)
        ?? throw new BadInputException(
            "kind", $"must be one of {string.Join(", ", Kinds)}, not \"{kind}\""));

    internal static byte[] Workbook(ISheetSet set)
    {
        using var book = new XLWorkbook();
        AddGuide(book, set);
        AddSettings(book, set);
        foreach (var table in set.Tables) AddTable(book, table);
        return book.ToBytes();
    }

    private static void AddGuide(XLWorkbook book, ISheetSet set)
    {
        const string Advice =
            "The rows on the other sheets are made up: replace them with your own.";
        string[] headers =
            ["Sheet", "Column", "Needed", "What to put in it", "Other headers that work"];
        var sheet = book.AddSheet(Grid.GuideName, headers);
        sheet.AddRow([Blank.Value, Blank.Value, Blank.Value, Advice]);
        foreach (var table in set.Tables)
        {
            var isNeeded = table.IsOptional ? "optional" : "yes";
            var heading = sheet.AddRow([table.Name, Blank.Value, isNeeded, table.Help]);
            heading.Style.Font.Bold = true;
            foreach (var column in table.Columns.Append(table.Others).OfType<Column>())
            {
                var needed = table.Essential.Contains(column) ? "yes" : "optional";
                var synonyms = string.Join(", ", column.Synonyms);
                sheet.AddRow([Blank.Value, column.Name, needed, column.Help, synonyms]);
            }
        }

        sheet.FitColumns();
    }

    private static void AddSettings(XLWorkbook book, ISheetSet set)
    {
        var sheet = book.AddSheet(SharedSettings.Table.Name, ["Setting", "Value", "Notes"]);
        foreach (var setting in SharedSettings.Of(set))
        {
            var example = ExampleOf(setting, set);
            sheet.AddRow([setting.Name, Typed(example ?? "", setting), setting.Help]);
        }

        sheet.Column(2).Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Left;
        sheet.FitColumns();
    }

    private static string? ExampleOf(Column setting, ISheetSet set)
    {
        if (setting == SharedSettings.Start) return set.ExampleStart;
        if (setting == SharedSettings.Name) return $"Made-up {set.Kind} example";
        if (setting == SharedSettings.Unit) return Measures.NameOf(set.Unit);
        if (setting == SharedSettings.ConfirmWithin) return set.ExampleConfirmWithin;
        return setting.Example;
    }

    private static void AddTable(XLWorkbook book, Table table)
    {
        Column[] columns =
            [.. table.Columns, .. table.ExampleOthers.Select(_ => table.Others).OfType<Column>()];
        var sheet = book.AddSheet(
            table.Name, [.. table.Columns.Select(column => column.Name), .. table.ExampleOthers]);
        for (var index = 0; index < columns.Length; index++)
        {
            // As text, an id such as 0300 or 1-2 is not turned into a number or a date while it is
            // typed.
            if (columns[index].Type is ColumnType.Id or ColumnType.Ids or ColumnType.Numbers)
            {
                sheet.Column(index + 1).Style.NumberFormat.Format = "@";
            }
        }

        foreach (var example in table.Examples)
        {
            sheet.AddRow(
                [.. example.Split('|', StringSplitOptions.TrimEntries).Zip(columns, Typed)]);
        }

        sheet.FitColumns();
    }

    private static XLCellValue Typed(string example, Column column) => column.Type switch
    {
        _ when example.Length == 0 => Blank.Value,
        ColumnType.Text or ColumnType.Id or ColumnType.Ids or ColumnType.Numbers => example,
        _ when double.TryParse(example, out var number) => number,
        _ when DateText.Parse(example)?.Resolve(null) is { HasDate: true } date =>
            date.Local.ToDateTimeUnspecified(),
        _ => example,
    };
}
