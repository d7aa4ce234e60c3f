namespace Replan.Scheduling.Generators;

/// <summary>The settings of the default search.</summary>
internal sealed class GeneratorsSearchSettings(Func<Parameter, double> valueOf)
{
    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Number(
            "hot",
            "First temperature, as a share of a typical outage's capacity² x length",
            0.5, 0.005, 5),
        Parameter.Number("cold", "Last temperature, as a share of the first", 0.002, 1e-5, 0.5),
        Parameter.Number(
            "sweeps",
            "Batches of moves for each outage that one plan gets in a cooling; "
            + "the rest buys more plans",
            150, 1, 1e4),
        Parameter.Number(
            "selection",
            "How strongly better plans displace worse ones; 0 keeps them apart",
            2, 0, 10),
        Parameter.Number(
            "apart",
            "Share of a cooling in which plans compete only within their islands",
            0.65, 0, 1),
        Parameter.Number(
            "validShare",
            "Share of the time that plans should keep every rule; it steers the price of a breach",
            0.4, 0.02, 0.98),
        Parameter.Number(
            "patience", "Scales how long a re-plan searches before it settles", 1, 0.1, 1000),
        Parameter.Whole("shifts", "Moves of one outage in a batch", 16, 1, 200),
        Parameter.Whole("swaps", "Swaps of two outages in a batch", 32, 0, 200),
        Parameter.Whole("exchanges", "Exchanges of two spans of time in a batch", 1, 0, 200),
        Parameter.Whole(
            "ejections", "Moves that push others to their best starts, in a batch", 3, 0, 200),
    ];

    public static GeneratorsSearchSettings Default { get; } =
        new(parameter => double.Parse(parameter.Default));

    public double Hot { get; } = valueOf(Named("hot"));

    public double Cold { get; } = valueOf(Named("cold"));

    public double Sweeps { get; } = valueOf(Named("sweeps"));

    public double Selection { get; } = valueOf(Named("selection"));

    public double Apart { get; } = valueOf(Named("apart"));

    public double ValidShare { get; } = valueOf(Named("validShare"));

    public double Patience { get; } = valueOf(Named("patience"));

    public int Relocations { get; } = (int)valueOf(Named("shifts"));

    public int Swaps { get; } = (int)valueOf(Named("swaps"));

    public int Exchanges { get; } = (int)valueOf(Named("exchanges"));

    public int Ejections { get; } = (int)valueOf(Named("ejections"));

    private static Parameter Named(string name) =>
        Parameters.Single(parameter => parameter.Name == name);
}
