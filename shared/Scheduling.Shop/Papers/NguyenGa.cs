namespace Replan.Scheduling.Shop;

/// <summary>
/// Nguyen's genetic algorithm for the mixed shop (2017, chapter 3): a chromosome of task ids, repaired for precedence, with
/// tournaments, order crossover, inversion, and the best children replacing the worst members.
/// </summary>
internal sealed class NguyenGa(Floor floor, Measure[] measures, SearchSettings settings) : IGenetics<Schedule>, ISelection
{
    private static readonly Parameter Population = Parameter.Whole("population", "The number of chromosomes.", 100, 2, 5000);
    private static readonly Parameter Tournament = Parameter.Whole("tournament", "Competitors for each place in the mating pool.", 3, 1, 50);
    private static readonly Parameter Crossover = Parameter.Number("crossover", "The chance of order crossover.", 0.9, 0, 1);
    private static readonly Parameter Mutation = Parameter.Number("mutation", "The chance of inversion.", 0.6, 0, 1);
    private static readonly Parameter Replaced = Parameter.Number("replaced", "The share of members replaced in each step.", 0.1, 0.001, 1);
    private static readonly Parameter Decoding = Parameter.Choice("decoding", "Whether an operation may take an earlier gap.", "active", "in-order");

    private readonly Decoder _decoder = new(floor);
    private readonly GapFiller? _gaps = settings.Text(Decoding) == "active" ? new(floor) : null;
    private readonly Permutations _permutations = new(floor);
    private readonly bool[] _isKept = new bool[floor.Steps.Length];
    private readonly int _tournament = settings.Whole(Tournament);
    private readonly double _crossover = settings.Number(Crossover);
    private readonly double _mutation = settings.Number(Mutation);
    private readonly double _replaced = settings.Number(Replaced);

    public static Method Method { get; } = Method.Of<ShopProblem>(
        "ga", "Nguyen's steady-state genetic algorithm for the mixed shop.", Solve, Population, Tournament, Crossover, Mutation,
        Replaced, Decoding, Islands.Evaluations);

    public double WorkPerEvaluation => (4 * _decoder.Work) + (_gaps?.Work ?? 0);

    public Schedule Create(Rng rng)
    {
        var schedule = new Schedule(floor.Steps.Length);
        _permutations.Shuffle(schedule.Order, rng);
        return schedule;
    }

    public (Schedule First, Schedule Second) Breed(Schedule mother, Schedule father, Rng rng) =>
        (Child(mother, father, rng), Child(father, mother, rng));

    /// <summary>
    /// The chapter has no choice of machines; where there is one, a step takes the machine that finishes it first.
    /// </summary>
    public double[] Evaluate(Schedule genome, Rng rng)
    {
        _permutations.Repair(genome.Order);
        _gaps?.Reorder(genome);
        return Islands.Penalised(_decoder.Decode(genome, floor.IsFlexible && _gaps is null).Score, measures);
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

    public IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng)
    {
        var replaced = Math.Clamp((int)(_replaced * count), 1, points.Count - count);
        return [.. Fittest(0, count).Take(count - replaced), .. Fittest(count, points.Count - count).Take(replaced)];

        IEnumerable<int> Fittest(int from, int length) => Enumerable.Range(from, length).OrderBy(i => points[i][0]);
    }

    private static Outcome Solve(Brief<ShopProblem> brief, SearchSettings settings)
    {
        if (settings.Objectives.Count > 1)
        {
            throw new BadInputException("objectives", "method ga takes one objective; fjsp-moea gives a front");
        }

        var findings = new Findings(brief, settings);
        return Islands.Run(findings, settings, settings.Whole(Population), () =>
        {
            var ga = new NguyenGa(findings.Floor, findings.Measures, settings);
            return (ga, ga);
        });
    }

    private Schedule Child(Schedule first, Schedule second, Rng rng)
    {
        var child = first.Clone();
        if (rng.Chance(_crossover))
        {
            var (from, to) = Permutations.Stretch(_isKept.Length, rng);
            for (var i = 0; i < _isKept.Length; i++) _isKept[child.Order[i]] = i >= from && i < to;
            Permutations.Refill(child.Order, _isKept, second.Order);
        }

        if (!rng.Chance(_mutation)) return child;
        var inverted = Permutations.Stretch(_isKept.Length, rng);
        child.Order.AsSpan(inverted.From..inverted.To).Reverse();
        return child;
    }
}
