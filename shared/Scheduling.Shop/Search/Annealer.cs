namespace Replan.Scheduling.Shop;

/// <summary>
/// Simulated annealing with every schedule decoded in full, for what heads and tails cannot express: tardiness, workloads,
/// windows, pins and the price of moves. One serves one thread.
/// </summary>
internal sealed class Annealer(Floor floor, Rng rng)
{
    /// <summary>The first temperature over the last.</summary>
    private const double Cooling = 10;

    /// <summary>A tick of a missed pin outweighs this many of any measure.</summary>
    private const double PinWeight = 100;

    private readonly Decoder _decoder = new(floor);
    private readonly Nudges _nudges = new(floor, rng);

    /// <param name="hot">The first temperature, in units of the goal's cost.</param>
    /// <param name="visited">Sees each schedule that is accepted; it must copy what it keeps.</param>
    public Schedule Improve(Schedule start, Goal goal, double hot, Budget budget, Action<Schedule>? visited = null)
    {
        var best = start.Clone();
        var current = start.Clone().OrderByStart();
        var trial = start.Clone();
        var pinWeight = PinWeight * (goal.Weights.Sum() + (goal.ChangeCost * floor.Steps.Length / floor.MeanTime));
        var energy = Energy(current.Score);
        var temperature = hot;
        _nudges.Study(current, goal);
        for (var turn = 0; !goal.IsMet(best) && budget.Spend(1.5 * _decoder.Work); turn++)
        {
            if (turn % 32 == 0) temperature = Annealing.Temperature(hot, hot / Cooling, budget.Fraction);
            if (!_nudges.TryNudge(trial.CopyFrom(current))) continue;
            var next = Energy(_decoder.Decode(trial).Score);
            if (!Annealing.Accepts(next - energy, temperature, rng)) continue;
            (current, trial, energy) = (trial, current, next);
            if (goal.Prefers(current.Score, best.Score)) best.CopyFrom(current);
            visited?.Invoke(current);
            _nudges.Study(current, goal);
            budget.Spend(2 * _decoder.Work);
        }

        return best;

        // Machine time that is saved leaves room for later gains, so it counts a little even where the goal ignores it.
        double Energy(in Score score) =>
            goal.Cost(score) + (pinWeight * score.PinMiss) + (0.3 * hot / floor.MeanTime * score.TotalWorkload);
    }
}
