using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Replan.Scheduling.Fleet;

/// <summary>Finds the cheapest visit in a whole-day fleet, where a tick is a day.</summary>
internal sealed partial class DayVisitFinder(
    FleetSearchModel model, DaySolution solution, DayPriceList prices) : VisitFinder(model)
{
    /// <summary>The starts that are priced at once.</summary>
    private const int Lanes = 4;

    private const int DaysSkippedPerEffort = 8;

    /// <summary>By day: holds <see cref="_mark"/> while the vehicle is in another visit.</summary>
    private readonly int[] _engaged = new int[model.Days];

    private int _mark;
    private int _vehicle;
    private Duty _duty = new([], 0, 0);

    /// <summary>By day: the vehicle's demand prices on all earlier days.</summary>
    private double[] _away = [];

    private double _best;
    private Booking _found;

    public override void Begin(int vehicle)
    {
        _vehicle = vehicle;
        _duty = Model.DutyOf(vehicle);
        _away = prices.Away[Model.DutyIndex[vehicle]];
        _mark++;
        if (_mark < int.MaxValue) return;
        Array.Clear(_engaged);
        _mark = 1;
    }

    public override void Engage(int from, int to)
    {
        for (var day = from; day < to; day++) _engaged[day] = _mark;
    }

    public override void Release(int from, int to) => Array.Clear(_engaged, from, to - from);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Find(int index, double cutoff, out Booking booking)
    {
        var group = Model.Graphs[_vehicle].Groups[index];
        _best = cutoff;
        if (group.Terms.IsPossible)
        {
            if (group.Published > 0) TryPublished(group);
            if (group.MoveWeight > group.Published) TryPublishedDays(group);
            var moving = Weights.Move * group.MoveWeight;
            foreach (ref readonly var offer in group.Offers.AsSpan())
            {
                var leastUpToIdeal = offer.Cost + moving + (Weights.Away * offer.Length);
                if (leastUpToIdeal < _best)
                {
                    if (group.IsUncertain) TryEachDayUpToIdeal(group, offer, moving);
                    else TryUpToIdeal(group, offer, offer.Cost + moving);
                }

                var leastAfter = leastUpToIdeal + Math.Min(0, offer.Later * group.FallingDays);
                if (leastAfter < _best && MayPayAfterIdeal(group, offer, moving))
                {
                    TryAfterIdeal(group, offer, moving);
                }
            }
        }

        Effort += EffortOf(group);
        if (Reorders && _best < cutoff) group.Favour(_found.Workshop);
        booking = _found;
        booking.Group = index;
        return _best < cutoff ? _best : None;
    }

    public override double FindHarmful(int index, out Booking booking)
    {
        var group = Model.Graphs[_vehicle].Groups[index];
        var terms = group.Terms;
        var from = Math.Max(terms.First, terms.MinStart);
        var least = None;
        booking = default;
        foreach (var offer in group.Offers)
        {
            if (FirstFree(offer, from, Math.Max(-1, terms.Team)) is not { } visit) continue;
            var arrive = Math.Clamp(terms.Last, terms.First, visit.Start);
            if (!terms.KeepsDriving && CostAway(arrive, visit.Start) < None) visit.Arrive = arrive;
            visit.Harm = HarmOf(group, visit.End - from);
            var value = (Weights.Harm * visit.Harm) + group.CostAt(offer, visit.Arrive)
                + (Weights.Away * (visit.End - visit.Arrive));
            if (value >= least) continue;
            least = value;
            booking = visit with { Group = index };
        }

        return least;
    }

    public override bool Fits(in Booking visit, out Booking booking)
    {
        booking = visit with { Team = Model.GroupOf(visit).Terms.Team };
        return visit.Harm == 0
            && solution.HasRoom(visit.Workshop, visit.Slot, visit.Length, ref booking.Team)
            && CostAway(visit.Arrive, visit.End) == 0;
    }

    /// <summary>
    /// A bit for each of four starts: whether a team is idle on the visit's first, middle and last
    /// days.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HasIdleTeam(int[] free, int from, int length)
    {
        var first = Vector128.LoadUnsafe(ref free[from]);
        var middle = Vector128.LoadUnsafe(ref free[from + (length / 2)]);
        var last = Vector128.LoadUnsafe(ref free[from + length - 1]);
        var least = Vector128.Min(Vector128.Min(first, last), middle);
        return Vector128.GreaterThan(least, Vector128<int>.Zero).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> FourFrom(double[] values, int from) =>
        Vector256.LoadUnsafe(ref values[from]);

    /// <summary>A bit for each value that is below the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Below(Vector256<double> values, double limit) =>
        Vector256.LessThan(values, Vector256.Create(limit)).ExtractMostSignificantBits();

    /// <summary>The last slot in which a visit can start and still end in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LastSlot(SearchWorkshop workshop, int maxEnd, int length) =>
        workshop.SlotAt(maxEnd) - Math.Max(1, length);

    /// <summary>
    /// The first visit from a day on for which the team, or any, and the vehicle are both free.
    /// </summary>
    private Booking? FirstFree(in Offer offer, int from, int wantedTeam)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var lastSlot = workshop.Slots - Math.Max(1, offer.Length);
        for (var slot = workshop.SlotAt(from); slot <= lastSlot; slot++, Effort++)
        {
            var team = wantedTeam;
            if (!solution.HasRoom(offer.Workshop, slot, offer.Length, ref team)) continue;
            var visit = Draft(offer, team, workshop.Day[slot], slot);
            if (CostAway(visit.Start, visit.End) < None) return visit;
        }

        return null;
    }

    /// <summary>
    /// Starts on the day of arrival, from the ideal day backwards. A vector of them is priced at
    /// once, demand aside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryUpToIdeal(JobGroup group, in Offer offer, double cost)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var terms = group.Terms;
        var length = offer.Length;
        var first = workshop.SlotAt(Math.Max(terms.First, terms.MinStart));
        var idealSlot = workshop.SlotAt(group.Ideal + 1) - 1;
        var last = Math.Min(idealSlot, LastSlot(workshop, terms.MaxEnd, length));
        var entering = prices.In[offer.Workshop];
        var leaving = length == 0 ? entering : prices.Out[offer.Workshop];
        var days = prices.Day[offer.Workshop];
        var free = solution.Free[offer.Workshop];
        var atDayZero = cost + (offer.Earlier * group.Ideal);
        var least = atDayZero + (Weights.Away * length);
        var slope = Vector256.Create(offer.Earlier);
        for (; last >= first && least - (offer.Earlier * days[last]) < _best; last -= Lanes)
        {
            var from = Math.Max(first, last - Lanes + 1);
            var work = FourFrom(leaving, from + length) - FourFrom(entering, from);
            var values = work - (slope * FourFrom(days, from));
            var upToLast = (2u << (last - from)) - 1;
            var lanes = Below(values, _best - atDayZero) & upToLast;
            if (lanes != 0 && length > 0) lanes &= HasIdleTeam(free, from, length);
            for (Effort++; lanes != 0; Effort++)
            {
                var lane = BitOperations.Log2(lanes);
                lanes ^= 1u << lane;
                var slot = from + lane;
                var value = atDayZero + values[lane];
                if (value < _best) Try(group, offer, slot, workshop.Day[slot], value, terms.Team);
            }
        }
    }

    /// <summary>
    /// The same for an uncertain group, whose cost must be worked out for each day that might be
    /// the best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryEachDayUpToIdeal(JobGroup group, in Offer offer, double moving)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var terms = group.Terms;
        var length = offer.Length;
        var first = workshop.SlotAt(Math.Max(terms.First, terms.MinStart));
        var idealSlot = workshop.SlotAt(group.Ideal + 1) - 1;
        var last = Math.Min(idealSlot, LastSlot(workshop, terms.MaxEnd, length));
        var entering = prices.In[offer.Workshop];
        var leaving = length == 0 ? entering : prices.Out[offer.Workshop];
        var free = solution.Free[offer.Workshop];

        // The cost only rises going back, so the latest that was worked out bounds the days before.
        var cost = offer.Cost + moving;
        var slot = last;
        for (; slot >= first && cost + (Weights.Away * length) < _best; slot--)
        {
            var work = leaving[slot + length] - entering[slot];
            if (cost + work >= _best) continue;
            if (length > 0 && (free[slot] == 0 || free[slot + length - 1] == 0)) continue;
            var day = workshop.Day[slot];
            cost = group.CostAt(offer, day) + moving;
            Effort++;
            Try(group, offer, slot, day, cost + work, terms.Team);
        }

        Effort += (last - slot) / DaysSkippedPerEffort;
    }

    /// <summary>
    /// A quick test that most offers fail. Each day of delay costs at least the less of lateness
    /// and waiting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MayPayAfterIdeal(JobGroup group, in Offer offer, double moving)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var length = offer.Length;
        var perDay = group.Terms.KeepsDriving ? offer.Later : Math.Min(offer.Later, Weights.Away);
        if (perDay < 0 || length == 0) return true;
        var entering = prices.In[offer.Workshop];
        var leaving = prices.Out[offer.Workshop];
        var days = prices.Day[offer.Workshop];
        var free = solution.Free[offer.Workshop];
        var room = _best - offer.Cost - moving + (perDay * group.Ideal);
        var first = workshop.SlotAt(group.Ideal + 1);
        for (var from = first; from + length <= workshop.Slots; from += Lanes, Effort++)
        {
            if ((perDay * days[from]) + (Weights.Away * length) >= room) return false;
            var work = FourFrom(leaving, from + length) - FourFrom(entering, from);
            var lanes = Below(work + (perDay * FourFrom(days, from)), room);
            if (lanes != 0 && (lanes & HasIdleTeam(free, from, length)) != 0) return true;
        }

        return false;
    }

    /// <summary>
    /// Later starts, each with the cheapest way to be there by then: arriving late, or in time and
    /// waiting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryAfterIdeal(JobGroup group, in Offer offer, double moving)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var terms = group.Terms;
        var length = offer.Length;
        var entering = prices.In[offer.Workshop];
        var leaving = length == 0 ? entering : prices.Out[offer.Workshop];
        var costToBeThere = offer.Cost;
        var arrive = group.Ideal;
        var leastOtherCost = moving + (Weights.Away * length);
        var dayOfWaiting = terms.KeepsDriving ? None : Weights.Away + Model.CostPerTickWaiting;
        var lastSlot = LastSlot(workshop, terms.MaxEnd, length);
        var lastDay = Math.Min(terms.MaxStart, Model.Days - 1);
        for (var day = group.Ideal + 1; day <= lastDay; day++, Effort += 2)
        {
            costToBeThere += dayOfWaiting + _away[day] - _away[day - 1];
            var leastIfLate = day > terms.Last ? None : group.LeastCostAfter(offer, day);
            var least = Math.Min(costToBeThere, leastIfLate) + leastOtherCost;
            if (least >= _best || day > Confines.To) return;
            costToBeThere += CostAway(day - 1, day);
            var costIfLate = leastIfLate < costToBeThere ? group.CostAt(offer, day) : None;
            if (costIfLate < costToBeThere)
            {
                costToBeThere = costIfLate;
                arrive = day;
            }

            var slot = workshop.SlotFrom[day];
            if (slot > lastSlot) return;
            if (day < terms.MinStart || workshop.Day[slot] != day) continue;
            var value = costToBeThere + moving + leaving[slot + length] - entering[slot];
            Try(group, offer, slot, arrive, value, terms.Team);
        }
    }

    /// <param name="value">
    /// Everything but the margin, and the demand during the work itself.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(JobGroup group, in Offer offer, int slot, int arrive, double value, int team)
    {
        var workshop = Model.Workshops[offer.Workshop];
        var start = workshop.Day[slot];
        var end = workshop.EndOf(slot, offer.Length);
        value += _away[end] - _away[start] + group.MarginCost(Math.Max(start, end - 1));
        if (value >= _best) return;
        Effort += 2;
        if (!solution.HasRoom(offer.Workshop, slot, offer.Length, ref team)) return;
        value += CostAway(start, end);
        if (value >= _best || IsBarred(group, offer.Workshop, start)) return;
        _best = value;
        _found = Draft(offer, team, arrive, slot);
    }

    /// <summary>
    /// The price of the shortfall that being away would add; infinity if the vehicle is in another
    /// visit then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostAway(int from, int to)
    {
        if (from < Confines.From || to > Confines.To) return None;
        for (var day = from; day < to; day++)
        {
            if (_engaged[day] == _mark) return None;
        }

        var shortfall = 0;
        foreach (var selection in _duty.Selections)
        {
            var spare = solution.Spare[selection];
            for (var day = Math.Max(from, _duty.From); day < Math.Min(to, _duty.Until); day++)
            {
                shortfall += spare[day] <= 0 ? 1 : 0;
            }
        }

        return shortfall * Weights.Shortfall;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Booking Draft(in Offer offer, int team, int arrive, int slot) => new()
    {
        Vehicle = _vehicle,
        Workshop = offer.Workshop,
        Team = team,
        Arrive = arrive,
        Slot = slot,
        Length = offer.Length,
        Start = Model.Workshops[offer.Workshop].Day[slot],
        End = Model.Workshops[offer.Workshop].EndOf(slot, offer.Length),
    };
}
