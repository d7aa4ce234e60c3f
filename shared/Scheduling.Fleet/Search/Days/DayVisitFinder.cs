using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Replan.Scheduling.Fleet;

/// <summary>Finds the cheapest visit in a whole-day fleet, where a tick is a day.</summary>
internal sealed class DayVisitFinder(FleetModel model, DayDiary diary, DayPriceList prices) : VisitFinder(model)
{
    /// <summary>By day: holds <see cref="_mark"/> while the vehicle is in another visit.</summary>
    private readonly int[] _engaged = new int[model.Days];
    private int _mark;
    private int _vehicle;
    private Duty _duty = new([], 0, 0);
    private double[] _away = [];
    private double _best;
    private Booking _found;

    public override void Begin(int vehicle)
    {
        _vehicle = vehicle;
        _duty = Model.Duties[Model.DutyOf[vehicle]];
        _away = prices.Away[Model.DutyOf[vehicle]];
        if (++_mark < int.MaxValue) return;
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
        var group = Model.Menus[_vehicle].Groups[index];
        _best = cutoff;
        if (group.Terms.IsPossible)
        {
            if (group.Published > 0) TryPublished(group);
            if (group.MoveWeight > group.Published) TryPublishedDays(group);
            var moving = Weights.Move * group.MoveWeight;
            foreach (ref readonly var offer in group.Offers.AsSpan())
            {
                var least = offer.Cost + moving + (Weights.Away * offer.Length);
                if (least < _best) TryUpToIdeal(group, offer, offer.Cost + moving);
                if (least + Math.Min(0, offer.Later * group.FallingDays) < _best && MayPayAfterIdeal(group, offer, moving))
                {
                    TryAfterIdeal(group, offer, moving);
                }
            }
        }

        Effort += 4 + (2 * group.Offers.Length);
        if (Reorders && _best < cutoff) group.Favour(_found.Shop);
        booking = _found;
        booking.Group = index;
        return _best < cutoff ? _best : None;
    }

    public override bool FindPublished(int index, out Booking booking)
    {
        _best = None;
        TryPublished(Model.Menus[_vehicle].Groups[index]);
        booking = _found with { Group = index };
        return _best < None;
    }

    public override double FindHarmful(int index, out Booking booking)
    {
        var group = Model.Menus[_vehicle].Groups[index];
        var terms = group.Terms;
        var from = Math.Max(group.Terms.First, group.Terms.MinStart);
        _best = None;
        booking = default;
        foreach (var offer in group.Offers)
        {
            var shop = Model.Shops[offer.Shop];
            for (var slot = shop.SlotAt(from); slot + Math.Max(1, offer.Length) <= shop.Day.Length; slot++, Effort++)
            {
                var team = Math.Max(-1, terms.Team);
                var start = shop.Day[slot];
                var end = shop.EndOf(slot, offer.Length);
                if (!diary.HasRoom(offer.Shop, slot, offer.Length, ref team) || Missed(start, end) == None) continue;
                var arrive = terms.KeepsDriving ? start : Math.Clamp(terms.Last, terms.First, start);
                if (Missed(arrive, start) == None) arrive = start;
                var harm = HarmOf(group, end - from);
                var value = (Weights.Harm * harm) + group.CostAt(offer, arrive)
                    + (Weights.Away * (end - arrive));
                if (value < _best)
                {
                    (_best, booking) = (value, Draft(offer, team, arrive, slot) with { Group = index, Harm = harm });
                }

                break;
            }
        }

        return _best;
    }

    public override bool Fits(in Booking visit, out Booking booking)
    {
        booking = visit with { Team = Model.Menus[_vehicle].Groups[visit.Group].Terms.Team };
        return visit.Harm == 0 && diary.HasRoom(visit.Shop, visit.Slot, visit.Length, ref booking.Team)
            && Missed(visit.Arrive, visit.End) == 0;
    }

