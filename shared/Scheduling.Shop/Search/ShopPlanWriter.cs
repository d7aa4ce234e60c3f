namespace Replan.Scheduling.Shop;

/// <summary>Turns a solution into a plan.</summary>
internal sealed class ShopPlanWriter(ShopSearchModel model)
{
    private readonly Ticks _ticks = model.Ticks;

    public Plan Write(ShopSolution solution)
    {
        var rows = new Assignment[model.Operations.Length];
        var families = Array.ConvertAll(model.Machines, machine => machine.Family);
        foreach (var index in solution.Order)
        {
            var machine = model.OptionOf(index, solution).Machine;
            var family = model.Operations[index].Family;
            var setup = model.Machines[machine].Changeover(families[machine], family);
            families[machine] = family;
            rows[index] = RowOf(index, solution, setup);
        }

        return new Plan([.. model.FixedRows, .. rows]);
    }

    private Assignment RowOf(int index, ShopSolution solution, long setup)
    {
        var operation = model.Operations[index];
        var option = model.OptionOf(index, solution);
        var machine = model.Machines[option.Machine];
        var start = solution.Start[index];
        var isUnmoved = start == operation.PublishedStart;
        var published = isUnmoved ? model.Brief.PublishedRows(operation.Task).First() : null;
        var end = TimeOf(model.EndOf(option, start), published?.End);
        return new Assignment(operation.Task, machine.Id, TimeOf(start, published?.Start), end)
        {
            Asset = model.Jobs[operation.Job].Id,
            Worker = option.Worker < 0 ? null : model.Workers[option.Worker].Id,
            SetupStart =
                setup == 0 ? null : TimeOf(machine.Begin(start, setup), published?.SetupStart),
        };
    }

    /// <summary>
    /// A time that has not changed stays to the last digit, or the diff would list it.
    /// </summary>
    private double TimeOf(long ticks, double? published) =>
        published is { } time && _ticks.Of(time) == ticks ? time : _ticks.ToTime(ticks);
}
