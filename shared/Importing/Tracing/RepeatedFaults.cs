using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>
/// Makes one fault of a column that is wrong as a whole, and puts faults in reading order.
/// </summary>
internal static class RepeatedFaults
{
    private const int MostListedAlike = 5;

    public static BadInputException Of(Sheets sheets)
    {
        var faults = Listed(sheets.Log.Faults);
        var byPlace = faults.ToDictionary(fault => fault.Path);
        var unlisted = sheets.Log.Faults.Count - faults.Count;
        var usable = sheets.Cells.Where(cell => cell is { IsEmpty: false, HasFault: false })
            .Select(cell => (cell.Row.Grid, cell.Header)).ToHashSet();
        var columns = sheets.Log.Faulty.GroupBy(cell => (cell.Row.Grid, cell.Header))
            .Where(cells => !usable.Contains(cells.Key));
        foreach (var cells in columns)
        {
            var places = cells.Select(cell => cell.Place).Distinct().ToList();
            var listed = places.FindAll(byPlace.ContainsKey);
            var isEmpty = cells.All(cell => cell.Written.Length == 0);
            if (listed.Count <= (isEmpty ? 1 : MostListedAlike)) continue;
            var first = byPlace[listed[0]];
            listed.ForEach(place => byPlace.Remove(place));
            var others = isEmpty
                ? $"; the column is missing or empty, and {places.Count:N0} rows need it"
                : $"; the column's other {places.Count - 1:N0} cells cannot be used either";
            byPlace[first.Path] = first with { Message = first.Message + others };
            unlisted -= places.Count - listed.Count;
        }

        if (unlisted <= 0 && sheets.Log.Faults.Count > faults.Count) byPlace.Remove("$");
        var inOrder =
            byPlace.Values.OrderBy(fault => fault.Path == "$").ThenBy(RowOf, IdOrder.Instance);
        return new([.. inOrder]);

        static string RowOf(Fault fault) => fault.Path.Split(", column ")[0];
    }

    private static List<Fault> Listed(Faults faults)
    {
        try
        {
            faults.ThrowIfAny();
        }
        catch (BadInputException found)
        {
            return [.. found.Faults.DistinctBy(fault => fault.Path)];
        }

        throw new InvalidOperationException("An import failed without a fault.");
    }
}
