namespace Replan.Scheduling.Shop.Tests;

/// <summary>Random reports, one after another, with a re-plan after each.</summary>
public sealed class ReportStormTests
{
    [Theory]
    [InlineData("default", "makespan", 60)]
    [InlineData("default", "weightedTardiness", 20)]
    [InlineData("default", "makespan,totalWorkload,criticalWorkload", 20)]
    [InlineData("ga", "makespan", 5)]
    [InlineData("fjsp-moea", "makespan,totalWorkload", 5)]
    public void Only_a_pin_or_two_running_operations_can_leave_a_shop_without_a_valid_plan(
        string method, string objectives, int storms)
    {
        var options = new SolveOptions
        {
            Work = 1,
            Threads = 1,
            Method = method,
            Objectives = objectives.Split(','),
        };
        for (var seed = 0; seed < storms; seed++)
        {
            var rng = new Rng(seed);
            var scenario = Shops.Open(Shops.Random(seed, 6, 4, 4));
            var plan = Planner.Solve(scenario, options).Plan();
            for (var known = 0; known < 12; known++)
            {
                scenario = Disturb(scenario, plan, rng);
                var result = Planner.Solve(scenario, options, new Baseline(plan, known));
                plan = result.Plan();
                var unexplained = (plan.Violations ?? []).Where(broken => broken.Rule != "pin"
                    && !result.Reasons.Any(reason => reason.Contains("both have begun")
                        && broken.Rule.EndsWith(
                        "one-at-a-time", StringComparison.Ordinal)));
                Assert.True(
                    !unexplained.Any(),
                    $"seed {seed}, after {scenario.Reports[^1].Document}: "
                    + $"{string.Join("; ", unexplained)}");
                if (method != Method.DefaultName || !result.KeepsEveryRule) continue;
                Assert.Empty(
                    Planner.Solve(scenario, options, new Baseline(plan, known + 1)).Plan().Changes);
            }
        }
    }

    [Fact]
    public void A_small_re_plan_costs_no_more_than_the_best_that_CP_SAT_proves()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var rng = new Rng(seed);
            var scenario = Shops.Open(Shops.Random(seed, 4, 3, 3) with { ChangeCost = 0.5 });
            var first = scenario.Solve(work: 3, threads: 1).Plan();
            scenario = Disturb(Disturb(scenario, first, rng), first, rng);

            var ours = Planner.Solve(
                scenario, new SolveOptions { Work = 20, Threads = 1 }, new Baseline(first));
            var exact =
                Planner.Solve(
                    scenario,
                    new SolveOptions { Work = 5000, Threads = 1, Method = "cp-sat" },
                    new Baseline(first));

            Assert.Equal((seed, exact.KeepsEveryRule), (seed, ours.KeepsEveryRule));
            if (exact.KeepsEveryRule) Assert.Equal((seed, Cost(exact)), (seed, Cost(ours)));

            double Cost(Result result) => (0.5 * result.Moved().Count())
                + Math.Max(
                    result.Value(), scenario.Reports.Any(
                        report =>
                            report.Type is "task-changed" or "task-cancelled" or "completed")
                                ? 0
                                : first.Objectives["makespan"]);
        }
    }

    private static Scenario Disturb(Scenario scenario, Plan plan, Rng rng)
    {
        var at = scenario.Situation.Now + (rng.Next(6) / 2.0);
        var open = plan.Assignments
            .Where(row => row.End >= at - 2 && scenario.Outline.Tasks.Contains(row.Task))
            .Where(row => !scenario.Situation.Completions.ContainsKey(row.Task)).ToList();
        if (open.Count == 0) return scenario.Told("clock", at);
        var soon = open[rng.Next(Math.Min(4, open.Count))];
        var any = open[rng.Next(open.Count)];
        return rng.Next(9) switch
        {
            0 => scenario.Told(
                "resource-down",
                at,
                new { resource = any.Resource, until = at + rng.Between(1, 9) }),
            1 => scenario.Told(
                "resource-down",
                at,
                new { resource = any.Resource, from = at + 4, until = at + rng.Between(5, 9) }),
            2 => scenario.Told("started", at, new { task = soon.Task }),
            3 => scenario.Told("completed", at, new { task = soon.Task }),
            4 => scenario.Told(
                "pinned",
                at,
                new { task = any.Task, start = Math.Max(at, any.Start + rng.Between(-2, 6)) }),
            5 => scenario.Told(
                "task-added",
                at,
                new
                {
                    task = Shops.Job($"rush{scenario.Reports.Count}", "m1:2|m2:3 m3:2") with
                    {
                        Due = at + 6,
                    }
                }),
            6 => scenario.Told(
                "task-changed",
                at,
                new { task = any.Task, times = new { m1 = rng.Next(9), m2 = rng.Between(1, 9) } }),
            7 => scenario.Told(
                "task-cancelled", at, new { task = rng.Chance(0.5) ? any.Task : any.Asset }),
            _ => scenario.Told("clock", at),
        };
    }
}
