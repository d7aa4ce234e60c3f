namespace Replan.Scheduling.Shop;

/// <summary>
/// Shortens the makespan by taking out operations that lie close in time, and putting them back,
/// long ones first, where the longest path through each is least. Where jobs go in any order, an
/// operation must change its place in its job and on its machine at once, which moves on a critical
/// path cannot do. One serves one thread.
/// </summary>
internal sealed class RuinAndRecreate(ShopSearchModel model, Rng rng)
{
    private const int MostRemoved = 32;

    // The first and last temperatures, as shares of an operation's mean time.
    private const double Hot = 0.12;
    private const double Cold = 0.05;

    /// <summary>
    /// A larger shop has more ways to get worse, and is kept cooler in proportion.
    /// </summary>
    private const double OperationsAtFullHeat = 64;

    /// <summary>
    /// How much longer an operation may seem when they are ranked for their return.
    /// </summary>
    private const double Noise = 0.4;

    /// <summary>
    /// The chance that the longest goes anywhere allowed, and the others make way.
    /// </summary>
    private const double AnywhereChance = 0.5;

    private const int RoundsPerDirection = 16;
    private const double WorkPerInsertion = 2e-4;
    private const double WorkPerOperation = 1.1e-5;

    private readonly double _scale =
        model.MeanTime * Math.Min(1, OperationsAtFullHeat / model.Operations.Length);

    private readonly InsertionList _current = new(model);
    private readonly InsertionList _trial = new(model);
    private readonly InsertionList.Entry[] _removed = new InsertionList.Entry[MostRemoved];
    private readonly double[] _ranks = new double[MostRemoved];

    /// <summary>The best solution met on the way, not yet decoded.</summary>
    /// <param name="enough">A makespan at which to stop.</param>
    public ShopSolution Improve(ShopSolution start, long enough, Budget budget)
    {
        var current = _current;
        var trial = _trial;
        var best = start.Clone();
        current.Read(start);
        var least = current.Makespan;
        var workPerInsertion = WorkPerInsertion + (WorkPerOperation * model.Operations.Length);
        var temperature = 0.0;
        var work = 0.0;
        for (var round = 0; least > enough && budget.Spend(work); round++)
        {
            if (round % RoundsPerDirection == 0)
            {
                // Operations return as early as they can. Reversing time evens that out.
                current.Reverse();
                temperature = _scale * Hot * Math.Pow(Cold / Hot, budget.Fraction);
            }

            var limit = current.Makespan + (long)Annealing.Threshold(temperature, rng);
            trial.CopyFrom(current);
            var count = Math.Min(model.Operations.Length, rng.Between(2, MostRemoved));
            Ruin(trial, count);
            var enoughForFirst = rng.Chance(AnywhereChance) ? limit : 0;
            var inserted = 0;
            for (; inserted < count && trial.Makespan <= limit; inserted++)
            {
                trial.Insert(_removed[inserted], inserted == 0 ? enoughForFirst : 0, rng);
            }

            work = (inserted + 1) * workPerInsertion;
            if (trial.Makespan > limit) continue;
            (current, trial) = (trial, current);
            if (current.Makespan >= least) continue;
            least = current.Makespan;
            current.Write(best);
        }

        return best;
    }

    /// <summary>
    /// Removes operations from a stretch of the list, and ranks them for their return.
    /// </summary>
    private void Ruin(InsertionList list, int count)
    {
        var length = model.Operations.Length;
        var width = Math.Min(length, rng.Between(count, 2 * count));
        var first = Math.Clamp(rng.Next(length + width) - width, 0, length - width);
        var removed = _removed.AsSpan(0, count);
        list.Remove(first, width, removed, rng);
        for (var i = 0; i < count; i++)
        {
            _ranks[i] = -removed[i].Time * (1 + (Noise * rng.NextDouble()));
        }

        _ranks.AsSpan(0, count).Sort(removed);
    }
}
