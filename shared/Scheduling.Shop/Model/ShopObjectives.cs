namespace Replan.Scheduling.Shop;

/// <summary>The objectives, in the order of <see cref="ShopObjectives.Names"/>.</summary>
internal enum Measure
{
    Makespan,
    TotalWorkload,
    CriticalWorkload,
    WeightedTardiness,
}

internal static class ShopObjectives
{
    private static readonly string[] Names =
        ["makespan", "totalWorkload", "criticalWorkload", "weightedTardiness"];

    public static IReadOnlyList<Objective> All { get; } =
        [.. Names.Select(name => new Objective(name))];

    public static string Name(this Measure measure) => Names[(int)measure];

    public static Measure[] Measures(this SearchSettings settings) =>
        [.. settings.Objectives.Select(objective => (Measure)Array.IndexOf(Names, objective.Name))];
}
