namespace Replan.Scheduling.Fleet;

/// <summary>
/// The four evolutionary methods of Wang's section 5.2. They differ only in who survives.
/// </summary>
internal static class WangMethods
{
    private static readonly Parameter Evaluations =
        Parameter.Whole("evaluations", "Stop after so many evaluations", 500_000, 1, int.MaxValue);
    private static readonly Parameter Population =
        Parameter.Whole("population", "The size of the population", 100, 4, 1_000);
    private static readonly Parameter Cuts =
        Parameter.Whole("cuts", "Cutting points in a crossover", 10, 1, 100);

    private static readonly Objective[] PapersObjectives =
        [new(FleetCosts.Cost), new(FleetCosts.Workload), new(FleetCosts.Shortfall)];

    public static IReadOnlyList<Method> All { get; } =
    [
        Of("nsga3", "Wang's chromosome under NSGA-III", () => new Nsga3()),
        Of("sms-emoa", "Wang's chromosome under SMS-EMOA", () => new SmsEmoa()),
        Of("di-1", "Wang's chromosome under DI-MOEA, with crowding distance between generations",
            () => new DiMoea(crowdsGenerations: true)),
        Of("di-2", "Wang's chromosome under DI-MOEA, with the diversity indicator throughout",
            () => new DiMoea(crowdsGenerations: false)),
    ];

    private static Method Of(string name, string summary, Func<ISelection> selection) =>
        Method.Of<FleetProblem>(
            name,
            summary,
            (brief, settings) => Solve(brief, settings, selection()),
            [Evaluations, Population, Cuts]);

    /// <summary>
    /// One population on one thread. Asked for a single objective, it evolves the paper's three and
    /// picks from their front.
    /// </summary>
    private static Outcome Solve(
        Brief<FleetProblem> brief, SearchSettings settings, ISelection selection)
    {
        var model = FirstPlans.ModelFor(brief, settings);
        var evolved = settings.Objectives;
        if (evolved.Count == 1)
        {
            evolved = model.HasUncertainJobs
                ? [.. PapersObjectives, new(FleetCosts.Failures)]
                : PapersObjectives;
        }

        var genetics =
            new WangGenetics(model, new FrontSelection(model, evolved), settings.Whole(Cuts));
        var size = settings.Whole(Population);
        var rng = new Rng(settings.Seed);
        var evolution = new Evolution<Chromosome>(genetics, selection, size, rng)
        {
            OnArchived = (_, genome) => ReportProgress(genome.Score),
        };
        evolution.Run(FleetSearch.LeavingTimeToCheck(brief, settings), settings.Whole(Evaluations));
        var found = evolution.Archive.Entries.Select(entry => (entry.Item.Score, entry.Item));
        var outcome = new FrontSelection(model, settings.Objectives).Choose(found, genetics.Write);
        return outcome with { Clashes = new FleetClashes(model).Find() };

        void ReportProgress(Score score)
        {
            if (score.Harm > 0) return;
            settings.Budget.Found(model.ValueOf(settings.Objectives[0].Name, score));
        }
    }
}
