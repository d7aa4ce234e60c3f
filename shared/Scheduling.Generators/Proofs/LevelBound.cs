namespace Replan.Scheduling.Generators;

/// <summary>
/// A bound on the squared reserve from letting each outage be spread over its starts. For any price p of a period,
/// r² ≥ 2pr - p², which is linear in the outages, so each unit can take its best start alone. The levelled reserve gives
/// the first prices; levelling within the windows gives better ones.
/// </summary>
internal sealed class LevelBound(Grid grid)
{
    private const int MostSweeps = 400;
    private const double WorkPerCell = 2e-6;

    /// <summary>Taken off in proportion to the sums, so that their rounding cannot lift a bound above the truth.</summary>
    public const double Rounding = 1e-12;

    private readonly Block[] _blocks = grid.Blocks;
    private readonly double[] _values = new double[grid.Stride];

    /// <summary>The prices that gave the best bound.</summary>
    public double[] Prices { get; private set; } = grid.Reserve;

    public double Raise(Budget budget)
    {
        Prices = LevelledReserve();
        var best = Math.Max(0, BoundAt(Prices, budget));
        if (budget.IsOver) return best;

        var reserve = grid.Reserve.ToArray();
        var shares = new double[_blocks.Length][];
        for (var i = 0; i < _blocks.Length; i++)
        {
            var block = _blocks[i];
            shares[i] = new double[block.Choices];
            Array.Fill(shares[i], 1.0 / block.Choices);
            for (var start = block.First; start <= block.Last; start++) Take(reserve, block, start, 1.0 / block.Choices);
            if (!budget.Spend(WorkPerCell * block.Choices * block.Length)) return best;
        }

        for (var sweep = 1; sweep <= MostSweeps; sweep++)
        {
            for (var i = 0; i < _blocks.Length; i++)
            {
                Level(reserve, _blocks[i], shares[i]);
                if (!Charge(_blocks[i], budget)) return best;
            }

            if (sweep % 4 == 0 && BoundAt(reserve, budget) is var bound && bound > best)
            {
                best = bound;
                Prices = [.. reserve];
            }

            if (reserve.Sum(left => left * left) - best < 1e-8 * best) break;
        }

        return best;
    }

    private static bool Charge(Block block, Budget budget) => budget.Spend(WorkPerCell * ((4 * block.Choices) + block.Length));

    private static void Take(double[] reserve, Block block, int start, double share)
    {
        for (var period = block.OffFrom(start); period < start + block.Length; period++)
        {
            reserve[period] -= share * block.Loss[period];
        }
    }

    /// <summary>Moves the best part of a block from its worst start in use to its best start.</summary>
    private void Level(double[] reserve, Block block, double[] shares)
    {
        ValueStarts(block, reserve);
        var to = 0;
        var from = 0;
        var most = double.NegativeInfinity;
        var least = double.PositiveInfinity;
        for (var start = block.First; start <= block.Last; start++)
        {
            var value = _values[start];
            if (value > most)
            {
                to = start;
                most = value;
            }

            if (value < least && shares[start - block.First] > 0)
            {
                from = start;
                least = value;
            }
        }

        if (most <= least) return;
        var curvature = 0.0;
        for (var period = block.OffFrom(Math.Min(from, to)); period < Math.Max(from, to) + block.Length; period++)
        {
            if (IsOff(from, period) != IsOff(to, period)) curvature += block.Loss[period] * block.Loss[period];
        }

        var share = Math.Min(shares[from - block.First], (most - least) / curvature);
        shares[from - block.First] -= share;
        shares[to - block.First] += share;
        Take(reserve, block, from, -share);
        Take(reserve, block, to, share);

        bool IsOff(int start, int period) => block.OffFrom(start) <= period && period < start + block.Length;
    }

    /// <summary>Values the lost megawatts of each start at these prices, by a sliding sum, and gives the greatest.</summary>
    private double ValueStarts(Block block, double[] prices)
    {
        var loss = block.Loss;
        var sum = 0.0;
        var most = double.NegativeInfinity;
        for (var period = block.First; period < block.First + block.Length; period++) sum += loss[period] * prices[period];
        for (var start = block.First; start <= block.Last; start++)
        {
            most = Math.Max(most, _values[start] = sum);
            sum += loss[start + block.Length] * prices[start + block.Length];
            if (start < block.WaitsFrom) sum -= loss[start] * prices[start];
        }

        return most;
    }

    private double BoundAt(double[] prices, Budget budget)
    {
        var bound = 0.0;
        var size = 0.0;
        for (var period = 0; period < grid.Periods; period++)
        {
            bound += prices[period] * ((2 * grid.Reserve[period]) - prices[period]);
            size += (prices[period] * prices[period]) + (grid.Reserve[period] * grid.Reserve[period]);
        }

        foreach (var block in _blocks)
        {
            bound -= 2 * ValueStarts(block, prices);
            if (!Charge(block, budget) && budget.IsInterrupted) return 0;
        }

        return bound - (Rounding * size);
    }

    /// <summary>
    /// The reserve with its peaks shaved to one level by all the lost megawatts, in the periods that any block can reach.
    /// </summary>
    private double[] LevelledReserve()
    {
        var isReached = new bool[grid.Stride];
        foreach (var block in _blocks) isReached.AsSpan(block.First..(block.Last + block.Length)).Fill(true);
        var peaks = grid.Reserve.Take(grid.Periods).Where((_, period) => isReached[period]).OrderDescending().ToArray();
        var left = -_blocks.Sum(block => block.Loss[block.First] * block.Length);
        var level = double.PositiveInfinity;
        for (var i = 0; i < peaks.Length && (i == 0 || peaks[i] > level); i++) level = (left += peaks[i]) / (i + 1);
        return [.. grid.Reserve.Select((reserve, period) => isReached[period] ? Math.Min(reserve, level) : reserve)];
    }
}
