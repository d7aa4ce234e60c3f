namespace Replan.Scheduling.Routes;

/// <summary>
/// The exhaustive search of Longo et al.: every distribution of jobs over teams, in every order.
/// Distributions that share a team's set of jobs share the work of ordering it.
/// </summary>
internal static class Exhaustive
{
    /// <summary>Keeps a run within a few seconds.</summary>
    private const double MostSteps = 2e9;

    /// <summary>Keeps a run within a few hundred megabytes.</summary>
    private const int MostLabels = 4_000_000;

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        "exhaustive", "Longo's exhaustive search: proves the optimum of a small problem", Solve);

    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings)
    {
        var model = RoutesSearchModelBuilder.Build(brief);
        var size = $"{model.Jobs.Length} jobs and {model.Teams.Length} teams";
        if (model.Jobs.Length > SetPartitioning.MostJobs
            || ExactSearch.StepsFor(model) > MostSteps)
        {
            if (Enumeration.IsNeeded(model))
            {
                throw CannotFinish($"{size} with jobs that wait for each other or even workloads");
            }

            var withinSteps = (int)Math.Log(MostSteps / model.Teams.Length, 3);
            var most = Math.Min(SetPartitioning.MostJobs, withinSteps);
            throw CannotFinish($"{size}; with these teams it takes at most {most} jobs");
        }

        if (ExactSearch.Solve(model, MostLabels, settings.Budget) is { } proof)
        {
            return new RoutesPlanWriter(model, settings.Budget).Conclude(proof.Best, proof: proof);
        }

        if (!settings.Budget.IsInterrupted)
        {
            throw CannotFinish($"these {size}: they allow over {MostLabels} partial routes");
        }

        return new Outcome([])
        {
            Obstacles = [$"The exhaustive search of {size} did not finish in time."],
        };
    }

    private static BadInputException CannotFinish(string what) =>
        new("method", $"exhaustive cannot finish {what}");
}
