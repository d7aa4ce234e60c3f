using static Replan.Scheduling.Tests.Small;

namespace Replan.Scheduling.Tests;

public sealed class BreachAndMoveTests
{
    [Fact]
    public void A_limit_does_not_creep_after_the_plans_that_break_it()
    {
        var ships = Open("""
            {"kind": "ships", "horizon": 30, "repeat": true, "resources": [{"id": "dock", "capacity": 1}],
             "maintenance": [{"id": "refit", "modes": [{"duration": 4, "uses": {"dock": 1}}]}],
             "classes": [{"id": "c", "cycle": [{"maintenance": "refit", "service": 10, "slack": 2}]}], "ships": [{"id": "s", "class": "c"}]}
            """);
        var breaches = new List<Violation>();

        foreach (var until in new[] { 13, 15, 17 })
        {
            ships = ships.Then("resource-down", 1, new { resource = "dock", until });
            breaches.Add(Assert.Single(ships.Plan.Violations ?? []));
        }

        Assert.Equal(3, breaches.DistinctBy(breach => breach.Message).Count());
        Assert.All(breaches, breach => Assert.True(breach.Continues(breaches[0])));
    }

    [Theory]
    [InlineData("window", "van-1 must arrive for van-1/oil at 3, but arrives at 9", true)]
    [InlineData("window", "van-1 must arrive for van-1/oil#2 at 3, but arrives at 9", false)]
    [InlineData("deadline", "van-1/oil must be done by 3", false)]
    public void A_breach_that_was_stored_without_a_subject_is_known_by_the_task_that_it_names(
        string rule,
        string stored, bool isSame)
    {
        var breach = Violation.Of(
            "window", "van-1/oil", "van-1 must arrive for van-1/oil at 4, but arrives at 9");

        Assert.Equal(isSame, breach.Continues(new Violation(rule, stored)));
    }

    [Fact]
    public void Two_operations_that_swap_do_not_each_make_room_for_the_other()
    {
        var shop = Open("""
            {"kind": "shop", "machines": ["m"], "objectives": ["weightedTardiness"], "jobs": [
                {"id": "a", "release": 5, "due": 15, "operations": [{"id": "o", "times": {"m": 10}}]},
                {"id": "b", "release": 5, "due": 25, "operations": [{"id": "o", "times": {"m": 10}}]}]}
            """)
                .Then("task-changed", 1, new { task = new { id = "b", due = 15, weight = 5 } })
                .Undo(1);

        Assert.Equal("makes a better plan after retracted (report r2)", shop.CauseOf("a/o"));
        Assert.Equal($"makes room for a/o: {shop.CauseOf("a/o")}", shop.CauseOf("b/o"));
    }

    [Theory, InlineData("", 3, 3), InlineData("", 40, 39), InlineData(""" "nearTerm": 0, """, 3, 2)]
    public void A_day_of_lateness_is_worth_a_move_only_where_the_work_is_not_near(
        string settings, int due, int start)
    {
        var fleet = Vans([Due("oil", due)], settings)
            .Then(
                "task-changed", 0, new { task = new { vehicle = "a", id = "oil", due = due - 1 } });

        Assert.Equal(start, fleet.At("a/oil").Start);
    }

    [Theory, MemberData(nameof(EveryKindTests.Kinds), MemberType = typeof(EveryKindTests))]
    public void A_move_costs_more_the_sooner_the_work_is(string kind)
    {
        var opening = Story.Of(kind, seed: 1).Moments[0];
        var eve = opening.Then("clock",
            Math.Floor(opening.Rows.Where(row => row.BeginsAt >= 0).Min(row => row.BeginsAt)));
        var brief = eve.Scenario.Kind.Prepare(eve.Scenario, eve.Baseline);

        var weights = eve.Rows.Where(row => row.BeginsAt >= 0).OrderBy(row => row.BeginsAt)
            .Select(brief.MoveWeight).ToList();

        Assert.Equal(weights.OrderDescending(), weights);
        Assert.Equal((true, 1), (weights[0] > 1, weights[^1]));
    }
}