    /// <summary>
    /// Starts on the day of arrival, from the ideal day backwards. A vector of them is priced at once, demand aside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryUpToIdeal(Group group, in Offer offer, double cost)
    {
        var shop = Model.Shops[offer.Shop];
        var terms = group.Terms;
        var length = offer.Length;
        var first = shop.SlotAt(Math.Max(terms.First, terms.MinStart));
        var last = Math.Min(shop.SlotAt(group.Ideal + 1) - 1, shop.SlotAt(terms.MaxEnd) - Math.Max(1, length));
        var entering = prices.In[offer.Shop];
        var days = prices.Day[offer.Shop];
        var free = diary.Free[offer.Shop];
        var leaving = length == 0 ? entering : prices.Out[offer.Shop];
        var atDayZero = cost + (offer.Earlier * group.Ideal);
        var slope = Vector256.Create(offer.Earlier);
        var least = atDayZero + (Weights.Away * length);
        for (; last >= first && least - (offer.Earlier * days[last]) < _best; last -= Vector256<double>.Count)
        {
            var from = Math.Max(first, last - Vector256<double>.Count + 1);
            var values = Vector256.LoadUnsafe(ref leaving[from + length]) - Vector256.LoadUnsafe(ref entering[from])
                - (slope * Vector256.LoadUnsafe(ref days[from]));
            var lanes = Vector256.LessThan(values, Vector256.Create(_best - atDayZero)).ExtractMostSignificantBits();
            lanes &= (2u << (last - from)) - 1;
            if (lanes != 0 && length > 0) lanes &= HasIdleTeam(free, from, length);
            for (Effort++; lanes != 0; Effort++)
            {
                var lane = BitOperations.Log2(lanes);
                lanes ^= 1u << lane;
                var slot = from + lane;
                var value = atDayZero + values[lane];
                if (value < _best) Try(group, offer, slot, shop.Day[slot], value, terms.Team);
            }
        }
    }

    /// <summary>A bit for each of four starts: whether a team is idle on the visit's first, middle and last days.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HasIdleTeam(int[] free, int from, int length)
    {
        var ends = Vector128.Min(Vector128.LoadUnsafe(ref free[from]), Vector128.LoadUnsafe(ref free[from + length - 1]));
        var least = Vector128.Min(ends, Vector128.LoadUnsafe(ref free[from + (length / 2)]));
        return Vector128.GreaterThan(least, Vector128<int>.Zero).ExtractMostSignificantBits();
    }

    /// <summary>A quick test that most offers fail. Each day of delay costs at least the less of lateness and waiting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MayPayAfterIdeal(Group group, in Offer offer, double moving)
    {
        var shop = Model.Shops[offer.Shop];
        var length = offer.Length;
        var perDay = group.Terms.KeepsDriving ? offer.Later : Math.Min(offer.Later, Weights.Away);
        if (perDay < 0 || length == 0) return true;
        var entering = prices.In[offer.Shop];
        var leaving = prices.Out[offer.Shop];
        var days = prices.Day[offer.Shop];
        var room = _best - offer.Cost - moving + (perDay * group.Ideal);
        for (var from = shop.SlotAt(group.Ideal + 1); from + length <= shop.Day.Length; from += Vector256<double>.Count, Effort++)
        {
            if ((perDay * days[from]) + (Weights.Away * length) >= room) return false;
            var values = Vector256.LoadUnsafe(ref leaving[from + length]) - Vector256.LoadUnsafe(ref entering[from])
                + (perDay * Vector256.LoadUnsafe(ref days[from]));
            var lanes = Vector256.LessThan(values, Vector256.Create(room)).ExtractMostSignificantBits();
            if (lanes != 0 && (lanes & HasIdleTeam(diary.Free[offer.Shop], from, length)) != 0) return true;
        }

        return false;
    }

    /// <summary>Later starts, each with the cheapest way to be there by then: arriving late, or in time and waiting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryAfterIdeal(Group group, in Offer offer, double moving)
    {
        var shop = Model.Shops[offer.Shop];
        var terms = group.Terms;
        var length = offer.Length;
        var entering = prices.In[offer.Shop];
        var leaving = length == 0 ? prices.In[offer.Shop] : prices.Out[offer.Shop];
        var there = offer.Cost;
        var arrive = group.Ideal;
        var floor = moving + (Weights.Away * length);
        var waitingDay = terms.KeepsDriving ? None : Weights.Away + Model.CostPerTickWaiting;
        var lastSlot = shop.SlotAt(terms.MaxEnd) - Math.Max(1, length);
        for (var day = group.Ideal + 1; day <= terms.MaxStart && day < Model.Days; day++, Effort += 2)
        {
            there += waitingDay + _away[day] - _away[day - 1];
            var lateAtLeast = day > terms.Last ? None : group.LeastCostAfter(offer, day);
            if (Math.Min(there, lateAtLeast) + floor >= _best || day > Confines.To) return;
            there += Missed(day - 1, day);
            if (lateAtLeast < there && group.CostAt(offer, day) is var late && late < there)
            {
                there = late;
                arrive = day;
            }

            var slot = shop.SlotFrom[day];
            if (slot > lastSlot) return;
            if (day >= terms.MinStart && shop.Day[slot] == day)
            {
                Try(group, offer, slot, arrive, there + moving + leaving[slot + length] - entering[slot], terms.Team);
            }
        }
    }

