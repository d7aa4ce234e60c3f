namespace Replan.Scheduling.Fleet;

/// <summary>The best places for new work: in a gap, or in a visit that is planned anyway. Nothing moves unless it must.</summary>
internal static class FleetSlots
{
    public static IEnumerable<Plan> Find(Brief<FleetProblem> brief, int count)
    {
        var model = new FleetModel(brief, new Budget(seconds: null, work: 1), threads: 1, keepsPublished: true);
        var weights = Weights.Strict(model, model.CostPerTickAway, 0);
        var builder = new Rebooker(model, weights with { Move = weights.Shortfall / 1000 }, new Rng(0));
        builder.PriceList.Set(new Prices(model), 0, weights.Away);
        for (var vehicle = 0; vehicle < model.Vehicles.Length; vehicle++) builder.Planner.BookPublished(vehicle);
        if (model.Jobs.SelectMany(jobs => jobs).Where(job => job.Published is null).MinBy(job => job.Due) is not { } wanted)
        {
            yield break;
        }

        var published = Diary.For(model);
        var taken = new HashSet<(int Shop, int Day)>();
        published.CopyFrom(builder.Diary);
        builder.Planner.Finder.Barred = (wanted, taken);
        while (taken.Count < count)
        {
            builder.Diary.CopyFrom(published);
            foreach (var vehicle in WarmStart.Unfinished(model, published))
            {
                WarmStart.Rebook(model, builder, vehicle, [], new Rng(0));
            }

            var place = builder.Diary.All
                .Where(booking => model.Menus[booking.Vehicle].Groups[booking.Group].Jobs.Contains(wanted)).ToList();
            if (place is not [{ Harm: 0 } booking]) yield break;
            if (!taken.Add((booking.Shop, model.Resolution.DayOf(booking.Start)))) yield break;
            yield return PlanWriter.Write(model, builder.Diary.All);
        }
    }
}
