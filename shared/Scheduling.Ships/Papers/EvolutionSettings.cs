namespace Replan.Scheduling.Ships;

internal enum ConstraintHandling
{
    /// <summary>A valid plan beats a broken one, and of two broken ones the less broken.</summary>
    Deb,

    /// <summary>Each period with a broken limit worsens the fitness by 10.</summary>
    Penalty,

    /// <summary>A broken plan is thrown away and drawn again.</summary>
    Death,
}

/// <param name="Stall">A run ends after so many generations without any gain.</param>
/// <param name="Scale">The thesis's F.</param>
/// <param name="Crossover">The thesis's Cr.</param>
/// <param name="KeepsTies">
/// A trial replaces its target unless the target is better; otherwise only when it is better
/// itself.
/// </param>
internal sealed record EvolutionSettings(
    int Population,
    int Generations,
    int Stall,
    double Scale,
    double Crossover,
    ConstraintHandling Handling,
    bool KeepsTies)
{
    // The thesis's values where starts are chosen (section 4.2), and where only modes are (4.3).
    private const double StartsScale = 0.5;
    private const double StartsCrossover = 0.1;
    private const double ModesScale = 0.1;
    private const double ModesParetoScale = 0.2;
    private const double ModesCrossover = 0.9;

    private const int MostGenerations = 10_000_000;

    private static readonly Parameter ConstraintsParameter = Parameter.Choice(
        "constraints",
        "How broken limits are handled: Deb's rules, a penalty, or death.",
        "deb", "penalty", "death");

    private static readonly Parameter PopulationParameter =
        Parameter.Whole("population", "Vectors in the population.", 120, 4, 2000);

    private static readonly Parameter GenerationsParameter = Parameter.Whole(
        "generations", "The most generations in one run.", MostGenerations, 1, MostGenerations);

    private static readonly Parameter StallParameter = Parameter.Whole(
        "stall", "Generations without any gain that end a run.", 200, 1, MostGenerations);

    private static readonly Parameter ScaleParameter =
        Parameter.Number("scale", "The mutation factor F; 0 takes the thesis's.", 0, 0, 2);

    private static readonly Parameter CrossoverParameter =
        Parameter.Number("crossover", "The crossover rate Cr; 0 takes the thesis's.", 0, 0, 1);

    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        ConstraintsParameter, PopulationParameter, GenerationsParameter, StallParameter,
        ScaleParameter, CrossoverParameter, ObjectiveWeights.Parameter,
        ShipsSearchSettings.FrontSize,
    ];

    public static EvolutionSettings Of(SearchSettings settings, bool hasStarts, bool isPareto)
    {
        var modesScale = isPareto ? ModesParetoScale : ModesScale;
        return new EvolutionSettings(
            settings.Whole(PopulationParameter),
            settings.Whole(GenerationsParameter),
            settings.Whole(StallParameter),
            GivenOr(ScaleParameter, hasStarts ? StartsScale : modesScale),
            GivenOr(CrossoverParameter, hasStarts ? StartsCrossover : ModesCrossover),
            Enum.Parse<ConstraintHandling>(settings.Text(ConstraintsParameter), ignoreCase: true),
            KeepsTies: !hasStarts);

        double GivenOr(Parameter parameter, double usual) =>
            settings.Number(parameter) > 0 ? settings.Number(parameter) : usual;
    }
}
