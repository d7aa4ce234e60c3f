namespace Replan.Scheduling.Shop;

/// <summary>
/// Places for new work in the gaps of the published plan: its first operation on each machine that
/// can do it, gap by gap, and the others where they end first. Of the workers who could take one
/// place, the best is offered.
/// </summary>
internal sealed class ShopSlots(ShopSearchModel model)
{
    private readonly ShopConstruction _construction = new(model);

    /// <summary>The first new operation that is free to be placed, or -1.</summary>
    private readonly int _first = Array.FindIndex(
        model.Operations, operation => !operation.IsPublished && !operation.IsPinned);

    public static IEnumerable<Plan> Find(Brief<ShopProblem> brief, int count)
    {
        var model = ShopSearchModelBuilder.Build(brief);
        return new ShopSlots(model).Best(count).Select(new ShopPlanWriter(model).Write);
    }

    private IEnumerable<ShopSolution> Best(int count)
    {
        if (_first < 0) return [_construction.Repair()];
        return Enumerable.Range(0, model.Operations[_first].Options.Length)
            .SelectMany(choice => SuccessiveGaps(choice).Take(count))
            .OrderBy(EndOfNewWork)
            .ThenBy(slot => slot.Start[_first])
            .DistinctBy(slot => (model.OptionOf(_first, slot).Machine, slot.Start[_first]))
            .Take(count);
    }

    private IEnumerable<ShopSolution> SuccessiveGaps(int choice)
    {
        var machine = model.Operations[_first].Options[choice].Machine;
        var from = 0L;
        while (from < Timeline.Never)
        {
            yield return _construction.Repair(Place);
        }

        void Place(Timetable timetable, int operation)
        {
            if (operation != _first)
            {
                timetable.PlaceBest(operation, 0);
                return;
            }

            var ready = Math.Max(from, timetable.Ready(operation));
            var timing = timetable.Earliest(operation, choice, ready);
            from = timetable.FreeUntil(machine, timing.Start);
            timetable.Place(operation, choice, timing);
        }
    }

    private long EndOfNewWork(ShopSolution slot) => slot.Order
        .Where(operation => !model.Operations[operation].IsPublished)
        .Max(operation => model.EndOf(model.OptionOf(operation, slot), slot.Start[operation]));
}
