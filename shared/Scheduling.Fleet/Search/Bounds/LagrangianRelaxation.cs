namespace Replan.Scheduling.Fleet;

/// <summary>
/// With a price on every day of each workshop and demand, each vehicle is planned alone, and the
/// prices follow the overbooking. It proves a bound, and its prices steer the search. Moves are
/// free in it.
/// </summary>
internal sealed class LagrangianRelaxation
{
    private const int MostRounds = 3_000;

    /// <summary>Of one round, for each offer in the graphs.</summary>
    public const double WorkPerOffer = 0.00012;

    private const double WorkPerPrice = 2e-5;

    /// <summary>
    /// The augmented Lagrangian comes first in a fleet this large, with a budget between these
    /// numbers of rounds.
    /// </summary>
    private const int FewestVehiclesToAugment = 200;

    private const int FewestRoundsToAugment = 3;
    private const int EnoughRounds = 300;

    /// <summary>The most of the budget that the augmented Lagrangian takes.</summary>
    private const double AugmentedShare = 0.9;

    private const int PassesToPack = 60;

    /// <summary>Below this many bundles a round is too short to share between threads.</summary>
    private const int FewestToShare = 600;

    private readonly FleetSearchModel _model;
    private readonly Weights _weights;
    private readonly PriceList _list;
    private readonly Prices _trial;
    private readonly SubgradientSteps _steps;
    private readonly Capacities _capacities;
    private readonly Worker[] _workers;

    /// <summary>
    /// By vehicle whose graph is cut short: its bound, which is the same in every round.
    /// </summary>
    private readonly double?[] _withoutPrices;

    public LagrangianRelaxation(FleetSearchModel model, Weights weights, int threads)
    {
        _model = model;
        _weights = weights;
        _list = PriceList.For(model);
        _trial = new Prices(model);
        _withoutPrices = new double?[model.Vehicles.Length];
        _capacities = new Capacities(model, weights);
        _steps = new SubgradientSteps(model, _capacities);
        Prices = new Prices(model);
        var empty = FleetSolution.Empty(model);
        var workers = model.Bundles < FewestToShare ? 1 : threads;
        _workers = [.. Enumerable.Range(0, workers).Select(_ => NewWorker())];
        WorkPerRound = WorkPerOffer * model.Offers / workers;

        Worker NewWorker()
        {
            var planner = new VehiclePlanner(model, empty, _list)
            {
                Weights = weights with { Shortfall = 0, Move = 0 },
                Finder = { IsRelaxed = true, Reorders = workers > 1 },
            };
            var use = Array.ConvertAll(_capacities.Rows, row => new int[row.Length]);
            return new Worker(planner, use);
        }
    }

    /// <summary>Gains each proof.</summary>
    public FleetLowerBound Bound { get; init; } = new();

    /// <summary>The best found.</summary>
    public Prices Prices { get; }

    public double WorkPerRound { get; }

    /// <summary>
    /// By vehicle: its last visits in the augmented Lagrangian. Empty if that did not run.
    /// </summary>
    public List<Booking>[] Choices { get; private set; } = [];

    /// <param name="incumbent">The best solution that is known.</param>
    /// <param name="onBound">Told whenever the bound rises.</param>
    public void Run(Budget budget, FleetSolution? incumbent, Rng rng, Action? onBound = null)
    {
        var best = double.NegativeInfinity;
        var enough = double.PositiveInfinity;
        if (incumbent?.Score is { Shortfall: 0, Harm: 0 } score)
        {
            enough = _weights.CostOf(score) - Weights.Precision(_weights.CostOf(score));
        }

        for (var round = 0; round < MostRounds; round++)
        {
            // Whatever the budget, there is one round, and one more to prove the augmented prices.
            var isNeeded = round == 0 || (round == 1 && _steps.IsFine);
            if (!isNeeded && budget.IsOver) return;
            var (value, proved, dearestDemand) = Evaluate(budget);
            if (!double.IsFinite(value)) return;
            if (proved > Bound.Highest)
            {
                Bound.Raise(proved, dearestDemand);
                onBound?.Invoke();
            }

            if (value > best) Prices.CopyFrom(_trial);
            if (value >= enough) return;
            var progress = Math.Max(budget.Fraction, (double)round / MostRounds);
            if (!_steps.TryStep(_trial, _workers[0].Use, progress)) return;
            best = Math.Max(best, value);

            // The first round, with nothing priced, is all that an easy fleet needs.
            if (round == 0 && WantsAugmented(budget)) RunAugmented(budget, incumbent, rng);
        }
    }

