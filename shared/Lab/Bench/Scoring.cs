namespace Replan.Lab;

/// <summary>
/// Sets the runs on one problem against each other and against what is published.
/// </summary>
internal sealed class Scoring
{
    /// <summary>
    /// The reference point of hypervolumes on every axis, where all the runs' plans span 0 to 1.
    /// </summary>
    public const double Corner = 1.1;

    private readonly IReadOnlyList<Objective> _objectives;
    private readonly IReadOnlyList<EntrantRuns> _entrants;
    private readonly KnownValue? _known;
    private readonly List<Attempt> _counted;
    private readonly Dictionary<Attempt, double> _volumes = new(ReferenceEqualityComparer.Instance);
    private readonly double? _bestSeen;
    private readonly double? _bestKnown;
    private readonly double? _bound;
    private readonly double? _leastShortfall;
    private readonly double _target;

    public Scoring(
        IReadOnlyList<Objective> objectives,
        IReadOnlyList<EntrantRuns> entrants,
        KnownValue? known,
        double target)
    {
        _objectives = objectives;
        _entrants = entrants;
        _known = known;
        _target = target;
        var valid = entrants.SelectMany(entry => entry.Runs)
            .Where(run => run.Value is not null)
            .ToList();
        _leastShortfall = valid.Min(run => (double?)(run.Shortfall ?? 0));
        _counted = valid.FindAll(Counts);
        _bestSeen = _counted.MinBy(Loss)?.Value;
        _bestKnown = known?.Best ?? _bestSeen;
        _bound = _counted.Select(run => run.Bound).Append(known?.Bound)
            .Where(
                bound => bound is not null && !Beats(_bestSeen, bound) && !Beats(_bestKnown, bound))
            .MaxBy(bound => First.ToLoss(bound ?? 0));
        if (!IsFront) return;
        var scaled = new Queue<double[]>(
            UnitBox.Scale(_counted.SelectMany(run => run.Losses(objectives))));
        double[] reference = [.. objectives.Select(_ => Corner)];
        foreach (var run in _counted)
        {
            var front = run.Points.Select(_ => scaled.Dequeue()).ToList();
            _volumes[run] = Hypervolume.Of(front, reference);
        }
    }

    private Objective First => _objectives[0];

    private bool IsFront => _objectives.Count > 1;

    public Race Of(NamedProblem problem) => new(
        problem.Name,
        problem.Scenario.Kind.Name,
        _objectives,
        _bestKnown,
        _known?.Best is not null,
        _bound,
        [.. _entrants.Select(Summarise)],
        [.. Notes()]);

    private bool Counts(Attempt run) =>
        run.Value is not null && (run.Shortfall ?? 0) == _leastShortfall;

    private double Loss(Attempt run) =>
        run.Value is { } value && Counts(run) ? First.ToLoss(value) : double.PositiveInfinity;

    private double? ToValue(double? loss) =>
        loss is { } known ? Figures.Finite(First.ToLoss(known)) : null;

    private bool Beats(double? value, double? other) =>
        value is { } ours
        && other is { } theirs
        && First.ToLoss(theirs - ours) > Figures.Tolerance(theirs);

    private Standing Summarise(EntrantRuns entry)
    {
        var entrant = entry.Entrant;
        var runs = entry.Runs.ConvertAll(Score);
        var losses = entry.Runs.ConvertAll(Loss);
        var median = ToValue(Figures.Median(losses));
        var times = runs.Select(run => run.SecondsToTarget).OfType<double>().ToList();
        var memories = entry.Runs.Select(run => run.Memory).OfType<MemoryUse>().ToList();
        var budget = Figures.Budget(entry.Options.Seconds, entry.Options.Work);
        return new Standing(entrant.Label, entrant.Method, budget, runs.Count(run => run.Counts))
        {
            Parameters = entrant.Parameters.Count > 0 ? entrant.Parameters : null,
            Best = ToValue(losses.Min(loss => (double?)loss)),
            Median = median,
            Worst = ToValue(losses.Max(loss => (double?)loss)),
            GapToBestKnown = Figures.Gap(First, median, _bestKnown),
            GapToBound = Figures.Gap(First, median, _bound),
            OnTarget = times.Count,
            SecondsToTarget = Figures.Median(times),
            Seconds = Figures.Median(
                entry.Runs.Where(run => run.Ending != Ending.Refused).Select(run => run.Seconds)),
            Memory = memories.Count == 0
                ? null
                : new MemoryUse(
                    memories.Max(use => use.PeakMegabytes),
                    memories.Max(use => use.AddedMegabytes)),
            Hypervolume = Figures.Median(runs.Select(run => run.Hypervolume).OfType<double>()),
            Surfaces = IsFront
                ? Attainment.OfEachPair(
                    _objectives, [.. entry.Runs.Select(run => Counts(run) ? run.Points : [])])
                : null,
            Runs = runs,
        };
    }

    private ScoredRun Score(Attempt run)
    {
        double? volume = IsFront ? _volumes.GetValueOrDefault(run) : null;
        if (!Counts(run) || _bestKnown is not { } best)
        {
            return new ScoredRun(run, false, null, null, volume);
        }

        var target = best + First.ToLoss(Math.Abs(best) * _target / 100);
        var reached = run.Curve.FirstOrDefault(step => !Beats(target, step.Value));
        return new ScoredRun(
            run, true, Figures.Gap(First, run.Value, best), reached?.Seconds, volume);
    }

    private IEnumerable<string> Notes()
    {
        if (_leastShortfall > 0)
        {
            yield return $"Every plan has a shortfall, of at least "
                + $"{Figures.Number(_leastShortfall)}.";
        }

        if (Beats(_bestSeen, _known?.Best))
        {
            yield return $"{Figures.Number(_bestSeen)} beats the best known value.";
        }

        if (Beats(_bestSeen, _known?.Bound))
        {
            yield return $"A checked plan beats the published bound of "
                + $"{Figures.Number(_known?.Bound)}, so that is not used.";
        }

        foreach (var (entrant, _, runs) in _entrants)
        {
            var uncounted = runs.Where(run => !Counts(run));
            foreach (var alike in uncounted.GroupBy(
                run => run.Value is null ? run.Ending : Ending.Feasible))
            {
                var why = alike.Key == Ending.Feasible
                    ? $"not compared, for a shortfall of "
                        + $"{Figures.Number(alike.Min(run => run.Shortfall))} or more "
                        + $"where {Figures.Number(_leastShortfall)} can be had."
                    : $"{BenchTables.Words(alike.Key)}: {alike.First().Reason}";
                yield return $"{entrant.Label}, {alike.Count()} of {runs.Count} runs: {why}";
            }
        }
    }
}
