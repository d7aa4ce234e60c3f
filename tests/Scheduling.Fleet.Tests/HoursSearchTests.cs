using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>The search in hours and on the road, against brute force and the checker.</summary>
public sealed class HoursSearchTests
{
    public static MatrixTheoryData<int, string> Ways =>
        new(Enumerable.Range(1, 12), ["hours", "road", "hours on road"]);

    public static MatrixTheoryData<int, string> FewerWays =>
        new(Enumerable.Range(1, 4), ["hours", "road", "hours on road"]);

    [Theory, MemberData(nameof(Ways))]
    public void A_tiny_fleet_gets_the_plan_that_brute_force_finds(int seed, string way)
    {
        var scenario = Vary(Random(seed, vehicles: 2, services: 2, days: 6), seed, way, step: 1);
        var best = new BruteForce(scenario).Best;
        var result = scenario.Solve(work: 10, threads: 1);
        Assert.Equal(double.IsFinite(best.Cost), result.KeepsEveryRule);
        if (!result.KeepsEveryRule) return;
        Assert.Equal(best.Shortfall, result.Plan().Objectives["shortfall"], 0.001);
        Assert.Equal(best.Cost, result.Plan().Objectives["totalCost"], 0.001);
        Assert.InRange(result.Bounds["totalCost"], double.MinValue, best.Cost + 0.001);
    }

    [Theory, MemberData(nameof(FewerWays))]
    public void The_score_that_moves_keep_up_equals_the_checkers_recount(int seed, string way)
    {
        var scenario = Vary(
            Random(seed, vehicles: 12, services: 4, days: 30, recurs: true), seed, way, step: 0.35);
        Moves.AssertScoreEqualsTheRecount(
            Kind.Open((scenario.Fleet() with { Horizon = 60 }).Text()), seed, moves: 60);
    }

    [Fact]
    public void A_move_in_hours_allocates_nothing() =>
        Moves.AssertNothingIsAllocated(
            Vary(Random(2, vehicles: 40, services: 4, days: 120), 2, "hours on road", 0.5));

    [Fact]
    public void A_large_fleet_in_hours_gets_a_repeatable_plan_near_its_bound()
    {
        var scenario = Vary(
            Random(4, vehicles: 220, services: 3, days: 200), 4, "hours on road", step: 0.25);
        var result = scenario.Solve(work: 100);
        Assert.InRange(result.Plan().Objectives["totalCost"] / result.Bounds["totalCost"], 1, 1.01);
        Assert.Equal(result.Plan().Assignments, scenario.Solve(work: 100).Plan().Assignments);
    }

    [Fact]
    public void A_front_in_hours_trades_cost_for_time_off_the_road()
    {
        var scenario = Vary(
            Random(2, vehicles: 12, services: 3, days: 40), 2, "hours on road", step: 0.5);
        var result = Planner.Solve(
            scenario,
            new SolveOptions { Work = 40, Threads = 2, Objectives = ["cost", "workload"] });
        Assert.True(result.KeepsEveryRule);
        Assert.InRange(result.Plans.Count, 2, 100);
    }

    [Theory, InlineData("nsga3"), InlineData("cp-sat")]
    public void The_papers_methods_plan_on_the_road_and_refuse_hours_by_name(string method)
    {
        var scenario = Random(2, vehicles: 3, services: 2, days: 8);
        var result = scenario.OnRoad(2).Solve(work: 100, method, threads: 1);
        Assert.True(result.KeepsEveryRule, string.Join("; ", result.Reasons));
        Assert.All(result.Plan().Assignments, row => Assert.Equal(row.Start, row.Arrive));
        var faults = Scenarios.FaultsOf(() => scenario.InHours(2).Solve(method: method));
        Assert.Contains("whole days only", Assert.Single(faults).Message);
    }

    /// <summary>
    /// Whatever is reported, and whenever, only a date or a pin can be missed, and the plan then
    /// stands.
    /// </summary>
    [Theory, MemberData(nameof(Ways))]
    public void Any_run_of_reports_leaves_a_sound_and_stable_plan(int seed, string way)
    {
        var scenario = Vary(
            Random(seed, vehicles: 6, services: 3, days: 20, recurs: true), seed, way, step: 0.35);
        scenario = Kind.Open((scenario.Fleet() with { Horizon = 60 }).Text());
        var rng = new Rng(seed);
        var result = scenario.Solve(work: 3, threads: 1);
        var at = 0.0;
        for (var step = 0; step < 15; step++)
        {
            at += way == "road" ? rng.Next(3) : rng.Next(rng.Chance(0.5) ? 200 : 3000) / 1440.0;
            if (TryReport(scenario, result.Plan(), at, rng) is not { } next) continue;
            scenario = next;
            result = next.Replan(result, work: 2);
            var last = $"{scenario.Reports[^1].Document}";
            var broken = (result.Plan().Violations ?? [])
                .Where(violation => violation.Rule is not ("window" or "deadline" or "pin"));
            Assert.True(!broken.Any(), $"{last}: {string.Join("; ", broken)}");
            Assert.Equal(
                scenario.Problem.Text(), Kind.Open(scenario.Problem.Text()).Problem.Text());
            if (!result.KeepsEveryRule) continue;
            var again = scenario.Replan(result, work: 2).Plan();
            Assert.True(
                again.Changes.Count == 0 && again.Violations is null,
                $"{last}: {string.Join("; ", again.Changes)}");
        }
    }

    private static Scenario Vary(Scenario scenario, int seed, string way, double step)
    {
        if (way.Contains("hours")) scenario = scenario.InHours(seed, step);
        return way.Contains("road") ? scenario.OnRoad(seed) : scenario;
    }

    private static Scenario? TryReport(Scenario scenario, Plan plan, double at, Rng rng)
    {
        if (plan.Assignments.Where(row => row.End >= at - 2).Take(6).ToList() is not [_, ..] near)
        {
            return null;
        }

        var row = near[rng.Next(near.Count)];
        var task = Task(row.Task);
        var fault =
            $"\"vehicle\": \"{row.Asset}\", \"description\": \"Door\", \"repairHours\": "
            + $"{rng.Between(1, 6)}";
        var (type, fields) = rng.Next(12) switch
        {
            0 => ("breakdown", task),
            1 => ("breakdown", fault),
            2 => ("breakdown", $"{fault}, \"drivable\": true"),
            3 or 4 => ("started", task),
            5 or 6 => ("completed", $"{task}, \"cost\": 77"),
            7 => (
                "resource-down",
                $"\"resource\": \"{row.Resource}\", \"until\": {at + rng.Between(1, 3)}"),
            8 => (
                "pinned",
                $"{task}, \"start\": {(rng.Chance(0.5) ? row.Start : Math.Floor(row.Start)) + 1}"),
            9 => ("task-postponed", $"{task}, \"until\": {(int)row.Start + rng.Between(1, 9)}"),
            10 => ("clock", "\"note\": \"\""),
            _ => ("retracted", $"\"report\": \"r{scenario.ReportCount}\""),
        };
        try
        {
            return scenario.Told(type, at, fields);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
