using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds prices for a fleet too large for many rounds of <see cref="LagrangianRelaxation"/>, in
/// each of which all vehicles would choose the cheapest workshop. Here they choose again a batch at
/// a time, and pay a surcharge for the overbooking that the others have left. The surcharge fades,
/// and the choices end up close to a valid plan.
/// </summary>
internal sealed class AugmentedLagrangian
{
    // Surcharges are in Weights.Unit, for a workshop that is overbooked twofold.
    private const double FirstSurcharge = 0.3;
    private const double LastSurcharge = 0.004;
    private const double FirstSurchargeToPack = 0.5;

    /// <summary>
    /// In hours the choices are made again for packing, so the first run need only get the prices
    /// right.
    /// </summary>
    private const double LastSurchargeInHours = 0.001;

    private const int MinutesKeptBack = 15;

    /// <summary>
    /// In one pass over the fleet, a price rises by this many times its surcharge.
    /// </summary>
    private const double Uptake = 2.5;

    // Vehicles of one batch do not see each other's choices, but each batch costs a new list of
    // prices.
    private const int FewestBatches = 15;
    private const int LargestBatch = 50;

    private const double WorkPerPrice = 1e-5;

    private readonly FleetSearchModel _model;
    private readonly Capacities _capacities;
    private readonly PriceList _list;
    private readonly VehiclePlanner[] _planners;
    private readonly Prices _withSurcharge;

    /// <summary>By row of prices: use less capacity.</summary>
    private readonly int[][] _overbooked;

    /// <param name="planners">
    /// One for each thread, on an empty solution and <paramref name="list"/>.
    /// </param>
    /// <param name="start">The visits that stand until their vehicles have chosen.</param>
    public AugmentedLagrangian(
        FleetSearchModel model,
        Capacities capacities,
        PriceList list,
        VehiclePlanner[] planners,
        IEnumerable<Booking> start)
    {
        _model = model;
        _capacities = capacities;
        _list = list;
        _planners = planners;
        _withSurcharge = new Prices(model);
        _overbooked = Array.ConvertAll(
            capacities.Rows, row => Array.ConvertAll(row, limit => -limit));
        Choices = Array.ConvertAll(model.Vehicles, _ => new List<Booking>());
        foreach (var booking in start) Choices[booking.Vehicle].Add(booking);
        foreach (var visits in Choices) Count(visits, 1);
    }

    /// <summary>By vehicle: the visits that it chose last.</summary>
    public List<Booking>[] Choices { get; }

    /// <summary>Moves <paramref name="prices"/> until the budget is over.</summary>
    public void Run(Prices prices, Budget budget, Rng rng)
    {
        var last = _model.Resolution.IsHours ? LastSurchargeInHours : LastSurcharge;
        Run(prices, budget, rng, FirstSurcharge, last);
    }

    /// <summary>
    /// Has the vehicles choose with a little of each team's day kept back. Visits in hours never
    /// fill a day exactly, so these choices fit far more often. The prices that come of it are too
    /// high for a bound.
    /// </summary>
    public void RunWithRoomToPack(Prices prices, Budget budget, Rng rng)
    {
        foreach (var (row, workshop) in _model.Workshops.Index())
        {
            var keptBack = MinutesKeptBack * workshop.Teams;
            foreach (ref var overbooked in _overbooked[row].AsSpan()) overbooked += keptBack;
        }

        Run(prices, budget, rng, FirstSurchargeToPack, LastSurcharge);
    }

    private void Run(Prices prices, Budget budget, Rng rng, double first, double last)
    {
        var weights = _planners[0].Weights;
        var vehicles = Enumerable.Range(0, Choices.Length).ToArray();
        var batchSize = Math.Min(LargestBatch, (vehicles.Length / FewestBatches) + 1);
        var workToPrice = _overbooked.Sum(row => row.Length) * WorkPerPrice;
        while (true)
        {
            rng.Shuffle<int>(vehicles);
            foreach (var batch in vehicles.Chunk(batchSize))
            {
                if (!budget.Spend(workToPrice)) return;
                var surcharge = Annealing.Temperature(first, last, budget.Fraction);
                Surcharge(prices, prices, Uptake * surcharge * batch.Length / vehicles.Length, 0);
                foreach (var vehicle in batch) Count(Choices[vehicle], -1);

                // The last free team costs half a surcharge less than its price, and the first one
                // too many half more.
                Surcharge(prices, _withSurcharge, surcharge, 0.5 * weights.UnitTicks);
                _list.Set(_withSurcharge, 1, weights.Away);
                budget.InParallel(_planners.Length, (worker, own) => Choose(batch, worker, own));
                foreach (var vehicle in batch) Count(Choices[vehicle], 1);
            }
        }
    }

    private void Choose(int[] batch, int worker, Budget budget)
    {
        var planner = _planners[worker];
        for (var i = worker; i < batch.Length; i += _planners.Length)
        {
            planner.Choose(batch[i]);
            Choices[batch[i]].Clear();
            Choices[batch[i]].AddRange(planner.Chosen);
            planner.ChargeTo(budget);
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
            var perTick = rate * _capacities.PerTick[row];
            var most = _capacities.MostPrice[row];
            for (var at = 0; at < overbooked.Length; at++)
            {
                var price = before[at] + (perTick * (overbooked[at] + more));
                after[at] = double.ClampNative(price, 0, most);
            }
        }
    }

    private void Count(List<Booking> visits, int sign)
    {
        foreach (var visit in visits) _capacities.Count(_overbooked, visit, sign);
    }
}
