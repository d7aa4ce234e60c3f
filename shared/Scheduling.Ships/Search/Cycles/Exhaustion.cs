namespace Replan.Scheduling.Ships;

/// <summary>
/// Branch and bound over whole ships, for fleets small enough: it completes the front and so proves it. After each ship
/// is placed, the others keep only the options that still fit, and their least cost for each total length bounds the rest.
/// </summary>
internal sealed class Exhaustion
{
    private const int MostOptions = 20_000;
    private const int MostSpread = 400;
    private const int MostShips = 12;
    private const double MostCombinations = 1e13;

    private readonly Yard _yard;
    private readonly Option[][] _options;
    private readonly Harvest _harvest;
    private readonly Budget _budget;
    private readonly Load _load;
    private readonly Tariff _tariff;
    private readonly Layout _layout;
    private readonly double[] _noRates;
    private readonly double[] _quoteWork;
    private readonly double[] _own;
    private readonly double[] _sum;
    private readonly bool[] _isPlaced;

    /// <summary>By depth and ship: the options that still fit, and how many they are.</summary>
    private readonly Option[][][] _fitting;
    private readonly int[][] _counts;

    /// <summary>By depth: the least cost of the ships placed later, for each total length above their shortest.</summary>
    private readonly double[][] _rest;

    /// <summary>By total length: the point of the front that last cut a branch off.</summary>
    private readonly double[]?[] _rivals;

    private Exhaustion(Yard yard, Option[][] options, Harvest harvest, Budget budget)
    {
        _yard = yard;
        _options = options;
        _harvest = harvest;
        _budget = budget;
        _load = new Load(yard);
        _layout = Layout.Blank(yard.Hulls);
        _tariff = new Tariff(_load);
        _load.ResetTolls(1);
        _noRates = new double[yard.Ready.Length];
        _isPlaced = new bool[options.Length];
        _quoteWork = [.. yard.Hulls.Select(hull => Tariff.WorkOf(yard, hull))];
        _fitting = [.. options.Select(_ => options.Select(all => new Option[all.Length]).ToArray())];
        _counts = [.. options.Select(_ => new int[options.Length])];
        var lengths = SpreadOf(yard) + 1;
        _rivals = new double[lengths][];
        _own = new double[lengths];
        _sum = new double[lengths];
        _rest = [.. options.Select(_ => new double[lengths])];
    }

    public static bool IsWorthTrying(Yard yard)
    {
        if (yard.Hulls.Length > MostShips || SpreadOf(yard) > MostSpread) return false;
        var counts = yard.Hulls.Select(hull => hull.Ways.Aggregate(
            hull.IsFree ? hull.Rota.LongestCycle / yard.Grid : 1.0, (count, ways) => count * ways.Length)).ToList();
        return counts.Max() <= MostOptions && counts.Aggregate((all, count) => all * count) <= MostCombinations;
    }

    /// <returns>Whether every layout is now in the harvest or no better than one that is.</returns>
    public static bool Run(Yard yard, Harvest harvest, Budget budget, int threads)
    {
        var options = yard.Hulls.Select(hull => OptionsOf(yard, hull).OrderBy(option => option.Cost).ToArray()).ToArray();
        var isDone = new bool[threads];
        harvest.Gather(budget, threads, (worker, own, share) =>
            isDone[worker] = new Exhaustion(yard, options, share, own).Branch(0, 0, 0, worker, threads));
        return isDone.All(done => done);
    }

    private static int SpreadOf(Yard yard) =>
        yard.Hulls.Sum(hull => hull.Rota.LongestCycle - hull.Rota.ShortestCycle) / yard.Grid;

    private static IEnumerable<Option> OptionsOf(Yard yard, Hull hull) =>
        from modes in hull.Ways.Aggregate<Way[], IEnumerable<byte[]>>(
            [[]], (heads, ways) => heads.SelectMany(head => ways.Select((_, mode) => (byte[])[.. head, (byte)mode])))
        let length = hull.Length(modes)
        from start in Enumerable.Range(yard.CellOf(hull.Rota.Ship.Start ?? 0), hull.IsFree ? length : 1)
        select new Option(
            start, modes, hull.Cost(modes), length - (hull.Rota.ShortestCycle / yard.Grid), BlocksOf(yard, hull, start, modes));

    private static (int, int, int)[] BlocksOf(Yard yard, Hull hull, int start, byte[] modes)
    {
        var blocks = new List<(int, int, int)>();
        foreach (var block in new Blocks(yard, hull, start, modes)) blocks.Add(block);
        return [.. blocks];
    }

