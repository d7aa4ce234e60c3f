namespace Replan.Scheduling.Shop;

/// <summary>
/// Wang's FJSP-MOEA (2022, section 5.1): NSGA-III with many initialisers and crossovers, and two levels of local search.
/// </summary>
internal sealed class FjspMoea(Floor floor, Measure[] measures, SearchSettings settings) : IGenetics<Schedule>
{
    private static readonly Parameter Population = Parameter.Whole("population", "The number of chromosomes.", 100, 4, 2000);
    private static readonly Parameter Insertion = Parameter.Number("insertion", "The chance of insertion mutation.", 0.6, 0, 1);
    private static readonly Parameter NeighbourSwap = Parameter.Number("onePointSwap", "The chance of swapping a gene with its neighbour.", 0.6, 0, 1);
    private static readonly Parameter Swap = Parameter.Number("twoPointSwap", "The chance of swapping two genes.", 0.6, 0, 1);
    private static readonly Parameter SecondLevel = Parameter.Number("secondLevel", "The chance of the second level of local search.", 0.3, 0, 1);

    private readonly WangInitialisers _initialisers = new(floor);
    private readonly WangOperators _operators = new(floor);
    private readonly WangLocalSearch _localSearch = new(floor, measures);
    private readonly double _insertion = settings.Number(Insertion);
    private readonly double _neighbourSwap = settings.Number(NeighbourSwap);
    private readonly double _swap = settings.Number(Swap);
    private readonly double _secondLevel = settings.Number(SecondLevel);

    public static Method Method { get; } = Method.Of<ShopProblem>(
        "fjsp-moea", "Wang's NSGA-III for the flexible job shop.", Solve, Population, Insertion, NeighbourSwap, Swap, SecondLevel,
        Islands.Evaluations);

    public double WorkPerEvaluation => 0.002 + (3e-4 * floor.Steps.Length);

    public Schedule Create(Rng rng) => _initialisers.Create(rng);

    public (Schedule First, Schedule Second) Breed(Schedule mother, Schedule father, Rng rng)
    {
        var (first, second) = _operators.Cross(mother, father, rng);
        return (Mutate(first, rng), Mutate(second, rng));
    }

    public double[] Evaluate(Schedule genome, Rng rng)
    {
        _localSearch.FillGaps(genome);
        if (rng.Chance(_secondLevel)) _localSearch.FillOtherMachinesGaps(genome);
        return Islands.Penalised(genome.Score, measures);
    }

    /// <summary>
    /// It always evolves the paper's three objectives, and any other selected; the result keeps what is best in those selected.
    /// </summary>
    private static Outcome Solve(Brief<ShopProblem> brief, SearchSettings settings)
    {
        var findings = new Findings(brief, settings);
        Measure[] measures = [.. findings.Measures.Union([Measure.Makespan, Measure.TotalWorkload, Measure.CriticalWorkload])];
        return Islands.Run(
            findings,
            settings,
            settings.Whole(Population),
            () => (new FjspMoea(findings.Floor, measures, settings), new Nsga3()));
    }

    private Schedule Mutate(Schedule child, Rng rng)
    {
        if (rng.Chance(_insertion)) _operators.Insert(child, rng);
        if (rng.Chance(_neighbourSwap)) _operators.Swap(child, withNeighbour: true, rng);
        if (rng.Chance(_swap)) _operators.Swap(child, withNeighbour: false, rng);
        return child;
    }
}
