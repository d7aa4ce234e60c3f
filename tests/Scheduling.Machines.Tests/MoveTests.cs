namespace Replan.Scheduling.Machines.Tests;

public class MoveTests
{
    private const double Tolerance = 1e-7;

    [Fact]
    public void Each_move_is_priced_at_what_it_changes_and_can_be_undone()
    {
        var context = NewContext();
        var solution = context.Solution;
        var all = new Neighbourhoods(context);
        Move[] moves =
        [
            all.SegmentExchange, all.Relocate, all.Swap, all.RelocateSegment, all.Split,
            all.ShiftShare, all.MergeAndSplit,
        ];
        var timesMade = new int[moves.Length];
        for (var i = 0; i < 5000; i++)
        {
            var priceBefore = context.Prices.Total();
            var before = Snapshot.Of(solution, 0);

            var isMade = moves[i % moves.Length].TryMake(double.PositiveInfinity);

            var recount = MachinesSolution.From(context.Model, Snapshot.Of(solution, 0));
            Assert.Equal(recount.Load, solution.Load, (a, b) => Math.Abs(a - b) < Tolerance);
            if (isMade)
            {
                Assert.Equal(context.Prices.Total() - priceBefore, context.Price, Tolerance);
                timesMade[i % moves.Length]++;
                if (context.Rng.Chance(0.5))
                {
                    solution.Commit();
                    continue;
                }
            }

            solution.Undo();
            Assert.Equal(before.Parts, Snapshot.Of(solution, 0).Parts);
        }

        Assert.All(timesMade, count => Assert.True(count > 20));
    }

    private static MoveContext NewContext()
    {
        var scenario = Problems.Random(3, 70, 3, 1, splitting: true).Open();
        var model = MachinesSearchModelBuilder.Build(Problems.Kind.Prepare(scenario));
        var budget = new Budget(null, 100);
        var statistics = new ModelStatistics(model, null, double.PositiveInfinity, budget);
        var first = MachinesConstruction.Build(model, null, budget);
        var solution = MachinesSolution.From(model, first);
        var prices = new LoadPrices(model, statistics, solution);
        prices.UseFixedWeights();
        return new MoveContext(model, statistics, solution, prices, new Rng(1))
        {
            RandomPlaceChance = 0.3,
        };
    }
}
