namespace Replan.Scheduling.Fleet;

/// <summary>
/// The Lagrangian relaxation: with a price on every day of each workshop and demand, each vehicle is planned alone,
/// and the prices follow the overbooking. It proves a bound, and its prices steer the search. Moves are free in it.
/// </summary>
internal sealed class Relaxation
{
    private const int MostRounds = 3_000;

    /// <summary>Of one round, for each offer in the menus.</summary>
    private const double WorkPerOffer = 0.00012;

    /// <summary>With a budget for fewer rounds than this, and at least so many vehicles, an auction comes first.</summary>
    private const int EnoughRounds = 300;
    private const int FewestBidders = 200;

    /// <summary>The most of the budget that an auction takes.</summary>
    private const double AuctionShare = 0.9;

    private const int PassesToPack = 60;

    /// <summary>Below this many bundles a round is too short to share between threads.</summary>
    private const int FewestToShare = 600;

    private readonly FleetModel _model;
    private readonly Weights _weights;
    private readonly PriceList _list;
    private readonly Prices _trial;
    private readonly PriceSteps _steps;
    private readonly Capacities _capacities;
    private readonly Share[] _shares;

    /// <summary>Each proof holds for plans with no shortfall, and falls by its slope for each vehicle-tick of it.</summary>
    private readonly List<(double Value, double Slope)> _proofs = [(double.NegativeInfinity, 0)];

    public Relaxation(FleetModel model, Weights weights, int threads)
    {
        _model = model;
        _weights = weights;
        _list = PriceList.For(model);
        (Prices, _trial) = (new Prices(model), new Prices(model));
        _capacities = new Capacities(model, weights);
        _steps = new PriceSteps(model, _capacities);
        var empty = Diary.For(model);
        var shares = model.Bundles < FewestToShare ? 1 : threads;
        _shares = [.. Enumerable.Range(0, shares).Select(_ => new Share(
            new VehiclePlanner(model, empty, _list)
            {
                Finder = { Weights = weights with { Shortfall = 0, Move = 0 }, IsRelaxed = true, Reorders = shares > 1 },
            },
            Array.ConvertAll(_capacities.Rows, row => new int[row.Length])))];
        WorkPerRound = WorkPerOffer * model.Offers / shares;
    }

    /// <summary>The best found.</summary>
    public Prices Prices { get; }

    public double WorkPerRound { get; }

    /// <summary>By vehicle: its last choice in the auction. Empty if there was none.</summary>
    public List<Booking>[] Bids { get; private set; } = [];

    /// <summary>
    /// No plan with this much shortfall has open work that costs less, downtime included. It may be minus infinity.
    /// </summary>
    public double BoundAt(long shortfall) => _proofs.Max(proof => proof.Value - (proof.Slope * shortfall));

    /// <param name="plan">The best that is known.</param>
    /// <param name="onBound">Told whenever the bound rises.</param>
    public void Run(Budget budget, Diary? plan, Rng rng, Action? onBound = null)
    {
        var incumbent = plan?.Totals;
        var best = double.NegativeInfinity;
        var known = incumbent?.Cost + (_weights.Away * incumbent?.Away) ?? 0;
        for (var round = 0; round < MostRounds && (round == 0 || (round == 1 && _steps.IsFine) || !budget.IsOver); round++)
        {
            if (!Evaluate(budget, out var value, out var proved, out var dearest)) return;
            if (proved > _proofs[^1].Value)
            {
                _proofs.Add((proved, dearest));
                onBound?.Invoke();
            }

            if (value > best) Prices.CopyFrom(_trial);
            if (incumbent is { Shortfall: 0, Harm: 0 } && value >= known - Weights.Precision(known)) return;
            var progress = Math.Max(budget.Fraction, (double)round / MostRounds);
            if (!_steps.Take(_trial, _shares[0].Use, progress)) return;
            best = Math.Max(best, value);

            // The first round, with nothing priced, is all that an easy fleet needs.
            if (round == 0 && WantsAuction(budget)) HoldAuction(budget, plan, rng);
        }
    }

