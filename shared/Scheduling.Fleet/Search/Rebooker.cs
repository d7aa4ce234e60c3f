using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// One thread's ruin-and-recreate search. It takes out a visit and some that are in its way, and books their vehicles
/// again at the relaxation's prices. The result is judged by its true cost.
/// </summary>
internal sealed class Rebooker
{
    /// <summary>
    /// The chances that a move aims for another place, books the seed's vehicle first, and bars it from a day it had.
    /// </summary>
    private const double Elsewhere = 0.5;
    private const double SeedFirst = 0.7;
    private const double Shaken = 0.1;

    /// <summary>The chance that a vehicle's visits are regrouped, and not only moved.</summary>
    private const double Regrouped = 0.3;

    /// <summary>In hours: the chances that a move clears a run of one team's visits, and that this is its whole day.</summary>
    private const double RunCleared = 0.7;
    private const double DayCleared = 0.15;

    /// <summary>Work whose last start is further off than this many days is not urgent.</summary>
    private const int UrgentDays = 30;

    private readonly FleetModel _model;
    private readonly Rng _rng;
    private readonly List<Booking> _removed = new(256);
    private readonly List<Booking> _added = new(256);
    private readonly List<int> _vehicles = new(256);

    public Rebooker(FleetModel model, Weights weights, Rng rng)
    {
        _model = model;
        _rng = rng;
        Diary = Diary.For(model);
        PriceList = PriceList.For(model);
        Planner = new VehiclePlanner(model, Diary, PriceList) { Finder = { Weights = weights } };
    }

    public Diary Diary { get; }

    public PriceList PriceList { get; }

    public VehiclePlanner Planner { get; }

    public Weights Weights { get => Planner.Finder.Weights; set => Planner.Finder.Weights = value; }

    /// <summary>The most visits that are taken out to make room for one.</summary>
    public int Ruin { get; init; } = 3;

    /// <summary>Where accepted moves are written down, if another thread will want them.</summary>
    public Journal? Journal { get; set; }

    /// <summary>Shown every plan that is tried, accepted or not.</summary>
    public Action<Diary>? OnTrial { get; set; }

    /// <summary>Books whatever is unbooked: the vehicles with least time to spare first. False if it was interrupted.</summary>
    public bool Construct(Budget budget)
    {
        var order = Enumerable.Range(0, _model.Vehicles.Length).Where(vehicle => _model.Menus[vehicle].Bundles > 0).ToArray();
        _rng.Shuffle<int>(order);
        foreach (var vehicle in order.OrderBy(Urgency))
        {
            if (budget.IsInterrupted) return false;
            Planner.Book(vehicle, null, _rng);
            budget.Spend(Planner.TakeWork());
        }

        return true;
    }

    /// <summary>Books the visits that vehicles chose at the prices, as far as there is room for them.</summary>
    /// <param name="bids">By vehicle.</param>
    public void BookBids(List<Booking>[] bids, Budget budget)
    {
        if (!_model.Resolution.IsHours)
        {
            foreach (var (vehicle, visits) in bids.Index()) Planner.BookWhatFits(vehicle, visits);
            return;
        }

        // Short visits fill the gaps between long ones, but not the other way round.
        foreach (var visit in bids.SelectMany(visits => visits).OrderByDescending(visit => visit.Length))
        {
            if (budget.IsInterrupted) return;
            Planner.BookBid(visit);
            budget.Spend(Planner.TakeWork());
        }
    }

    /// <summary>Tries one move around a bundle, and says by how much it changed the plan's score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step(int bundle, double temperature)
    {
        Planner.Finder.Effort += 20;
        if (Diary.BookingOf[bundle] is not (>= 0 and var key)) return 0;
        var before = Diary.Totals;
        var seed = Diary.Bookings[key];
        _removed.Clear();
        _added.Clear();
        _vehicles.Clear();
        var isMissed = Diary.IsMissed(seed);
        TakeOut(key);
        ClearAround(seed, isMissed);
        var vehicles = CollectionsMarshal.AsSpan(_vehicles);
        _rng.Shuffle(_rng.Chance(SeedFirst) ? vehicles[1..] : vehicles);
        foreach (var vehicle in vehicles)
        {
            var isShaken = vehicle == seed.Vehicle && seed.End > seed.Arrive && _rng.Chance(Shaken);
            Planner.Book(vehicle, _added, _rng, isShaken ? DayOf(_rng.Between(seed.Arrive, seed.End - 1)) : -1);
        }

        OnTrial?.Invoke(Diary);
        var delta = Weights.Between(before, Diary.Totals);
        if (Annealing.Accepts(delta - 1e-7, temperature, _rng))
        {
            Journal?.Write(_removed, _added, delta);
            return delta;
        }

        foreach (var booking in _added) Diary.Remove(booking);
        foreach (var booking in _removed) Diary.Add(booking);
        Planner.Finder.Effort += 10 * (_added.Count + _removed.Count);
        return 0;
    }

