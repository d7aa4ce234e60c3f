using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// A plan in the making: its bookings, and what they leave of each team and demand. It never
/// overbooks a team. A booking's key is the fleet-wide number of its lead bundle.
/// </summary>
internal abstract class FleetSolution
{
    /// <summary>Leaving a bundle out is worse than any way of doing it.</summary>
    public const int HarmOfLeavingOut = 10_000;

    private Score _score;

    protected FleetSolution(FleetSearchModel model)
    {
        Model = model;
        Bookings = new Booking[model.Bundles];
        BookingOf = new int[model.Bundles];
        Array.Fill(BookingOf, -1);
        Free = Array.ConvertAll(
            model.Workshops,
            int[] (workshop) => [.. workshop.Capacity, .. new int[SearchWorkshop.Padding]]);
        _score.Harm = (long)HarmOfLeavingOut * model.Bundles;
    }

    public Score Score => _score;

    /// <summary>By key.</summary>
    public Booking[] Bookings { get; }

    /// <summary>By bundle: the key of the booking that holds it, or -1.</summary>
    public int[] BookingOf { get; }

    /// <summary>By workshop, then slot: the working ticks that its teams are idle.</summary>
    public int[][] Free { get; }

    public IEnumerable<Booking> All => Bookings.Where((_, bundle) => IsKey(bundle));

    protected FleetSearchModel Model { get; }

    public static FleetSolution Empty(FleetSearchModel model) =>
        model.Resolution.IsHours ? new HourSolution(model) : new DaySolution(model);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KeyOf(in Booking booking) =>
        Model.FirstBundle[booking.Vehicle] + Model.GroupOf(booking).Lead;

    /// <summary>Whether a bundle leads a booking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsKey(int bundle) => BookingOf[bundle] == bundle;

    /// <summary>Whether the booking's team, or any if it names none, is free for it.</summary>
    public abstract bool HasRoom(in Booking booking);

    /// <summary>The key of one of a workshop's bookings in a slot, or -1.</summary>
    public abstract int AnyBookingIn(int workshop, int slot, Rng rng);

    /// <summary>Whether a selection has no vehicle to spare at some time of a day.</summary>
    public abstract bool IsTight(int selection, int day);

    /// <summary>
    /// Whether a demand that its vehicle counts towards is missed during a booking.
    /// </summary>
    public bool MissesDemand(in Booking booking)
    {
        if (_score.Shortfall == 0) return false;
        foreach (var selection in Model.DutyOf(booking.Vehicle).Selections)
        {
            if (IsShort(selection, booking.Arrive, booking.End)) return true;
        }

        return false;
    }

    public void Add(in Booking booking) => Enter(booking, 1);

    public void Remove(in Booking booking) => Enter(booking, -1);

    public virtual void CopyFrom(FleetSolution other)
    {
        other.Bookings.CopyTo(Bookings, 0);
        other.BookingOf.CopyTo(BookingOf, 0);
        for (var row = 0; row < Free.Length; row++) other.Free[row].CopyTo(Free[row], 0);
        _score = other._score;
    }

    protected abstract bool IsShort(int selection, int from, int to);

    /// <param name="sign">1 to take the booking's team, -1 to free it.</param>
    protected abstract void OccupyTeam(in Booking booking, int key, int sign);

    /// <param name="sign">1 to take the booking's vehicle off the road, -1 to put it back.</param>
    /// <returns>By how much that changes the shortfall.</returns>
    protected abstract int OccupyVehicle(in Booking booking, int sign);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(in Booking booking, int sign)
    {
        var key = KeyOf(booking);
        var members = Model.GroupOf(booking).Members;
        _score.Harm += sign * (booking.Harm - (HarmOfLeavingOut * BitOperations.PopCount(members)));
        _score.Cost += sign * booking.Cost;
        _score.Failures += sign * booking.Failures;
        _score.Away += sign * (booking.End - booking.Arrive);
        _score.Moves += sign * booking.Moves;
        OccupyTeam(booking, key, sign);
        _score.Shortfall += OccupyVehicle(booking, sign);
        for (; members != 0; members &= members - 1)
        {
            BookingOf[key + BitOperations.TrailingZeroCount(members)] = sign > 0 ? key : -1;
        }

        Bookings[key] = booking;
    }
}
