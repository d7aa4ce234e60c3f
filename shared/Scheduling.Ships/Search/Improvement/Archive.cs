namespace Replan.Scheduling.Ships;

/// <summary>A valid solution and its score.</summary>
internal sealed record ScoredSolution(ShipsSolution Solution, Score Score);

/// <summary>
/// The best solutions that one worker has met: a front of valid ones or, until there is one, the
/// least harmful.
/// </summary>
/// <param name="ranking">
/// Where one plan is wanted whatever the number of objectives, the rates that rank plans.
/// </param>
internal sealed class Archive(SearchObjectives objectives, Rates? ranking = null)
{
    /// <summary>Losses other than cost are whole, so less than 1 only ever breaks a tie.</summary>
    private const double MostTieBreak = 0.25;

    private readonly ParetoArchive<ScoredSolution> _front = new();
    private readonly double[] _point = new double[ranking is null ? objectives.Count : 1];
    private readonly double _tieBreakPerCost =
        objectives.Selected is [{ Name: not ShipsObjectives.Cost }]
            ? MostTieBreak / (objectives.MostCost + 1)
            : 0;

    private double[]? _lastCover;
    private double _leastHarm = double.PositiveInfinity;
    private ShipsSolution? _leastHarmful;

    public SearchObjectives Objectives => objectives;

    public IReadOnlyList<(double[] Point, ScoredSolution Item)> Entries => _front.Entries;

    /// <summary>How many offers it has kept.</summary>
    public int Gains { get; private set; }

    public bool HasValid => Entries.Count > 0;

    public bool IsFront => _point.Length > 1;

    /// <summary>The best valid solution at these rates, or else the least harmful one.</summary>
    public ShipsSolution? BestAt(Rates rates) => HasValid
        ? Entries.MinBy(entry => rates.Of(entry.Item.Score)).Item.Solution
        : _leastHarmful;

    /// <summary>By objective: the best value that any valid solution has.</summary>
    public Dictionary<string, double> BestValues()
    {
        var values = new Dictionary<string, double>();
        foreach (var (index, objective) in objectives.Selected.Index())
        {
            var least = Entries.Min(entry => objectives.Loss(index, entry.Item.Score));
            values[objective.Name] = objectives.Value(index, least);
        }

        return values;
    }

    /// <param name="lastCover">
    /// The point that last covered one like this. It is tried first, and replaced by the one that
    /// covers now.
    /// </param>
    public bool Wants(Score score, ref double[]? lastCover, double extra = 0)
    {
        if (ranking is null)
        {
            objectives.WriteLosses(score, _point);
            _point[0] += _tieBreakPerCost * score.Cost;
        }
        else
        {
            _point[0] = ranking.Of(score) + extra;
        }

        if (lastCover is not null && Pareto.Covers(lastCover, _point)) return false;
        for (var index = Entries.Count - 1; index >= 0; index--)
        {
            if (!Pareto.Covers(Entries[index].Point, _point)) continue;
            lastCover = Entries[index].Point;
            return false;
        }

        return true;
    }

    /// <summary>Keeps a copy if it is worth keeping, and tells the budget of a valid one.</summary>
    /// <param name="extra">The price of its moves, in a re-plan.</param>
    public void Offer(
        ShipsSolution solution, Score score, double harm, Budget? budget, double extra = 0)
    {
        if (harm > 0)
        {
            if (HasValid || harm >= _leastHarm) return;
            _leastHarm = harm;
            _leastHarmful = solution.Copy();
        }
        else if (Wants(score, ref _lastCover, extra))
        {
            var kept = score with { Unready = [.. score.Unready] };
            _front.Add(_point, new ScoredSolution(solution.Copy(), kept));
            Gains++;
            budget?.Found(objectives.FirstValue(score));
        }
    }

    /// <summary>Runs workers that each begin with all that is known, and merges theirs.</summary>
    /// <param name="isFinal">
    /// Whether an archive cannot be bettered. Later workers were then stopped at no set point, and
    /// are ignored.
    /// </param>
    public void Gather(
        Budget budget,
        int threads,
        Action<int, Budget, Archive> work,
        Func<Archive, bool>? isFinal = null)
    {
        var archives = new Archive[threads];
        foreach (ref var archive in archives.AsSpan())
        {
            archive = new Archive(objectives, ranking);
            archive.Merge(this);
        }

        budget.InParallel(threads, (worker, own) => work(worker, own, archives[worker]));
        foreach (var archive in archives)
        {
            if (isFinal?.Invoke(this) == true) return;
            Merge(archive);
        }
    }

    /// <summary>
    /// The plans, thinned evenly where there are too many. The recommended one comes first.
    /// </summary>
    public Outcome ToOutcome(ShipsSearchModel model, int mostPlans, double[]? weights)
    {
        if (!HasValid)
        {
            return new(_leastHarmful is null ? [] : [ShipsPlanWriter.Write(model, _leastHarmful)]);
        }

        var front = Pareto.Front(Entries, entry => entry.Point);
        var points = front.ConvertAll(entry => entry.Point);
        var chosen = IsFront ? Pareto.Recommend(points, weights) : 0;
        var plans = FrontThinning.Keep(points, chosen, mostPlans)
            .Select(index => ShipsPlanWriter.Write(model, front[index].Item.Solution));
        return new Outcome([.. plans]) { Chosen = 0 };
    }

    private void Merge(Archive other)
    {
        foreach (var (point, solution) in other.Entries) _front.Add(point, solution);
        if (other._leastHarm >= _leastHarm) return;
        _leastHarm = other._leastHarm;
        _leastHarmful = other._leastHarmful;
    }
}
