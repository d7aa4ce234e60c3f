namespace Replan.Scheduling.Shop;

/// <summary>The settings of the default search.</summary>
internal sealed class Tuning(SearchSettings settings)
{
    private static readonly Parameter TenureOf = Parameter.Number("tenure", "The most moves for which a swap stays, for each critical operation.", 0.25, 0, 2);
    private static readonly Parameter ReroutingOf = Parameter.Whole("reroutingTenure", "The fewest moves for which a new machine stays.", 5, 1, 100);
    private static readonly Parameter PriceOf = Parameter.Number("workloadPrice", "What machine time counts for beside makespan in a move.", 0.2, 0, 2);
    private static readonly Parameter ReliefsOf = Parameter.Whole("reliefs", "Operations tried on a faster machine before each move.", 2, 0, 20);
    private static readonly Parameter SearchesOf = Parameter.Number("searches", "Local searches on each thread, for 300 operations in a second.", 20, 2, 300);
    private static readonly Parameter GenerationsOf = Parameter.Number("generations", "Local searches for each member of the population.", 12, 2, 100);
    private static readonly Parameter SpacingOf = Parameter.Number("spacing", "The least distance between members, as a share of the first.", 0.3, 0, 1);
    private static readonly Parameter HeatOf = Parameter.Number("heat", "The first temperature of annealing, against a move's usual effect.", 0.3, 0.001, 10);
    private static readonly Parameter ProofOf = Parameter.Whole("proofSize", "The most operations for CP-SAT to join in; double with open jobs.", 110, 0, 5000);

    public static IReadOnlyList<Parameter> Parameters { get; } =
        [TenureOf, ReroutingOf, PriceOf, ReliefsOf, SearchesOf, GenerationsOf, SpacingOf, HeatOf, ProofOf];

    public double Tenure { get; } = settings.Number(TenureOf);

    public int ReroutingTenure { get; } = settings.Whole(ReroutingOf);

    public double WorkloadPrice { get; } = settings.Number(PriceOf);

    public int Reliefs { get; } = settings.Whole(ReliefsOf);

    public double Searches { get; } = settings.Number(SearchesOf);

    public double Generations { get; } = settings.Number(GenerationsOf);

    public double Spacing { get; } = settings.Number(SpacingOf);

    public double Heat { get; } = settings.Number(HeatOf);

    public int ProofSize { get; } = settings.Whole(ProofOf);
}
