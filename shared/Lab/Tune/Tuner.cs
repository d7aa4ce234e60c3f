namespace Replan.Lab;

/// <summary>
/// Tunes a method by MIP-EGO, and tests what it finds against random search and the defaults on
/// fresh seeds.
/// </summary>
public sealed record Tuner(IReadOnlyList<NamedProblem> Problems)
{
    public const int DefaultTrials = 40;
    public const int MostTrials = 1000;
    public const int DefaultSeeds = 2;
    public const int DefaultFreshSeeds = 10;

    internal const string Defaults = "defaults";
    internal const string Model = "mip-ego";
    internal const string Chance = "random";

    /// <summary>
    /// The method, the budget of each run, the first seed, and the parameters that are set.
    /// </summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>
    /// The parameters to tune, as <c>name</c> or <c>name=min..max</c>. When empty, all that are not
    /// set.
    /// </summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    /// <summary>The settings that each search tries, the defaults among them.</summary>
    public int Trials { get; init; } = DefaultTrials;

    public int Seeds { get; init; } = DefaultSeeds;

    public int FreshSeeds { get; init; } = DefaultFreshSeeds;

    public bool HasRandomSearch { get; init; } = true;

    private int FirstSeed => Options.Seed ?? 1;

    /// <param name="tell">Hears of each trial as it ends.</param>
    /// <param name="stop">
    /// Ends the tuning early, with the best setting so far and no comparison.
    /// </param>
    /// <exception cref="BadInputException">
    /// An option is wrong, or the method refuses a problem.
    /// </exception>
    /// <exception cref="OperationCanceledException">
    /// It was stopped before the first trial was over.
    /// </exception>
    public Tuning Run(Action<string>? tell = null, CancellationToken stop = default)
    {
        var settings = Check();
        var set = Options.Parameters ?? new Dictionary<string, string>();
        var dimensions = Dimension.Of(settings.Method, Only, set.Keys);
        Dictionary<string, string> Named(string[] values) =>
            dimensions.Zip(values, (dimension, value) => KeyValuePair.Create(dimension.Name, value))
                .UnionBy(set, parameter => parameter.Key).ToDictionary();

        List<(string Name, SettingSearch Search)> searches =
            [(Model, new MipEgo(dimensions, Trials, new Rng(FirstSeed, 1)))];
        if (HasRandomSearch)
        {
            searches.Add((Chance, new SettingSearch(dimensions, new Rng(FirstSeed, 2))));
        }

        var trialRuns = (1 + ((Trials - 1) * searches.Count)) * Seeds;
        var freshRuns = (1 + searches.Count) * FreshSeeds;
        var runs = trialRuns + freshRuns;
        var budget = Figures.Budget(Options.Seconds, Options.Work);
        tell?.Invoke($"Tuning {string.Join(", ", dimensions.Select(dimension => dimension.Name))}, "
            + $"in up to {runs * Problems.Count} runs of {budget}.");

        Attempt.WarmUp(Problems[0].Scenario, Options, settings.Objectives, stop);
        var trials = new TrialRunner(Problems, Options, FirstSeed, Seeds);
        string[] start =
        [
            .. dimensions.Select(
                dimension => set.GetValueOrDefault(dimension.Name, dimension.Default)),
        ];
        var defaults = new Finalist(
            Defaults, Named(start), 1, trials.Run(Named(start), stop).Score);
        foreach (var (_, search) in searches) search.Record(start, defaults.Tuned);
        List<Finalist> Finalists() =>
        [
            defaults,
            .. searches.Select(
                it => new Finalist(
                    it.Name,
                    Named(it.Search.Best.Values),
                    it.Search.Trials.Count,
                    it.Search.Best.Score)),
        ];

        List<Finalist> finalists;
        try
        {
            Search(searches, values => trials.Run(Named(values), stop).Score, tell);
            tell?.Invoke($"Comparing on {FreshSeeds} fresh seeds.");
            finalists = Compare(Finalists(), stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            finalists = Finalists();
        }

        var chosen = finalists.MinBy(finalist => (finalist.Fresh ?? finalist.Tuned).Order)!;
        return new Tuning(
            Problems[0].Scenario.Kind.Name,
            settings.Method.Name,
            chosen.Parameters,
            chosen.Name,
            Planner.EngineVersion,
            [.. Problems.Select(problem => problem.Name)],
            [.. settings.Objectives.Select(objective => objective.Name)],
            budget,
            settings.Threads,
            [.. Enumerable.Range(FirstSeed, Seeds)],
            [.. Enumerable.Range(FirstSeed + Seeds, chosen.Fresh is null ? 0 : FreshSeeds)],
            finalists,
            [.. searches[0].Search.Trials.Select(
                trial => new Trial(Named(trial.Values), trial.Score))]);
    }

    /// <summary>
    /// The searches take turns, so that they have had equal budgets whenever the tuning is stopped.
    /// </summary>
    private void Search(
        List<(string Name, SettingSearch Search)> searches,
        Func<string[], Score> score,
        Action<string>? tell)
    {
        for (var trial = 2; trial <= Trials; trial++)
        {
            var proposals = searches.Select(it => (it.Search, Values: it.Search.Propose()))
                .ToList();
            if (proposals.TrueForAll(proposal => proposal.Values is null)) return;
            foreach (var (search, values) in proposals)
            {
                if (values is not null) search.Record(values, score(values));
            }

            var bests = searches.Select(
                it => $"{it.Name} {TuningTables.Words(it.Search.Best.Score)}");
            tell?.Invoke($"{trial}/{Trials} best so far: {string.Join("; ", bests)}");
        }
    }

    private List<Finalist> Compare(List<Finalist> finalists, CancellationToken stop)
    {
        // A search that ends on the defaults shares their runs: under a time limit, noise would
        // tell the two apart.
        var fresh = new TrialRunner(Problems, Options, FirstSeed + Seeds, FreshSeeds);
        static string Key(Finalist finalist) => SettingSearch.Key([.. finalist.Parameters.Values]);
        var results = finalists.DistinctBy(Key)
            .ToDictionary(Key, finalist => fresh.Run(finalist.Parameters, stop));
        return finalists.ConvertAll(finalist =>
        {
            var (score, runs) = results[Key(finalist)];
            if (finalist.Name == Defaults) return finalist with { Fresh = score };
            var pairs = runs.Zip(results[Key(finalists[0])].Runs).ToList();
            return finalist with
            {
                Fresh = score,
                StandardError = Figures.StandardError(
                    [.. pairs.Select(it => it.First.Gap - it.Second.Gap).OfType<double>()]),
                Better = pairs.Count(pair => pair.First.Order.CompareTo(pair.Second.Order) < 0),
                Worse = pairs.Count(pair => pair.First.Order.CompareTo(pair.Second.Order) > 0),
            };
        });
    }

    private SearchSettings Check()
    {
        var faults = new Faults();
        var kinds = Problems.Select(problem => problem.Scenario.Kind.Name).Distinct().ToList();
        if (kinds.Count == 0) faults.Add("problems", "must not be empty");
        if (kinds.Count > 1)
        {
            faults.Add("problems", $"must all be of one kind, not {string.Join(" and ", kinds)}");
        }

        Figures.CheckCount(faults, "trials", Trials, 2, MostTrials);
        Figures.CheckCount(faults, "seeds", Seeds, 1, Bench.MostSeeds);
        Figures.CheckCount(faults, "fresh-seeds", FreshSeeds, 1, Bench.MostSeeds);
        Figures.CheckFirstSeed(faults, Options.Seed);
        faults.ThrowIfAny();
        return Problems.Select(problem => problem.Settings(Options)).ToList()[0];
    }
}
