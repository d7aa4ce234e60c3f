namespace Replan.Scheduling.Machines;

/// <summary>
/// Looks for the front of makespan and tardiness. It anneals each alone, and then some weighted
/// sums of the two; an archive keeps whatever good solutions those pass on their way.
/// </summary>
/// <param name="bounds">On each objective alone, with the makespan counted from now.</param>
internal sealed class MachinesFrontSearch(
    MachinesSearchModel model,
    ModelStatistics statistics,
    FixedTimes? fixedTimes,
    SearchSettings settings,
    (double Makespan, double Tardiness) bounds)
{
    private const double ShareOfEachEnd = 0.25;

    /// <summary>In each sum, how much more the makespan counts than the tardiness.</summary>
    private static readonly double[] Leanings = [1, 4, 0.25, 20, 0.05];

    private readonly Archive _archive = new(model);
    private readonly MachinesSolution _solution = new(model);
    private readonly Timetable _timetable = Timetable.For(model, fixedTimes);

    /// <returns>The archive, and a solution to offer in case none of them was valid.</returns>
    public (Archive Archive, Snapshot LeastHarmful) Run(Snapshot first, Budget budget)
    {
        var start = Measure(first);
        var secondObjective =
            model.IsTardinessFirst ? ObjectiveWeights.OnlyMakespan : ObjectiveWeights.OnlyTardiness;
        var best = Anneal(start, model.FirstObjective, budget.Part(ShareOfEachEnd));
        Anneal(best, secondObjective, budget.Part(ShareOfEachEnd / (1 - ShareOfEachEnd)));
        foreach (var (done, leaning) in Leanings.Index())
        {
            var entries = _archive.Entries;
            if (entries.Count == 0 || budget.IsOver) break;
            var weights = WeightsFor(entries, leaning);
            var nearest = entries.MinBy(entry => entry.Score(weights))!;
            Anneal(nearest, weights, budget.Part(1.0 / (Leanings.Length - done)));
        }

        return (_archive, best.Solution);
    }

    /// <summary>Weights that scale each objective to its range on the front so far.</summary>
    private ObjectiveWeights WeightsFor(List<ArchiveEntry> entries, double leaning)
    {
        var leastRange = 0.1 * statistics.JobTime;
        var makespans = Math.Max(leastRange, entries[^1].Makespan - entries[0].Makespan);
        var tardinesses = Math.Max(leastRange, entries[0].Tardiness - entries[^1].Tardiness);
        var tardinessPerPeriod = leaning * tardinesses / makespans;
        return model.IsTardinessFirst
            ? new ObjectiveWeights(tardinessPerPeriod, 1)
            : new ObjectiveWeights(1, 1 / tardinessPerPeriod);
    }

    private ArchiveEntry Anneal(ArchiveEntry from, ObjectiveWeights weights, Budget budget)
    {
        var goal = weights.Sum(bounds.Makespan, bounds.Tardiness) + Tolerances.Search;
        var start = from.Solution.Clone();
        start.Score = from.Score(weights);
        if (start.Score <= goal || budget.IsOver) return from;
        var annealing =
            new MachinesAnnealing(model, statistics, fixedTimes, settings, weights, goal);
        var best = annealing.Improve(start, budget);
        foreach (var entry in annealing.Archived) _archive.Add(entry);
        return Measure(best);
    }

    /// <summary>Times a solution, and offers it to the archive.</summary>
    private ArchiveEntry Measure(Snapshot snapshot)
    {
        _solution.Restore(snapshot);
        _timetable.Run(_solution);
        var makespan = _solution.Makespan(_timetable.Ends);
        var tardiness = _timetable.Tardiness(_solution, model.DueDates!);
        var entry = new ArchiveEntry(snapshot, makespan, tardiness, _timetable.Penalty);
        if (_timetable.IsValid) _archive.Add(entry);
        return entry;
    }
}
