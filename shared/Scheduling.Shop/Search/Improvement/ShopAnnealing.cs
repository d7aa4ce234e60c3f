namespace Replan.Scheduling.Shop;

/// <summary>
/// Simulated annealing with every solution decoded in full, for what longest paths cannot express:
/// tardiness, workloads, windows, pins and the price of moves. One serves one thread.
/// </summary>
internal sealed class ShopAnnealing
{
    /// <summary>The first temperature over the last.</summary>
    private const double Cooling = 10;

    /// <summary>A tick of a broken rule outweighs this many of any measure.</summary>
    private const double BreachWeight = 100;

    /// <summary>
    /// Machine time that is saved leaves room for later gains. So even where the goal ignores it,
    /// an operation's worth of it counts for this share of the first temperature.
    /// </summary>
    private const double WorkloadShare = 0.3;

    private const int MovesPerTemperature = 32;

    // The work of trying a move and of accepting it, in decodings.
    private const double DecodingsPerTry = 1.5;
    private const double DecodingsPerAcceptance = 2;

    private readonly ShopSearchModel _model;
    private readonly Rng _rng;
    private readonly Decoder _decoder;
    private readonly Dependencies _dependencies;
    private readonly RandomMoves _moves;

    public ShopAnnealing(ShopSearchModel model, Rng rng)
    {
        _model = model;
        _rng = rng;
        _decoder = Decoder.For(model);
        _dependencies = new Dependencies(model);
        _moves = new RandomMoves(model, _dependencies, rng);
    }

    /// <param name="start">It must be decoded.</param>
    /// <param name="hot">The first temperature, in units of the goal's cost.</param>
    /// <param name="onAccepted">
    /// Sees each solution that is accepted, and must copy it to keep it.
    /// </param>
    public ShopSolution Improve(
        ShopSolution start,
        Goal goal,
        double hot,
        Budget budget,
        Action<ShopSolution>? onAccepted = null)
    {
        var best = start.Clone();
        var trial = start.Clone();
        var current = start.Clone();
        current.SortByStart();
        var movingAll = goal.ChangeCost * _model.Operations.Length / _model.MeanTime;
        var breachPrice = BreachWeight * (goal.Weights.Sum() + movingAll);
        var workloadPrice = WorkloadShare * hot / _model.MeanTime;
        var energy = Energy(current.Score);
        var temperature = hot;
        _dependencies.Read(current, goal);
        var workPerTry = DecodingsPerTry * _decoder.Work;
        for (var turn = 0; !goal.IsMet(best) && budget.Spend(workPerTry); turn++)
        {
            if (turn % MovesPerTemperature == 0)
            {
                temperature = Annealing.Temperature(hot, hot / Cooling, budget.Fraction);
            }

            trial.CopyFrom(current);
            if (!_moves.TryMove(trial)) continue;
            _decoder.Decode(trial);
            var next = Energy(trial.Score);
            if (!Annealing.Accepts(next - energy, temperature, _rng)) continue;

            (current, trial) = (trial, current);
            energy = next;
            if (goal.Prefers(current.Score, best.Score)) best.CopyFrom(current);
            onAccepted?.Invoke(current);
            _dependencies.Read(current, goal);
            budget.Spend(DecodingsPerAcceptance * _decoder.Work);
        }

        return best;

        double Energy(in Score score) =>
            goal.Cost(score) + (breachPrice * score.Breach) + (workloadPrice * score.TotalWorkload);
    }
}
