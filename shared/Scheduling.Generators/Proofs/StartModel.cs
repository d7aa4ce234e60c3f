using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Generators;

/// <summary>The rules as a CP-SAT model, with one Boolean for each start of each block.</summary>
internal sealed class StartModel
{
    /// <summary>Needs are rounded down to this many parts of a unit, so the model never forbids a valid plan.</summary>
    private const double Parts = 1000;
    private const double WorkPerTerm = 1e-4;
    private const long MostTerms = 20_000_000;

    private readonly Grid _grid;
    private readonly BoolVar[][] _starts;

    private StartModel(Grid grid)
    {
        _grid = grid;
        _starts = [.. grid.Blocks.Select(_ => Array.Empty<BoolVar>())];
    }

    public CpModel Model { get; } = new();

    public static bool IsTooLarge(Grid grid) =>
        grid.Blocks.Sum(block => (long)block.Choices * block.Length * (block.Uses.Length + 2)) > MostTerms;

    /// <summary>The model of some blocks under some limits, or null if the budget ran out first.</summary>
    public static StartModel? Build(Grid grid, IEnumerable<int> blocks, IEnumerable<Limit> limits, Budget budget)
    {
        var built = new StartModel(grid);
        foreach (var index in blocks)
        {
            built._starts[index] = [.. Enumerable.Range(0, grid.Blocks[index].Choices).Select(_ => built.Model.NewBoolVar(""))];
            built.Model.AddExactlyOne(built._starts[index]);
            if (!budget.Spend(5 * WorkPerTerm * grid.Blocks[index].Choices)) return null;
        }

        foreach (var limit in limits)
        {
            for (var period = (int)grid.Brief.Now; period < grid.Periods; period++)
            {
                var terms = built.Terms(limit, period).ToList();
                if (!budget.Spend(WorkPerTerm * terms.Count)) return null;
                if (terms.Sum(term => term.Need) <= limit.Room(period)) continue;
                var needs = terms.Select(term => (long)((term.Need * Parts) + 1e-6));
                built.Model.Add(
                    LinearExpr.WeightedSum(terms.Select(term => term.Start), needs) <= (long)(limit.Room(period) * Parts));
            }
        }

        return built;
    }

    public BoolVar Start(int block, int start) => _starts[block][start - _grid.Blocks[block].First];

    /// <summary>The starts that take some of a limit in a period, and how much.</summary>
    public IEnumerable<(BoolVar Start, double Need)> Terms(Limit limit, int period)
    {
        foreach (var index in limit.Users.Where(index => _starts[index].Length > 0))
        {
            var block = _grid.Blocks[index];
            var last = period >= block.WaitsFrom ? block.Last : Math.Min(block.Last, period);
            for (var start = Math.Max(block.First, period - block.Length + 1); start <= last; start++)
            {
                if (limit.Need(block, start, period) is > 0 and var need) yield return (Start(index, start), need);
            }
        }
    }

    public int[] StartsIn(CpSatAnswer answer) =>
        [.. _grid.Blocks.Select((block, index) => block.First + Array.FindIndex(_starts[index], answer.IsTrue))];
}
