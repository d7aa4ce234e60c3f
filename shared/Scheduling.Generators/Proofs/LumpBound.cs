namespace Replan.Scheduling.Generators;

/// <summary>
/// A bound that knows that units go out whole, by Lagrangian decomposition. Each period picks any group of units that
/// may be out together, each unit picks any start, and subgradient steps price their disagreement. The groups are
/// listed beforehand, so it suits systems in which few units can be out at once.
/// </summary>
internal sealed class LumpBound
{
    private const int MostBlocks = 64;
    private const int MostGroups = 4_000_000;
    private const int FewestSteps = 150;
    private const double WorkPerGroup = 2e-6;

    private readonly Grid _grid;

    /// <summary>A part is a block with one size of crew. For each block, its part in each period of its outage.</summary>
    private readonly int[][] _partAt;
    private readonly List<(int Block, double Crew)> _parts = [];

    /// <summary>
    /// A tree for each period, parents first: a group is its parent with one more part. The root is the empty group.
    /// </summary>
    private readonly List<(int Parent, int Part, double Square)[]> _groups = [];
    private readonly double[] _room;
    private int _groupsLeft;

    private LumpBound(Grid grid, int mostGroups)
    {
        _grid = grid;
        _groupsLeft = mostGroups;
        _room = [.. grid.Room];
        _partAt = [.. grid.Blocks.Select(
            (block, index) => block.Uses[0].Amounts[..block.Length].Select(crew => PartOf(index, crew)).ToArray())];
    }

    /// <summary>The bound, or 0 when the groups are too many for the budget.</summary>
    /// <param name="levels">The prices of <see cref="LevelBound"/>, from which it starts no worse.</param>
    /// <param name="known">The squared reserve of a valid plan.</param>
    public static double Raise(Grid grid, double[] levels, double known, Budget budget)
    {
        if (grid.Blocks.Length > MostBlocks || grid.Blocks.Any(block => block.WaitsFrom != Block.Never || block.Length > 64))
        {
            return 0;
        }

        var bound = new LumpBound(grid, (int)Math.Min(MostGroups, budget.Left / WorkPerGroup / FewestSteps));
        return bound.ListGroups(budget) ? bound.Ascend(levels, known, budget) : 0;
    }

    private int PartOf(int block, double crew)
    {
        if (!_parts.Contains((block, crew))) _parts.Add((block, crew));
        return _parts.IndexOf((block, crew));
    }

    private bool ListGroups(Budget budget)
    {
        for (var period = 0; period < _grid.Periods; period++)
        {
            List<(int, int, double)> groups = [(0, 0, Math.Pow(_grid.Reserve[period], 2))];
            var parts = _grid.Blocks.SelectMany((block, i) => _partAt[i].Where((_, into) => block.Allows(period - into)))
                .Distinct().ToArray();
            Extend(groups, 0, parts, period, _grid.Reserve[period]);
            _groups.Add([.. groups]);
            if (!budget.Spend(20 * WorkPerGroup * groups.Count) || _groupsLeft < 0) return false;
        }

        return true;
    }

    private void Extend(List<(int, int, double)> groups, int parent, ReadOnlySpan<int> parts, int period, double reserve)
    {
        for (var i = 0; i < parts.Length && _groupsLeft >= 0; i++)
        {
            var (index, crew) = _parts[parts[i]];
            var block = _grid.Blocks[index];
            var left = reserve - block.Loss[period];
            if (Take(block, crew, period, 1) && left >= _grid.Floor[period])
            {
                var others = i + 1;
                while (others < parts.Length && _parts[parts[others]].Block == index) others++;
                groups.Add((parent, parts[i], left * left));
                _groupsLeft--;
                Extend(groups, groups.Count - 1, parts[others..], period, left);
            }

            Take(block, crew, period, -1);
        }
    }

    private bool Take(Block block, double crew, int period, int sign)
    {
        var fits = true;
        foreach (var use in block.Uses) fits &= (_room[use.Offset + period] -= sign * (use.Offset == 0 ? crew : 1)) >= 0;
        return fits;
    }

    private double Ascend(double[] levels, double known, Budget budget)
    {
        var cells = _grid.Periods * _parts.Count;
        var prices = new double[cells];
        var slope = new double[cells];
        var direction = new double[cells];
        for (var cell = 0; cell < cells; cell++)
        {
            var (period, part) = Math.DivRem(cell, _parts.Count);
            prices[cell] = 2 * levels[period] * _grid.Blocks[_parts[part].Block].Loss[period];
        }

        var sums = new double[_groups.Max(groups => groups.Length)];
        var work = WorkPerGroup * (_groups.Sum(groups => groups.Length) + (2 * cells)
            + _grid.Blocks.Sum(block => block.Choices * block.Length));
        var best = 0.0;
        var stride = 1.0;
        var stalled = 0;
        while (budget.Spend(work) && stride > 1e-4 && best < known)
        {
            Array.Clear(slope);
            var bound = PickGroups(prices, slope, sums) + PickStarts(prices, slope);
            if (bound > best) (best, stalled) = (bound, 0);
            else if (++stalled % 30 == 0) stride *= 0.7;

            // Keeping most of the last direction damps the zigzag of plain subgradient steps.
            var norm = 0.0;
            for (var cell = 0; cell < cells; cell++)
            {
                direction[cell] = slope[cell] + (0.8 * direction[cell]);
                norm += direction[cell] * direction[cell];
            }

            if (norm == 0) break;
            var step = stride * (known - bound) / norm;
            for (var cell = 0; cell < cells; cell++) prices[cell] += step * direction[cell];
        }

        return best - (LevelBound.Rounding * (known + prices.Sum(Math.Abs)));
    }

    private double PickGroups(double[] prices, double[] slope, double[] sums)
    {
        var total = 0.0;
        for (var period = 0; period < _groups.Count; period++)
        {
            var groups = _groups[period];
            var row = period * _parts.Count;
            var best = 0;
            var least = groups[0].Square;
            for (var i = 1; i < groups.Length; i++)
            {
                var value = (sums[i] = sums[groups[i].Parent] + prices[row + groups[i].Part]) + groups[i].Square;
                if (value < least)
                {
                    best = i;
                    least = value;
                }
            }

            for (; best > 0; best = groups[best].Parent) slope[row + groups[best].Part]++;
            total += least;
        }

        return total;
    }

    private double PickStarts(double[] prices, double[] slope)
    {
        var total = 0.0;
        for (var index = 0; index < _partAt.Length; index++)
        {
            var block = _grid.Blocks[index];
            var parts = _partAt[index];
            var best = 0;
            var most = double.NegativeInfinity;
            for (var start = block.First; start <= block.Last; start++)
            {
                var value = 0.0;
                for (var i = 0; i < parts.Length; i++) value += prices[((start + i) * _parts.Count) + parts[i]];
                if (value > most)
                {
                    best = start;
                    most = value;
                }
            }

            for (var i = 0; i < parts.Length; i++) slope[((best + i) * _parts.Count) + parts[i]]--;
            total -= most;
        }

        return total;
    }
}
