namespace Replan.Scheduling.Fleet;

/// <summary>
/// Puts each day's visits in the order that a planner would: from opening time on, deadlines first
/// and then the riskiest. Costs go by the day, so this only chooses among plans that cost the same;
/// published times are left alone.
/// </summary>
internal sealed class DayOrder(FleetSearchModel model, HourSolution solution, Weights weights)
{
    private readonly HourVisitFinder _finder =
        new(model, solution, new HourPriceList(model))
        {
            Weights = weights,
            PrefersEarliest = true,
        };

    public void Apply()
    {
        var days = solution.All.Where(IsFreeToMove)
            .GroupBy(visit => (visit.Workshop, visit.Slot))
            .ToList();
        foreach (var day in days)
        {
            var visits = day.OrderBy(DeadlineOf).ThenByDescending(RiskOf).ToList();

            // A full day may not fit in the new order, but each team's own visits do.
            if (!TryToRebook(visits, keepsTeams: false)) TryToRebook(visits, keepsTeams: true);
        }
    }

    private bool IsFreeToMove(Booking visit)
    {
        var isAsPublished = Array.Exists(
            model.GroupOf(visit).Jobs, job => job.Published == visit.Place);
        var endsSameDay = visit.End <= model.Workshops[visit.Workshop].ClosingOf(visit.Slot);
        return visit.Harm == 0 && visit.Arrive == visit.Start && endsSameDay && !isAsPublished;
    }

    private int DeadlineOf(Booking visit) =>
        model.GroupOf(visit).Jobs.Min(job => job.Task.Deadline ?? int.MaxValue);

    /// <summary>What a day's delay would add to its cost.</summary>
    private double RiskOf(Booking visit)
    {
        var group = model.GroupOf(visit);
        var offer = group.OfferAt(visit.Workshop);
        var day = model.Resolution.DayOf(visit.Start);
        return group.CostAt(offer, day + 1) - group.CostAt(offer, day);
    }

    private bool TryToRebook(List<Booking> visits, bool keepsTeams)
    {
        var before = solution.Score;
        foreach (var visit in visits) solution.Remove(visit);
        var made = new List<Booking>();
        foreach (var visit in visits)
        {
            TurnTo(visit.Vehicle);
            if (!_finder.Fits(visit, keepsTeams, out var booking)) break;
            _finder.Appraise(ref booking);
            solution.Add(booking);
            made.Add(booking);
        }

        var isNoWorse = weights.Between(before, solution.Score) <= Weights.Precision(before.Cost);
        if (made.Count == visits.Count && isNoWorse) return true;
        foreach (var booking in made) solution.Remove(booking);
        foreach (var visit in visits) solution.Add(visit);
        return false;
    }

    private void TurnTo(int vehicle)
    {
        _finder.Begin(vehicle);
        for (var key = model.FirstBundle[vehicle]; key < model.FirstBundle[vehicle + 1]; key++)
        {
            if (!solution.IsKey(key)) continue;
            _finder.Engage(solution.Bookings[key].Arrive, solution.Bookings[key].End);
        }
    }
}