    private void TryPublished(Group group)
    {
        var terms = group.Terms;
        var tried = default(Position?);
        foreach (var job in group.Jobs)
        {
            if (job.Published is not { } at || at == tried) continue;
            tried = at;
            if (at.Arrive < terms.First || at.Arrive > Math.Min(terms.Last, at.Start) || at.Start < terms.MinStart
                || at.Start > terms.MaxStart || (terms.KeepsDriving && at.Arrive < at.Start))
            {
                continue;
            }

            foreach (ref readonly var offer in group.Offers.AsSpan())
            {
                if (offer.Shop != at.Shop || (terms.Team >= 0 && terms.Team != at.Team)) continue;
                TryDay(group, offer, at.Arrive, at.Start, Weights.Move * group.MovesAt(at, Model.Resolution), at.Team);
            }
        }
    }

    /// <summary>Work that is near can keep its day on another team, at a far lower price than another day has.</summary>
    private void TryPublishedDays(Group group)
    {
        var terms = group.Terms;
        var tried = int.MinValue;
        foreach (var job in group.Jobs)
        {
            if (job.Published is not var (_, _, arrived, start) || start == tried) continue;
            tried = start;
            var arrive = terms.KeepsDriving ? start : Math.Min(start, Math.Max(terms.First, Math.Min(arrived, terms.Last)));
            if (arrive < terms.First || arrive > terms.Last || start < terms.MinStart || start > terms.MaxStart) continue;
            var moving = Weights.Move * group.MovesAt(new Position(-1, -1, arrive, start), Model.Resolution);
            foreach (ref readonly var offer in group.Offers.AsSpan()) TryDay(group, offer, arrive, start, moving, terms.Team);
        }
    }

    private void TryDay(Group group, in Offer offer, int arrive, int start, double moving, int team)
    {
        var shop = Model.Shops[offer.Shop];
        var slot = shop.SlotAt(start);
        if (slot > shop.SlotAt(group.Terms.MaxEnd) - Math.Max(1, offer.Length) || shop.Day[slot] != start) return;
        var work = offer.Length == 0 ? 0 : prices.Out[offer.Shop][slot + offer.Length] - prices.In[offer.Shop][slot];
        var wait = ((Weights.Away + Model.CostPerTickWaiting) * (start - arrive))
            + _away[start] - _away[arrive] + Missed(arrive, start);
        Try(group, offer, slot, arrive, group.CostAt(offer, arrive) + moving + work + wait, team);
    }

    /// <param name="value">Everything but the margin, and the demand during the work itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(Group group, in Offer offer, int slot, int arrive, double value, int team)
    {
        var shop = Model.Shops[offer.Shop];
        var start = shop.Day[slot];
        var end = shop.EndOf(slot, offer.Length);
        value += _away[end] - _away[start] + group.MarginCost(Math.Max(start, end - 1));
        if (value >= _best) return;
        Effort += 2;
        if (!diary.HasRoom(offer.Shop, slot, offer.Length, ref team) || (value += Missed(start, end)) >= _best) return;
        if (IsBarred(group, offer.Shop, start)) return;
        (_best, _found) = (value, Draft(offer, team, arrive, slot));
    }

    /// <summary>The price of the shortfall that being away would add; infinity if the vehicle is in another visit then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Missed(int from, int to)
    {
        if (from < Confines.From || to > Confines.To) return None;
        for (var day = from; day < to; day++)
        {
            if (_engaged[day] == _mark) return None;
        }

        var missed = 0;
        foreach (var selection in _duty.Selections)
        {
            var spare = diary.Spare[selection];
            for (var day = Math.Max(from, _duty.From); day < Math.Min(to, _duty.Until); day++) missed += spare[day] <= 0 ? 1 : 0;
        }

        return missed * Weights.Shortfall;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Booking Draft(in Offer offer, int team, int arrive, int slot) => new()
    {
        Vehicle = _vehicle,
        Shop = offer.Shop,
        Team = team,
        Arrive = arrive,
        Slot = slot,
        Length = offer.Length,
        Start = Model.Shops[offer.Shop].Day[slot],
        End = Model.Shops[offer.Shop].EndOf(slot, offer.Length),
    };
}