    /// <summary>Vehicles that have a pin or a deadline, or must arrive at once, come first.</summary>
    private int Urgency(int vehicle) => _model.Jobs[vehicle].Min(job => job.Terms.HasPinOrDeadline
        ? Math.Min(0, DayOf(job.Terms.MaxStart) - DayOf(job.Terms.MinStart) - UrgentDays)
        : Math.Min(1, job.Terms.LastShared - job.Terms.First));

    /// <summary>Takes out visits near the seed's own place, or near another that it could have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClearAround(in Booking seed, bool isMissed)
    {
        var group = _model.Menus[seed.Vehicle].Groups[seed.Group];
        var index = seed.Shop;
        var day = DayOf(seed.Start);
        var length = Math.Max(1, seed.Length / _model.Shops[index].Hours.Length);
        if (_rng.Chance(Elsewhere))
        {
            // Days just before the ideal one are likeliest to pay, but any day is worth it to end a shortfall.
            var reach = _rng.NextDouble();
            var terms = group.Terms;
            index = group.Offers[_rng.Next(group.Offers.Length)].Shop;
            day = Math.Max(DayOf(terms.MinStart), isMissed
                ? _rng.Between(terms.First, Math.Max(terms.First, terms.LastShared))
                : group.Ideal - (int)(reach * reach * (group.Ideal - terms.First + 1)));
        }

        var count = _rng.Between(1, Ruin);
        if (Diary is HourDiary inHours && _rng.Chance(RunCleared))
        {
            // Late work may need room on any day before the one it has.
            var booked = DayOf(seed.Start);
            if (day <= group.Ideal && booked > group.Ideal && _rng.Chance(0.5)) day = _rng.Between(day, booked);
            ClearRun(inHours, index, day, group.OfferAt(index).Length);
            count = isMissed ? count : count / Ruin;
        }

        for (var attempt = 0; attempt < 3 * Ruin && count > 0; attempt++)
        {
            // Vehicles at any workshop compete for a demand.
            var at = day + _rng.Between(-1 - (attempt / 2), length + (attempt / 2));
            var shop = IsWanted(seed.Vehicle, at) && _rng.Chance(0.5) ? _rng.Next(_model.Shops.Length) : index;
            var slot = _model.Shops[shop].SlotAt(at);
            if (slot >= _model.Shops[shop].Day.Length || Diary.AnyGuest(shop, slot, _rng) is not (>= 0 and var guest)) continue;
            TakeOut(guest);
            count--;
        }
    }

    /// <summary>Takes out visits that one team does one after another, which leaves a gap of at least this length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClearRun(HourDiary diary, int shop, int day, int length)
    {
        var garage = _model.Shops[shop];
        var slot = garage.SlotAt(day);
        if (slot >= garage.Day.Length) return;
        var team = _rng.Next(garage.Teams);
        var minutes = _rng.Chance(DayCleared) ? Math.Max(length, garage.Hours.Length) : length;
        var from = garage.OpeningOf(slot) + _rng.Next(Math.Max(0, garage.Hours.Length - minutes) + 1);
        var to = garage.Finish(slot, from, minutes, out var lastSlot);
        for (var at = Math.Max(0, slot - 1); at <= Math.Min(lastSlot, garage.Day.Length - 1); at++)
        {
            // Taking one out may take others of its vehicle too, so the list is read anew each time.
            for (var guest = diary.FirstGuest(shop, at); guest >= 0;)
            {
                ref readonly var visit = ref diary.Bookings[guest];
                var isInTheWay = visit.Team == team && visit.Start < to && from < visit.End;
                if (isInTheWay) TakeOut(guest);
                guest = isInTheWay ? diary.FirstGuest(shop, at) : diary.NextGuest(guest);
            }
        }
    }

    private int DayOf(int tick) => _model.Resolution.DayOf(tick);

    private bool IsWanted(int vehicle, int day)
    {
        foreach (var selection in _model.Duties[_model.DutyOf[vehicle]].Selections)
        {
            if (day >= 0 && day < _model.Days && Diary.IsTight(selection, day)) return true;
        }

        return false;
    }

    /// <summary>Takes out a visit, and some of the vehicle's others that it could trade work with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOut(int key)
    {
        var booking = Diary.Bookings[key];
        Remove(booking);
        if (_vehicles.Contains(booking.Vehicle)) return;
        _vehicles.Add(booking.Vehicle);
        if (!_rng.Chance(Regrouped)) return;
        var menu = _model.Menus[booking.Vehicle];
        var first = _model.FirstBundle[booking.Vehicle];
        for (var bundle = 0; bundle < menu.Bundles; bundle++)
        {
            var terms = menu.Groups[bundle].Terms;
            if (Diary.BookingOf[first + bundle] is not (>= 0 and var other)) continue;
            var isNear = terms.First <= DayOf(booking.End) && DayOf(booking.Arrive - booking.Length) <= terms.LastShared;
            var own = menu.Groups[booking.Group].Terms;
            var arrival = DayOf(Diary.Bookings[other].Arrive);
            var couldJoin = arrival >= own.First && arrival <= own.LastShared;
            if (isNear || couldJoin) Remove(Diary.Bookings[other]);
        }
    }

    private void Remove(Booking booking)
    {
        Diary.Remove(booking);
        _removed.Add(booking);
        Planner.Finder.Effort += 20;
    }
}
