namespace Replan.Scheduling.Shop.Tests;

public sealed class SearchTests
{
    private const string ThreeObjectives = "makespan,totalWorkload,criticalWorkload";

    [Fact]
    public void Tiny_shops_are_solved_as_brute_force_solves_them_in_every_objective()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = Shops.Random(seed, 3 - (seed % 2), 2 + (seed % 2), 3);
            var points = BruteForce.Points(problem);
            var scenario = Shops.Open(problem);
            foreach (var (axis, objective) in ShopObjectives.All.Index())
            {
                var best = points.Min(point => point[axis]);
                var result = scenario.Optimise(objective.Name, work: 3, threads: 1);
                Assert.Equal(
                    (seed, objective, best), (seed, objective, result.Value(objective.Name)));
                Assert.InRange(result.Bounds[objective.Name], 0, best);
                if (seed >= 8) continue;
                var exact = scenario.Optimise(
                    objective.Name, work: 2000, method: "cp-sat", threads: 1);
                Assert.Equal(
                    (SolveStatus.Optimal, best), (exact.Status, exact.Value(objective.Name)));
            }
        }
    }

    [Theory]
    [InlineData("default", ThreeObjectives, 15)]
    [InlineData("default", "totalWorkload,weightedTardiness", 15)]
    [InlineData("default", ThreeObjectives, 2000)]
    [InlineData("cp-sat", "makespan,weightedTardiness", 2000)]
    [InlineData("fjsp-moea", ThreeObjectives, 10)]
    public void The_front_of_a_tiny_shop_is_the_true_front(
        string method, string objectives, double work)
    {
        var names = objectives.Split(',');
        var axes = Array.ConvertAll(
            names,
            name => ShopObjectives.All.ToList().FindIndex(objective => objective.Name == name));
        for (var seed = 0; seed < 5; seed++)
        {
            var problem = Shops.Random(seed, 3, 2, 3, flexibility: 3);
            var front = Pareto.Front(
                BruteForce.Points(problem)
                    .Select(point => Array.ConvertAll(axes, axis => point[axis])), point => point);

            var result = Shops.Open(problem).Optimise(objectives, work, method, threads: 1);

            Assert.Equal(
                front,
                result.Plans.Select(
                    plan => Array.ConvertAll(names, name => plan.Objectives[name])));
            if (work > 1000) Assert.Equal(SolveStatus.Optimal, result.Status);
        }
    }

    [Theory]
    [InlineData("default", "shop-mixed-3x3.json", 11)]
    [InlineData("default", "shop-mixed-ft06.json", 47)]
    [InlineData("cp-sat", "shop-mixed-ft06.json", 47)]
    [InlineData("ga", "shop-mixed-3x3.json", 11)]
    [InlineData("fjsp-moea", "shop-mixed-3x3.json", 11)]
    public void Nguyens_mixed_shops_are_solved_and_proved(
        string method, string sample, double makespan)
    {
        var result = Shops.Kind.OpenSample(sample)
            .Solve(method is "ga" or "fjsp-moea" ? 10 : 5000, method, threads: 1);
        Assert.Equal(
            (SolveStatus.Optimal, makespan, makespan),
            (result.Status, result.Value(), result.Bounds["makespan"]));
        Assert.InRange(result.Run!.Work, 0, 1000);
    }

    [Fact]
    public void An_optimum_above_the_simple_bounds_is_proved_and_ends_the_solve()
    {
        var scenario = Enumerable.Range(0, 50)
            .Select(seed => Shops.Open(Shops.Random(seed, 5, 4, 4, 1, hasDates: false)))
            .First(shop => shop.Solve(work: 5).Status == SolveStatus.Feasible);
        var result = scenario.Solve(work: 60_000);
        Assert.Equal(
            (SolveStatus.Optimal, result.Value()), (result.Status, result.Bounds["makespan"]));
        Assert.InRange(result.Run!.Work, 0, 2000);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("cp-sat")]
    [InlineData("ga")]
    [InlineData("fjsp-moea")]
    public void An_operation_of_no_length_occupies_nothing(string method) =>
        Assert.Equal(10, Shops.Of("m1:10", "m2:2 m1:0 m3:3").Solve(method: method).Value());

    [Theory]
    [InlineData("default")]
    [InlineData("cp-sat")]
    [InlineData("ga")]
    [InlineData("fjsp-moea")]
    public void A_shop_without_jobs_has_an_empty_plan(string method) =>
        Assert.Empty(Shops.Of().Solve(method: method).Plan().Assignments);

    [Fact]
    public void Long_times_do_not_wrap() =>
        Assert.Equal(
            6e9,
            Shops.Of("m1:2000000000 m2:2000000000", "m1:2000000000 m2:2000000000").Solve().Value());

    [Theory]
    [InlineData("m1:0.25 m2:1.5", "m1:1.1 m2:0.2", 1.95)]
    [InlineData("m1:0.333333333333 m2:1", "m1:3.14159265358979", 3.4749)]
    public void Times_may_be_fractions(string first, string second, double makespan) =>
        Assert.Equal(makespan, Shops.Of(first, second).Solve().Value());

    [Fact]
    public void Of_equally_short_plans_one_that_keeps_the_due_dates_is_chosen()
    {
        var relaxed = Shops.Job("a", "m1:5") with { Due = 100 };
        var urgent = Shops.Job("b", "m1:2") with { Due = 3, Release = 1 };
        var problem = new ShopProblem(["m1"], [relaxed, urgent, Shops.Job("c", "m1:1")]);
        var result = Shops.Open(problem).Solve();
        Assert.Equal((8, 0), (result.Value(), result.Value("weightedTardiness")));
    }

    [Theory]
    [InlineData("default", "makespan")]
    [InlineData("default", "weightedTardiness")]
    [InlineData("default", ThreeObjectives)]
    [InlineData("ga", "makespan")]
    [InlineData("fjsp-moea", ThreeObjectives)]
    public void The_same_work_gives_the_same_plans_however_the_items_are_listed(
        string method, string objectives)
    {
        var problem = Shops.Random(3, 12, 5, 6);
        var reversed = new ShopProblem(
            [.. problem.Machines.Reverse()],
            [.. problem.Jobs.Reverse().Select(job => job with
        {
            Operations = [.. (job.Ordered ? job.Operations : job.Operations.Reverse()).Select(
                one => one with { Times = one.Times.Reverse().ToDictionary() })],
        })]);

        var first = Shops.Open(problem).Optimise(objectives, 10, method);
        var second = Shops.Open(reversed).Optimise(objectives, 10, method);

        Assert.True(first.KeepsEveryRule);
        Assert.Equal(
            first.Plans.SelectMany(plan => plan.Assignments),
            second.Plans.SelectMany(plan => plan.Assignments));
    }

    [Fact]
    public void A_large_shop_has_a_plan_however_little_work_is_allowed()
    {
        var result = Shops.Open(Shops.Random(1, 2000, 4, 20)).Solve(work: 1);
        Assert.True(result.KeepsEveryRule);
        Assert.InRange(result.Value(), result.Bounds["makespan"], 1.15 * result.Bounds["makespan"]);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("cp-sat")]
    [InlineData("ga")]
    [InlineData("fjsp-moea")]
    public void A_solve_stops_when_it_is_cancelled_while_improving(string method)
    {
        using var cancel = new CancellationTokenSource();
        var control = new SolveControl
        {
            Cancel = cancel.Token,
            OnProgress = progress => cancel.CancelAfter(progress.Best is null ? -1 : 0),
        };
        var options = new SolveOptions
        {
            Seconds = 3600,
            Method = method,
            Objectives = ["weightedTardiness"],
            Threads = 2,
        };
        Assert.ThrowsAny<OperationCanceledException>(
            () => Planner.Solve(Shops.Open(Shops.Random(2, 25, 5, 5)), options, control: control));
    }
}
