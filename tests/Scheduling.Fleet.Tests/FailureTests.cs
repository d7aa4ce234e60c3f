using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>Due days that are only predicted failure days.</summary>
public sealed class FailureTests
{
    private const string Spread = ", \"dueSpread\": 5";

    public static MatrixTheoryData<int, string> Ways =>
        new(Enumerable.Range(1, 8), ["days", "road", "hours", "hours on road"]);

    public static MatrixTheoryData<int, string> FewerWays =>
        new([1, 2], ["days", "road", "hours", "hours on road"]);

    /// <summary>
    /// With a spread of 1 the chances are 5.449%, 24.420%, 40.262%, 24.420% and 5.449%.
    /// </summary>
    [Theory]
    [InlineData(18, 0, 9.9548)]
    [InlineData(20, 0.2987, 1.7431)]
    [InlineData(22, 0.9455, 0)]
    public void A_visit_pays_for_the_life_it_throws_away_and_for_the_chance_of_failing_first(
        int day, double failures, double early)
    {
        var scenario = OneVan(Due("brakes", 20, ", \"dueSpread\": 1"), failureCost: 1000);
        var verdict = Planner.Check(scenario, Visit(day));
        Assert.Empty(verdict.Violations);
        Assert.Equal(failures, verdict.Objectives["failures"], 0.0001);
        Assert.Equal(500 + early, verdict.Objectives["cost"], 0.001);
        Assert.Equal(700 + early + (1000 * failures), verdict.Objectives["totalCost"], 0.1);
        Assert.Equal(verdict.Objectives["totalCost"], verdict.Breakdown?.ByAsset["a"] ?? 0, 0.001);
        Assert.Equal(
            verdict.Objectives["totalCost"], verdict.Breakdown?.ByRule.Values.Sum() ?? 0, 0.001);
    }

    [Theory, InlineData(
        14, false), InlineData(15, true), InlineData(25, true), InlineData(26, false)]
    public void The_window_is_twice_the_spread_either_side(int day, bool isWithin)
    {
        var scenario = OneVan(Due("brakes", 20, ", \"dueSpread\": 2.7"), failureCost: 0);
        string[] expected = isWithin ? [] : ["window"];
        Assert.Equal(
            expected, Planner.Check(scenario, Visit(day)).Violations.Select(broken => broken.Rule));
    }

    [Fact]
    public void A_dearer_failure_brings_the_visit_forward()
    {
        var starts = new[] { 0, 20, 100, 10_000 }
            .Select(cost => OneVan(Due("brakes", 40, Spread), cost).Solve().Row("a/brakes").Start)
            .ToList();
        Assert.Equal(50, starts[0]);
        Assert.InRange(starts[1], starts[2] + 1, 49);
        Assert.Equal(30, starts[3]);
    }

