namespace Replan.Scheduling.Shop;

/// <summary>The proof that an operation fits none of the shifts that are still to come.</summary>
internal sealed class ShiftClashes(ShopSearchModel model)
{
    public IEnumerable<string> Find()
    {
        if (!model.HasClosedTimes) return [];
        var paths = new HeadsAndTails(model);
        return
            from entry in model.Operations.Index()
            where entry.Item.FitsNoShift
                || (entry.Item.NeedsOvertime && IsTooLate(entry.Index, paths))
            select Describe(entry.Item);
    }

    private bool IsTooLate(int index, HeadsAndTails paths) => model.Operations[index].Options
        .All(option => !Timing.Alone(model, index, option, paths.Heads[index]).KeepsShifts);

    /// <summary>It names the option that comes nearest to fitting.</summary>
    private string Describe(SearchOperation operation)
    {
        var nearest = operation.Options.MinBy(
            option =>
                LongestShift(option) == 0 ? long.MaxValue : option.Time - LongestShift(option));
        var machine = model.Machines[nearest.Machine].Id;
        var worker = nearest.Worker < 0 ? null : model.Workers[nearest.Worker].Id;
        if (LongestShift(nearest) == 0)
        {
            return $"{operation.Task} needs {machine} and a worker such as {worker}, but they have "
                + "no shift in common; change their shifts, or report enough overtime";
        }

        var place = worker is null ? machine : $"{machine} with {worker}";
        return $"{operation.Task} takes {Length(nearest.Time)} on {place} and may not pause, but "
            + $"no shift is long enough: the longest is {Length(LongestShift(nearest))}; "
            + "make it pausable, or report enough overtime";
    }

    private long LongestShift(Option option) =>
        model.Machines[option.Machine].HoursOf(option)?.LongestUsual ?? Timeline.Never;

    private string Length(long ticks)
    {
        var periods = model.Ticks.ToTime(ticks);
        var unit = model.Brief.Problem.Calendar?.Unit.ToString().ToLowerInvariant();
        return $"{periods:0.####} {unit}{(periods == 1 ? "" : "s")}";
    }
}
