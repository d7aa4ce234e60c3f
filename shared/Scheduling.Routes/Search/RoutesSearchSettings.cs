namespace Replan.Scheduling.Routes;

/// <summary>The default method's parameters, as set for one solve.</summary>
internal sealed class RoutesSearchSettings(SearchSettings settings)
{
    private static readonly Parameter RemovedSetting = Parameter.Number(
        "removed", "Jobs taken out in one step, on average", 10, 2, 60);

    private static readonly Parameter StringSetting = Parameter.Whole(
        "longestString", "The most jobs taken from one route in one step", 10, 1, 60);

    private static readonly Parameter BlinkSetting = Parameter.Number(
        "blink", "The chance of overlooking a place for a job", 0.01, 0, 0.5);

    private static readonly Parameter HotSetting = Parameter.Number(
        "hot",
        "The first temperature in costs of a mean leg, before scaling to the budget",
        1,
        0.01,
        50);

    private static readonly Parameter ColdSetting = Parameter.Number(
        "cold", "The last temperature, in costs of a mean leg", 0.03, 0.0001, 5);

    private static readonly Parameter ExchangeSetting = Parameter.Number(
        "exchange", "The share of steps that first exchange ends of routes", 0.15, 0, 0.9);

    private static readonly Parameter ExactSetting = Parameter.Whole(
        "exactUpTo",
        "Up to this many jobs, the optimum is proved if that is quick",
        12,
        0,
        SetPartitioning.MostJobs);

    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        RemovedSetting, StringSetting, BlinkSetting, HotSetting, ColdSetting, ExchangeSetting,
        ExactSetting,
    ];

    public double Removed { get; } = settings.Number(RemovedSetting);

    public int LongestString { get; } = settings.Whole(StringSetting);

    public double Blink { get; } = settings.Number(BlinkSetting);

    public double Hot { get; } = settings.Number(HotSetting);

    public double Cold { get; } = settings.Number(ColdSetting);

    public double Exchange { get; } = settings.Number(ExchangeSetting);

    public int ExactUpTo { get; } = settings.Whole(ExactSetting);
}
