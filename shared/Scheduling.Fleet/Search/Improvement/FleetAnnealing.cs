namespace Replan.Scheduling.Fleet;

/// <summary>
/// Anneals a solution on every thread, in short rounds. On a large fleet each thread works on its
/// own stretch of the calendar, and their moves are merged after every round. On a small one they
/// would only collide, so each works alone, and all go on from the best at times.
/// </summary>
internal sealed class FleetAnnealing
{
    private const int FewestBundlesToMerge = 600;

    /// <summary>
    /// Each round charges a random share of the prices, from this to the whole, so that no one
    /// choice always wins.
    /// </summary>
    private const double LeastPriceShare = 0.5;

    /// <summary>The last temperature, as a share of the first.</summary>
    private const double Cooled = 0.02;

    /// <summary>
    /// A local search ends once this many moves for each seed have found nothing better.
    /// </summary>
    private const int Patience = 1_000;

    private const double UsualRounds = 100;

    // Threads that do not merge go on from the best solution at this share of the budget, and after
    // each step.
    private const double FirstReturnToBest = 0.5;
    private const double ReturnToBestStep = 0.1;

    private readonly FleetSearchModel _model;
    private readonly Weights _weights;
    private readonly double _firstTemperature;
    private readonly RuinAndRecreate[] _workers;
    private readonly Rng[] _rngs;
    private readonly SeedList _seeds;
    private readonly bool _merges;

    public FleetAnnealing(
        FleetSearchModel model,
        Weights weights,
        FleetSearchSettings settings,
        int seed,
        int threads)
    {
        _model = model;
        _weights = weights;
        _firstTemperature = weights.Unit * settings.Heat;
        _merges = model.Bundles >= FewestBundlesToMerge;
        _seeds = new SeedList(model);
        _rngs = [.. Enumerable.Range(0, threads).Select(worker => new Rng(seed, worker))];
        _workers = [.. _rngs.Select(NewWorker)];

        RuinAndRecreate NewWorker(Rng rng, int index) => new(model, weights, rng, settings.Ruin)
        {
            Log = _merges && index > 0 ? new MoveLog(model) : null,
        };
    }

    /// <summary>Improves <paramref name="best"/> in place.</summary>
    /// <param name="isLocal">
    /// Work only where a published plan is disturbed, and stop when that leads nowhere.
    /// </param>
    /// <param name="onBetter">Told of each better solution; it answers whether to go on.</param>
    public void Run(
        FleetSolution best, Prices prices, Budget budget, bool isLocal, Func<bool> onBetter)
    {
        var workPerRound = WorkPerRound(budget);
        var movesInVain = 0L;
        var nextReturn = FirstReturnToBest;
        foreach (var worker in _workers) worker.Solution.CopyFrom(best);
        while (!budget.IsOver)
        {
            _seeds.Fill(_workers[0].Solution, isLocal);
            if (_seeds.Count == 0 || (isLocal && movesInVain > (long)Patience * _seeds.Count))
            {
                return;
            }

            if (_merges) _seeds.SortByStart(_workers[0].Solution);
            var temperature = _firstTemperature * Annealing.Temperature(1, Cooled, budget.Fraction);
            movesInVain += RunRound(prices, temperature, budget.Next(workPerRound));
            if (_merges) Merge();
            foreach (var worker in _workers)
            {
                if (_weights.Between(best.Score, worker.Solution.Score) > -Weights.LeastGain)
                {
                    continue;
                }

                best.CopyFrom(worker.Solution);
                movesInVain = 0;
                if (!onBetter()) return;
            }

            if (_merges || budget.Fraction < nextReturn) continue;
            nextReturn += ReturnToBestStep;
            foreach (var worker in _workers) worker.Solution.CopyFrom(best);
        }
    }

    /// <summary>
    /// A round must be long beside the copying that ends it, which grows with the fleet.
    /// </summary>
    private double WorkPerRound(Budget budget)
    {
        var least = 1 + (_model.Bundles / 1500.0);
        var most = 4 + (_model.Bundles / 500.0);
        return Math.Clamp(budget.Left / UsualRounds, least, most);
    }

    /// <returns>The moves tried.</returns>
    private long RunRound(Prices prices, double temperature, Budget budget)
    {
        var moves = new long[_workers.Length];
        var offset = _rngs[0].Next(_seeds.Count);
        budget.InParallel(_workers.Length, (index, own) =>
        {
            var worker = _workers[index];
            var rng = _rngs[index];
            var count = _merges ? Math.Max(1, _seeds.Count / _workers.Length) : _seeds.Count;
            var from = offset + (index * count);
            var share = LeastPriceShare + ((1 - LeastPriceShare) * rng.NextDouble());
            worker.PriceList.Set(prices, share, _weights.Away);
            var tried = 0L;
            do
            {
                worker.Step(_seeds[(from + rng.Next(count)) % _seeds.Count], temperature);
                tried++;
            }
            while (worker.Planner.ChargeTo(own));
            moves[index] = tried;
        });
        return moves.Sum();
    }

    private void Merge()
    {
        var merged = _workers[0].Solution;
        foreach (var worker in _workers) worker.Log?.ReplayOn(merged, _weights);
        foreach (var worker in _workers.AsSpan(1)) worker.Solution.CopyFrom(merged);
    }
}
