namespace Replan.Scheduling.Ships;

/// <summary>The settings of the default search.</summary>
internal sealed class ShipsSearchSettings(SearchSettings settings)
{
    private static readonly Parameter HotParameter =
        Parameter.Number("hot", "The first temperature, in typical moves.", 1, 0.01, 20);

    private static readonly Parameter ColdParameter =
        Parameter.Number("cold", "The last temperature, in typical moves.", 0.05, 0.001, 5);

    private static readonly Parameter SweepsParameter = Parameter.Whole(
        "sweeps", "Moves of each ship in one run, for each ship in the fleet.", 100, 1, 100_000);

    private static readonly Parameter PullParameter = Parameter.Number(
        "pull",
        "What a ship pays in a period that is just short of ready, "
        + "as a share of one that it spoils.",
        0.7, 0, 1);

    private static readonly Parameter PenaltyParameter = Parameter.Number(
        "toll", "The least price of overuse, in unready periods.", 0.5, 0.001, 100);

    private static readonly Parameter RiseParameter =
        Parameter.Number("rise", "How fast the price of lasting overuse grows.", 0.2, 0.001, 2);

    private static readonly Parameter EffortParameter = Parameter.Number(
        "replan-effort",
        "The most work that a re-plan spends for each ship, unless moves are free.",
        12, 1, 100_000);

    /// <summary>Every method takes this one.</summary>
    public static Parameter FrontSize { get; } =
        Parameter.Whole("front-size", "The most plans to return on a front.", 100, 1, 10_000);

    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        ObjectiveWeights.Parameter, FrontSize, HotParameter, ColdParameter, SweepsParameter,
        PullParameter, PenaltyParameter, RiseParameter, EffortParameter,
    ];

    public double Hot { get; } = settings.Number(HotParameter);

    public double Cold { get; } = settings.Number(ColdParameter);

    public int Sweeps { get; } = settings.Whole(SweepsParameter);

    public float Pull { get; } = (float)settings.Number(PullParameter);

    public double LeastPenalty { get; } = settings.Number(PenaltyParameter);

    public float Rise { get; } = (float)settings.Number(RiseParameter);

    public double ReplanEffort { get; } = settings.Number(EffortParameter);
}
