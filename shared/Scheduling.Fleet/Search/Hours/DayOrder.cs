namespace Replan.Scheduling.Fleet;

/// <summary>
/// Puts each day's visits in the order that a foreman would: from opening time on, deadlines first and then the
/// riskiest. Costs go by the day, so this only chooses among plans that cost the same; published times are left alone.
/// </summary>
internal sealed class DayOrder(FleetModel model, HourDiary diary, Weights weights)
{
    private readonly HourVisitFinder _finder =
        new(model, diary, new HourPriceList(model)) { Weights = weights, PrefersEarliest = true };

    public void Apply()
    {
        var days = diary.All.Where(IsFreeToMove).GroupBy(visit => (visit.Shop, visit.Slot)).ToList();
        foreach (var day in days)
        {
            var visits = day.OrderBy(DeadlineOf).ThenByDescending(RiskOf).ToList();

            // A full day may not fit in the new order, but each team's own visits do.
            if (!TryToRebook(visits, keepsTeams: false)) TryToRebook(visits, keepsTeams: true);
        }
    }

    private bool IsFreeToMove(Booking visit)
    {
        var position = new Position(visit.Shop, visit.Team, visit.Arrive, visit.Start);
        var isAsPublished = Array.Exists(GroupOf(visit).Jobs, job => job.Published == position);
        var endsSameDay = visit.End <= model.Shops[visit.Shop].ClosingOf(visit.Slot);
        return visit.Harm == 0 && visit.Arrive == visit.Start && endsSameDay && !isAsPublished;
    }

    private int DeadlineOf(Booking visit) => GroupOf(visit).Jobs.Min(job => job.Task.Deadline ?? int.MaxValue);

    /// <summary>What a day's delay would add to its cost.</summary>
    private double RiskOf(Booking visit)
    {
        var group = GroupOf(visit);
        var offer = group.OfferAt(visit.Shop);
        var day = model.Resolution.DayOf(visit.Start);
        return group.CostAt(offer, day + 1) - group.CostAt(offer, day);
    }

    private bool TryToRebook(List<Booking> visits, bool keepsTeams)
    {
        var before = diary.Totals;
        foreach (var visit in visits) diary.Remove(visit);
        var made = new List<Booking>();
        foreach (var visit in visits)
        {
            TurnTo(visit.Vehicle);
            if (!_finder.Fits(visit, keepsTeams, out var booking)) break;
            _finder.Appraise(ref booking);
            diary.Add(booking);
            made.Add(booking);
        }

        if (made.Count == visits.Count && weights.Between(before, diary.Totals) <= Weights.Precision(before.Cost)) return true;
        foreach (var booking in made) diary.Remove(booking);
        foreach (var visit in visits) diary.Add(visit);
        return false;
    }

    private void TurnTo(int vehicle)
    {
        _finder.Begin(vehicle);
        for (var key = model.FirstBundle[vehicle]; key < model.FirstBundle[vehicle + 1]; key++)
        {
            if (diary.BookingOf[key] == key) _finder.Engage(diary.Bookings[key].Arrive, diary.Bookings[key].End);
        }
    }

    private Group GroupOf(in Booking visit) => model.Menus[visit.Vehicle].Groups[visit.Group];
}
