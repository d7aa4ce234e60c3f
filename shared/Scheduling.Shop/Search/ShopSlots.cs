namespace Replan.Scheduling.Shop;

/// <summary>
/// Places for new work in the gaps of the published plan: its first step on each machine that can do it, gap by gap.
/// </summary>
internal static class ShopSlots
{
    public static IEnumerable<Plan> Find(Brief<ShopProblem> brief, int count)
    {
        var floor = new Floor(brief);
        var builder = new Builder(floor);
        var first = Array.FindIndex(floor.Steps, step => step is { HomeStart: < 0, Pin: < 0 });
        if (first < 0) return [floor.ToPlan(builder.Mended())];

        var slots = new List<Schedule>();
        var options = floor.Steps[first].Options;
        foreach (var choice in Enumerable.Range(0, options.Length))
        {
            var from = 0L;
            for (var tried = 0; tried < count && from < Timeline.Never; tried++)
            {
                slots.Add(builder.Mended((board, step) =>
                {
                    if (step != first)
                    {
                        board.PlaceBest(step, 0);
                        return;
                    }

                    var start = board.Earliest(step, choice, Math.Max(from, board.Ready(step)));
                    from = board.FreeUntil(options[choice].Machine, start);
                    board.Place(step, choice, start);
                }));
            }
        }

        return slots.OrderBy(NewWorkEnds).ThenBy(slot => slot.Start[first]).Take(count).Select(floor.ToPlan);

        long NewWorkEnds(Schedule slot) => floor.Steps.Index().Where(entry => entry.Item.HomeStart < 0)
            .Max(entry => slot.Start[entry.Index] + entry.Item.Options[slot.Choice[entry.Index]].Time);
    }
}
