namespace Replan.Scheduling.Shop;

/// <summary>
/// Wang's FJSP-MOEA (2022, section 5.1): NSGA-III with many initialisers and crossovers, and two
/// levels of local search.
/// </summary>
internal sealed class FjspMoea(ShopSearchModel model, Measure[] measures, SearchSettings settings)
    : IGenetics<ShopSolution>
{
    private const double WorkPerCall = 0.002;
    private const double WorkPerOperation = 3e-4;

    private static readonly Measure[] PapersMeasures =
        [Measure.Makespan, Measure.TotalWorkload, Measure.CriticalWorkload];

    private static readonly Parameter Population =
        Parameter.Whole("population", "The number of chromosomes.", 100, 4, 2000);

    private static readonly Parameter Insertion =
        Parameter.Number("insertion", "The chance of insertion mutation.", 0.6, 0, 1);

    private static readonly Parameter OnePointSwap = Parameter.Number(
        "onePointSwap", "The chance of swapping a gene with its neighbour.", 0.6, 0, 1);

    private static readonly Parameter TwoPointSwap =
        Parameter.Number("twoPointSwap", "The chance of swapping two genes.", 0.6, 0, 1);

    private static readonly Parameter SecondLevel = Parameter.Number(
        "secondLevel", "The chance of the second level of local search.", 0.3, 0, 1);

    private readonly WangInitialisers _initialisers = new(model);
    private readonly WangOperators _operators = new(model);
    private readonly WangLocalSearch _localSearch = new(model, measures);
    private readonly double _insertion = settings.Number(Insertion);
    private readonly double _onePointSwap = settings.Number(OnePointSwap);
    private readonly double _twoPointSwap = settings.Number(TwoPointSwap);
    private readonly double _secondLevel = settings.Number(SecondLevel);

    public static Method Method { get; } = Method.Of<ShopProblem>(
        "fjsp-moea",
        "Wang's NSGA-III for the flexible job shop.",
        Solve,
        Population,
        Insertion,
        OnePointSwap,
        TwoPointSwap,
        SecondLevel,
        IndependentRuns.Evaluations);

    public double WorkPerEvaluation => WorkPerCall + (WorkPerOperation * model.Operations.Length);

    public ShopSolution Create(Rng rng) => _initialisers.Create(rng);

    public (ShopSolution First, ShopSolution Second) Breed(
        ShopSolution mother, ShopSolution father, Rng rng)
    {
        var (first, second) = _operators.Cross(mother, father, rng);
        Mutate(first, rng);
        Mutate(second, rng);
        return (first, second);
    }

    public double[] Evaluate(ShopSolution genome, Rng rng)
    {
        _localSearch.FillGaps(genome);
        if (rng.Chance(_secondLevel)) _localSearch.FillOtherMachinesGaps(genome);
        return IndependentRuns.Fitness(genome.Score, measures);
    }

    /// <summary>
    /// It always evolves the paper's three objectives, and any other that is selected. The result
    /// keeps what is best in those selected.
    /// </summary>
    private static Outcome Solve(Brief<ShopProblem> brief, SearchSettings settings)
    {
        var context = new SearchContext(brief, settings);
        IndependentRuns.RequireClassic(context.Model, Method);
        Measure[] measures = [.. context.Measures.Union(PapersMeasures)];
        return IndependentRuns.Run(
            context,
            settings,
            settings.Whole(Population),
            () => (new FjspMoea(context.Model, measures, settings), new Nsga3()));
    }

    private void Mutate(ShopSolution child, Rng rng)
    {
        if (rng.Chance(_insertion)) _operators.Insert(child, rng);
        if (rng.Chance(_onePointSwap)) _operators.SwapNeighbours(child, rng);
        if (rng.Chance(_twoPointSwap)) _operators.SwapAny(child, rng);
    }
}
