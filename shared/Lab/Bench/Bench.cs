using System.Runtime.InteropServices;

namespace Replan.Lab;

/// <summary>
/// Races methods over problems and seeds, one run at a time, so that each has the machine to
/// itself.
/// </summary>
public sealed record Bench(IReadOnlyList<NamedProblem> Problems)
{
    public const int DefaultSeeds = 3;
    public const int MostSeeds = 1000;
    public const double DefaultTarget = 1;

    /// <summary>When empty, every method of each problem's kind.</summary>
    public IReadOnlyList<Entrant> Entrants { get; init; } = [];

    /// <summary>
    /// What all runs share: the budget, the threads, the objectives and the first seed.
    /// </summary>
    public SolveOptions Options { get; init; } = new();

    public int Seeds { get; init; } = DefaultSeeds;

    /// <summary>
    /// A run is on target once it is within this many per cent of the best known value.
    /// </summary>
    public double Target { get; init; } = DefaultTarget;

    public IReadOnlyList<KnownValue> Known { get; init; } = [];

    /// <param name="tell">Hears of each run as it ends.</param>
    /// <param name="stop">
    /// Ends the race early; the report then holds the runs that had finished.
    /// </param>
    /// <exception cref="BadInputException">
    /// Before any run: an option is wrong, or an entrant fits no problem.
    /// </exception>
    public BenchReport Run(Action<string>? tell = null, CancellationToken stop = default)
    {
        Check();
        var races = new List<Race>();
        var warm = new HashSet<(string Kind, string Method)>();
        var done = 0;
        var total = Seeds * Problems.Sum(problem => EntrantsFor(problem).Count);
        foreach (var problem in Problems.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var objectives = problem.Settings(Options).Objectives;
            var entrants = EntrantsFor(problem)
                .Select(entrant => new EntrantRuns(entrant, entrant.Apply(Options), []))
                .ToList();
            try
            {
                // Seed by seed, so that a change in the machine's load falls on every method alike.
                foreach (var seed in Enumerable.Range(Options.Seed ?? 1, Seeds))
                {
                    foreach (var entry in entrants)
                    {
                        var run = RunOnce(problem, entry, seed, objectives, warm, stop);
                        entry.Runs.Add(run);
                        done++;
                        var name = $"{problem.Name}, {entry.Entrant.Label}, seed {seed}";
                        tell?.Invoke($"{done}/{total} {name}: {Describe(run)}");
                    }
                }
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                if (entrants[0].Runs.Count == 0) break;
            }

            races.Add(Score(problem, objectives, entrants));
        }

        var machine =
            $"{Environment.ProcessorCount} cores, {RuntimeInformation.RuntimeIdentifier}, .NET "
            + $"{Environment.Version}";
        var threads = Options.Threads ?? Environment.ProcessorCount;
        return new BenchReport(
            Planner.EngineVersion,
            machine,
            threads,
            Options.Seed ?? 1,
            Seeds,
            Target,
            done == total,
            races);
    }

    private static Attempt RunOnce(
        NamedProblem problem,
        EntrantRuns entry,
        int seed,
        IReadOnlyList<Objective> objectives,
        HashSet<(string, string)> warm,
        CancellationToken stop)
    {
        if (OtherKind(entry.Entrant, problem) is { } reason)
        {
            return new Attempt(seed, Ending.Refused, 0) { Reason = reason };
        }

        var scenario = problem.Scenario;
        var options = entry.Options with { Seed = seed };
        if (warm.Add((scenario.Kind.Name, entry.Entrant.Method)))
        {
            Attempt.WarmUp(scenario, options, objectives, stop);
        }

        var (attempt, memory) = MemoryWatch.During(
            () => Attempt.Make(scenario, options, objectives, stop));
        return attempt.Ending == Ending.Refused ? attempt : attempt with { Memory = memory };
    }

    private static string Describe(Attempt run) =>
        run.Value is null ? BenchTables.Words(run.Ending) : Figures.Number(run.Value);

    private static string? OtherKind(Entrant entrant, NamedProblem problem) =>
        entrant.Kind is { } kind && kind != problem.Scenario.Kind.Name
            ? $"it was tuned for {kind}, not {problem.Scenario.Kind.Name}"
            : null;

    private Race Score(
        NamedProblem problem, IReadOnlyList<Objective> objectives, List<EntrantRuns> entrants)
    {
        var known = KnownValue.Find(Known, problem, objectives[0]);
        if (known?.Vehicles is not { } vehicles || objectives.Count > 1)
        {
            return new Scoring(objectives, entrants, known, Target).Of(problem);
        }

        var rescored = entrants.ConvertAll(entry => FewestVehicles.Rescore(entry, vehicles));
        var race = new Scoring(objectives, rescored, known, Target).Of(problem);
        return race with { Notes = [.. FewestVehicles.Notes(rescored, vehicles), .. race.Notes] };
    }

    private IReadOnlyList<Entrant> EntrantsFor(NamedProblem problem) =>
        Entrants.Count > 0
            ? Entrants
            : [.. problem.Scenario.Kind.Methods.Select(way => new Entrant(way.Name, way.Name))];

    private void Check()
    {
        var faults = new Faults();
        if (Problems.Count == 0) faults.Add("problems", "must not be empty");
        Figures.CheckCount(faults, "seeds", Seeds, 1, MostSeeds);
        Figures.CheckFirstSeed(faults, Options.Seed);
        if (Target is not (>= 0 and <= 1000))
        {
            faults.Add("target", $"must be from 0 to 1000 per cent, not {Target}");
        }

        foreach (var twice in Entrants.CountBy(entrant => entrant.Label)
            .Where(label => label.Value > 1))
        {
            faults.Add($"method {twice.Key}", "is given twice");
        }

        faults.ThrowIfAny();
        foreach (var problem in Problems) problem.Settings(Options);
        foreach (var entrant in Entrants)
        {
            var misfits = Problems.Select(problem => Misfit(entrant, problem)).ToList();
            if (!misfits.Contains(null))
            {
                faults.Add($"method {entrant.Label}", string.Join("; ", misfits.Distinct()));
            }
        }

        faults.ThrowIfAny();
    }

    private string? Misfit(Entrant entrant, NamedProblem problem)
    {
        if (OtherKind(entrant, problem) is { } reason) return reason;
        try
        {
            _ = new SearchSettings(problem.Scenario, entrant.Apply(Options));
            return null;
        }
        catch (BadInputException bad)
        {
            return Attempt.Why(bad);
        }
    }
}

/// <summary>An entrant's runs on one problem.</summary>
internal sealed record EntrantRuns(Entrant Entrant, SolveOptions Options, List<Attempt> Runs);
