namespace Replan.Scheduling.Fleet;

/// <summary>
/// The parameters of the default search, with the values that one solve gives them.
/// </summary>
internal sealed record FleetSearchSettings(double PricingShare, double Heat, int Ruin)
{
    public const int UsualRuin = 3;

    private static readonly Parameter PricingShareParameter = Parameter.Number(
        "pricingShare", "The least share of the budget for prices and the bound", 0.35, 0.02, 0.9);

    private static readonly Parameter HeatParameter = Parameter.Number(
        "heat", "The first temperature, as a share of a workshop day's cost", 0.04, 0.0001, 1);

    private static readonly Parameter RuinParameter = Parameter.Whole(
        "ruin", "The most visits taken out to make room for one", UsualRuin, 1, 20);

    public static Parameter[] Parameters => [PricingShareParameter, HeatParameter, RuinParameter];

    public static FleetSearchSettings Of(SearchSettings settings) => new(
        settings.Number(PricingShareParameter),
        settings.Number(HeatParameter),
        settings.Whole(RuinParameter));
}
