using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>The columns of a weekly <see cref="Shift"/>, for any kind's table.</summary>
internal static class ShiftColumns
{
    public static readonly Column Days = new(
        "Days", ColumnType.Text, "Working days", "Weekdays", "Shift days")
    {
        Help = "The days on which it begins, such as Mon-Fri or Mon, Wed, Sat. Default: every day.",
    };

    public static readonly Column From = new(
        "Shift start", ColumnType.Text, "From", "Start time", "Start", "Opens")
    {
        Help = "A time of day, such as 06:00.",
    };

    public static readonly Column To = new(
        "Shift end", ColumnType.Text, "To", "End time", "End", "Closes", "Until")
    {
        Help = "A time of day. One that is not after the start is on the next day.",
    };

    public static readonly Column Holiday = new(
        "Holiday", ColumnType.Time, "Date", "Holiday date", "Day")
    {
        Help = "A day on which no shift begins.",
    };

    /// <summary>The row's shift, for a document's <c>shifts</c>.</summary>
    public static JsonNode Read(Row row) => Read(row[Days], row[From], row[To]);

    public static JsonNode Read(Cell days, Cell from, Cell to) => new RecordJson
    {
        [nameof(Shift.Days)] = Weekdays.Read(days),
        [nameof(Shift.From)] = TimeOfDayIn(from),
        [nameof(Shift.To)] = TimeOfDayIn(to),
    };

    /// <summary>The rows' days, for a document's <c>holidays</c>; null if there are none.</summary>
    public static JsonArray? ReadHolidays(IEnumerable<Row> rows) => rows
        .Select(row => row[Holiday])
        .Where(day => !day.IsEmpty)
        .DistinctBy(day => day.Number)
        .ToJson(day => day.Json)
        .OrNothing();

    private static JsonNode TimeOfDayIn(Cell cell)
    {
        if (OpeningText.Clock(cell.Text) is { } minutes) return cell.As(OpeningText.Write(minutes));
        if (!cell.IsEmpty) cell.Fault("must be a time of day, such as 08:00");
        return cell.As(null);
    }
}
