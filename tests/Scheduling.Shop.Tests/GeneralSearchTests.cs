namespace Replan.Scheduling.Shop.Tests;

/// <summary>The searches of shops with shifts, setups and workers, on random cases.</summary>
public sealed class GeneralSearchTests
{
    [Fact]
    public void Tiny_shops_are_solved_as_brute_force_solves_them()
    {
        for (var seed = 0; seed < 48; seed++)
        {
            var problem = seed % 4 == 0
                ? GeneralShops.RoundTheClock(seed, 3, 2)
                : GeneralShops.Random(seed, 3 - (seed % 2), 2 + (seed % 2));
            var best = new HourlyBruteForce(problem);
            AssertSolved(problem, seed, "makespan", best.Makespan);
            AssertSolved(problem, seed, "weightedTardiness", best.Tardiness);
        }
    }

    [Fact]
    public void Every_reinsertion_has_the_path_that_it_promised_and_the_times_of_a_recount()
    {
        var moves = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var scenario = Shops.Open(GeneralShops.RoundTheClock(seed, 5, 4));
            var model = scenario.SearchModel();
            var search = new ReinsertionSearch(model, scenario.DefaultSettings(), new Rng(seed));
            var graph = search.Graph;
            var solution = new ShopConstruction(model).MostWorkFirst(1);
            search.OnMove = move =>
            {
                moves++;
                graph.Write(solution);
                Assert.Equal(solution.Order.Length, solution.Order.Distinct().Count());
                Assert.Equal(model.Decoded(solution).Score.Makespan, graph.Makespan);
                Assert.Equal(
                    solution.Start, solution.Start.Select((_, i) => graph.End[i] - graph[i].Time));
                Assert.Equal(
                    move.Path, solution.Start[move.Operation] + graph.Tail[move.Operation]);
            };
            search.Improve(solution.Clone(), 0.2, 0, new Budget(null, 1));
            Assert.Empty(Planner.Check(scenario, model.PlanOf(solution)).Violations);
        }

