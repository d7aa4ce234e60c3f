namespace Replan.Scheduling.Fleet;

/// <summary>The places that cost little or nothing to move to.</summary>
internal sealed partial class DayVisitFinder
{
    public override bool FindPublished(int index, out Booking booking)
    {
        _best = None;
        TryPublished(Model.Graphs[_vehicle].Groups[index]);
        booking = _found with { Group = index };
        return _best < None;
    }

    private void TryPublished(JobGroup group)
    {
        var terms = group.Terms;
        var tried = default(Place?);
        foreach (var job in group.Jobs)
        {
            if (job.Published is not { } at || at == tried) continue;
            tried = at;
            var mayArrive = terms.KeepsDriving ? at.Arrive == at.Start : at.Arrive <= at.Start;
            if (!mayArrive || !terms.AllowsArrival(at.Arrive)) continue;
            if (!terms.AllowsStart(at.Start) || !terms.AllowsTeam(at.Team)) continue;
            if (!group.IsOffered(at.Workshop)) continue;
            var moving = Weights.Move * group.MovesAt(at, Model.Resolution);
            TryDay(group, group.OfferAt(at.Workshop), at.Arrive, at.Start, moving, at.Team);
        }
    }

    /// <summary>
    /// Work that is near can keep its day on another team, at a far lower price than another day
    /// has.
    /// </summary>
    private void TryPublishedDays(JobGroup group)
    {
        var terms = group.Terms;
        var tried = int.MinValue;
        foreach (var job in group.Jobs)
        {
            if (job.Published is not var (_, _, arrived, start) || start == tried) continue;
            tried = start;
            var arrive = terms.KeepsDriving
                ? start
                : Math.Min(start, terms.NearestArrival(arrived));
            if (!terms.AllowsArrival(arrive) || !terms.AllowsStart(start)) continue;
            var onAnotherTeam = new Place(-1, -1, arrive, start);
            var moving = Weights.Move * group.MovesAt(onAnotherTeam, Model.Resolution);
            foreach (ref readonly var offer in group.Offers.AsSpan())
            {
                TryDay(group, offer, arrive, start, moving, terms.Team);
            }
        }
    }

    private void TryDay(
        JobGroup group, in Offer offer, int arrive, int start, double moving, int team)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var slot = workshop.SlotAt(start);
        var endsInTime = slot <= LastSlot(workshop, group.Terms.MaxEnd, offer.Length);
        if (!endsInTime || workshop.Day[slot] != start) return;
        var work = offer.Length == 0
            ? 0
            : prices.Out[offer.Workshop][slot + offer.Length] - prices.In[offer.Workshop][slot];
        var wait = ((Weights.Away + Model.CostPerTickWaiting) * (start - arrive))
            + _away[start] - _away[arrive] + CostAway(arrive, start);
        Try(group, offer, slot, arrive, group.CostAt(offer, arrive) + moving + work + wait, team);
    }
}
