namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Moves each length of work that is no whole number of days from its column of days to that of
/// hours.
/// </summary>
internal static class JobLengths
{
    private const int HoursInDay = 8;

    private static readonly Dictionary<Column, Column> InHours = new()
    {
        [Days] = JobHours,
        [SetupDays] = SetupHours,
        [OwnDays] = OwnHours,
    };

    public static void Settle(Sheets sheets)
    {
        if (sheets.Unit != TimeUnit.Day) return;
        var columns = sheets.Cells.Where(
            cell => InHours.ContainsKey(cell.Column) && cell.Number >= 0)
            .GroupBy(cell => (cell.Row.Grid, cell.Header)).ToList();
        foreach (var cells in columns)
        {
            var (grid, header) = cells.Key;
            var areHours = cells.Any(cell => cell.WrittenUnit is null && cell.Number % 1 != 0);
            foreach (var cell in cells)
            {
                if (cell.WrittenUnit is null && areHours)
                {
                    sheets.Log.Note(
                        grid, $"read {CellText.Quote(header)} as hours, as it holds fractions; "
                        + "add (days) to change that.");
                    Move(cell, 1);
                }
                else if (Measures.Ratio(cell.WrittenUnit, "day") < 1)
                {
                    Move(cell, 24);
                }
                else if (cell.Number % 1 != 0)
                {
                    sheets.Log.Note(
                        grid,
                        $"read parts of a day in {CellText.Quote(header)} at {HoursInDay} hours a "
                            + "day; give hours to change that.");
                    Move(cell, HoursInDay);
                }
                else if (cell.WrittenUnit is null && cell.Number > 0)
                {
                    sheets.Log.Note(grid,
                        $"read {CellText.Quote(header)} as working days; add (h) to the header "
                        + "for hours.");
                }
            }
        }
    }

    private static void Move(Cell days, double hoursInEach)
    {
        var column = InHours[days.Column];
        var seconds = Math.Round((days.Number ?? 0) * hoursInEach * 3600);
        if (days.Row[column].IsEmpty) days.Row.Put(days.Derive(column, seconds / 3600));
        days.Value = null;
    }
}