    /// <summary>
    /// In hours: replaces <see cref="Choices"/> with visits that leave room to pack the days.
    /// </summary>
    public void ChooseWithRoomToPack(Budget budget, FleetSolution incumbent, Rng rng)
    {
        var start = Choices.Length > 0 ? Choices.SelectMany(visits => visits) : incumbent.All;
        var augmented = AugmentedFrom(start);
        _trial.CopyFrom(Prices);
        augmented.RunWithRoomToPack(_trial, budget.Next(PassesToPack * WorkPerRound), rng);
        Choices = augmented.Choices;
    }

    private bool WantsAugmented(Budget budget) =>
        _model.Vehicles.Length >= FewestVehiclesToAugment
        && budget.Left / WorkPerRound is > FewestRoundsToAugment and < EnoughRounds;

    private void RunAugmented(Budget budget, FleetSolution? incumbent, Rng rng)
    {
        var augmented = AugmentedFrom(incumbent?.All ?? []);
        var work = Math.Min(AugmentedShare * budget.Left, budget.Left - WorkPerRound);
        _trial.CopyFrom(Prices);
        augmented.Run(_trial, budget.Next(work), rng);
        Choices = augmented.Choices;
        _steps.IsFine = true;
    }

    private AugmentedLagrangian AugmentedFrom(IEnumerable<Booking> start) =>
        new(_model, _capacities, _list, [.. _workers.Select(worker => worker.Planner)], start);

    /// <summary>
    /// Plans every vehicle at the trial prices, and leaves the total use of each limit with the
    /// first worker.
    /// </summary>
    /// <returns>
    /// The Lagrangian's value, which is not finite if the round was interrupted; as much of it as
    /// is proved; and the highest price of a demand.
    /// </returns>
    private (double Value, double Proved, double DearestDemand) Evaluate(Budget budget)
    {
        _list.Set(_trial, 1, _weights.Away);
        if (_workers.Length == 1) PlanVehicles(0, budget);
        else budget.InParallel(_workers.Length, PlanVehicles);
        var value = 0.0;
        var proved = 0.0;
        foreach (var worker in _workers)
        {
            value += worker.Value;
            proved += worker.Proved;
        }

        var worthOfCapacity = 0.0;
        var dearestDemand = 0.0;
        for (var row = 0; row < _capacities.Rows.Length; row++)
        {
            var use = _workers[0].Use[row];
            var price = _trial.Rows[row];
            var limit = _capacities.Rows[row];
            var isDemand = row >= _model.Workshops.Length;
            for (var at = 0; at < limit.Length; at++)
            {
                foreach (var other in _workers.AsSpan(1)) use[at] += other.Use[row][at];
                worthOfCapacity += price[at] * limit[at];
                if (isDemand) dearestDemand = Math.Max(dearestDemand, price[at]);
            }

            budget.Spend(limit.Length * WorkPerPrice);
        }

        return (value - worthOfCapacity, proved - worthOfCapacity, dearestDemand);
    }

    private void PlanVehicles(int index, Budget budget)
    {
        var worker = _workers[index];
        var planner = worker.Planner;
        var value = 0.0;
        var proved = 0.0;
        foreach (var row in worker.Use) Array.Clear(row);
        for (var vehicle = index; vehicle < _model.Vehicles.Length; vehicle += _workers.Length)
        {
            var cost = planner.Choose(vehicle);
            proved += ProvedFor(vehicle, cost);
            value += cost == double.PositiveInfinity ? 0 : cost;
            foreach (ref readonly var visit in planner.Chosen)
            {
                _capacities.Count(worker.Use, visit, 1);
            }

            if (planner.ChargeTo(budget) || !budget.IsInterrupted) continue;
            value = double.NaN;
            break;
        }

        worker.Value = value;
        worker.Proved = proved;
    }

    /// <param name="cost">Of the cheapest path through the vehicle's graph.</param>
    private double ProvedFor(int vehicle, double cost)
    {
        // A vehicle that must break a rule leaves nothing to prove, but the others still need their
        // prices.
        if (cost == double.PositiveInfinity) return double.NegativeInfinity;
        if (_model.Graphs[vehicle].IsComplete) return cost;
        _withoutPrices[vehicle] ??= FleetLowerBound.WithoutPrices(_model.Jobs[vehicle], _weights);
        return _withoutPrices[vehicle].GetValueOrDefault();
    }

    /// <param name="Use">By row of prices.</param>
    private sealed record Worker(VehiclePlanner Planner, int[][] Use)
    {
        public double Value { get; set; }

        public double Proved { get; set; }
    }
}
