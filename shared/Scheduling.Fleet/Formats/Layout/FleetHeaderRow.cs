namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// Finds the headers of a fleet's grid, which may take two rows: services above, "Last" and "Due"
/// below.
/// </summary>
internal static class FleetHeaderRow
{
    /// <returns>The index of the lower row, and the whole headers.</returns>
    public static (int Index, GridRow Headers)? Find(Grid grid, HeaderNames names)
    {
        var scores =
            grid.Rows.Take(TableMatch.DeepestHeader).Select(row => ScoreOf(row, names)).ToList();
        if (scores.Count == 0 || scores.Max() <= 0) return null;
        var index = scores.IndexOf(scores.Max());
        if (index > 0 && IsLowerRow(grid.Rows[index], grid.Rows[index - 1]))
        {
            return (index, Joined(grid, index));
        }

        var isUpperRow = index + 1 < scores.Count && scores[index + 1] >= 2
            && IsLowerRow(grid.Rows[index + 1], grid.Rows[index]);
        return isUpperRow ? (index + 1, Joined(grid, index + 1)) : (index, grid.Rows[index]);
    }

    private static int ScoreOf(GridRow row, HeaderNames names) =>
        row.Cells.Take(200).Sum(cell => cell switch
    {
        { Text: null } => 0,
        { Text: [>= '0' and <= '9', ..] text } when !ServiceNames.IsWork(text) => -1,
        { Text: var text } => names.IsKnown(text) ? 1 : 0,
    });

    private static bool IsLowerRow(GridRow row, GridRow above)
    {
        var headers = row.Cells.Select(cell => cell.Text).OfType<string>().ToList();
        var isRepeated = headers.CountBy(header => header)
            .Any(same => same.Value > 1 && FleetHeader.Of(same.Key).HasMeaning);
        var hasNoFigures = !headers.Exists(header => header.Any(char.IsDigit));
        var areHeaders = isRepeated && hasNoFigures && !headers.TrueForAll(Measures.IsUnitLabel);
        var groups = above.Cells.Select(cell => cell.Text).OfType<string>().ToList();
        var namesServices = groups.Count > 1 && groups.Exists(ServiceNames.IsWork);
        var spansColumns = row.Cells.Length > above.Cells.Length
            || groups.Count < above.Cells.Length;
        return areHeaders && namesServices && spansColumns;
    }

    private static GridRow Joined(Grid grid, int index)
    {
        var upper = grid.Rows[index - 1];
        var lower = grid.Rows[index];
        var cells = new RawCell[Math.Max(upper.Cells.Length, lower.Cells.Length)];
        string? group = null;
        for (var at = 0; at < cells.Length; at++)
        {
            var below = lower[at].Text;
            var isOwn = below is null || below == upper[at].Text;
            if (upper[at].Text is { } above) group = isOwn ? null : above;
            var needsName = FleetHeader.Of(below ?? "") is { HasMeaning: true, Service: null };
            var isOfGroup = group is not null && needsName;
            var joined = isOfGroup ? $"{group} {below}" : below;
            cells[at] = RawCell.Of(isOwn ? upper[at].Text : joined);
        }

        return lower with { Cells = cells };
    }
}
