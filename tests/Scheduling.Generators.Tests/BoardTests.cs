using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

/// <summary>The search's running sums against recounts.</summary>
public sealed class BoardTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void Every_move_leaves_the_cost_and_harm_that_the_checker_sees(int seed)
    {
        var (brief, board) = Scattered(seed);
        var best = Candidate.Of(board);
        var walk = new Walk(board, new Rng(seed), best, Tuning.Default, Partners.Of(board.Grid.Blocks));
        walk.Temperature = brief.Problem.TypicalDent;
        walk.HarmPrice = 10 * brief.Problem.TypicalDent;
        var recount = new Board(board.Grid);
        for (var batch = 0; batch < 60; batch++)
        {
            walk.Batch();
            recount.Load(board.Starts);
            var verdict = GeneratorsChecker.Check(brief, board.Grid.PlanOf(board.Starts));
            Assert.Equal(verdict.Objectives[Squares], board.Cost - board.Grid.TollOf(board.Starts), 1e-3);
            Assert.Equal(recount.Harm, board.Harm, 1e-9);
            Assert.True(verdict.Violations.Count > 0 || board.Harm < Board.Harmless);
        }

        recount.Load(best.Starts);
        Assert.Equal(recount.Cost, best.Cost, 1e-3);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_scan_prices_each_start_as_placing_it_does(int seed)
    {
        var (_, board) = Scattered(seed);
        foreach (var (index, block) in board.Grid.Blocks.Index())
        {
            board.Lift(index);
            board.Scan(index);
            var cost = board.Cost;
            var harm = board.Harm;
            for (var start = block.First; start <= block.Last; start++)
            {
                board.Place(index, start);
                Assert.Equal(board.Cost - cost, board.AddedCosts[start], 1e-3);
                Assert.Equal(board.Harm - harm, board.AddedHarms[start], 1e-9);
                board.Lift(index);
            }

            board.Place(index, block.First);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Shifts_priced_without_touching_the_board_add_up_to_the_real_change(int seed)
    {
        var rng = new Rng(seed);
        var board = Scattered(seed).Board;
        var steady = board.Grid.Blocks.Index().Where(entry => entry.Item.SteadyLoss is not null).ToArray();
        for (var trial = 0; trial < 200; trial++)
        {
            rng.Shuffle(steady.AsSpan());
            var ((i, a), (j, b)) = (steady[0], steady[1]);
            var aFrom = board.Starts[i];
            var bFrom = board.Starts[j];
            var aTo = rng.Between(a.First, a.Last);
            var bTo = rng.Between(b.First, b.Last);
            var expected = board.Cost + board.ShiftCost(a, a.SteadyLoss!, aFrom, aTo)
                + board.ShiftCost(b, b.SteadyLoss!, bFrom, bTo)
                + (a.SteadyLoss![0] * b.SteadyLoss![0] * Walk.Crossing(aFrom, aTo, a.Length, bFrom, bTo, b.Length));
            board.Starts[i] = aTo;
            board.Starts[j] = bTo;
            board.Load(board.Starts);
            Assert.Equal(expected, board.Cost, 1e-3);
        }
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        var (_, board) = Scattered(1);
        var walk = new Walk(
            board, new Rng(1), Candidate.Of(board), Tuning.Default, Partners.Of(board.Grid.Blocks))
        { Temperature = 1e4 };
        walk.Batch();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var batch = 0; batch < 100; batch++) walk.Batch();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    /// <summary>
    /// Outages of up to 13 periods at random starts. Odd seeds widen the windows, and every third is a re-plan.
    /// </summary>
    private static (Brief<GeneratorsProblem> Brief, Board Board) Scattered(int seed)
    {
        var scenario = Random(seed, count: 9, periods: 40);
        var rng = new Rng(seed);
        var published = new Plan(
            [.. ((GeneratorsProblem)scenario.Problem).Units.Select(unit => unit.RowAt(unit.Earliest!.Value))]);
        var brief = seed % 3 == 0
            ? scenario.After("""{"id": "r", "type": "resource-down", "at": 3, "resource": "u4", "units": 9, "until": 30}""")
                .Brief(new Baseline(published))
            : scenario.Brief();
        var board = new Board(GridBuilder.Build(brief, widening: 3 * (seed % 2)));
        board.Load([.. board.Grid.Blocks.Select(block => rng.Between(block.First, block.Last))]);
        return (brief, board);
    }
}
