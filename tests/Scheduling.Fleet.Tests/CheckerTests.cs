using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class CheckerTests
{
    private static readonly Scenario Scenario = Open(
        $$"""{{WorkshopJson(teams: 2, more: Weekdays)}}, {"id": "x", "teams": 1, "repairs": {} }""",
        [
            Van(
                "a",
                $"{Due("oil", 15, ", \"partsReady\": 2, \"deadline\": 17")}, {Due("brakes", 8)}"),
            Van("b", Due("oil", 14)),
        ]);

    private static readonly Assignment[] Others =
        [Row("a/brakes", "w/1", 8, 8, 10), Row("b/oil", "w/1", 14, 14, 15)];

    [Theory]
    [InlineData("w/1", 15, 15, 16, null)]
    [InlineData("w/3", 15, 15, 16, "known-team")]
    [InlineData("x/1", 15, 15, 15, "able-workshop")]
    [InlineData("w/1", 15, 15, 17, "visit-length")]
    [InlineData("w/1", 16, 15, 16, "arrive-first")]
    [InlineData("w/1", 15.25, 15.25, 16.25, "whole-days")]
    [InlineData("w/2", 12, 12, 15, "working-day")]
    [InlineData("w/1", 14, 14, 15, "team-overlap")]
    [InlineData("w/2", 9, 9, 10, "vehicle-overlap")]
    [InlineData("w/1", 18, 18, 19, "deadline")]
    [InlineData("w/1", 1, 1, 2, "parts-ready")]
    [InlineData("w/1", -1, 2, 3, "window")]
    public void Each_rule_is_broken_by_its_own_fault_alone(
        string team, double arrive, double start, double end, string? rule)
    {
        var verdict = Planner.Check(
            Scenario, new Plan([.. Others, Row("a/oil", team, arrive, start, end)]));
        Assert.Equal(rule, verdict.Violations.SingleOrDefault()?.Rule);
    }

    [Fact]
    public void Early_and_late_days_are_priced_by_the_life_they_cost()
    {
        var verdict =
            Planner.Check(
                Scenario,
                new Plan(
                    [Row("a/brakes", "w/1", 9, 9, 11), Others[1], Row("a/oil", "w/1", 2, 3, 4)]));
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["setups"] = 300,
                ["repairs"] = 600,
                ["early"] = 13 * 2,
                ["late"] = 4000,
                ["downtime"] = 500,
            },
            verdict.Breakdown?.ByRule);
    }

    [Fact]
    public void Begun_work_must_stay_and_nothing_else_may_be_put_in_the_past()
    {
        var published = new Plan([.. Others, Row("a/oil", "w/1", 15, 15, 16)]);
        var moved =
            new Plan(
                [
                    Row("a/brakes", "w/2", 8, 8, 10),
                    Row("b/oil", "w/1", 7, 7, 8),
                    published.Assignments[2],
                ]);
        var verdict = Planner.Check(Scenario.Told("clock", 9), moved, new Baseline(published));
        Assert.Equal(
            ["begun-work", "not-before-now", "window"],
            verdict.Violations.Select(violation => violation.Rule));
    }

    [Fact]
    public void A_wild_plan_is_judged_without_a_throw()
    {
        var wild =
            new Plan(
                [
                    Row("a/oil", null, -1e15, 1e15, -1e15),
                    Row("a/oil", "w/1", 0, 1e15, 1e15),
                    Row("z", "w/01", 0, 0, 0),
                ]);
        var rules = Planner.Check(Scenario, wild).Violations.Select(violation => violation.Rule)
            .ToHashSet();
        Assert.Superset(
            new HashSet<string> { "each-task-once", "known-task", "known-team" }, rules);
    }

    private static Assignment Row(
        string task, string? team, double arrive, double start, double end) =>
        new(task, team, start, end) { Arrive = arrive };
}
