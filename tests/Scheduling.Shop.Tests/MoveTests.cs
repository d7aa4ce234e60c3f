namespace Replan.Scheduling.Shop.Tests;

/// <summary>The parts of the searches, each against a recount.</summary>
public sealed class MoveTests
{
    [Fact]
    public void Every_tabu_move_leaves_the_paths_of_a_recount_and_a_new_machine_is_not_underrated()
    {
        var moves = new HashSet<string>();
        for (var seed = 0; seed < 20; seed++)
        {
            var scenario = Shops.Open(Shops.Random(seed, 6, 6, 6, flexibility: 1 + (seed % 3)));
            var model = scenario.SearchModel();
            var search = new TabuSearch(model, scenario.DefaultSettings(), new Rng(seed));
            var graph = search.Graph;
            var recount = new DisjunctiveGraph(model);
            var was = new ShopConstruction(model).MostWorkFirst(1);
            search.OnMove = move =>
            {
                var type = move.Choice != was.Choice[move.Operation]
                    ? "rerouting"
                    : $"{move.InJob} {move.IsForward}";
                moves.Add(type);
                graph.Write(was);
                recount.Read(model.Decoded(was));
                Assert.True(
                    recount.End.SequenceEqual(graph.End) && recount.Tail.SequenceEqual(graph.Tail));
                Assert.Equal(was.Score.TotalWorkload, graph.TotalLoad);
                Assert.Equal(was.Start, was.Start.Select((_, i) => graph.End[i] - graph.Time[i]));
                if (type == "rerouting")
                {
                    Assert.InRange(
                        graph.End[move.Operation]
                            + graph.Tail[move.Operation] - graph.Time[move.Operation],
                        0,
                        move.Estimate);
                }
            };
            search.Improve(was.Clone(), new LoadPrices(0.2), 0, new Budget(null, 1));
            Assert.Empty(Planner.Check(scenario, model.PlanOf(was)).Violations);
        }

        Assert.Equal(
            ["False False", "False True", "True False", "True True", "rerouting"],
            moves.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void An_operation_put_back_has_the_makespan_of_a_recount_whichever_way_time_runs()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var scenario = Shops.Open(Shops.Random(seed, 5, 4, 4, flexibility: 1 + (seed % 3)));
            var model = scenario.SearchModel();
            var rng = new Rng(seed);
            var removed = new InsertionList.Entry[1 + (seed % 6)];
            var list = new InsertionList(model);
            var solution = new ShopConstruction(model).MostWorkFirst(1);
            list.Read(solution);
            for (var round = 0; round < 20; round++)
            {
                if (rng.Chance(0.5)) list.Reverse();
                var whole = list.Makespan;
                list.Remove(rng.Next(5), 10, removed, rng);
                foreach (var entry in removed)
                {
                    var without = list.Makespan;
                    list.Insert(entry, 0, rng);
                    Assert.Equal(Math.Max(without, list.LastPath), list.Makespan);
                }

                // A lone operation of an open job could go back where it was, so its best place is
                // no worse.
                if (removed is [var lone] && !model.Jobs[lone.Job].IsOrdered)
                {
                    Assert.InRange(list.Makespan, 0, whole);
                }

                list.Write(solution);
                Assert.Equal(model.Decoded(solution).Score.Makespan, list.Makespan);
                Assert.Empty(Planner.Check(scenario, model.PlanOf(solution)).Violations);
            }
        }
    }

    [Fact]
    public void Filling_gaps_keeps_every_rule_and_starts_no_operation_later()
    {
        var gained = 0;
        foreach (var seed in Enumerable.Range(1, 50))
        {
            var scenario = Shops.Open(Shops.Random(seed, 5, 4, 4, flexibility: 1));
            var model = scenario.SearchModel();
            var inOrder = new ShopSolution(model.Operations.Length);
            new Permutations(model).Shuffle(inOrder.Order, new Rng(seed));
            var active = model.Decoded(inOrder).Clone();
            new GapFiller(model).Reorder(active);
            Assert.Empty(Planner.Check(scenario, model.PlanOf(model.Decoded(active))).Violations);
            Assert.All(
                active.Start.Zip(inOrder.Start),
                starts => Assert.InRange(starts.First, 0, starts.Second));
            gained += active.Score.Makespan < inOrder.Score.Makespan ? 1 : 0;
        }

        Assert.InRange(gained, 25, 50);
    }

    [Fact]
    public void Tabu_search_allocates_nothing_for_a_move()
    {
        var scenario = Shops.Open(Shops.Random(1, 10, 6, 5));
        var model = scenario.SearchModel();
        var search = new TabuSearch(model, scenario.DefaultSettings(), new Rng(1));
        var start = new ShopConstruction(model).MostWorkFirst(1);
        _ = Allocated(1);
        Assert.InRange(Allocated(20) - Allocated(1), -1000, 1000);

        long Allocated(double work)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            search.Improve(start, new LoadPrices(0.2), 0, new Budget(null, work));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Precedence_is_repaired_as_in_Nguyens_figure_11()
    {
        int[] order = [0, 4, 2, 3, 8, 7, 5, 1, 6];
        new Permutations(Shops.Kind.OpenSample("shop-mixed-3x3.json").SearchModel()).Repair(order);
        Assert.Equal([1, 5, 2, 4, 7, 8, 6, 3, 9], order.Select(operation => operation + 1));
    }

    [Fact]
    public void Wangs_second_level_takes_a_gap_on_a_faster_machine_and_the_first_does_not()
    {
        var model = Shops.Of("m1:4 m2:2", "m1:3|m2:2").SearchModel();
        var search = new WangLocalSearch(model, [Measure.Makespan, Measure.TotalWorkload]);
        var solution = new ShopSolution(3);
        solution.SortByStart();
        search.FillGaps(solution);
        Assert.Equal((7, 9), (solution.Score.Makespan, solution.Score.TotalWorkload));
        search.FillOtherMachinesGaps(solution);
        Assert.Equal((6, 8), (solution.Score.Makespan, solution.Score.TotalWorkload));
    }
}