    /// <summary>
    /// Tries every <paramref name="stride"/>th option of the ship with the fewest left. False when the budget ends.
    /// </summary>
    /// <param name="excess">By how many cells the placed ships' cycles exceed their shortest.</param>
    private bool Branch(int depth, double cost, int excess, int first = 0, int stride = 1)
    {
        if (!_budget.Spend(1e-4)) return false;
        if (Narrow(depth) is not { } ship) return true;
        var hull = _yard.Hulls[ship];
        var isLast = depth == _options.Length - 1;
        _isPlaced[ship] = true;
        var lengths = BoundRest(depth);
        var isOn = true;
        for (var index = first; isOn && index < _counts[depth][ship]; index += stride)
        {
            var option = _fitting[depth][ship][index];
            var newCost = cost + option.Cost;
            var newExcess = excess + option.Excess;
            if (!CouldImprove(depth, lengths, newCost, newExcess)) continue;
            Put(hull, option, 1);
            _layout.Starts[ship] = _yard.PeriodOf(option.Start);
            option.Modes.CopyTo(_layout.ModesOf(ship));
            if (isLast) _load.Recount();
            if (isLast) _harvest.Offer(_layout, TallyOf(newCost, newExcess), _load.Excess, _budget);
            else isOn = Branch(depth + 1, newCost, newExcess);
            Put(hull, option, -1);
        }

        _isPlaced[ship] = false;
        return isOn;
    }

    private void Put(Hull hull, Option option, float sign)
    {
        foreach (var (footprint, from, until) in option.Blocks) _load.Put(hull, footprint, from, until, sign);
        if (hull.ReadyLanes.Length > 0) _load.Recount(hull);
        _budget.Spend(3e-5 * option.Blocks.Length);
    }

    /// <returns>The unplaced ship with the fewest options that fit, or null when one has none.</returns>
    private int? Narrow(int depth)
    {
        var counts = _counts[depth];
        var fewest = -1;
        for (var ship = 0; ship < _options.Length; ship++)
        {
            if (_isPlaced[ship]) continue;
            _tariff.Quote(_yard.Hulls[ship], _noRates);
            var before = depth == 0 ? _options[ship] : _fitting[depth - 1][ship].AsSpan(0, _counts[depth - 1][ship]);
            var fitting = _fitting[depth][ship];
            var count = 0;
            foreach (var option in before)
            {
                var blocks = option.Blocks;
                var next = 0;
                while (next < blocks.Length && _tariff.Of(blocks[next].Footprint, blocks[next].From, blocks[next].Until) == 0)
                {
                    next++;
                }

                if (next == blocks.Length) fitting[count++] = option;
            }

            _budget.Spend(_quoteWork[ship] + (2e-5 * before.Length));
            if ((counts[ship] = count) == 0) return null;
            if (fewest < 0 || count < counts[fewest]) fewest = ship;
        }

        return fewest;
    }

    /// <returns>How many total lengths the unplaced ships can have.</returns>
    private int BoundRest(int depth)
    {
        var rest = _rest[depth];
        var lengths = 1;
        rest[0] = 0;
        for (var ship = 0; ship < _options.Length; ship++)
        {
            if (_isPlaced[ship]) continue;
            Array.Fill(_own, double.PositiveInfinity);
            Array.Fill(_sum, double.PositiveInfinity);
            var longest = 0;
            foreach (var option in _fitting[depth][ship].AsSpan(0, _counts[depth][ship]))
            {
                _own[option.Excess] = Math.Min(_own[option.Excess], option.Cost);
                longest = Math.Max(longest, option.Excess);
            }

            for (var own = 0; own <= longest; own++)
            {
                for (var others = 0; others < lengths; others++)
                {
                    _sum[own + others] = double.MinNative(_sum[own + others], _own[own] + rest[others]);
                }
            }

            lengths += longest;
            Array.Copy(_sum, rest, lengths);
        }

        return lengths;
    }

    /// <summary>More ships can only lower readiness, so the load as it stands bounds that too.</summary>
    private bool CouldImprove(int depth, int lengths, double cost, int excess)
    {
        var rest = _rest[depth];
        var cheapest = double.PositiveInfinity;
        for (var more = 0; more < lengths; more++)
        {
            if (rest[more] >= cheapest) continue;
            cheapest = rest[more];
            _budget.Spend(3e-5);
            if (_harvest.Wants(TallyOf(cost + cheapest, excess + more), ref _rivals[excess + more])) return true;
        }

        return false;
    }

    private Tally TallyOf(double cost, int excess) => new(cost, _yard.ShortestLength + (excess * _yard.Grid), _load.Unready);

    /// <param name="Excess">By how many cells its cycle exceeds the ship's shortest.</param>
    private sealed record Option(int Start, byte[] Modes, double Cost, int Excess, (int Footprint, int From, int Until)[] Blocks);
}
