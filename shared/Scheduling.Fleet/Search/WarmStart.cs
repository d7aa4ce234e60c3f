namespace Replan.Scheduling.Fleet;

/// <summary>The start of a re-plan: the published visits that can stay, and the rest fitted around them.</summary>
internal static class WarmStart
{
    private const int MovesToMend = 2_000;
    private const int MovesBetweenLooks = 50;

    /// <summary>Fills the builder's diary. True when the news disturbs nothing, so that the plan should stand as it is.</summary>
    public static bool Begin(FleetModel model, Rebooker builder, Budget budget)
    {
        for (var vehicle = 0; vehicle < model.Vehicles.Length; vehicle++) builder.Planner.BookPublished(vehicle);
        var weights = builder.Weights;
        var rng = new Rng(0);
        var diary = builder.Diary;
        var onlyAdds = model.Brief.News.All(
            report => ReportType.OnlyRestricts(report.Type) || report.Type is ReportType.TaskAdded or FleetReports.VehicleAdded);

        // New work may join a visit, but at first nothing moves for its sake.
        builder.Weights = onlyAdds ? weights with { Move = Math.Max(weights.Move, weights.Shortfall / 1000) } : weights;
        var isSmooth = true;
        foreach (var vehicle in Unfinished(model, diary))
        {
            if (budget.IsCancelled) break;
            var made = new List<Booking>();
            Rebook(model, builder, vehicle, made, rng);
            isSmooth &= made.TrueForAll(booking => IsSmooth(model, booking));
            budget.Spend(builder.Planner.TakeWork());
        }

        builder.Weights = weights;
        var shortfall = model.Begun.Objectives[Bill.Shortfall] + model.Resolution.ToDays(diary.Totals.Shortfall);
        return onlyAdds && isSmooth && diary.Totals is { Moves: 0, Harm: 0 }
            && Math.Round(shortfall, 4) <= model.Brief.Published?.Objectives.GetValueOrDefault(Bill.Shortfall);
    }

    /// <summary>Makes a few moves around the visits that break a rule, for a re-plan that had no time to search.</summary>
    public static void MendRules(Rebooker builder, Budget budget)
    {
        var diary = builder.Diary;
        for (var moves = 0; moves < MovesToMend && diary.Totals.Harm > 0 && !budget.IsCancelled;)
        {
            var harmful = diary.All.Where(booking => booking.Harm > 0).Select(booking => diary.KeyOf(booking)).ToList();
            if (harmful.Count == 0) return;
            for (var turn = 0; turn < MovesBetweenLooks; turn++) builder.Step(harmful[moves++ % harmful.Count], temperature: 0);
        }
    }

    /// <summary>Whether the news frees room or changes prices, so that work far from it might now be better placed.</summary>
    public static bool MayGainAnywhere(Brief brief) => brief.News.Any(report => report.Type
        is ReportType.ResourceRestored or ReportType.DemandChanged or ReportType.Retracted
        or ReportType.Unpinned or FleetReports.WorkshopChanged);

    /// <summary>Books what a vehicle lacks, around its visits or by planning them all again, whichever is better.</summary>
    public static void Rebook(FleetModel model, Rebooker builder, int vehicle, List<Booking> made, Rng rng)
    {
        var diary = builder.Diary;
        var around = new List<Booking>();
        List<Booking> stayed =
            [.. Bundles(model, vehicle).Where(key => diary.BookingOf[key] == key).Select(key => diary.Bookings[key])];
        builder.Planner.Book(vehicle, around, rng);
        var fitted = diary.Totals;
        foreach (var booking in around.Concat(stayed)) diary.Remove(booking);
        builder.Planner.Book(vehicle, made, rng);
        if (builder.Weights.Between(fitted, diary.Totals) < -1e-6) return;
        foreach (var booking in made) diary.Remove(booking);
        made.Clear();
        made.AddRange(around.Concat(stayed));
        foreach (var booking in made) diary.Add(booking);
    }

    public static List<int> Unfinished(FleetModel model, Diary diary) =>
        [.. Enumerable.Range(0, model.Vehicles.Length)
            .Where(vehicle => Bundles(model, vehicle).Any(key => diary.BookingOf[key] < 0))];

    private static IEnumerable<int> Bundles(FleetModel model, int vehicle) =>
        Enumerable.Range(model.FirstBundle[vehicle], model.Menus[vehicle].Bundles);

    /// <summary>New work fits a gap if it starts as soon after its due day as it could in an empty workshop.</summary>
    private static bool IsSmooth(FleetModel model, Booking booking)
    {
        var group = model.Menus[booking.Vehicle].Groups[booking.Group];
        var soonest = Math.Max(group.Ideal, model.Resolution.DayOf(group.Terms.MinStart));
        return group.Published == group.Jobs.Length || booking.Slot <= model.Shops[booking.Shop].SlotAt(soonest);
    }
}
