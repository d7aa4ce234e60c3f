namespace Replan.Scheduling.Shop;

/// <summary>The tuning parameters of the default search.</summary>
internal sealed class ShopSearchSettings(SearchSettings settings)
{
    private static readonly Parameter TenureParameter = Parameter.Number(
        "tenure",
        "The most moves for which a swap stays, for each critical operation.",
        0.25,
        0,
        2);

    private static readonly Parameter ReroutingTenureParameter = Parameter.Whole(
        "reroutingTenure", "The fewest moves for which a new machine stays.", 5, 1, 100);

    private static readonly Parameter WorkloadPriceParameter = Parameter.Number(
        "workloadPrice", "What machine time counts for beside makespan in a move.", 0.2, 0, 2);

    private static readonly Parameter ReliefsParameter = Parameter.Whole(
        "reliefs", "Operations tried on a faster machine before each move.", 2, 0, 20);

    private static readonly Parameter SearchesParameter = Parameter.Number(
        "searches", "Local searches on each thread, for 300 operations in a second.", 20, 2, 300);

    private static readonly Parameter GenerationsParameter = Parameter.Number(
        "generations", "Local searches for each member of the population.", 12, 2, 100);

    private static readonly Parameter SpacingParameter = Parameter.Number(
        "spacing", "The least distance between members, as a share of the first.", 0.3, 0, 1);

    private static readonly Parameter HeatParameter = Parameter.Number(
        "heat",
        "The first temperature of annealing, against a move's usual effect.",
        0.3,
        0.001,
        10);

    private static readonly Parameter ProofSizeParameter = Parameter.Whole(
        "proofSize",
        "The most operations for CP-SAT to join in; double with open jobs.",
        110,
        0,
        5000);

    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        TenureParameter,
        ReroutingTenureParameter,
        WorkloadPriceParameter,
        ReliefsParameter,
        SearchesParameter,
        GenerationsParameter,
        SpacingParameter,
        HeatParameter,
        ProofSizeParameter,
    ];

    public double Tenure { get; } = settings.Number(TenureParameter);

    public int ReroutingTenure { get; } = settings.Whole(ReroutingTenureParameter);

    public double WorkloadPrice { get; } = settings.Number(WorkloadPriceParameter);

    public int Reliefs { get; } = settings.Whole(ReliefsParameter);

    public double Searches { get; } = settings.Number(SearchesParameter);

    public double Generations { get; } = settings.Number(GenerationsParameter);

    public double Spacing { get; } = settings.Number(SpacingParameter);

    public double Heat { get; } = settings.Number(HeatParameter);

    public int ProofSize { get; } = settings.Whole(ProofSizeParameter);
}
