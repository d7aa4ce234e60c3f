namespace Replan.Scheduling.Generators;

/// <summary>
/// A bound that knows that units go out whole. Each period picks any group of units that may be out
/// together, each unit picks any start, and subgradient steps price their disagreement. The groups
/// are listed beforehand, so it suits systems in which few units can be out at once.
/// </summary>
internal sealed class LagrangianDecomposition
{
    private const int MostOutages = 64;
    private const int LongestOutage = 64;
    private const int MostGroups = 4_000_000;
    private const int FewestSteps = 150;
    private const double WorkPerGroup = 2e-6;
    private const double WorkToListGroup = 20 * WorkPerGroup;

    // After so many steps without gain the stride shrinks, and at the least it ends.
    private const int StallSteps = 30;
    private const double StrideFactor = 0.7;
    private const double LeastStride = 1e-4;

    /// <summary>Keeping most of the last direction damps the zigzag of plain steps.</summary>
    private const double Momentum = 0.8;

    private readonly GeneratorsSearchModel _model;

    /// <summary>A part is an outage with one size of crew.</summary>
    private readonly List<(int Outage, double Crew)> _parts = [];

    /// <summary>For each outage: its part in each of its periods.</summary>
    private readonly int[][] _partAt;

    /// <summary>A tree for each period, parents first. The root is the empty group.</summary>
    private readonly List<Group[]> _groups = [];

    private readonly double[] _room;
    private int _groupsLeft;

    private LagrangianDecomposition(GeneratorsSearchModel model, int mostGroups)
    {
        _model = model;
        _groupsLeft = mostGroups;
        _room = [.. model.Room];
        _partAt = new int[model.Outages.Length][];
        foreach (var (index, outage) in model.Outages.Index())
        {
            _parts.AddRange(outage.Crew.Distinct().Select(crew => (index, crew)));
            _partAt[index] = Array.ConvertAll(outage.Crew, crew => _parts.IndexOf((index, crew)));
        }
    }

    /// <summary>The bound, or 0 when the groups are too many for the budget.</summary>
    /// <param name="levels">The prices that <see cref="ContinuousRelaxation"/> found.</param>
    /// <param name="known">The squared reserve of a valid plan.</param>
    public static double Bound(
        GeneratorsSearchModel model, double[] levels, double known, Budget budget)
    {
        if (model.Outages.Length > MostOutages || !model.Outages.All(IsSuited)) return 0;
        var affordable = (int)Math.Min(MostGroups, budget.Left / WorkPerGroup / FewestSteps);
        var bound = new LagrangianDecomposition(model, affordable);
        return bound.TryToListGroups(budget) ? bound.Ascend(levels, known, budget) : 0;

        static bool IsSuited(SearchOutage outage) =>
            outage.WaitsFrom == SearchOutage.Never && outage.Length <= LongestOutage;
    }

    private bool TryToListGroups(Budget budget)
    {
        for (var period = 0; period < _model.Periods; period++)
        {
            var reserve = _model.Reserve[period];
            List<Group> groups = [new(Parent: 0, Part: 0, Math.Pow(reserve, 2))];
            Extend(groups, parent: 0, PartsAt(period), period, reserve);
            _groups.Add([.. groups]);
            if (!budget.Spend(WorkToListGroup * groups.Count) || _groupsLeft < 0) return false;
        }

        return true;
    }

    /// <summary>The parts that some start puts in this period, outage by outage.</summary>
    private int[] PartsAt(int period) =>
    [
        .. _model.Outages
            .SelectMany((outage, i) => _partAt[i].Where((_, into) => outage.Allows(period - into)))
            .Distinct(),
    ];

    private void Extend(
        List<Group> groups, int parent, ReadOnlySpan<int> parts, int period, double reserve)
    {
        for (var i = 0; i < parts.Length && _groupsLeft >= 0; i++)
        {
            var (index, crew) = _parts[parts[i]];
            var outage = _model.Outages[index];
            var left = reserve - outage.Loss[period];
            Take(outage, crew, period, sign: 1);
            if (HasRoom(outage, period) && left >= _model.LeastReserve[period])
            {
                var others = i + 1;
                while (others < parts.Length && _parts[parts[others]].Outage == index) others++;
                groups.Add(new Group(parent, parts[i], left * left));
                _groupsLeft--;
                Extend(groups, groups.Count - 1, parts[others..], period, left);
            }

            Take(outage, crew, period, sign: -1);
        }
    }

