namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>Marks what can be told of a grid's columns from their headers alone.</summary>
internal static class NamedColumns
{
    /// <summary>These mean the same wherever they stand.</summary>
    private static readonly Column[] Fixed =
        [Class, Site, Joins, Retires, PartsReady, Status, .. Terms];

    /// <summary>
    /// These are also read word by word, as the table may give them another sense.
    /// </summary>
    private static readonly Column[] Measured =
    [
        Due, LastDone, Deadline, LastKm, DueKm, LastHours, DueHours, .. Intervals,
        Odometer, KmPerDay, EngineHours, HoursPerDay, ReadOn, JobHours, Days, Cost,
    ];

    public static void Mark(List<FleetColumn> columns)
    {
        foreach (var column in columns)
        {
            var key = CellText.Key(column.Meaning);
            if (Array.Find(Measured, known => known.Keys.Contains(key)) is { } measured)
            {
                column.Rename(measured.Spelling(key));
            }

            // "Legal deadline" holds either a date or a yes.
            var mayBeFlag = column.Content.HasFlags
                || column is { IsExact: false, Content: { HasDates: false, HasWords: false } };
            if (mayBeFlag && column.RankAs(Legal) is not null) column.Take(Legal);
        }

        foreach (var known in Fixed)
        {
            var best = columns.Where(
                column => column.Column is null && column.RankAs(known) is not null)
                .OrderBy(column => !column.IsMapped).ThenBy(column => column.RankAs(known))
                .FirstOrDefault();
            if (known != Anchor || best?.Content.HasDates != true) best?.Take(known);
        }

        UnifyServices(columns);
    }

    /// <summary>Where it does not name the service, "Type" is the vehicle's.</summary>
    public static void MarkClass(List<FleetColumn> columns)
    {
        if (columns.Exists(column => column.Column == Class)) return;
        var type = columns.Find(
            column =>
                column.Column is null && CellText.Key(column.Meaning) is "type" or "appliesto");
        type?.Column = Class;
    }

    /// <summary>
    /// "Last oil change" and "Oil miles" are of one service, unless two columns would then say the
    /// same.
    /// </summary>
    private static void UnifyServices(List<FleetColumn> columns)
    {
        var named = columns.Where(column => column.Service is not null)
            .GroupBy(column => ServiceNames.Key(column.Service ?? ""));
        foreach (var same in named)
        {
            if (same.DistinctBy(column => (column.Role, column.Measure)).Count() < same.Count())
            {
                continue;
            }

            var fullest = same.Select(column => column.Service).MaxBy(name => name?.Length);
            foreach (var column in same) column.Service = fullest;
        }
    }
}
