using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// A plan in the making: its bookings, and what they leave of each team and demand. It never overbooks a team. A booking
/// is known by the fleet-wide number of its lead bundle.
/// </summary>
internal abstract class Diary
{
    /// <summary>Leaving a bundle out is worse than any way of doing it.</summary>
    private const int HarmOfLeavingOut = 10_000;

    private Totals _totals;

    protected Diary(FleetModel model)
    {
        Model = model;
        Bookings = new Booking[model.Bundles];
        BookingOf = new int[model.Bundles];
        Array.Fill(BookingOf, -1);
        Free = Array.ConvertAll(model.Shops, int[] (shop) => [.. shop.Capacity, .. new int[Garage.Padding]]);
        _totals.Harm = (long)HarmOfLeavingOut * model.Bundles;
    }

    public Totals Totals => _totals;

    /// <summary>By lead bundle.</summary>
    public Booking[] Bookings { get; }

    /// <summary>By bundle: the booking that holds it, or -1.</summary>
    public int[] BookingOf { get; }

    /// <summary>By workshop, then slot: the working ticks that its teams are idle.</summary>
    public int[][] Free { get; }

    public IEnumerable<Booking> All => Bookings.Where((_, bundle) => BookingOf[bundle] == bundle);

    protected FleetModel Model { get; }

    /// <summary>An empty diary.</summary>
    public static Diary For(FleetModel model) => model.Resolution.IsHours ? new HourDiary(model) : new DayDiary(model);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KeyOf(in Booking booking) =>
        Model.FirstBundle[booking.Vehicle] + Model.Menus[booking.Vehicle].Groups[booking.Group].Lead;

    /// <summary>Whether the booking's team, or any if it names none, is free for it.</summary>
    public abstract bool HasRoom(in Booking booking);

    /// <summary>One of a workshop's bookings in a slot, or -1.</summary>
    public abstract int AnyGuest(int shop, int slot, Rng rng);

    /// <summary>Whether a selection has no vehicle to spare at some time of a day.</summary>
    public abstract bool IsTight(int selection, int day);

    /// <summary>Whether a demand that its vehicle counts towards is missed during a booking.</summary>
    public bool IsMissed(in Booking booking)
    {
        if (_totals.Shortfall == 0) return false;
        foreach (var selection in Model.Duties[Model.DutyOf[booking.Vehicle]].Selections)
        {
            if (IsMissed(selection, booking.Arrive, booking.End)) return true;
        }

        return false;
    }

    public void Add(in Booking booking) => Enter(booking, 1);

    public void Remove(in Booking booking) => Enter(booking, -1);

    public virtual void CopyFrom(Diary other)
    {
        other.Bookings.CopyTo(Bookings, 0);
        other.BookingOf.CopyTo(BookingOf, 0);
        for (var shop = 0; shop < Free.Length; shop++) other.Free[shop].CopyTo(Free[shop], 0);
        _totals = other._totals;
    }

    protected abstract bool IsMissed(int selection, int from, int to);

    /// <summary>Takes or frees a booking's team and vehicle, and answers by how much that changes the shortfall.</summary>
    /// <param name="sign">1 to take, -1 to free.</param>
    protected abstract int Occupy(in Booking booking, int key, int sign);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(in Booking booking, int sign)
    {
        var key = KeyOf(booking);
        var members = Model.Menus[booking.Vehicle].Groups[booking.Group].Members;
        _totals.Harm += sign * (booking.Harm - (HarmOfLeavingOut * BitOperations.PopCount(members)));
        _totals.Cost += sign * booking.Cost;
        _totals.Away += sign * (booking.End - booking.Arrive);
        _totals.Moves += sign * booking.Moves;
        _totals.Shortfall += Occupy(booking, key, sign);
        for (; members != 0; members &= members - 1)
        {
            BookingOf[key + BitOperations.TrailingZeroCount(members)] = sign > 0 ? key : -1;
        }

        Bookings[key] = booking;
    }
}
