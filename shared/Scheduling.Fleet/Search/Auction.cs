using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds prices for a fleet too large for many rounds of <see cref="Relaxation"/>, in each of which all vehicles would flock to
/// the cheapest workshop. Here they choose again lot by lot, and pay a surcharge for the overbooking that the others have left:
/// an augmented Lagrangian, solved in blocks. The surcharge fades, and the choices end up close to a valid plan.
/// </summary>
internal sealed class Auction
{
    /// <summary>In <see cref="Weights.Unit"/>s, for a workshop that is overbooked twofold.</summary>
    private const double FirstSurcharge = 0.3;
    private const double LastSurcharge = 0.004;
    private const double PackingSurcharge = 0.5;

    /// <summary>In hours the choices are made again for packing, so the first run need only get the prices right.</summary>
    private const double LastSurchargeInHours = 0.001;

    private const int MinutesKeptBack = 15;

    /// <summary>In one pass over the fleet, a price rises by this many times its surcharge.</summary>
    private const double Uptake = 2.5;

    /// <summary>Vehicles of one lot do not see each other's choices, but each lot costs a new list of prices.</summary>
    private const int FewestLots = 15;
    private const int LargestLot = 50;

    private readonly Capacities _capacities;
    private readonly PriceList _list;
    private readonly VehiclePlanner[] _planners;
    private readonly Prices _asked;
    private readonly bool _isHours;

    /// <summary>By row of prices: use less capacity.</summary>
    private readonly int[][] _overbooked;

    /// <param name="planners">One for each thread, on an empty diary and <paramref name="list"/>.</param>
    /// <param name="start">The visits that stand until their vehicles have chosen.</param>
    public Auction(FleetModel model, Capacities capacities, PriceList list, VehiclePlanner[] planners, IEnumerable<Booking> start)
    {
        _capacities = capacities;
        _list = list;
        _planners = planners;
        _asked = new Prices(model);
        _isHours = model.Resolution.IsHours;
        _overbooked = Array.ConvertAll(capacities.Rows, row => Array.ConvertAll(row, limit => -limit));
        Bids = Array.ConvertAll(model.Vehicles, _ => new List<Booking>());
        foreach (var booking in start) Bids[booking.Vehicle].Add(booking);
        foreach (var bids in Bids) Count(bids, 1);
    }

    /// <summary>By vehicle: the visits that it chose last.</summary>
    public List<Booking>[] Bids { get; }

    /// <summary>Moves <paramref name="prices"/> until the budget is over.</summary>
    public void Run(Prices prices, Budget budget, Rng rng) =>
        Run(prices, budget, rng, FirstSurcharge, _isHours ? LastSurchargeInHours : LastSurcharge);

    /// <summary>
    /// Has the vehicles choose with a little of each team's day kept back. Visits in hours never fill a day exactly,
    /// so these choices fit far more often. The prices that come of it are too high for a bound.
    /// </summary>
    public void RunWithRoomToPack(Garage[] shops, Prices prices, Budget budget, Rng rng)
    {
        foreach (var (index, shop) in shops.Index())
        {
            foreach (ref var overbooked in _overbooked[index].AsSpan()) overbooked += MinutesKeptBack * shop.Teams;
        }

        Run(prices, budget, rng, PackingSurcharge, LastSurcharge);
    }

    private void Run(Prices prices, Budget budget, Rng rng, double firstSurcharge, double lastSurcharge)
    {
        var order = Enumerable.Range(0, Bids.Length).ToArray();
        var size = Math.Min(LargestLot, (order.Length / FewestLots) + 1);
        var workToPrice = _overbooked.Sum(row => row.Length) * 1e-5;
        while (true)
        {
            rng.Shuffle<int>(order);
            foreach (var lot in order.Chunk(size))
            {
                if (!budget.Spend(workToPrice)) return;
                var surcharge = Annealing.Temperature(firstSurcharge, lastSurcharge, budget.Fraction);
                Surcharge(prices, prices, Uptake * surcharge * lot.Length / order.Length, 0);
                foreach (var vehicle in lot) Count(Bids[vehicle], -1);

                // The last free team costs half a surcharge less than its price, and the first one too many half more.
                Surcharge(prices, _asked, surcharge, 0.5 * _planners[0].Finder.Weights.UnitTicks);
                _list.Set(_asked, 1, _planners[0].Finder.Weights.Away);
                budget.InParallel(_planners.Length, (worker, own) => Bid(lot, worker, own));
                foreach (var vehicle in lot) Count(Bids[vehicle], 1);
            }
        }
    }

    private void Bid(int[] lot, int worker, Budget budget)
    {
        var planner = _planners[worker];
        for (var i = worker; i < lot.Length; i += _planners.Length)
        {
            planner.Choose(lot[i]);
            Bids[lot[i]].Clear();
            Bids[lot[i]].AddRange(planner.Chosen);
            budget.Spend(planner.TakeWork());
        }
    }

    /// <param name="more">Ticks to count besides those of the vehicles that have chosen.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Surcharge(Prices from, Prices to, double rate, double more)
    {
        for (var row = 0; row < _overbooked.Length; row++)
        {
            var before = from.Rows[row];
            var after = to.Rows[row];
            var overbooked = _overbooked[row];
            var each = rate * _capacities.PerTick[row];
            var most = _capacities.MostPrice[row];
            for (var at = 0; at < overbooked.Length; at++)
            {
                after[at] = double.ClampNative(before[at] + (each * (overbooked[at] + more)), 0, most);
            }
        }
    }

    private void Count(List<Booking> visits, int sign)
    {
        foreach (var visit in visits) _capacities.Count(_overbooked, visit, sign);
    }
}
