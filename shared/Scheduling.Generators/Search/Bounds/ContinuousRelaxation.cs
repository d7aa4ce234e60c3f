namespace Replan.Scheduling.Generators;

/// <summary>
/// A bound on the squared reserve from letting each outage be spread over its starts. For any price
/// p of a period, r² ≥ 2pr - p², which is linear in the outages, so each unit can take its best
/// start alone. The levelled reserve gives the first prices, and levelling within the windows, by
/// pairwise Frank-Wolfe steps, gives better ones.
/// </summary>
internal sealed class ContinuousRelaxation(GeneratorsSearchModel model)
{
    private const int MostSweeps = 400;
    private const int SweepsPerBound = 4;
    private const double WorkPerCell = 2e-6;

    /// <summary>It ends when the spread plan is within this share of the bound.</summary>
    private const double CloseEnough = 1e-8;

    private readonly SearchOutage[] _outages = model.Outages;

    /// <summary>By start: the lost megawatts of the outage in hand, at the prices.</summary>
    private readonly double[] _values = new double[model.Stride];

    /// <summary>The prices that gave the best bound.</summary>
    public double[] Prices { get; private set; } = model.Reserve;

    public double Bound(Budget budget)
    {
        Prices = LevelledReserve();
        var best = Math.Max(0, BoundAt(Prices, budget));
        if (budget.IsOver) return best;

        var reserve = model.Reserve.ToArray();
        var shares = new double[_outages.Length][];
        foreach (var (index, outage) in _outages.Index())
        {
            var even = 1.0 / outage.Choices;
            shares[index] = [.. Enumerable.Repeat(even, outage.Choices)];
            for (var at = outage.First; at <= outage.Last; at++) Take(reserve, outage, at, even);
            if (!budget.Spend(WorkPerCell * outage.Choices * outage.Length)) return best;
        }

        for (var sweep = 1; sweep <= MostSweeps; sweep++)
        {
            for (var index = 0; index < _outages.Length; index++)
            {
                Level(reserve, _outages[index], shares[index]);
                if (!budget.Spend(WorkOf(_outages[index]))) return best;
            }

            var bound = sweep % SweepsPerBound == 0 ? BoundAt(reserve, budget) : best;
            if (bound > best)
            {
                best = bound;
                Prices = [.. reserve];
            }

            if (reserve.Sum(left => left * left) - best < CloseEnough * best) break;
        }

        return best;
    }

    private static double WorkOf(SearchOutage outage) =>
        WorkPerCell * ((4 * outage.Choices) + outage.Length);

    private static void Take(double[] reserve, SearchOutage outage, int start, double share)
    {
        for (var period = outage.OffFrom(start); period < start + outage.Length; period++)
        {
            reserve[period] -= share * outage.Loss[period];
        }
    }

    /// <summary>How fast the squared reserve bends as a share moves between two starts.</summary>
    private static double Curvature(SearchOutage outage, int from, int to)
    {
        var curvature = 0.0;
        var until = Math.Max(from, to) + outage.Length;
        for (var period = outage.OffFrom(Math.Min(from, to)); period < until; period++)
        {
            var loss = outage.Loss[period];
            if (IsOff(from, period) != IsOff(to, period)) curvature += loss * loss;
        }

        return curvature;

        bool IsOff(int start, int period) =>
            outage.OffFrom(start) <= period && period < start + outage.Length;
    }

    /// <summary>Moves the best share of an outage from its worst start to its best.</summary>
    private void Level(double[] reserve, SearchOutage outage, double[] shares)
    {
        ValueStarts(outage, reserve);
        var to = outage.First;
        var from = -1;
        for (var start = outage.First; start <= outage.Last; start++)
        {
            if (_values[start] > _values[to]) to = start;
            var isInUse = shares[start - outage.First] > 0;
            if (isInUse && (from < 0 || _values[start] < _values[from])) from = start;
        }

        if (from < 0 || _values[to] <= _values[from]) return;
        var wanted = (_values[to] - _values[from]) / Curvature(outage, from, to);
        var share = Math.Min(shares[from - outage.First], wanted);
        shares[from - outage.First] -= share;
        shares[to - outage.First] += share;
        Take(reserve, outage, from, -share);
        Take(reserve, outage, to, share);
    }

    /// <summary>Values the lost megawatts of each start, by a sliding sum.</summary>
    private void ValueStarts(SearchOutage outage, double[] prices)
    {
        var loss = outage.Loss;
        var sum = 0.0;
        for (var period = outage.First; period < outage.First + outage.Length; period++)
        {
            sum += loss[period] * prices[period];
        }

        for (var start = outage.First; start <= outage.Last; start++)
        {
            _values[start] = sum;
            sum += loss[start + outage.Length] * prices[start + outage.Length];
            if (start < outage.WaitsFrom) sum -= loss[start] * prices[start];
        }
    }

    private double BoundAt(double[] prices, Budget budget)
    {
        var bound = 0.0;
        var size = 0.0;
        for (var period = 0; period < model.Periods; period++)
        {
            var price = prices[period];
            var reserve = model.Reserve[period];
            bound += price * ((2 * reserve) - price);
            size += (price * price) + (reserve * reserve);
        }

        foreach (var outage in _outages)
        {
            ValueStarts(outage, prices);
            var most = double.NegativeInfinity;
            foreach (var value in _values.AsSpan(outage.First, outage.Choices))
            {
                most = Math.Max(most, value);
            }

            bound -= 2 * most;
            if (!budget.Spend(WorkOf(outage)) && budget.IsInterrupted) return 0;
        }

        return bound - (GeneratorsLowerBound.Rounding * size);
    }

    /// <summary>
    /// The reserve with its peaks cut to one level by all the lost megawatts, in the periods that
    /// any outage can reach.
    /// </summary>
    private double[] LevelledReserve()
    {
        var isReached = new bool[model.Stride];
        foreach (var outage in _outages)
        {
            isReached.AsSpan(outage.First..outage.LatestEnd).Fill(true);
        }

        var peaks = model.Reserve.Take(model.Periods)
            .Where((_, period) => isReached[period])
            .OrderDescending()
            .ToArray();
        var left = -_outages.Sum(outage => outage.Loss[outage.First] * outage.Length);
        var level = double.PositiveInfinity;
        for (var cut = 0; cut < peaks.Length && (cut == 0 || peaks[cut] > level); cut++)
        {
            left += peaks[cut];
            level = left / (cut + 1);
        }

        return [.. model.Reserve.Select(Levelled)];

        double Levelled(double reserve, int period) =>
            isReached[period] ? Math.Min(reserve, level) : reserve;
    }
}
