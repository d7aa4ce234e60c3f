namespace Replan.Scheduling.Fleet;

/// <summary>
/// One thread's part of a front. It solves the problem at several prices for a day away and for
/// shortfall, and then searches around the solutions found so far. Every solution that is tried on
/// the way may enter its archive.
/// </summary>
internal sealed class WeightedSumSearch
{
    /// <summary>
    /// Copying a larger solution for each trial that improves the front would take longer than the
    /// search.
    /// </summary>
    private const int MostBundlesToWatch = 1_000;

    /// <summary>
    /// Where trials are watched: the share of the budget for solving at the listed prices.
    /// </summary>
    private const double ListedShare = 0.6;

    /// <summary>
    /// A solve is worth starting only with time for some dozens of passes over the fleet.
    /// </summary>
    private const double LeastWorkPerBundle = 0.1;

    private const double PricingShare = 0.4;
    private const double DescentWorkPerBundle = 0.002;
    private const double WorkPerArchived = 1e-5;

    /// <summary>A descent charges this share of the prices of teams and demands.</summary>
    private const double PriceShare = 0.8;

    /// <summary>A descent's temperature, in <see cref="Weights.Unit"/>s.</summary>
    private const double Heat = 0.002;

    private readonly FleetSearchModel _model;
    private readonly FrontSelection _front;
    private readonly Weights _strict;
    private readonly RuinAndRecreate _moves;
    private readonly Rng _rng;
    private readonly FleetSolution _empty;
    private readonly ParetoArchive<(Score Score, Booking[] Bookings)> _archive = new();
    private readonly double[] _point;

    public WeightedSumSearch(FleetSearchModel model, FrontSelection front, Rng rng)
    {
        _model = model;
        _front = front;
        _strict = Weights.Strict(model, model.CostPerTickAway, 0);
        _rng = rng;
        _empty = FleetSolution.Empty(model);
        _point = new double[front.Axes];
        _moves = new RuinAndRecreate(model, _strict, rng)
        {
            OnTrial = model.Bundles <= MostBundlesToWatch ? Consider : null,
        };
    }

    /// <summary>Each archived solution's score, with a function that writes its plan.</summary>
    public IEnumerable<(Score Score, Func<Plan> Write)> Found =>
        from entry in _archive.Entries
        let found = entry.Item
        select (found.Score, (Func<Plan>)(() => FleetPlanWriter.Write(_model, found.Bookings)));

    public void Run(TradeOff[] tradeOffs, Budget budget)
    {
        SolveAt(tradeOffs, budget);
        SearchAroundArchive(budget);
    }

    public void Consider(FleetSolution solution)
    {
        _front.Locate(solution.Score, _point);
        if (solution.Score.Harm > 0 || !_archive.Wants(_point)) return;
        _archive.Add(_point, (solution.Score, [.. solution.All]));
    }

    private void SolveAt(TradeOff[] tradeOffs, Budget whole)
    {
        var budget = whole.Part(_moves.OnTrial is null ? 1 : ListedShare);
        var affordable = Math.Max(1, budget.Left / (LeastWorkPerBundle * _model.Bundles));
        var count = (int)Math.Min(tradeOffs.Length, affordable);
        for (var i = 0; i < count && !budget.IsOver; i++)
        {
            SolveAt(tradeOffs[i], budget.Part(1.0 / (count - i)));
        }
    }

    private void SolveAt(TradeOff tradeOff, Budget budget)
    {
        var weights = WeightsOf(tradeOff);
        var relaxation = new LagrangianRelaxation(_model, weights, threads: 1);
        relaxation.Run(budget.Part(PricingShare), incumbent: null, _rng);
        _moves.Planner.Weights = weights;
        _moves.Solution.CopyFrom(_empty);
        _moves.PriceList.Set(relaxation.Prices, 1, weights.Away);
        var construction = new FleetConstruction(_model, _moves.Planner, _rng);
        if (construction.TryBookRest(budget)) Descend(relaxation.Prices, budget);
    }

    private void SearchAroundArchive(Budget budget)
    {
        var noPrices = new Prices(_model);
        while (!budget.IsOver && _model.Bundles > 0 && _archive.Entries.Count > 0)
        {
            var start = _archive.Entries[_rng.Next(_archive.Entries.Count)].Item;
            _moves.Solution.CopyFrom(_empty);
            foreach (var booking in start.Bookings) _moves.Solution.Add(booking);
            var tradeOff = new TradeOff(AnyPriceFrom(exponent: -2), AnyPriceFrom(exponent: -2.5));
            _moves.Planner.Weights = WeightsOf(tradeOff);
            Descend(noPrices, budget.Next(1 + (DescentWorkPerBundle * _model.Bundles)));
        }
    }

    /// <summary>Evenly on a logarithmic scale, over four powers of ten.</summary>
    private double AnyPriceFrom(double exponent) =>
        Math.Pow(10, (4 * _rng.NextDouble()) + exponent);

    private Weights WeightsOf(TradeOff prices) => _strict with
    {
        Away = prices.Day * _strict.Unit / _strict.UnitTicks,
        Shortfall = Math.Min(
            _strict.Shortfall, prices.Shortfall * _strict.Unit / _strict.UnitTicks),
    };

    private void Descend(Prices prices, Budget budget)
    {
        var planner = _moves.Planner;
        _moves.PriceList.Set(prices, PriceShare, planner.Weights.Away);
        while (_model.Bundles > 0)
        {
            if (!planner.ChargeTo(budget, WorkPerArchived * _archive.Entries.Count)) break;
            _moves.Step(_rng.Next(_model.Bundles), Heat * _strict.Unit);
        }

        Consider(_moves.Solution);
    }
}

/// <summary>
/// The prices of a day away and of a vehicle-day short, in <see cref="Weights.Unit"/>s.
/// </summary>
internal readonly record struct TradeOff(double Day, double Shortfall);
