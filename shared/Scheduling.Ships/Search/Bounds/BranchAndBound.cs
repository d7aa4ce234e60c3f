namespace Replan.Scheduling.Ships;

/// <summary>
/// Branch and bound over whole ships, for fleets small enough: it completes the front and so proves
/// it. After each ship is placed, the others keep only the options that still fit, and their least
/// cost for each total length bounds the rest.
/// </summary>
internal sealed class BranchAndBound
{
    private const int MostShips = 12;
    private const int MostOptions = 20_000;
    private const int MostExtra = 400;
    private const double MostCombinations = 1e13;

    private const double WorkPerNode = 1e-4;
    private const double WorkPerSpan = 3e-5;
    private const double WorkPerDraw = 5e-6;
    private const double WorkPerOption = 2e-5;
    private const double WorkPerComparison = 3e-5;

    private readonly ShipsSearchModel _model;
    private readonly CycleOption[][] _options;
    private readonly Archive _archive;
    private readonly Budget _budget;
    private readonly Load _load;
    private readonly PriceTable _table;
    private readonly ShipsSolution _solution;
    private readonly double[] _noRates;
    private readonly double[] _fillWork;
    private readonly bool[] _isPlaced;

    // By depth and ship: the options that still fit, and how many they are.
    private readonly CycleOption[][][] _fitting;
    private readonly int[][] _counts;

    /// <summary>By depth: the least cost of the ships placed later, by extra length.</summary>
    private readonly double[][] _restCosts;

    // Scratch for those, by extra length: one ship's least costs, and their sums with the others'.
    private readonly double[] _ownCosts;
    private readonly double[] _summedCosts;

    /// <summary>By extra length: the point of the front that last cut a branch off.</summary>
    private readonly double[]?[] _lastCovers;

    private bool _ranOut;

    private BranchAndBound(
        ShipsSearchModel model, CycleOption[][] options, Archive archive, Budget budget)
    {
        _model = model;
        _options = options;
        _archive = archive;
        _budget = budget;
        _load = new Load(model);
        _load.ResetPenalties(1);
        _table = new PriceTable(_load);
        _solution = ShipsConstruction.Blank(model);
        _noRates = new double[model.Ready.Length];
        _fillWork = [.. model.Ships.Select(ship => PriceTable.WorkOf(model, ship))];
        _isPlaced = new bool[options.Length];
        _fitting = [.. options.Select(_ => Array.ConvertAll(options, all => all.ToArray()))];
        _counts = [.. options.Select(_ => new int[options.Length])];

        var lengths = MostExtraOf(model) + 1;
        _restCosts = [.. options.Select(_ => new double[lengths])];
        _ownCosts = new double[lengths];
        _summedCosts = new double[lengths];
        _lastCovers = new double[lengths][];
    }

    public static bool IsWorthTrying(ShipsSearchModel model)
    {
        if (model.Ships.Length > MostShips || MostExtraOf(model) > MostExtra) return false;
        var counts = model.Ships.Select(ship => CycleOption.MostOf(model, ship)).ToList();
        var combinations = counts.Aggregate((product, count) => product * count);
        return counts.Max() <= MostOptions && combinations <= MostCombinations;
    }

    /// <returns>Whether every solution is now in the archive or no better than one there.</returns>
    public static bool TryToFinish(
        ShipsSearchModel model, Archive archive, Budget budget, int threads)
    {
        var options = Array.ConvertAll(model.Ships, ship => CycleOption.AllOf(model, ship));
        var ranOut = new bool[threads];
        archive.Gather(budget, threads, (worker, ownBudget, ownArchive) =>
        {
            var search = new BranchAndBound(model, options, ownArchive, ownBudget);
            search.Branch(depth: 0, cost: 0, extra: 0, first: worker, stride: threads);
            ranOut[worker] = search._ranOut;
        });
        return !ranOut.Contains(true);
    }

    private static int MostExtraOf(ShipsSearchModel model) =>
        model.Ships.Sum(ship => ship.Cycle.Longest - ship.Cycle.Shortest) / model.CellLength;

    /// <summary>Tries the options of the ship that has the fewest left.</summary>
    /// <param name="extra">By how many cells the placed ships' cycles exceed the shortest.</param>
    /// <param name="stride">Workers share the first level by taking every so many options.</param>
    private void Branch(int depth, double cost, int extra, int first = 0, int stride = 1)
    {
        _ranOut = !_budget.Spend(WorkPerNode);
        if (_ranOut || !TryToNarrow(depth, out var ship)) return;
        _isPlaced[ship] = true;
        BoundRest(depth, out var lengths);
        for (var index = first; !_ranOut && index < _counts[depth][ship]; index += stride)
        {
            var option = _fitting[depth][ship][index];
            var newCost = cost + option.Cost;
            var newExtra = extra + option.Extra;
            if (!CouldImprove(depth, lengths, newCost, newExtra)) continue;

            Put(ship, option, sign: 1);
            _solution.Starts[ship] = _model.PeriodOf(option.Start);
            option.Modes.CopyTo(_solution.ModesOf(ship));
            if (depth == _options.Length - 1) Offer(newCost, newExtra);
            else Branch(depth + 1, newCost, newExtra);
            Put(ship, option, sign: -1);
        }

        _isPlaced[ship] = false;
    }

