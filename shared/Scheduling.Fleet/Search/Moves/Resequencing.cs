using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Changes the order of a queue. It takes out the visits of a stretch of days at one or two
/// workshops, relocates one in their order or swaps two, and books them in that order with no
/// prices, so that each takes the first good place. The chance of failure makes all of a queue's
/// visits want the same early days, and rebooking a few vehicles cannot shift the rest along.
/// </summary>
internal sealed class Resequencing
{
    private const int MostVisits = 24;

    /// <summary>
    /// The stretch reaches at most so many times the seed's own length to either side.
    /// </summary>
    private const int MostLengths = 8;

    private const double SwapChance = 0.4;
    private const double SecondWorkshopChance = 0.7;

    private readonly FleetSearchModel _model;
    private readonly FleetSolution _solution;
    private readonly VehiclePlanner _priced;
    private readonly VehiclePlanner _unpriced;
    private readonly PriceList _noPrices;
    private readonly Prices _zeros;
    private readonly Rng _rng;

    /// <param name="priced">
    /// The planner whose solution, weights and count of effort it shares.
    /// </param>
    public Resequencing(FleetSearchModel model, VehiclePlanner priced, Rng rng)
    {
        _model = model;
        _solution = priced.Solution;
        _priced = priced;
        _rng = rng;
        _zeros = new Prices(model);
        _noPrices = PriceList.For(model);
        _unpriced = new VehiclePlanner(model, _solution, _noPrices);
    }

    /// <summary>
    /// A visit that finds no place is left out, which makes the move too dear to accept.
    /// </summary>
    /// <param name="removed">Gains the visits taken out.</param>
    /// <param name="added">Gains the visits booked.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(in Booking seed, List<Booking> removed, List<Booking> added)
    {
        if (!ReferenceEquals(_unpriced.Weights, _priced.Weights))
        {
            _unpriced.Weights = _priced.Weights;
            _noPrices.Set(_zeros, 0, _priced.Weights.Away);
        }

        RemoveStretch(seed, removed);
        var order = CollectionsMarshal.AsSpan(removed);
        order.Sort(static (a, b) => a.Start.CompareTo(b.Start));
        Reorder(order, order.IndexOf(seed), _rng.Next(order.Length));
        foreach (ref readonly var visit in order)
        {
            if (!_unpriced.TryBookAgain(visit, added)) break;
        }

        var removing = VehiclePlanner.EffortPerBooking * removed.Count;
        _priced.Finder.Effort += _unpriced.Finder.Effort + removing;
        _unpriced.Finder.Effort = 0;
    }

    private void Reorder(Span<Booking> order, int from, int to)
    {
        if (_rng.Chance(SwapChance))
        {
            (order[from], order[to]) = (order[to], order[from]);
            return;
        }

        var step = Math.Sign(to - from);
        for (var at = from; at != to; at += step)
        {
            (order[at], order[at + step]) = (order[at + step], order[at]);
        }
    }

    private void RemoveStretch(in Booking seed, List<Booking> removed)
    {
        _solution.Remove(seed);
        removed.Add(seed);
        var reach = MostLengths * SlotsOf(seed);
        var day = _model.Resolution.DayOf(seed.Start);
        var first = day - _rng.Next(reach + 1);
        var last = day + _rng.Next(reach + 1);
        RemoveBetween(seed.Workshop, first, last, removed);
        var offers = _model.GroupOf(seed).Offers;
        if (offers.Length < 2 || !_rng.Chance(SecondWorkshopChance)) return;
        var other = offers[_rng.Next(offers.Length - 1)].Workshop;
        RemoveBetween(other == seed.Workshop ? offers[^1].Workshop : other, first, last, removed);
    }

    /// <summary>Takes out about one team's visits.</summary>
    private void RemoveBetween(int index, int firstDay, int lastDay, List<Booking> removed)
    {
        var workshop = _model.Workshops[index];
        var end = workshop.SlotAt(lastDay + 1);
        for (var slot = workshop.SlotAt(firstDay); slot < end && removed.Count < MostVisits; slot++)
        {
            var key = _solution.AnyBookingIn(index, slot, _rng);
            if (key < 0) continue;
            var visit = _solution.Bookings[key];
            _solution.Remove(visit);
            removed.Add(visit);
            slot = Math.Max(slot, visit.Slot + SlotsOf(visit) - 1);
        }
    }

    private int SlotsOf(in Booking visit) =>
        Math.Max(1, visit.Length / _model.Workshops[visit.Workshop].Hours.Length);
}
