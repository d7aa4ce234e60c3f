using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Drafts a visit at a given workshop and slot of a whole-day fleet, whether or not there is room,
/// with the arrival that costs least under the penalties.
/// </summary>
internal sealed class VisitPlacer(
    FleetSearchModel model, OverbookingPenalties penalties, double costPerDayAway)
{
    private readonly double _costPerDayWaiting = costPerDayAway + model.CostPerTickWaiting;

    /// <summary>
    /// False where the workshop cannot do the work, or its terms forbid the slot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPlace(int vehicle, int groupIndex, int workshop, int slot, out Booking visit)
    {
        visit = default;
        var group = model.Graphs[vehicle].Groups[groupIndex];
        var site = model.Workshops[workshop];
        if (slot < 0 || !group.IsOffered(workshop)) return false;
        ref readonly var offer = ref group.OfferAt(workshop);
        if (slot + Math.Max(1, offer.Length) > site.Slots) return false;
        var terms = group.Terms;
        var start = site.Day[slot];
        var end = site.EndOf(slot, offer.Length);
        if (start < terms.First || !terms.AllowsStart(start) || end > terms.MaxEnd) return false;
        var arrive = start <= group.Ideal || terms.KeepsDriving
            ? start
            : CheapestArrival(vehicle, group, offer, start);
        if (!terms.AllowsArrival(arrive)) return false;

        visit.Vehicle = vehicle;
        visit.Group = groupIndex;
        visit.Workshop = workshop;
        visit.Arrive = arrive;
        visit.Slot = slot;
        visit.Length = offer.Length;
        visit.Start = start;
        visit.End = end;
        visit.Cost = model.CostOf(visit, group, offer) + (costPerDayAway * (end - arrive));
        return true;
    }

    /// <summary>For a late start: whether to come on time and wait, or to come late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestArrival(int vehicle, JobGroup group, in Offer offer, int start)
    {
        var isWaitingCheaper = offer.Later >= _costPerDayWaiting;
        if (isWaitingCheaper && !penalties.HasDemand(group.Ideal, start)) return group.Ideal;
        var duty = model.DutyOf(vehicle);
        var arrive = group.Ideal;
        var costToBeThere = offer.Cost;
        for (var day = group.Ideal + 1; day <= Math.Min(start, group.Terms.Last); day++)
        {
            costToBeThere += _costPerDayWaiting + penalties.CostAway(duty, day - 1);
            if (group.LeastCostAfter(offer, day) >= costToBeThere) continue;
            var costIfLate = group.CostAt(offer, day);
            if (costIfLate >= costToBeThere) continue;
            costToBeThere = costIfLate;
            arrive = day;
        }

        return arrive;
    }
}
