namespace Replan.Scheduling.Shop;

/// <summary>
/// Nguyen's genetic algorithm for the mixed shop (2017, chapter 3): a chromosome of task ids,
/// repaired for precedence, with tournaments, order crossover, inversion, and the best children
/// replacing the worst members.
/// </summary>
internal sealed class NguyenGa(ShopSearchModel model, Measure[] measures, SearchSettings settings)
    : IGenetics<ShopSolution>, ISelection
{
    /// <summary>
    /// Breeding, repairing and decoding a child take the work of this many decodings.
    /// </summary>
    private const int DecodingsPerChild = 4;

    private static readonly Parameter Population =
        Parameter.Whole("population", "The number of chromosomes.", 100, 2, 5000);

    private static readonly Parameter Tournament =
        Parameter.Whole("tournament", "Competitors for each place in the mating pool.", 3, 1, 50);

    private static readonly Parameter Crossover =
        Parameter.Number("crossover", "The chance of order crossover.", 0.9, 0, 1);

    private static readonly Parameter Mutation =
        Parameter.Number("mutation", "The chance of inversion.", 0.6, 0, 1);

    private static readonly Parameter Replaced =
        Parameter.Number("replaced", "The share of members replaced in each step.", 0.1, 0.001, 1);

    private static readonly Parameter Decoding = Parameter.Choice(
        "decoding", "Whether an operation may take an earlier gap.", "active", "in-order");

    private readonly ClassicDecoder _decoder = new(model);
    private readonly GapFiller? _gaps = settings.Text(Decoding) == "active" ? new(model) : null;
    private readonly Permutations _permutations = new(model);
    private readonly bool[] _isKept = new bool[model.Operations.Length];
    private readonly int _tournament = settings.Whole(Tournament);
    private readonly double _crossover = settings.Number(Crossover);
    private readonly double _mutation = settings.Number(Mutation);
    private readonly double _replaced = settings.Number(Replaced);

    public static Method Method { get; } = Method.Of<ShopProblem>(
        "ga",
        "Nguyen's steady-state genetic algorithm for the mixed shop.",
        Solve,
        Population,
        Tournament,
        Crossover,
        Mutation,
        Replaced,
        Decoding,
        IndependentRuns.Evaluations);

    public double WorkPerEvaluation => (DecodingsPerChild * _decoder.Work) + (_gaps?.Work ?? 0);

    public ShopSolution Create(Rng rng)
    {
        var solution = new ShopSolution(model.Operations.Length);
        _permutations.Shuffle(solution.Order, rng);
        return solution;
    }

    public (ShopSolution First, ShopSolution Second) Breed(
        ShopSolution mother, ShopSolution father, Rng rng) =>
        (Child(mother, father, rng), Child(father, mother, rng));

    /// <summary>
    /// The chapter has no choice of machines. Where there is one, an operation takes the machine
    /// that finishes it first.
    /// </summary>
    public double[] Evaluate(ShopSolution genome, Rng rng)
    {
        _permutations.Repair(genome.Order);
        _gaps?.Reorder(genome);
        _decoder.Decode(genome, choosesMachines: model.IsFlexible && _gaps is null);
        return IndependentRuns.Fitness(genome.Score, measures);
    }

    public int BroodSize(IReadOnlyList<double[]> population) => population.Count;

    public int Parent(IReadOnlyList<double[]> population, Rng rng)
    {
        var winner = rng.Next(population.Count);
        for (var round = 1; round < _tournament; round++)
        {
            var rival = rng.Next(population.Count);
            if (population[rival][0] < population[winner][0]) winner = rival;
        }

        return winner;
    }

    /// <summary>
    /// The first <paramref name="count"/> points are the members', the rest children's.
    /// </summary>
    public IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng)
    {
        var children = points.Count - count;
        var replaced = Math.Clamp((int)(_replaced * count), 1, children);
        var staying = Fittest(0, count).Take(count - replaced);
        return [.. staying, .. Fittest(count, children).Take(replaced)];

        IEnumerable<int> Fittest(int from, int length) =>
            Enumerable.Range(from, length).OrderBy(i => points[i][0]);
    }

    private static Outcome Solve(Brief<ShopProblem> brief, SearchSettings settings)
    {
        if (settings.Objectives.Count > 1)
        {
            throw new BadInputException(
                "objectives", "method ga takes one objective; fjsp-moea gives a front");
        }

        var context = new SearchContext(brief, settings);
        IndependentRuns.RequireClassic(context.Model, Method);
        return IndependentRuns.Run(context, settings, settings.Whole(Population), () =>
        {
            var ga = new NguyenGa(context.Model, context.Measures, settings);
            return (ga, ga);
        });
    }

    private ShopSolution Child(ShopSolution first, ShopSolution second, Rng rng)
    {
        var child = first.Clone();
        if (rng.Chance(_crossover)) CrossOrders(child.Order, second.Order, rng);
        if (rng.Chance(_mutation)) Invert(child.Order, rng);
        return child;
    }

    private void CrossOrders(int[] order, int[] donor, Rng rng)
    {
        var (from, to) = Permutations.Stretch(order.Length, rng);
        for (var i = 0; i < order.Length; i++) _isKept[order[i]] = i >= from && i < to;
        Permutations.Refill(order, _isKept, donor);
    }

    private static void Invert(int[] order, Rng rng)
    {
        var (from, to) = Permutations.Stretch(order.Length, rng);
        order.AsSpan(from..to).Reverse();
    }
}
