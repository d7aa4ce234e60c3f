namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds a Pareto front. Each thread solves the problem at several prices for a day away and for shortfall, and then
/// searches around the plans found so far. Every plan that is tried on the way may enter the front.
/// </summary>
internal sealed class FrontSearch
{
    /// <summary>Copying a larger plan for each trial that improves the front would take longer than the search.</summary>
    private const int MostBundlesToWatch = 1_000;

    /// <summary>
    /// Prices of a day away and of a vehicle-day short, in <see cref="Weights.Unit"/>s. The extremes come first.
    /// </summary>
    private static readonly (double Day, double Shortfall)[] Corners =
    [
        (0, 0), (1000, double.PositiveInfinity), (0, double.PositiveInfinity), (1000, 0), (3, double.PositiveInfinity), (3, 0),
        (0.3, 0.03), (0.3, 0.2), (20, double.PositiveInfinity), (20, 0.1), (0.3, 0.01), (3, 0.08),
    ];

    private readonly FleetModel _model;
    private readonly Front _front;
    private readonly Weights _strict;
    private readonly Rebooker _search;
    private readonly Rng _rng;
    private readonly Diary _empty;
    private readonly ParetoArchive<(Totals Totals, Booking[] Bookings)> _archive = new();
    private readonly double[] _point;

    private FrontSearch(FleetModel model, Front front, Weights strict, Rng rng)
    {
        _model = model;
        _front = front;
        _strict = strict;
        _rng = rng;
        _empty = Diary.For(model);
        _point = new double[front.Axes];
        _search = new Rebooker(model, strict, rng) { OnTrial = model.Bundles <= MostBundlesToWatch ? Consider : null };
    }

    /// <param name="recommended">The best plan by the default objective.</param>
    public static Outcome Run(FleetModel model, Diary recommended, SearchSettings settings, Budget budget)
    {
        var front = new Front(model, settings.Objectives);
        var strict = Weights.Strict(model, model.CostPerTickAway, 0);
        var workers = Enumerable.Range(0, settings.Threads)
            .Select(worker => new FrontSearch(model, front, strict, new Rng(settings.Seed, worker))).ToList();
        budget.InParallel(workers.Count, (index, own) =>
        {
            workers[index].Consider(recommended);
            workers[index].Explore([.. Corners.Where((_, corner) => corner % workers.Count == index)], own);
        });
        var found = workers.SelectMany(worker => worker._archive.Entries).Select(entry => entry.Item);
        return front.Choose(found, bookings => PlanWriter.Write(model, bookings));
    }

    private void Explore(List<(double Day, double Shortfall)> corners, Budget budget)
    {
        // A corner is worth solving only with time for some dozens of passes over the fleet.
        var solving = budget.Part(_search.OnTrial is null ? 1 : 0.6);
        var count = (int)Math.Min(corners.Count, Math.Max(1, solving.Left / (0.1 * _model.Bundles)));
        for (var corner = 0; corner < count && !solving.IsOver; corner++)
        {
            Solve(corners[corner], solving.Part(1.0 / (count - corner)));
        }

        var none = new Prices(_model);
        while (!budget.IsOver && _model.Bundles > 0)
        {
            _search.Diary.CopyFrom(_empty);
            foreach (var booking in _archive.Entries[_rng.Next(_archive.Entries.Count)].Item.Bookings) _search.Diary.Add(booking);
            Weigh((Math.Pow(10, (4 * _rng.NextDouble()) - 2), Math.Pow(10, (4 * _rng.NextDouble()) - 2.5)));
            Descend(none, budget.Next(1 + (0.002 * _model.Bundles)));
        }
    }

    private void Solve((double Day, double Shortfall) corner, Budget budget)
    {
        Weigh(corner);
        var relaxation = new Relaxation(_model, _search.Weights, threads: 1);
        relaxation.Run(budget.Part(0.4), plan: null, _rng);
        _search.Diary.CopyFrom(_empty);
        _search.PriceList.Set(relaxation.Prices, 1, _search.Weights.Away);
        if (_search.Construct(budget)) Descend(relaxation.Prices, budget);
    }

    private void Weigh((double Day, double Shortfall) prices) => _search.Weights = _strict with
    {
        Away = prices.Day * _strict.Unit / _strict.UnitTicks,
        Shortfall = Math.Min(_strict.Shortfall, prices.Shortfall * _strict.Unit / _strict.UnitTicks),
    };

    private void Descend(Prices prices, Budget budget)
    {
        _search.PriceList.Set(prices, 0.8, _search.Weights.Away);
        while (_model.Bundles > 0 && budget.Spend(_search.Planner.TakeWork() + (1e-5 * _archive.Entries.Count)))
        {
            _search.Step(_rng.Next(_model.Bundles), 0.002 * _strict.Unit);
        }

        Consider(_search.Diary);
    }

    private void Consider(Diary diary)
    {
        _front.Locate(diary.Totals, _point);
        if (diary.Totals.Harm == 0 && _archive.Wants(_point)) _archive.Add(_point, (diary.Totals, [.. diary.All]));
    }
}