        Assert.InRange(moves, 1000, int.MaxValue);
    }

    [Theory]
    [InlineData("makespan")]
    [InlineData("weightedTardiness")]
    [InlineData("criticalWorkload")]
    [InlineData("weightedTardiness,totalWorkload")]
    public void The_same_work_gives_the_same_valid_plans_however_the_items_are_listed(
        string objectives)
    {
        var problem = GeneralShops.Random(5, 20, 3);
        var reversed = problem with
        {
            Machines = [.. problem.Machines.Reverse()],
            Workers = [.. problem.Workers!.Reverse()],
            Jobs = [.. problem.Jobs.Reverse()],
        };

        var first = Shops.Open(problem).Optimise(objectives);
        var second = Shops.Open(reversed).Optimise(objectives);

        Assert.True(first.KeepsEveryRule);
        Assert.Equal(
            first.Plans.SelectMany(plan => plan.Assignments),
            second.Plans.SelectMany(plan => plan.Assignments));
    }

    [Theory]
    [InlineData("makespan")]
    [InlineData("weightedTardiness")]
    public void After_any_reports_only_a_fact_or_a_pin_can_leave_a_shop_without_a_valid_plan(
        string objective)
    {
        var options = new SolveOptions { Work = 1, Threads = 1, Objectives = [objective] };
        for (var seed = 0; seed < 15; seed++)
        {
            var rng = new Rng(seed);
            var scenario = Shops.Open(GeneralShops.Random(seed, 6, 3, hasShifts: seed % 3 > 0));
            var plan = Planner.Solve(scenario, options).Plan();
            for (var known = 0; known < 12; known++)
            {
                scenario = Disturb(scenario, plan, rng);
                var result = Planner.Solve(scenario, options, new Baseline(plan, known));
                plan = result.Plan();
                var story = $"seed {seed}, after {scenario.Reports[^1].Document}";
                var bothRun = result.Reasons.Any(reason => reason.Contains("both have begun"));
                var unexplained = (plan.Violations ?? []).Where(broken => broken.Rule != "pin"
                    && !(bothRun
                        && broken.Rule.EndsWith("one-at-a-time", StringComparison.Ordinal)));
                Assert.True(!unexplained.Any(), $"{story}: {string.Join("; ", unexplained)}");
                if (!result.KeepsEveryRule) continue;

                // A worker resumes from the problem's JSON, and must find nothing to change.
                var stored = Shops.Kind.Read(Json.ToElement(scenario.Problem));
                var resumed = Scenario.Resume(Shops.Kind, stored, scenario.Situation);
                var again = Planner.Solve(resumed, options, new Baseline(plan)).Plan();
                Assert.True(
                    again.Changes.Count == 0, $"{story}: {string.Join("; ", again.Changes)}");
            }
        }
    }

    [Fact]
    public void Time_that_passes_as_planned_changes_nothing()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var scenario = Shops.Open(GeneralShops.Random(seed, 5, 3));
            var first = scenario.Solve(work: 2, threads: 1);
            foreach (var row in first.Plan().Assignments)
            {
                var later = scenario.Told("clock", row.BeginsAt + 0.5).Replan(first, work: 1);
                Assert.True(later.KeepsEveryRule);
                Assert.Empty(later.Plan().Changes);
            }
        }
    }

    [Fact]
    public void A_small_re_plan_is_valid_exactly_when_CP_SAT_finds_one_and_costs_no_more()
    {
        for (var seed = 0; seed < 25; seed++)
        {
            var rng = new Rng(seed);
            var problem = GeneralShops.Random(seed, 3, 2) with { ChangeCost = 0.5, NearTerm = 0 };
            var scenario = Shops.Open(problem);
            var first = scenario.Solve(work: 3, threads: 1).Plan();
            scenario = Disturb(Disturb(scenario, first, rng), first, rng);
            var options = new SolveOptions { Work = 5000, Threads = 1 };

            var ours = Planner.Solve(scenario, options with { Work = 20 }, new Baseline(first));
            var exact = Planner.Solve(
                scenario, options with { Method = "cp-sat" }, new Baseline(first));

            Assert.Equal((seed, exact.KeepsEveryRule), (seed, ours.KeepsEveryRule));
            if (exact.KeepsEveryRule) Assert.Equal((seed, Cost(exact)), (seed, Cost(ours)));

            // Whether beating the published plan counts depends on the news, so it is left aside.
            double Cost(Result result) => result.Value() > first.Objectives["makespan"]
                ? result.Value() + (0.5 * result.Moved().Count())
                : 0;
        }
    }

    private static void AssertSolved(ShopProblem problem, int seed, string objective, double best)
    {
        var scenario = Shops.Open(problem);
        var result = scenario.Optimise(objective, work: 10, threads: 1);
        Assert.Equal((seed, objective, best), (seed, objective, result.Value(objective)));
        Assert.InRange(result.Bounds[objective], 0, best);
        if (seed >= 18) return;
        var method = seed % 3 == 0 ? "default" : "cp-sat";
        var exact = scenario.Optimise(objective, work: 5000, method, threads: 1);
        Assert.Equal(
            (seed, SolveStatus.Optimal, best), (seed, exact.Status, exact.Value(objective)));
    }

    private static Scenario Disturb(Scenario scenario, Plan plan, Rng rng)
    {
        var problem = (ShopProblem)scenario.Problem;
        var at = scenario.Situation.Now + (rng.Next(14) / 2.0);
        var open = plan.Assignments
            .Where(row => row.End >= at - 2 && scenario.Outline.Tasks.Contains(row.Task))
            .Where(row => !scenario.Situation.Completions.ContainsKey(row.Task))
            .Where(row => row.State != WorkState.Done)
            .ToList();
        if (open.Count == 0) return scenario.Told("clock", at);
        var task = open[rng.Next(Math.Min(3, open.Count))].Task;
        var any = open[rng.Next(open.Count)];
        var resource = rng.Chance(0.5) ? any.Worker ?? "ann" : any.Resource;
        var from = at + (rng.Chance(0.5) ? 0 : rng.Next(20));
        var until = from + rng.Between(1, 20);
        var job = problem.Tasks.First(one => one.Task == task).Job;
        var rush = GeneralShops.Random(rng.Next(99), 1, 2).Jobs[0] with
        {
            Id = $"rush{scenario.Reports.Count}",
            After = rng.Chance(0.5) ? [job.Id] : null,
        };
        var instant = new { m2 = new { ann = 0 } };
        return rng.Next(12) switch
        {
            0 or 1 => scenario.Told("resource-down", at, new { resource, from, until }),
            2 =>
                scenario.Told("started", at, new { task, worker = rng.Chance(0.3) ? "bob" : null }),
            3 => scenario.Told("completed", at, new { task }),
            4 => scenario.Told(
                "pinned", at, new { any.Task, start = Math.Max(at, any.Start + rng.Next(3)) }),
            5 => scenario.Told("task-added", at, new { task = rush }),
            6 => scenario.Told(
                "task-changed", at, new { any.Task, wait = rng.Next(6), family = "a" }),
            7 => scenario.Told(
                "task-cancelled", at, new { task = rng.Chance(0.5) ? any.Task : any.Asset }),
            8 when job.Quantity > 0 => scenario.Told("progress", at, new { task, quantity = 1 }),
            9 when problem.Resources.Find(resource)?.Shifts is not null =>
                scenario.Told("overtime", at, new { resource, from, until }),
            10 => scenario.Told(
                "task-changed", at, new { any.Task, setup = 0, workerTimes = instant }),
            _ => scenario.Told("clock", at),
        };
    }
}
