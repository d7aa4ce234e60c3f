namespace Replan.Scheduling.Shop;

/// <summary>
/// Ruin and recreate for the makespan: takes out steps that lie close in time, and puts them back, long ones first, where the
/// longest path through each is least. Where jobs go in any order, a step must change its place in its job and on its machine
/// at once, which moves on a critical path cannot do. One serves one thread.
/// </summary>
internal sealed class Reinserter(Floor floor, Rng rng)
{
    private const int MostRemoved = 32;

    /// <summary>The first and last temperatures, as shares of a step's mean time.</summary>
    private const double Hot = 0.12;
    private const double Cold = 0.05;

    /// <summary>A shop with more steps has more ways to get worse, and is kept cooler in proportion.</summary>
    private const double StepsAtFullHeat = 64;

    /// <summary>How much longer than it is a step may seem, when they are ranked for their return.</summary>
    private const double Blur = 0.4;

    private readonly double _scale = floor.MeanTime * Math.Min(1, StepsAtFullHeat / floor.Steps.Length);
    private readonly Sequence _current = new(floor);
    private readonly Sequence _trial = new(floor);
    private readonly Entry[] _removed = new Entry[MostRemoved];
    private readonly double[] _ranks = new double[MostRemoved];

    /// <summary>The best schedule met on the way, not yet decoded.</summary>
    /// <param name="enough">A makespan at which to stop.</param>
    public Schedule Improve(Schedule start, long enough, Budget budget)
    {
        var current = _current;
        var trial = _trial;
        var best = start.Clone();
        current.Read(start);
        var least = current.Makespan;
        var heat = 0.0;
        var work = 0.0;
        for (var round = 0; least > enough && budget.Spend(work); round++)
        {
            if (round % 16 == 0)
            {
                // Steps return as early as they can; turning time round evens that out.
                current.Mirror();
                heat = _scale * Hot * Math.Pow(Cold / Hot, budget.Fraction);
            }

            var limit = current.Makespan - (long)(heat * Math.Log(1 - rng.NextDouble()));
            trial.CopyFrom(current);
            var count = Ruin(trial);
            var back = 0;

            // Half the time the longest step goes anywhere that the limit allows, and the others must make way.
            var anywhere = rng.Chance(0.5) ? limit : 0;
            for (; back < count && trial.Makespan <= limit; back++) trial.Insert(_removed[back], back == 0 ? anywhere : 0, rng);
            work = (back + 1) * (2e-4 + (1.1e-5 * floor.Steps.Length));
            if (trial.Makespan > limit) continue;
            (current, trial) = (trial, current);
            if (current.Makespan >= least) continue;
            least = current.Makespan;
            current.Write(best);
        }

        return best;
    }

    private int Ruin(Sequence sequence)
    {
        var steps = floor.Steps.Length;
        var count = Math.Min(steps, rng.Between(2, MostRemoved));
        var width = Math.Min(steps, rng.Between(count, 2 * count));
        var first = Math.Clamp(rng.Next(steps + width) - width, 0, steps - width);
        var removed = _removed.AsSpan(0, count);
        sequence.Remove(first, width, removed, rng);
        for (var i = 0; i < count; i++) _ranks[i] = -removed[i].Time * (1 + (Blur * rng.NextDouble()));
        _ranks.AsSpan(0, count).Sort(removed);
        return count;
    }
}
