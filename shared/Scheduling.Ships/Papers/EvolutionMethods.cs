namespace Replan.Scheduling.Ships;

/// <summary>The three uses that the thesis makes of differential evolution.</summary>
internal static class EvolutionMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        Of("de", "on the first objective", (brief, settings) => Evolve(brief, settings, 1)),
        Of("pareto-de", "with selection by dominance", EvolveFront),
        Of("weighted-de", "on a weighted sum of utilities", EvolveWeighted),
    ];

    private static Method Of(
        string name, string how, Func<Brief<ShipsProblem>, SearchSettings, Outcome> search) =>
        Method.Of(
            name, $"Nguyen's differential evolution {how}.", search, EvolutionSettings.Parameters);

    private static Outcome EvolveFront(Brief<ShipsProblem> brief, SearchSettings settings) =>
        Evolve(brief, settings, settings.Objectives.Count);

    private static Outcome Evolve(Brief<ShipsProblem> brief, SearchSettings settings, int criteria)
    {
        var search = FirstPlanSearch.Open(brief, settings, [.. settings.Objectives.Take(criteria)]);
        return Run(search, settings, new Fitness(search, weights: null));
    }

    private static Outcome EvolveWeighted(Brief<ShipsProblem> brief, SearchSettings settings)
    {
        var given = WeightsFor(brief.Problem, settings);
        var named = ShipsObjectives.Of(brief.Problem.Squadrons)
            .Where(objective => given.ContainsKey(objective.Name));
        List<Objective> weighed = [.. settings.Objectives.Union(named)];
        var total = given.Values.Sum();
        double[] weights = [.. weighed.Select(one => given.GetValueOrDefault(one.Name) / total)];
        var search = FirstPlanSearch.Open(brief, settings, weighed);

        // At rates of nothing, an archive ranks plans by their fitness alone.
        search = search with { Archive = new Archive(search.Objectives, new Rates(0, 0, [])) };
        return Run(search, settings, new Fitness(search, weights));
    }

    private static IReadOnlyDictionary<string, double> WeightsFor(
        ShipsProblem problem, SearchSettings settings)
    {
        var given = ObjectiveWeights.Given(problem, settings);
        if (given?.Values.Sum() > 0) return given;
        var names = settings.Objectives.Select(objective => objective.Name).ToList();
        var isThesisCase = names.Count > 1 && names.All(Utility.ThesisWeights.ContainsKey);
        return isThesisCase ? Utility.ThesisWeights : names.ToDictionary(name => name, _ => 1.0);
    }

    private static Outcome Run(FirstPlanSearch search, SearchSettings settings, Fitness fitness)
    {
        var hasStarts = search.Model.Ships.Any(ship => ship.IsFree);
        var evolution = EvolutionSettings.Of(settings, hasStarts, isPareto: fitness.Criteria > 1);
        search.Archive.Gather(search.Budget, settings.Threads, (worker, budget, archive) =>
        {
            var rng = new Rng(settings.Seed, worker);
            new DifferentialEvolution(search.Model, evolution, fitness, archive, budget, rng).Run();
        });
        return search.ToOutcome();
    }
}
