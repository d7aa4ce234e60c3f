namespace Replan.Scheduling.Ships;

/// <summary>A valid layout and its counts.</summary>
internal sealed record Crop(Layout Layout, Tally Tally);

/// <summary>The best layouts that one worker has met: a front of valid ones, or until there is one, the least harmful.</summary>
/// <param name="single">Where one plan is wanted whatever the number of objectives, the rates that rank plans.</param>
internal sealed class Harvest(Goals goals, Rates? single = null)
{
    /// <summary>The most rows in all the plans of one result.</summary>
    private const int MostRows = 150_000;

    private readonly ParetoArchive<Crop> _archive = new();
    private readonly double[] _point = new double[single is null ? goals.Count : 1];

    /// <summary>Losses other than cost are whole, so this much of the cost only ever breaks a tie.</summary>
    private readonly double _tieBreak = goals.Objectives is [{ Name: not ShipsObjectives.Cost }]
        ? 0.25 / (goals.MostCost + 1)
        : 0;

    private double[]? _rival;
    private double _leastHarm = double.PositiveInfinity;

    public static Parameter FrontSize { get; } =
        Parameter.Whole("front-size", "The most plans to return on a front.", 100, 1, 10_000);

    public IReadOnlyList<(double[] Point, Crop Item)> Entries => _archive.Entries;

    public bool HasValid => Entries.Count > 0;

    public bool IsFront => _point.Length > 1;

    public Layout? LeastHarmful { get; private set; }

    /// <summary>How many plans a front may hold, so that checking them stays quick.</summary>
    public static int MostPlans(Yard yard, SearchSettings settings) =>
        settings.Objectives.Count == 1 ? 1 : Math.Min(settings.Whole(FrontSize), Math.Max(2, MostRows / RowsOf(yard)));

    /// <summary>The budget less what the checker will need for this many plans.</summary>
    public static Budget LeavingTimeToCheck(Budget budget, Yard yard, int plans)
    {
        var checking =
            plans * ((0.003 * RowsOf(yard)) + (3e-5 * yard.Cells * (2 + yard.Limits.Length + yard.Problem.Squadrons.Count)));
        return budget.IsRepeatable ? budget : budget.Next(Math.Max(budget.Left / 2, budget.Left - checking));
    }

    /// <param name="rival">
    /// The point that last covered one like this. It is tried first, and replaced by the one that covers now.
    /// </param>
    public bool Wants(Tally tally, ref double[]? rival, double extra = 0)
    {
        if (single is null) goals.Losses(tally, _point);
        _point[0] = single is null ? _point[0] + (_tieBreak * tally.Cost) : single.Of(tally) + extra;
        if (rival is not null && Pareto.Covers(rival, _point)) return false;
        for (var index = Entries.Count - 1; index >= 0; index--)
        {
            if (!Pareto.Covers(Entries[index].Point, _point)) continue;
            rival = Entries[index].Point;
            return false;
        }

        return true;
    }

    /// <summary>Keeps a copy of the layout if it is worth keeping, and tells the budget of a valid one.</summary>
    /// <param name="extra">The price of its moves, in a re-plan.</param>
    public void Offer(Layout layout, Tally tally, double harm, Budget? budget, double extra = 0)
    {
        if (harm > 0)
        {
            if (!HasValid && harm < _leastHarm) (_leastHarm, LeastHarmful) = (harm, layout.Copy());
        }
        else if (Wants(tally, ref _rival, extra))
        {
            _archive.Add(_point, new Crop(layout.Copy(), tally with { Unready = [.. tally.Unready] }));
            budget?.Found(goals.FirstValue(tally));
        }
    }

    public void Absorb(Harvest other)
    {
        foreach (var (point, crop) in other.Entries) _archive.Add(point, crop);
        if (other._leastHarm < _leastHarm)
        {
            _leastHarm = other._leastHarm;
            LeastHarmful = other.LeastHarmful;
        }
    }

    /// <summary>Runs workers that each begin with all that is known, and gathers what they find.</summary>
    /// <param name="isFinal">
    /// Whether a harvest cannot be bettered. Later workers were then stopped at no set point, and are ignored.
    /// </param>
    public void Gather(Budget budget, int threads, Action<int, Budget, Harvest> work, Func<Harvest, bool>? isFinal = null)
    {
        var shares = Enumerable.Range(0, threads).Select(_ => new Harvest(goals, single)).ToList();
        shares.ForEach(share => share.Absorb(this));
        budget.InParallel(threads, (worker, own) => work(worker, own, shares[worker]));
        foreach (var share in shares.TakeWhile(_ => isFinal?.Invoke(this) != true)) Absorb(share);
    }

    /// <summary>The plans, thinned evenly where there are too many, with the one that the weights prefer as chosen.</summary>
    public Outcome ToOutcome(Yard yard, int mostPlans, double[] weights)
    {
        if (!HasValid) return new Outcome(LeastHarmful is null ? [] : [LeastHarmful.ToPlan(yard)]);
        var front = Pareto.Front(Entries, entry => entry.Point);
        var chosen = IsFront ? Pareto.MostBalanced([.. front.Select(entry => entry.Point)], weights) : 0;
        var kept = Spread([.. front.Select(entry => entry.Point)], chosen, mostPlans);
        return new Outcome([.. kept.Select(index => front[index].Item.Layout.ToPlan(yard))]) { Chosen = 0 };
    }

    private static int RowsOf(Yard yard) => yard.Hulls.Sum(hull =>
        hull.Ways.Length * (yard.Problem.Repeat ? 1 + (yard.Problem.Horizon / hull.Rota.ShortestCycle) : 1));

    /// <summary>The chosen point, then each objective's best, then always the point farthest from those taken.</summary>
    private static List<int> Spread(List<double[]> points, int chosen, int count)
    {
        var all = Enumerable.Range(0, points.Count);
        var axes = Enumerable.Range(0, points[0].Length).ToList();
        if (points.Count <= count) return [.. all.Prepend(chosen).Distinct()];
        var ranges = axes.ConvertAll(axis => Math.Max(1e-9, points.Max(point => point[axis]) - points.Min(point => point[axis])));
        var due = new Queue<int>(axes.Select(axis => all.MinBy(index => points[index][axis])).Prepend(chosen).Distinct());
        var kept = new List<int>();
        var gaps = points.ConvertAll(_ => double.PositiveInfinity);
        while (kept.Count < count)
        {
            var next = due.TryDequeue(out var first) ? first : all.MaxBy(index => gaps[index]);
            kept.Add(next);
            foreach (var index in all)
            {
                gaps[index] =
                    Math.Min(gaps[index], axes.Sum(axis => Math.Abs(points[index][axis] - points[next][axis]) / ranges[axis]));
            }
        }

        return kept;
    }
}
