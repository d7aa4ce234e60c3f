using System.Text.Json.Nodes;

namespace Replan.Importing;

/// <summary>What kinds do with several rows.</summary>
internal static class Rows
{
    /// <summary>
    /// The rows that share each id in a column, in order of first mention. Rows without one are
    /// left out.
    /// </summary>
    public static IEnumerable<IGrouping<string,
    Row>> By(this IEnumerable<Row> rows, Column column) =>
        rows.Where(row => !row[column].IsEmpty).GroupBy(row => row[column].Text);

    /// <summary>
    /// A value that belongs to all these rows, given on one or repeated. A row that says otherwise
    /// is a fault.
    /// </summary>
    public static Cell Agreed(this IEnumerable<Row> rows, Column column)
    {
        var cells = rows.Select(row => row.Find(column)).OfType<Cell>().ToList();
        var first = cells.Find(cell => !cell.IsEmpty) ?? cells.Find(cell => cell.HasFault)
            ?? rows.First()[column];
        foreach (var cell in cells.Where(cell => !cell.IsEmpty && !cell.Means(first)))
        {
            cell.Fault($"must agree with {CellText.Quote(first.Written)} in {first.Row.Place}");
        }

        return first;
    }

    /// <summary>
    /// Of an even number of values, the lower of the two in the middle; null of none.
    /// </summary>
    public static double? Median(this IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(sorted.Count - 1) / 2] : null;

    public static JsonArray? OrNothing(this JsonArray items) => items.Count > 0 ? items : null;

    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> write) =>
        new([.. items.Select(write)]);

    /// <summary>The items' names must differ.</summary>
    public static JsonObject ToJsonObject<T>(
        this IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> write) =>
        new(items.Select(item => KeyValuePair.Create(name(item), write(item))));
}
