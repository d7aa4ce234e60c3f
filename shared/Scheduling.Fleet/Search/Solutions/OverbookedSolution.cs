using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// A whole-day plan that may overbook teams and demands, at <see cref="Penalties"/>. It keeps every
/// other rule. A booking's key is its lead bundle, and its cost here includes its downtime.
/// </summary>
internal sealed class OverbookedSolution
{
    private const int None = -1;

    private readonly FleetSearchModel _model;

    /// <summary>
    /// By workshop, then slot: the head of a list of the bookings that start there.
    /// </summary>
    private readonly int[][] _starting;

    /// <summary>By key: the next booking of such a list.</summary>
    private readonly int[] _next;

    /// <param name="visits">They hold every bundle once.</param>
    public OverbookedSolution(FleetSearchModel model, Prices prices, IEnumerable<Booking> visits)
    {
        _model = model;
        Penalties = new OverbookingPenalties(model, prices);
        Bookings = new Booking[model.Bundles];
        BookingOf = new int[model.Bundles];
        _next = new int[model.Bundles];
        _starting = Array.ConvertAll(
            model.Workshops, workshop => Enumerable.Repeat(None, workshop.Slots).ToArray());
        foreach (var visit in visits)
        {
            Penalties.Recount(visit, 1);
            Link(visit);
        }
    }

    public OverbookingPenalties Penalties { get; }

    /// <summary>By key.</summary>
    public Booking[] Bookings { get; }

    /// <summary>By bundle: the key of the booking that holds it.</summary>
    public int[] BookingOf { get; }

    /// <summary>Without the penalties.</summary>
    public double Cost { get; private set; }

    public IEnumerable<Booking> All => Bookings.Where((_, bundle) => BookingOf[bundle] == bundle);

    /// <summary>The key of some booking that starts in a slot, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AnyStartingIn(int workshop, int slot, Rng rng)
    {
        var heads = _starting[workshop];
        if ((uint)slot >= (uint)heads.Length) return None;
        var key = heads[slot];
        while (key != None && _next[key] != None && rng.Next(2) == 0) key = _next[key];
        return key;
    }

    /// <summary>
    /// Replaces some bookings by others that hold the same bundles, if that adds less than the
    /// threshold to cost and penalties, and no vehicle is then in two visits at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(ReadOnlySpan<int> keys, ReadOnlySpan<Booking> visits, double threshold)
    {
        var delta = 0.0;
        foreach (var key in keys) delta += Penalties.Count(Bookings[key], -1) - Bookings[key].Cost;
        foreach (ref readonly var visit in visits) delta += Penalties.Count(visit, 1) + visit.Cost;
        if (delta < threshold && AreVehiclesFree(keys, visits))
        {
            foreach (var key in keys) Unlink(key);
            foreach (ref readonly var visit in visits) Link(visit);
            return;
        }

        foreach (ref readonly var visit in visits) Penalties.Recount(visit, -1);
        foreach (var key in keys) Penalties.Recount(Bookings[key], 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreVehiclesFree(ReadOnlySpan<int> leaving, ReadOnlySpan<Booking> visits)
    {
        for (var i = 0; i < visits.Length; i++)
        {
            ref readonly var visit = ref visits[i];
            foreach (ref readonly var other in visits[..i])
            {
                if (other.Vehicle == visit.Vehicle && other.Overlaps(visit)) return false;
            }

            var end = _model.FirstBundle[visit.Vehicle + 1];
            for (var key = _model.FirstBundle[visit.Vehicle]; key < end; key++)
            {
                var overlaps = BookingOf[key] == key && Bookings[key].Overlaps(visit);
                if (overlaps && !leaving.Contains(key)) return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(in Booking visit)
    {
        var group = _model.GroupOf(visit);
        var key = _model.FirstBundle[visit.Vehicle] + group.Lead;
        for (var members = group.Members; members != 0; members &= members - 1)
        {
            BookingOf[key + BitOperations.TrailingZeroCount(members)] = key;
        }

        Bookings[key] = visit;
        _next[key] = _starting[visit.Workshop][visit.Slot];
        _starting[visit.Workshop][visit.Slot] = key;
        Cost += visit.Cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unlink(int key)
    {
        ref readonly var visit = ref Bookings[key];
        ref var link = ref _starting[visit.Workshop][visit.Slot];
        while (link != key) link = ref _next[link];
        link = _next[key];
        Cost -= visit.Cost;
    }
}