    [Fact]
    public void A_fleet_with_no_spread_counts_no_failures()
    {
        var scenario = Open(WorkshopJson(), [Van("a", Due("brakes", 20))]);
        Assert.DoesNotContain("failures", scenario.Solve().Plan().Objectives.Keys);
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_tiny_fleet_gets_the_plan_that_brute_force_finds(int seed, string way)
    {
        var fleet = Vary(Random(seed, vehicles: 2, services: 2, days: 6), seed, way);
        var scenario = fleet.Uncertain(seed, mostSpread: 1.4);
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
        var fleet = Vary(
            Random(seed, vehicles: 10, services: 4, days: 60, recurs: true), seed, way);
        Moves.AssertScoreEqualsTheRecount(fleet.Uncertain(seed, mostSpread: 12), seed, moves: 60);
    }

    [Fact]
    public void A_move_allocates_nothing() => Moves.AssertNothingIsAllocated(
        Random(2, vehicles: 20, services: 4, days: 120).Uncertain(2, mostSpread: 15));

    [Theory, InlineData(
        1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6)]
    public void One_vehicle_with_wide_windows_is_planned_exactly_and_proved(int seed)
    {
        var rng = new Rng(seed);
        var dues = new[] { "oil", "tyres", "major" }.Select(
            id => Due(id, rng.Between(30, 60), $", \"dueSpread\": {rng.Between(3, 20)}"));
        var scenario = OneVan(string.Join(',', dues), failureCost: rng.Between(0, 600));
        var result = scenario.Solve(work: 20, threads: 1);
        var cost = result.Plan().Objectives["totalCost"];
        Assert.InRange(result.Bounds["totalCost"], 0.99 * cost, cost);
        foreach (var shift in new[] { -9, -3, -1, 1, 3, 9 })
        {
            var shifted = result.Plan().Assignments.Select(
                row => row with
                {
                    Arrive = row.Arrive + shift,
                    Start = row.Start + shift,
                    End = row.End + shift,
                });
            var verdict = Planner.Check(scenario, new Plan([.. shifted]));
            Assert.True(
                verdict.Violations.Count > 0 || verdict.Objectives["totalCost"] >= cost - 0.001);
        }
    }

    [Fact]
    public void A_front_runs_from_the_cheapest_plan_to_the_safest_and_is_repeatable()
    {
        var scenario = Random(2, vehicles: 8, services: 3, days: 90).Uncertain(2, mostSpread: 12);
        var options = new SolveOptions
        {
            Work = 200,
            Threads = 2,
            Objectives = ["cost", "workload", "failures"],
        };
        var front = Planner.Solve(scenario, options).Plans;
        Assert.InRange(front.Count, 20, 100);
        foreach (var objective in new[] { "cost", "failures" })
        {
            var alone = Planner.Solve(scenario, options with { Objectives = [objective] });
            var least = alone.Plan().Objectives[objective];
            Assert.InRange(alone.Bounds[objective], 0, least);
            Assert.InRange(front.Min(plan => plan.Objectives[objective]), 0, (1.02 * least) + 0.05);
        }

        Assert.Equal(front[^1].Assignments, Planner.Solve(scenario, options).Plans[^1].Assignments);
    }

    [Fact]
    public void A_prediction_brings_its_visit_forward_and_moves_nothing_else()
    {
        string[] vans = [Van("a", Due("brakes", 60)), Van("b", Due("oil", 50))];
        var scenario = Open(WorkshopJson(), vans, ", \"failureCost\": 5000");
        var first = scenario.Solve();
        const string Prediction =
            """ "task": {"vehicle": "a", "id": "brakes", "due": 30, "dueSpread": 4} """;
        var told = scenario.Told("task-changed", 5, Prediction);
        var result = told.Replan(first);
        Assert.Equal(["a/brakes"], result.Moved());
        Assert.Equal(22, result.Row("a/brakes").Start);
        Assert.Equal(told.Problem.Text(), Kind.Open(told.Problem.Text()).Problem.Text());
    }

    [Fact]
    public void Failures_with_no_price_are_queried_until_a_report_gives_one()
    {
        var scenario = Open(WorkshopJson(), [Van("a", Due("brakes", 40, Spread))]);
        var first = scenario.Solve();
        Assert.Contains(first.Alerts, alert => alert.Message.Contains("no failureCost"));
        var result = scenario.Told("costs-changed", 1, "\"failureCost\": 10000").Replan(first);
        Assert.Equal(30, result.Row("a/brakes").Start);
        Assert.Empty(result.Alerts);
        Assert.Equal(
            "failureCost",
            Assert.Single(Scenarios.FaultsOf(() => scenario.Told("costs-changed", 1))).Path);
    }

    [Theory, InlineData("breakdown", 35), InlineData("completed", 47)]
    public void Work_that_has_failed_or_is_done_is_expected_to_fail_no_more(string report, int at)
    {
        var scenario = OneVan(Due("brakes", 40, Spread), failureCost: 5);
        var told = scenario.Told(report, at, Task("a/brakes"));
        var objectives = told.Replan(scenario.Solve()).Plan().Objectives;
        Assert.Equal(0, objectives["failures"]);
        Assert.InRange(objectives["penalties"], 0, 10);
        Assert.Equal(told.Problem.Text(), Kind.Open(told.Problem.Text()).Problem.Text());
    }

    [Fact]
    public void A_vehicle_that_keeps_driving_is_not_left_past_its_window()
    {
        var van = Van("a", Due("brakes", -30, Spread));
        var scenario = Open(
            WorkshopJson(), [van], ", \"waiting\": \"on-road\", \"failureCost\": 100");
        var plan = scenario.Solve().Plan();
        Assert.Equal(0, plan.Assignments[0].Start);
        Assert.Equal(20 * 1000 * 400 / 100, plan.Breakdown?.ByRule["late"]);
    }

    [Fact]
    public void Two_occurrences_of_a_service_never_share_a_visit()
    {
        var scenario = OneVan(
            """{"id": "oil", "everyDays": 30, "dueSpread": 20}""", failureCost: 1);
        var rows = scenario.Solve().Plan().Assignments;
        Assert.Equal(12, rows.DistinctBy(row => row.Start).Count());
    }

    [Fact]
    public void A_failure_may_be_predicted_decades_ahead_but_not_without_limit()
    {
        var far = OneVan(Due("brakes", 10_000, ", \"dueSpread\": 8900"), failureCost: 0);
        Assert.Equal(27_800, far.Solve().Row("a/brakes").Start);
        var tooFar = Scenarios.FaultsOf(
            () => OneVan(Due("brakes", 10_000, ", \"dueSpread\": 15000"), 0));
        Assert.Contains("a/brakes may fail as late as", Assert.Single(tooFar).Message);
        const string Cleared = """ "task": {"vehicle": "a", "id": "brakes", "dueSpread": null} """;
        var cleared = Scenarios.FaultsOf(() => far.Told("task-changed", 0, Cleared));
        Assert.Equal("task.dueSpread", Assert.Single(cleared).Path);
    }

    [Fact]
    public void Wang_s_methods_count_failures_and_cp_sat_refuses_them_by_name()
    {
        var scenario = OneVan(Due("brakes", 40, Spread), failureCost: 10_000);
        Assert.Equal(30, scenario.Solve(work: 20, "nsga3", threads: 1).Row("a/brakes").Start);
        var fault = Assert.Single(Scenarios.FaultsOf(() => scenario.Solve(method: "cp-sat")));
        Assert.Contains("dueSpread", fault.Message);
    }

    private static Scenario OneVan(string components, double failureCost) =>
        Open(WorkshopJson(), [Van("a", components)], $", \"failureCost\": {failureCost}");

    private static Plan Visit(int day) =>
        new([new Assignment("a/brakes", "w/1", day, day + 2) { Arrive = day }]);

    private static Scenario Vary(Scenario scenario, int seed, string way)
    {
        if (way.Contains("hours")) scenario = scenario.InHours(seed);
        return way.Contains("road") ? scenario.OnRoad(seed) : scenario;
    }
}