    private void Take(SearchOutage outage, double crew, int period, int sign)
    {
        foreach (var use in outage.Uses)
        {
            _room[use.Offset + period] -= sign * (use.Offset == 0 ? crew : 1);
        }
    }

    private bool HasRoom(SearchOutage outage, int period)
    {
        foreach (var use in outage.Uses)
        {
            if (_room[use.Offset + period] < 0) return false;
        }

        return true;
    }

    /// <summary>Subgradient steps on a price for each period and part, by Polyak's rule.</summary>
    private double Ascend(double[] levels, double known, Budget budget)
    {
        var cells = _model.Periods * _parts.Count;
        var prices = new double[cells];
        var slope = new double[cells];
        var direction = new double[cells];
        for (var cell = 0; cell < cells; cell++)
        {
            var (period, part) = Math.DivRem(cell, _parts.Count);
            prices[cell] = 2 * levels[period] * _model.Outages[_parts[part].Outage].Loss[period];
        }

        var sums = new double[_groups.Max(groups => groups.Length)];
        var startCells = _model.Outages.Sum(outage => outage.Choices * outage.Length);
        var work = WorkPerGroup * (_groups.Sum(groups => groups.Length) + (2 * cells) + startCells);
        var best = 0.0;
        var stride = 1.0;
        var stalled = 0;
        while (budget.Spend(work) && stride > LeastStride && best < known)
        {
            Array.Clear(slope);
            var bound = PickGroups(prices, slope, sums) + PickStarts(prices, slope);
            stalled = bound > best ? 0 : stalled + 1;
            best = Math.Max(best, bound);
            if (stalled > 0 && stalled % StallSteps == 0) stride *= StrideFactor;

            var norm = 0.0;
            for (var cell = 0; cell < cells; cell++)
            {
                direction[cell] = slope[cell] + (Momentum * direction[cell]);
                norm += direction[cell] * direction[cell];
            }

            if (norm == 0) break;
            var step = stride * (known - bound) / norm;
            for (var cell = 0; cell < cells; cell++) prices[cell] += step * direction[cell];
        }

        return best - (GeneratorsLowerBound.Rounding * (known + prices.Sum(Math.Abs)));
    }

    /// <summary>The periods' half of the bound. Their picks raise the slope.</summary>
    private double PickGroups(double[] prices, double[] slope, double[] sums)
    {
        var total = 0.0;
        for (var period = 0; period < _groups.Count; period++)
        {
            var groups = _groups[period];
            var row = period * _parts.Count;
            var best = 0;
            var least = groups[0].SquaredReserve;
            for (var i = 1; i < groups.Length; i++)
            {
                sums[i] = sums[groups[i].Parent] + prices[row + groups[i].Part];
                var value = sums[i] + groups[i].SquaredReserve;
                if (value >= least) continue;
                best = i;
                least = value;
            }

            for (; best > 0; best = groups[best].Parent) slope[row + groups[best].Part]++;
            total += least;
        }

        return total;
    }

    /// <summary>The outages' half of the bound. Their picks lower the slope.</summary>
    private double PickStarts(double[] prices, double[] slope)
    {
        var total = 0.0;
        for (var index = 0; index < _partAt.Length; index++)
        {
            var outage = _model.Outages[index];
            var parts = _partAt[index];
            var best = 0;
            var most = double.NegativeInfinity;
            for (var start = outage.First; start <= outage.Last; start++)
            {
                var value = 0.0;
                for (var i = 0; i < parts.Length; i++) value += prices[CellOf(start + i, parts[i])];
                if (value <= most) continue;
                best = start;
                most = value;
            }

            for (var i = 0; i < parts.Length; i++) slope[CellOf(best + i, parts[i])]--;
            total -= most;
        }

        return total;
    }

    private int CellOf(int period, int part) => (period * _parts.Count) + part;

    /// <summary>Units that are out together: those of the parent, and one part more.</summary>
    private readonly record struct Group(int Parent, int Part, double SquaredReserve);
}
