using ClosedXML.Excel;

namespace Replan.Formats;

/// <summary>
/// The plan with real dates and a filter, then a sheet for each other thing that there is to say of
/// it.
/// </summary>
internal static class WorkbookExport
{
    public static Export Write(PlanSheet sheet)
    {
        var plan = sheet.Plan;
        var times = PlanTimes.Of(sheet);
        using var book = new XLWorkbook();
        Add(book, PlanTable.Work(plan, sheet.Alerts, times, withPeriods: true))
            .RangeUsed()?.SetAutoFilter();
        PlanTable[] others =
        [
            PlanTable.BrokenRules(plan), PlanTable.Alerts(sheet.Alerts),
            PlanTable.Changes(plan, times),
            new PlanMoney(plan).Costs(), Summary(sheet),
        ];
        foreach (var table in others.Where(table => table.Rows.Count > 0)) Add(book, table);
        return new Export(
            book.ToBytes(), "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");
    }

    private static PlanTable Summary(PlanSheet sheet) => new(
        "Summary",
        ["Item", "Value"],
        [
            ["Title", sheet.Title],
            ["Kind", sheet.Kind],
            .. PlanTable.Provenance(sheet).Select(object?[] (fact) => [fact.Name, fact.Value]),
            .. new PlanMoney(sheet.Plan).Figures(withScores: true)
            .Select(object?[] (figure) => [figure.Name, figure.Value]),
        ]);

    private static IXLWorksheet Add(XLWorkbook book, PlanTable table)
    {
        var sheet = book.AddSheet(table.Name, table.Headers);
        foreach (var (index, row) in table.Rows.Index())
        {
            sheet.WriteRow(index + 2, Array.ConvertAll(row, CellOf));
        }

        sheet.FitColumns();
        sheet.PageSetup.PageOrientation = XLPageOrientation.Landscape;
        sheet.PageSetup.FitToPages(pagesWide: 1, pagesTall: 0);
        sheet.PageSetup.SetRowsToRepeatAtTop(1, 1);
        return sheet;
    }

    // Excel has no dates before 1900, and miscounts its first two months.
    private static XLCellValue CellOf(object? value) => value switch
    {
        double number when double.IsFinite(number) => number,
        DateOnly { Year: > 1900 } date => date.ToDateTime(TimeOnly.MinValue),
        DateTime { Year: > 1900 } time => time,
        _ => PlanTimes.Text(value),
    };
}
