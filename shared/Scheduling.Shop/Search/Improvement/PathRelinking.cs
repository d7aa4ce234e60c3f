namespace Replan.Scheduling.Shop;

/// <summary>
/// A small population of locally searched solutions. Each new search starts part of the way from
/// one member to another.
/// </summary>
/// <param name="goal">The makespan, which tabu search improves, or the tardiness.</param>
/// <param name="hot">The first temperature of annealing.</param>
internal sealed class PathRelinking(
    ShopSearchModel model, ShopSearchSettings settings, Goal goal, double hot, int seed)
{
    // The setting "searches" is given for this much work and this many operations.
    private const double ReferenceWork = 1000;
    private const int ReferenceOperations = 300;

    /// <summary>A smaller shop gets no more searches than one of this size.</summary>
    private const int SmallShop = 60;

    private const int MostRounds = 5000;
    private const int MostMembers = 40;
    private const double LeastWorkPerSearch = 0.2;

    public ShopSolution Improve(
        ShopSolution start, Budget budget, int threads, Action<ShopSolution> onRound)
    {
        var rounds = RoundsIn(budget);
        var workPerSearch = Math.Max(LeastWorkPerSearch, budget.Left / rounds);
        var size = (int)Math.Clamp(rounds * threads / settings.Generations, 2, MostMembers);
        var population = new Population(model, goal, size, settings.Spacing);
        var searchers = new Searcher[threads];
        var children = new ShopSolution[threads];
        var best = start;
        while (!goal.IsMet(best) && !budget.IsOver)
        {
            budget.Next(workPerSearch).InParallel(threads, (index, own) =>
            {
                searchers[index] ??= new Searcher(model, settings, new Rng(seed, index));
                var searcher = searchers[index];
                var isFirst = population.Count == 0 && index == 0;
                var from = isFirst ? start : searcher.NextStart(population, own);
                children[index] = searcher.Improve(from, goal, hot, own);
                if (goal.IsMet(children[index])) own.Finish();
            });
            best = goal.Best([best, .. children]);
            onRound(best);
            population.Add(children, 1 - budget.Fraction);
        }

        return best;
    }

    /// <summary>
    /// A larger shop gets fewer searches, and a longer budget both more and longer ones.
    /// </summary>
    private double RoundsIn(Budget budget)
    {
        var forBudget = settings.Searches * Math.Sqrt(budget.Left / ReferenceWork);
        var operations = Math.Max(SmallShop, model.Operations.Length);
        return Math.Clamp(forBudget * ReferenceOperations / operations, 2, MostRounds);
    }

    /// <summary>The searches of one thread.</summary>
    private sealed class Searcher(ShopSearchModel model, ShopSearchSettings settings, Rng rng)
    {
        private const double MostWorkloadPrice = 4;

        // A child takes from 30% to 70% of its first parent.
        private const double LeastShare = 0.3;
        private const double ShareRange = 0.4;

        private readonly MakespanSearch _makespanSearch = new(model, settings, rng);
        private readonly ShopAnnealing _annealing = new(model, rng);
        private readonly ShopConstruction _construction = new(model);
        private readonly Decoder _decoder = Decoder.For(model);

        public ShopSolution Improve(ShopSolution from, Goal goal, double hot, Budget budget)
        {
            if (goal.Main == Measure.Makespan && MakespanSearch.Suits(model))
            {
                return _makespanSearch.Improve(from, (long)goal.LowerBound, budget);
            }

            var start = from.Clone();
            _decoder.Decode(start);
            return _annealing.Improve(start, goal, hot, budget);
        }

        public ShopSolution NextStart(Population population, Budget budget)
        {
            if (!population.IsFull)
            {
                budget.Spend(_construction.Work);
                return _construction.MostWorkFirst(MostWorkloadPrice * rng.NextDouble(), rng);
            }

            var first = rng.Next(population.Count);
            return Between(population[first], population[rng.OtherThan(first, population.Count)]);
        }

        /// <summary>
        /// Blending two solutions' starts keeps every order that they share, so the child lies on a
        /// path between them.
        /// </summary>
        private ShopSolution Between(ShopSolution a, ShopSolution b)
        {
            var child = new ShopSolution(model.Operations.Length);
            var share = LeastShare + (ShareRange * rng.NextDouble());
            for (var i = 0; i < model.Operations.Length; i++)
            {
                child.Start[i] = (long)((share * a.Start[i]) + ((1 - share) * b.Start[i]));
                child.Choice[i] = (rng.Chance(share) ? a : b).Choice[i];
            }

            child.SortByStart();
            return child;
        }
    }
}
