namespace Replan.Scheduling.Generators;

/// <summary>
/// One rule that blocks compete under, in one form for proofs and their wording: the reserve, the crew or a set.
/// </summary>
internal sealed class Limit
{
    private const int ReservePool = -1;

    private readonly Grid _grid;
    private readonly int _pool;

    private Limit(Grid grid, int pool, IReadOnlyList<int> users)
    {
        _grid = grid;
        _pool = pool;
        Users = users;
    }

    /// <summary>The indices of the blocks that take some of it.</summary>
    public IReadOnlyList<int> Users { get; }

    public string Name => _pool switch
    {
        ReservePool => "the reserve",
        0 => "the crew",
        _ => $"exclusion set {_grid.Sets[_pool - 1].Id}",
    };

    /// <summary>What its amounts count.</summary>
    public string Measure => _pool switch
    {
        ReservePool => "MW",
        0 => "crew",
        _ => "place",
    };

    public static IReadOnlyList<Limit> AllOf(Grid grid)
    {
        var users = grid.Blocks
            .SelectMany((block, index) => block.Uses.Select(use => (Pool: use.Offset / grid.Stride, Index: index)))
            .ToLookup(user => user.Pool, user => user.Index);
        var pools = users.OrderBy(pool => pool.Key).Select(pool => new Limit(grid, pool.Key, [.. pool]));
        return [.. pools, new(grid, ReservePool, [.. users[0]])];
    }

    public double Room(int period) =>
        _pool == ReservePool ? _grid.Reserve[period] - _grid.Floor[period] : _grid.Room[(_pool * _grid.Stride) + period];

    /// <summary>What one of its users takes in a period, when it has that start.</summary>
    public double Need(Block block, int start, int period)
    {
        if (period >= start + block.Length || period < (_pool == ReservePool ? block.OffFrom(start) : start)) return 0;
        return _pool == ReservePool ? block.Loss[period] : _pool == 0 ? block.Uses[0].Amounts[period - start] : 1;
    }

    /// <summary>The least that one of its users takes in each period of its outage, wherever it starts.</summary>
    public double[] LeastNeeds(Block block)
    {
        if (_pool == 0) return block.Uses[0].Amounts[..block.Length];
        var least = _pool == ReservePool ? block.SteadyLoss?[0] ?? block.Loss[block.First..(block.Last + block.Length)].Min() : 1;
        return [.. Enumerable.Repeat(least, block.Length)];
    }

    /// <summary>The room in one period, with the figures behind it.</summary>
    public string DescribeRoom(int period)
    {
        var problem = _grid.Brief.Problem;
        if (_pool != ReservePool) return $"{Room(period):0.###} {(_pool == 0 ? "available" : $"free in {Name}")}";
        var demand = problem.Demand[period];
        return $"{Room(period):0.###} MW to spare ({_grid.Reserve[period] + demand:0.###} MW available, "
            + $"{demand * (1 + problem.SafetyMargin):0.###} needed for a demand of {demand:0.###} "
            + $"and a margin of {100 * problem.SafetyMargin:0.##}%)";
    }

    /// <summary>A clause that names the pins, begun work and reports that take from it in a span, if any do.</summary>
    public string DescribeTaken(int from, int until)
    {
        var brief = _grid.Brief;
        var load = new PlanLoad(_grid.Brief, _grid.Fixed);
        var periods = Enumerable.Range(from, Math.Max(0, Math.Min(until, _grid.Periods) - from));
        var takers = _pool switch
        {
            ReservePool => periods.SelectMany(load.Off),
            0 => periods.SelectMany(load.CrewUsers).Concat(brief.OutagesOf(GeneratorsProblem.CrewName)
                .Where(outage => outage.Overlaps(from, until)).Select(outage => $"the absence in report {outage.Report}")),
            _ => periods.SelectMany(period => load.InMaintenance(_grid.Sets[_pool - 1], period)),
        };
        return Overuse.List(takers.Distinct().Order(IdOrder.Instance)) is { Length: > 0 } names ? $", after {names}" : "";
    }
}
