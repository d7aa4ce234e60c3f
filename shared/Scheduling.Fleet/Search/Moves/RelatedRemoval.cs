using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Takes a seed visit out of a solution, with visits near its own place or near another that it
/// could have.
/// </summary>
/// <param name="ruin">The most visits that are taken out to make room for one.</param>
/// <param name="removed">Gains the visits taken out.</param>
internal sealed class RelatedRemoval(
    FleetSearchModel model, FleetSolution solution, Rng rng, int ruin, List<Booking> removed)
{
    /// <summary>The chance that room is made at another place than the seed's own.</summary>
    private const double ElsewhereChance = 0.5;

    /// <summary>The chance that a vehicle's visits are regrouped, and not only moved.</summary>
    private const double RegroupChance = 0.3;

    /// <summary>In hours: the chance that a string of one team's visits is taken out.</summary>
    private const double StringChance = 0.7;

    /// <summary>The chance that such a string is the team's whole day.</summary>
    private const double WholeDayChance = 0.15;

    private const double EvenChance = 0.5;
    private const int AttemptsPerVisit = 3;

    /// <summary>The vehicles of the visits taken out, the seed's first.</summary>
    public List<int> Vehicles { get; } = new(RuinAndRecreate.UsualCapacity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveAround(int key)
    {
        Vehicles.Clear();
        var seed = solution.Bookings[key];
        var missesDemand = solution.MissesDemand(seed);
        TakeOut(key);

        var group = model.GroupOf(seed);
        var bookedDay = DayOf(seed.Start);
        var (workshop, day) = ChooseTarget(seed, missesDemand);
        var count = rng.Between(1, ruin);
        if (solution is HourSolution inHours && rng.Chance(StringChance))
        {
            // Late work may need room on any day before the one it has.
            var isLate = day <= group.Ideal && bookedDay > group.Ideal;
            if (isLate && rng.Chance(EvenChance)) day = rng.Between(day, bookedDay);
            RemoveString(inHours, workshop, day, group.OfferAt(workshop).Length);
            if (!missesDemand) count /= ruin;
        }

        RemoveNear(seed, workshop, day, count);
    }

    /// <summary>
    /// Days just before the ideal one are likeliest to pay, but any day is worth it to end a
    /// shortfall.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Workshop, int Day) ChooseTarget(in Booking seed, bool missesDemand)
    {
        if (!rng.Chance(ElsewhereChance)) return (seed.Workshop, DayOf(seed.Start));
        var group = model.GroupOf(seed);
        var terms = group.Terms;
        var reach = rng.NextDouble();
        var workshop = group.Offers[rng.Next(group.Offers.Length)].Workshop;
        var day = missesDemand
            ? rng.Between(terms.First, Math.Max(terms.First, terms.LastShared))
            : group.Ideal - (int)(reach * reach * (group.Ideal - terms.First + 1));
        return (workshop, Math.Max(DayOf(terms.MinStart), day));
    }

    /// <summary>
    /// Takes out up to so many visits from the days around one, looking further afield as attempts
    /// fail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveNear(in Booking seed, int target, int day, int count)
    {
        var days = Math.Max(1, seed.Length / model.Workshops[seed.Workshop].Hours.Length);
        for (var attempt = 0; attempt < AttemptsPerVisit * ruin && count > 0; attempt++)
        {
            var at = day + rng.Between(-1 - (attempt / 2), days + (attempt / 2));

            // Vehicles at any workshop compete for a demand.
            var looksAnywhere = IsNeeded(seed.Vehicle, at) && rng.Chance(EvenChance);
            var workshop = looksAnywhere ? rng.Next(model.Workshops.Length) : target;
            var slot = model.Workshops[workshop].SlotAt(at);
            if (slot >= model.Workshops[workshop].Slots) continue;
            var key = solution.AnyBookingIn(workshop, slot, rng);
            if (key < 0) continue;
            TakeOut(key);
            count--;
        }
    }

    /// <summary>
    /// Takes out visits that one team does one after another, which leaves a gap of at least this
    /// length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveString(HourSolution inHours, int index, int day, int length)
    {
        var workshop = model.Workshops[index];
        var slot = workshop.SlotAt(day);
        if (slot >= workshop.Slots) return;
        var team = rng.Next(workshop.Teams);
        var dayLength = workshop.Hours.Length;
        var minutes = rng.Chance(WholeDayChance) ? Math.Max(length, dayLength) : length;
        var from = workshop.OpeningOf(slot) + rng.Next(Math.Max(0, dayLength - minutes) + 1);
        var to = workshop.Finish(slot, from, minutes, out var lastSlot);
        for (var at = Math.Max(0, slot - 1); at <= Math.Min(lastSlot, workshop.Slots - 1); at++)
        {
            // Taking one out may take others of its vehicle too, so the list is read anew each
            // time.
            for (var key = inHours.FirstKey(index, at); key >= 0;)
            {
                ref readonly var visit = ref inHours.Bookings[key];
                var isInTheWay = visit.Team == team && visit.Start < to && from < visit.End;
                if (isInTheWay) TakeOut(key);
                key = isInTheWay ? inHours.FirstKey(index, at) : inHours.NextKey(key);
            }
        }
    }

    private int DayOf(int tick) => model.Resolution.DayOf(tick);

    /// <summary>
    /// Whether a demand that the vehicle counts towards has none to spare on a day.
    /// </summary>
    private bool IsNeeded(int vehicle, int day)
    {
        if (day < 0 || day >= model.Days) return false;
        foreach (var selection in model.DutyOf(vehicle).Selections)
        {
            if (solution.IsTight(selection, day)) return true;
        }

        return false;
    }

    /// <summary>
    /// Takes out a visit, and at times those of its vehicle that it could trade work with.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOut(int key)
    {
        var booking = solution.Bookings[key];
        Remove(booking);
        if (Vehicles.Contains(booking.Vehicle)) return;
        Vehicles.Add(booking.Vehicle);
        if (!rng.Chance(RegroupChance)) return;

        var graph = model.Graphs[booking.Vehicle];
        var own = graph.Groups[booking.Group].Terms;
        var first = model.FirstBundle[booking.Vehicle];
        for (var bundle = 0; bundle < graph.Bundles; bundle++)
        {
            var other = solution.BookingOf[first + bundle];
            if (other < 0) continue;
            var terms = graph.Groups[bundle].Terms;
            var isNear = terms.First <= DayOf(booking.End)
                && DayOf(booking.Arrive - booking.Length) <= terms.LastShared;
            var arrival = DayOf(solution.Bookings[other].Arrive);
            var couldJoin = arrival >= own.First && arrival <= own.LastShared;
            if (isNear || couldJoin) Remove(solution.Bookings[other]);
        }
    }

    private void Remove(Booking booking)
    {
        solution.Remove(booking);
        removed.Add(booking);
    }
}
