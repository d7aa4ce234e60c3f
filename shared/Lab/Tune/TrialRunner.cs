namespace Replan.Lab;

/// <summary>
/// Scores settings on every problem and on one set of seeds. The first setting scored, the
/// defaults, is the reference; on a problem where it finds no plan, the first that does.
/// </summary>
internal sealed class TrialRunner(
    IReadOnlyList<NamedProblem> problems, SolveOptions options, int firstSeed, int seeds)
{
    private readonly ReferenceScore?[] _references = new ReferenceScore?[problems.Count];
    private bool _hasDefaults;

    /// <returns>
    /// The score, and the score of each run alone, in the same order for every setting.
    /// </returns>
    /// <exception cref="BadInputException">
    /// The method refuses a problem even with its defaults.
    /// </exception>
    public (Score Score, IReadOnlyList<Score> Runs) Run(
        IReadOnlyDictionary<string, string> parameters, CancellationToken stop)
    {
        var scores = new List<Score>();
        foreach (var (index, problem) in problems.Index())
        {
            var objectives = problem.Settings(options).Objectives;
            var runs = Enumerable.Range(firstSeed, seeds)
                .Select(seed => options with { Seed = seed, Parameters = parameters })
                .Select(seeded => Attempt.Make(problem.Scenario, seeded, objectives, stop))
                .ToList();
            if (!_hasDefaults
                && runs.Find(run => run.Ending == Ending.Refused) is { Reason: { } reason })
            {
                throw new BadInputException(problem.Name, $"the method refuses it: {reason}");
            }

            var valid = runs.FindAll(run => run.Value is not null);
            _references[index] ??= valid.Count > 0 ? new ReferenceScore(objectives, valid) : null;
            var reference = _references[index];
            scores.AddRange(runs.Select(run => run.Value is null
                ? new Score(1, 0, null)
                : new Score(0, run.Shortfall ?? 0, reference?.Gap(run))));
        }

        _hasDefaults = true;
        var gap = scores.Average(score => score.Gap) is { } mean
            ? Math.Round(mean, 9) + 0.0
            : (double?)null;
        var misses = scores.Sum(score => score.Misses);
        var shortfall = scores.Sum(score => score.Shortfall);
        return (new Score(misses, shortfall, gap), scores);
    }
}
