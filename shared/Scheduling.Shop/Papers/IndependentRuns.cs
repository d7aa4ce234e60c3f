namespace Replan.Scheduling.Shop;

/// <summary>
/// Runs a paper's method once on each thread and pools the results, as the papers pool their runs.
/// </summary>
internal static class IndependentRuns
{
    /// <summary>Greater than any objective.</summary>
    private const double Penalty = 1e30;

    public static Parameter Evaluations { get; } = Parameter.Whole(
        "evaluations",
        "The most evaluations of each run; 0 leaves it to the budget.",
        0,
        0,
        int.MaxValue);

    /// <exception cref="BadInputException">The shop has what the papers do not know.</exception>
    public static void RequireClassic(ShopSearchModel model, Method method)
    {
        if (model.IsClassic) return;
        (bool IsUsed, string Name)[] features =
        [
            (model.HasShifts, "shifts or holidays"),
            (model.HasChangeovers, "setups by family"),
            (model.HasWorkers, "workers"),
            (model.Operations.Any(operation => operation.Wait > 0), "waits"),
            (model.HasLinks, "jobs that come after others"),
        ];
        var used = features.Where(feature => feature.IsUsed).Select(feature => feature.Name);
        throw new BadInputException(
            "method",
            $"method {method.Name} cannot plan what this shop has: {string.Join(", ", used)}; "
            + "use default or cp-sat");
    }

    public static Outcome Run(
        SearchContext context,
        SearchSettings settings,
        int population,
        Func<(IGenetics<ShopSolution>, ISelection)> create)
    {
        if (context.Model.Operations.Length == 0)
        {
            return context.Conclude([new ShopConstruction(context.Model).Repair()]);
        }

        var found = new ShopSolution[settings.Threads][];
        var evaluations = settings.Whole(Evaluations);
        settings.Budget.InParallel(settings.Threads, (index, own) =>
        {
            var (genetics, selection) = create();
            var rng = new Rng(settings.Seed, index);
            var evolution = new Evolution<ShopSolution>(genetics, selection, population, rng)
            {
                OnArchived = (_, solution) => context.ReportSolution(solution),
            };
            evolution.Run(own, evaluations > 0 ? evaluations : long.MaxValue);
            found[index] = [.. evolution.Archive.Entries.Select(entry => entry.Item)];
        });
        return context.Conclude([.. found.SelectMany(solutions => solutions)]);
    }

    /// <summary>
    /// The papers know no pins. A solution that misses one is made worse in every objective than
    /// any that does not.
    /// </summary>
    public static double[] Fitness(Score score, Measure[] measures)
    {
        var point = score.Point(measures);
        if (!score.IsValid) Array.Fill(point, Penalty * score.Breach);
        return point;
    }
}
