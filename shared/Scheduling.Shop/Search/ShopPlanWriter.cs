namespace Replan.Scheduling.Shop;

/// <summary>Turns a solution into a plan.</summary>
internal sealed class ShopPlanWriter(ShopSearchModel model)
{
    public Plan Write(ShopSolution solution)
    {
        var rows = model.Operations.Select((_, index) => RowOf(index, solution));
        return new Plan([.. model.FixedRows, .. rows]);
    }

    private Assignment RowOf(int index, ShopSolution solution)
    {
        var operation = model.Operations[index];
        var option = model.OptionOf(index, solution);
        var ticks = model.Ticks;
        var start = solution.Start[index];
        var end = start + option.Time;
        var machine = model.Machines[option.Machine].Id;
        var row = new Assignment(operation.Task, machine, ticks.ToTime(start), ticks.ToTime(end))
        {
            Asset = model.Jobs[operation.Job].Id,
        };
        if (start != operation.PublishedStart) return row;

        // A row that has not moved stays the same to the last digit, or the diff would list it.
        var published = model.Brief.PublishedRows(operation.Task).First();
        return ticks.Of(published.End) == end
            ? row with { Start = published.Start, End = published.End }
            : row;
    }
}
