namespace Replan.Scheduling.Machines;

/// <summary>
/// The default method's parameters, as one solve has them. All are relative to the problem's own
/// times.
/// </summary>
internal sealed class MachinesSearchSettings(SearchSettings settings)
{
    private static readonly Parameter LoadHotParameter = Parameter.Number(
        "loadHot", "First temperature on loads, in spreads of the setups", 0.2, 0.01, 2);

    private static readonly Parameter LoadColdParameter = Parameter.Number(
        "loadCold", "Last temperature on loads, in savings of one good setup", 0.1, 0.01, 2);

    private static readonly Parameter SoftParameter = Parameter.Number(
        "soft", "The imbalance that is tolerated at first, in mean jobs", 5, 0.1, 100);

    private static readonly Parameter HardParameter = Parameter.Number(
        "hard", "The imbalance that is tolerated at last, in mean jobs", 0.6, 0.02, 10);

    private static readonly Parameter PaceParameter = Parameter.Number(
        "pace", "How fast a machine's weight follows its load", 0.5, 0.01, 10);

    private static readonly Parameter LoadShareParameter = Parameter.Number(
        "loadShare", "The share of a round that is spent on loads", 0.3, 0.01, 0.99);

    private static readonly Parameter PlanHotParameter = Parameter.Number(
        "planHot", "First temperature on plans, in savings of one good setup", 1, 0.02, 20);

    private static readonly Parameter PlanColdParameter = Parameter.Number(
        "planCold", "Last temperature on plans, in the same unit", 0.1, 0.005, 2);

    private static readonly Parameter GuideParameter = Parameter.Number(
        "guide", "The weight of the machines' mean end beside the makespan", 0.6, 0, 0.95);

    private static readonly Parameter WhimParameter = Parameter.Number(
        "whim", "How often a part goes to a random place instead of its best", 0.3, 0, 1);

    private static readonly Parameter SlackParameter = Parameter.Number(
        "slack", "How readily a move that adds load is tried", 0.4, 0, 5);

    private static readonly Parameter MarginParameter = Parameter.Number(
        "margin", "How readily a move with a poor forecast is timed", 0.4, 0, 5);

    private static readonly Parameter RoundParameter = Parameter.Number(
        "round", "The length of a round, in work for each pair of jobs", 0.25, 0.01, 100);

    private static readonly Parameter PolishParameter = Parameter.Number(
        "polish", "The share of the budget in which all threads polish the best plan", 0.2, 0, 0.9);

    private static readonly Parameter TardinessHotParameter = Parameter.Number(
        "tardinessHot", "First temperature under tardiness, in mean jobs", 1.5, 0.001, 20);

    private static readonly Parameter TardinessColdParameter = Parameter.Number(
        "tardinessCold", "Last temperature under tardiness, in mean jobs", 0.05, 0.0001, 2);

    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        LoadHotParameter, LoadColdParameter, SoftParameter, HardParameter, PaceParameter,
        LoadShareParameter, PlanHotParameter, PlanColdParameter, GuideParameter, WhimParameter,
        SlackParameter, MarginParameter, RoundParameter, PolishParameter, TardinessHotParameter,
        TardinessColdParameter,
    ];

    public double LoadHot { get; } = settings.Number(LoadHotParameter);

    public double LoadCold { get; } = settings.Number(LoadColdParameter);

    public double FirstImbalance { get; } = settings.Number(SoftParameter);

    public double LastImbalance { get; } = settings.Number(HardParameter);

    public double WeightPace { get; } = settings.Number(PaceParameter);

    public double LoadShare { get; } = settings.Number(LoadShareParameter);

    public double PlanHot { get; } = settings.Number(PlanHotParameter);

    public double PlanCold { get; } = settings.Number(PlanColdParameter);

    public double GuideWeight { get; } = settings.Number(GuideParameter);

    public double RandomPlaceChance { get; } = settings.Number(WhimParameter);

    public double PriceSlack { get; } = settings.Number(SlackParameter);

    public double ForecastMargin { get; } = settings.Number(MarginParameter);

    public double RoundWork { get; } = settings.Number(RoundParameter);

    public double PolishShare { get; } = settings.Number(PolishParameter);

    public double TardinessHot { get; } = settings.Number(TardinessHotParameter);

    public double TardinessCold { get; } = settings.Number(TardinessColdParameter);
}