    private void Offer(double cost, int extra)
    {
        _load.Recount();
        _archive.Offer(_solution, ScoreOf(cost, extra), _load.Excess, _budget);
    }

    private void Put(int index, CycleOption option, float sign)
    {
        var ship = _model.Ships[index];
        foreach (var span in option.Spans) _load.Put(ship, span.Usage, span.From, span.Until, sign);
        _load.Supplies?.PutCycle(ship, _model.PeriodOf(option.Start), option.Modes, sign);
        if (ship.ReadyGroups.Length > 0) _load.Recount(ship);
        _budget.Spend(WorkPerSpan * option.Spans.Length);
    }

    /// <summary>Keeps the options that still fit. It fails when a ship has none.</summary>
    /// <param name="tightest">The unplaced ship with the fewest.</param>
    private bool TryToNarrow(int depth, out int tightest)
    {
        var counts = _counts[depth];
        tightest = -1;
        for (var ship = 0; ship < _options.Length; ship++)
        {
            if (_isPlaced[ship]) continue;
            _table.Fill(_model.Ships[ship], _noRates);
            var before = depth == 0 ? _options[ship] : Fitting(depth - 1, ship);
            var fitting = _fitting[depth][ship];
            var count = 0;
            foreach (var option in before)
            {
                if (Fits(ship, option)) fitting[count++] = option;
            }

            _budget.Spend(_fillWork[ship] + (WorkPerOption * before.Length));
            counts[ship] = count;
            if (count == 0) return false;
            if (tightest < 0 || count < counts[tightest]) tightest = ship;
        }

        return true;
    }

    private Span<CycleOption> Fitting(int depth, int ship) =>
        _fitting[depth][ship].AsSpan(0, _counts[depth][ship]);

    private bool Fits(int ship, CycleOption option)
    {
        foreach (var span in option.Spans)
        {
            if (_table.Of(span.Usage, span.From, span.Until) != 0) return false;
        }

        if (_load.Supplies is not { } supplies) return true;
        var own = _model.Ships[ship];
        _budget.Spend(WorkPerDraw * option.Spans.Length * (1 + own.Supplies.Length));
        return supplies.PriceOfCycle(own, _model.PeriodOf(option.Start), option.Modes) == 0;
    }

    /// <summary>Adds up the unplaced ships' least costs, by min-plus convolution.</summary>
    /// <param name="lengths">How many extra lengths they can have together.</param>
    private void BoundRest(int depth, out int lengths)
    {
        var rest = _restCosts[depth];
        rest[0] = 0;
        lengths = 1;
        for (var ship = 0; ship < _options.Length; ship++)
        {
            if (_isPlaced[ship]) continue;
            Array.Fill(_ownCosts, double.PositiveInfinity);
            Array.Fill(_summedCosts, double.PositiveInfinity);
            var longest = 0;
            foreach (var option in Fitting(depth, ship))
            {
                _ownCosts[option.Extra] = Math.Min(_ownCosts[option.Extra], option.Cost);
                longest = Math.Max(longest, option.Extra);
            }

            for (var own = 0; own <= longest; own++)
            {
                for (var others = 0; others < lengths; others++)
                {
                    ref var least = ref _summedCosts[own + others];
                    least = double.MinNative(least, _ownCosts[own] + rest[others]);
                }
            }

            lengths += longest;
            Array.Copy(_summedCosts, rest, lengths);
        }
    }

    /// <summary>More ships can only lower readiness, so the load as it is bounds that.</summary>
    private bool CouldImprove(int depth, int lengths, double cost, int extra)
    {
        var rest = _restCosts[depth];
        var cheapest = double.PositiveInfinity;
        for (var more = 0; more < lengths; more++)
        {
            if (rest[more] >= cheapest) continue;
            cheapest = rest[more];
            _budget.Spend(WorkPerComparison);
            var best = ScoreOf(cost + cheapest, extra + more);
            if (_archive.Wants(best, ref _lastCovers[extra + more])) return true;
        }

        return false;
    }

    private Score ScoreOf(double cost, int extra) =>
        new(cost, _model.ShortestLength + (extra * _model.CellLength), _load.Unready);
}
