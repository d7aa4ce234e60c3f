namespace Replan.Scheduling.Fleet;

/// <summary>
/// Fills the planner's solution greedily, one vehicle or visit at a time, at the planner's prices.
/// </summary>
internal sealed class FleetConstruction(FleetSearchModel model, VehiclePlanner planner, Rng rng)
{
    /// <summary>Work whose last start is further off than this many days is not urgent.</summary>
    private const int UrgentDays = 30;

    /// <summary>
    /// Books whatever is unbooked: the vehicles with least time to spare first. False if it was
    /// interrupted.
    /// </summary>
    public bool TryBookRest(Budget budget)
    {
        var vehicles = Enumerable.Range(0, model.Vehicles.Length)
            .Where(vehicle => model.Graphs[vehicle].Bundles > 0)
            .ToArray();
        rng.Shuffle<int>(vehicles);
        foreach (var vehicle in vehicles.OrderBy(vehicle => model.Jobs[vehicle].Min(RankOf)))
        {
            if (budget.IsInterrupted) return false;
            planner.Book(vehicle, null, rng);
            planner.ChargeTo(budget);
        }

        return true;
    }

    /// <summary>
    /// Books the visits that vehicles chose at the prices, as far as there is room for them.
    /// </summary>
    /// <param name="choices">By vehicle.</param>
    public void BookChoices(List<Booking>[] choices, Budget budget)
    {
        if (!model.Resolution.IsHours)
        {
            foreach (var (vehicle, visits) in choices.Index())
            {
                planner.BookWhatFits(vehicle, visits);
            }

            return;
        }

        // Short visits fill the gaps between long ones, but not the other way round.
        var all = choices.SelectMany(visits => visits);
        foreach (var visit in all.OrderByDescending(visit => visit.Length))
        {
            if (budget.IsInterrupted) return;
            planner.BookNear(visit);
            planner.ChargeTo(budget);
        }
    }

    /// <summary>
    /// Below 0 for a near pin or deadline, 0 for work that must arrive at once, and otherwise 1.
    /// </summary>
    private int RankOf(SearchJob job)
    {
        var terms = job.Terms;
        if (!terms.HasPinOrDeadline) return Math.Min(1, terms.LastShared - terms.First);
        var slack = model.Resolution.DayOf(terms.MaxStart) - model.Resolution.DayOf(terms.MinStart);
        return Math.Min(0, slack - UrgentDays);
    }
}
