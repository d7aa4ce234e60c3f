namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>Names the vehicle of each line of a grid.</summary>
internal sealed class RowVehicles(Grid grid, List<FleetColumn> columns, ImportLog log)
{
    /// <param name="only">The vehicle of a whole file.</param>
    /// <param name="mayBeGrouped">Whether a vehicle has several rows.</param>
    public List<RawCell> Of(List<GridRow> lines, string? only, bool mayBeGrouped)
    {
        if (columns.Find(column => column.Column == Vehicle) is { } named)
        {
            var cells = lines.ConvertAll(line => line[named.Index]);
            if (mayBeGrouped) FillDown(cells);
            return cells;
        }

        var models = columns.FindAll(column => column.Column == Model);
        return models.Count > 0 ? ByModel(lines, models) : lines.ConvertAll(_ => new RawCell(only));
    }

    /// <summary>
    /// Where each vehicle is named once and many rows name none, those belong to the one above.
    /// </summary>
    private void FillDown(List<RawCell> cells)
    {
        var named = cells.FindAll(cell => cell.Text is not null);
        var isGrouped = cells is [{ Text: not null }, ..] && 3 * named.Count <= 2 * cells.Count
            && named.Distinct().Count() == named.Count;
        if (!isGrouped) return;
        log.Note(grid, "a row without a vehicle belongs to the one named above it.");
        for (var index = 1; index < cells.Count; index++)
        {
            if (cells[index].Text is null) cells[index] = cells[index - 1];
        }
    }

    private List<RawCell> ByModel(List<GridRow> lines, List<FleetColumn> models)
    {
        log.Note(
            grid,
            "has no column that names the vehicles, so each is called by its model, and by its row "
            + "where models repeat. A Vehicle column changes that.");
        var names = lines.ConvertAll(
            line => string.Join(' ', models.Select(model => line[model.Index].Text)).Trim());
        var counts = names.CountBy(name => name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        return [.. lines.Zip(names, Distinguished)];

        RawCell Distinguished(GridRow line, string name) =>
            RawCell.Of(counts[name] > 1 || name.Length == 0 ? $"{name} row {line.Number}" : name);
    }
}
