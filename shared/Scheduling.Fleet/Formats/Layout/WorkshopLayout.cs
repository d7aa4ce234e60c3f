namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Tells a table of workshops from other tables that name one, and its hours of opening from those
/// of a job.
/// </summary>
internal static class WorkshopLayout
{
    /// <param name="rivals">The grid's other readings.</param>
    public static TableMatch? Refine(TableMatch match, IReadOnlyList<TableMatch> rivals)
    {
        var hasService = match.Columns.Contains(Service);
        var columns = match.Columns.ToArray();
        for (var index = 0; index < columns.Length; index++)
        {
            var meant = ByContent(match, index, hasService);
            if (meant != columns[index])
            {
                columns[index] = meant is not null && columns.Contains(meant) ? null : meant;
            }
        }

        var isPriceList = hasService && columns.Intersect([Days, JobHours, Cost]).Any();
        var isComplete = isPriceList && columns.Contains(Cost) && columns.Contains(Teams);
        var isOfVehicles = rivals.Any(
            rival => rival.Columns.Contains(Vehicle) || rival.Table == FleetTables.Services);
        if (isOfVehicles && !isComplete) return null;
        var hasOwnFacts = columns.Intersect([Teams, WorkingDays, OpeningHours, Opens]).Any();
        var isCalledSo = match.IsNamed && rivals.All(rival => rival.Found < match.Found);
        if (!isPriceList && !hasOwnFacts && !isCalledSo) return null;
        if (match.Missing.Count > 0 && !columns.Contains(Teams) && !isCalledSo) return null;
        return new TableMatch(match.Grid, match.Table, match.HeaderRow, columns, match.Names);
    }

    private static Column? ByContent(TableMatch match, int index, bool hasService)
    {
        var column = match.Columns[index];
        var header = match.Headers[index].Text ?? "";
        if (match.Names.IsMapped(header)) return column;
        var key = CellText.Key(header);
        if (column is null && key is "name" or "location" or "site")
        {
            return match.IsNamed ? Workshop : null;
        }

        Column[] doubtful = [Days, JobHours, WorkingDays, OpeningHours, Opens, Closes];
        if (!doubtful.Contains(column)) return column;

        var content = new ColumnContent(match.Body, index);
        var hasClocks = content.Mostly(text => OpeningText.Clock(text) is not null);
        if (column == Opens || column == Closes) return hasClocks ? column : null;
        if (content.Mostly(Weekdays.AreNamedIn)) return WorkingDays;
        if (content.Mostly(text => OpeningText.Span(text) is not null)) return OpeningHours;
        if (column == WorkingDays) return hasClocks && key == "open" ? Opens : column;
        if (column != Days && !content.IsEmpty && !content.Mostly(text => text.Any(char.IsDigit)))
        {
            return null;
        }

        return column == JobHours && !hasService ? OpeningHours : column;
    }
}