    /// <summary>In hours: replaces <see cref="Bids"/> with choices that leave room to pack the days.</summary>
    public void BidForPacking(Budget budget, Diary plan, Rng rng)
    {
        var start = Bids.Length > 0 ? Bids.SelectMany(visits => visits) : plan.All;
        var auction = new Auction(_model, _capacities, _list, [.. _shares.Select(share => share.Planner)], start);
        _trial.CopyFrom(Prices);
        auction.RunWithRoomToPack(_model.Shops, _trial, budget.Next(PassesToPack * WorkPerRound), rng);
        Bids = auction.Bids;
    }

    private bool WantsAuction(Budget budget) => _model.Vehicles.Length >= FewestBidders
        && budget.Left / WorkPerRound is var rounds && rounds > 3 && rounds < EnoughRounds;

    private void HoldAuction(Budget budget, Diary? plan, Rng rng)
    {
        var auction = new Auction(_model, _capacities, _list, [.. _shares.Select(share => share.Planner)], plan?.All ?? []);
        _trial.CopyFrom(Prices);
        auction.Run(_trial, budget.Next(Math.Min(AuctionShare * budget.Left, budget.Left - WorkPerRound)), rng);
        Bids = auction.Bids;
        _steps.IsFine = true;
    }

    /// <summary>Plans every vehicle at the trial prices, and leaves the total use of each limit in the first share.</summary>
    private bool Evaluate(Budget budget, out double value, out double proved, out double dearest)
    {
        _list.Set(_trial, 1, _weights.Away);
        if (_shares.Length == 1) PlanShare(0, budget);
        else budget.InParallel(_shares.Length, PlanShare);
        value = 0;
        proved = 0;
        dearest = 0;
        foreach (var share in _shares)
        {
            value = value + share.Value;
            proved = proved + share.Proved;
        }

        var rent = 0.0;
        for (var row = 0; row < _capacities.Rows.Length; row++)
        {
            var use = _shares[0].Use[row];
            var price = _trial.Rows[row];
            var limit = _capacities.Rows[row];
            for (var at = 0; at < limit.Length; at++)
            {
                for (var share = 1; share < _shares.Length; share++) use[at] += _shares[share].Use[row][at];
                rent += price[at] * limit[at];
                if (row >= _model.Shops.Length) dearest = Math.Max(dearest, price[at]);
            }

            budget.Spend(limit.Length * 2e-5);
        }

        value = value - rent;
        proved = proved - rent;
        return double.IsFinite(value);
    }

    private void PlanShare(int index, Budget budget)
    {
        var share = _shares[index];
        var value = 0.0;
        var proved = 0.0;
        foreach (var row in share.Use) Array.Clear(row);
        for (var vehicle = index; vehicle < _model.Vehicles.Length; vehicle += _shares.Length)
        {
            var cost = share.Planner.Choose(vehicle);

            // A vehicle that must break a rule leaves nothing to prove, but the others still need their prices.
            proved += cost == double.PositiveInfinity ? double.NegativeInfinity
                : _model.Menus[vehicle].IsComplete ? cost
                : Floor(vehicle);
            value += cost == double.PositiveInfinity ? 0 : cost;
            foreach (ref readonly var visit in share.Planner.Chosen) _capacities.Count(share.Use, visit, 1);
            if (budget.Spend(share.Planner.TakeWork()) || !budget.IsInterrupted) continue;
            value = double.NaN;
            break;
        }

        share.Value = value;
        share.Proved = proved;
    }

    /// <summary>For a vehicle whose menu is cut short: each bundle at its cheapest, with no setup and no prices.</summary>
    private double Floor(int vehicle)
    {
        var sum = 0.0;
        foreach (var job in _model.Jobs[vehicle])
        {
            var least = double.PositiveInfinity;
            var arrive = Math.Max(job.Terms.First, Math.Min(job.Due, job.Terms.Last));
            for (var shop = 0; shop < _model.Shops.Length; shop++)
            {
                if (job.Tariff.Time[shop] >= 0)
                {
                    least = Math.Min(least, job.CostAt(shop, 0, arrive) + (_weights.Away * job.Tariff.Time[shop]));
                }
            }

            sum += least;
        }

        return sum;
    }

    /// <param name="Use">By row of prices.</param>
    private sealed record Share(VehiclePlanner Planner, int[][] Use)
    {
        public double Value { get; set; }

        public double Proved { get; set; }
    }
}
