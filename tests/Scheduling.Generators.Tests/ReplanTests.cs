using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

public sealed class ReplanTests
{
    /// <summary>One crew for three outages, published with a at 0, b at 3 and c at 8.</summary>
    private static readonly Scenario Three =
        Flat(
            16,
            10,
            Units(
                Unit("a", 0, 12, "10, 10, 10"),
                Unit("b", 0, 12, "10, 10"),
                Unit("c", 0, 12, "10, 10")));

    private static readonly Plan Published = new(
    [
        new("a", "crew", 0, 3) { Asset = "a" },
        new("b", "crew", 3, 5) { Asset = "b" },
        new("c", "crew", 8, 10) { Asset = "c" },
    ]);

    [Fact]
    public void Nothing_moves_without_news_or_for_an_outage_that_fits_a_gap()
    {
        var scenario = Kind.OpenSample("generators-32.json");
        var first = scenario.Solve();
        Assert.Empty(scenario.Replan(first).Plan().Changes);

        var later = scenario.After("""
            {"id": "r", "type": "task-added", "at": 0,
                "task": {"id": "new", "capacity": 30, "crew": [2, 2], "exclusions": ["x1"]}}
            """);
        var change = Assert.Single(later.Replan(first).Plan().Changes);
        Assert.Equal(("new", "task-added new (report r)"), (change.Task, change.Cause));
        Assert.Contains("new", ((GeneratorsProblem)later.Problem).Exclusions[0].Units);
    }

    [Fact]
    public void An_outage_not_reported_completed_overruns()
    {
        var result = Replan(
            """{"id": "s", "type": "started", "at": 0, "task": "a"}""",
            """{"id": "t", "type": "clock", "at": 6}""");
        Assert.Equal(
            (0, 6, true),
            (result.Row("a").Start, result.Row("a").End, result.Row("a").Overrunning));
        Assert.True(result.KeepsEveryRule);
    }

    [Theory]
    [InlineData("""{"id": "r", "type": "task-changed", "at": 2, "task": "a", "duration": 5}""")]
    [InlineData(
        """
        {"id": "r", "type": "task-changed", "at": 2, "task": {"id": "a",
         "crew": [10, 10, 10, 8, 8]}}
        """)]
    public void A_longer_outage_keeps_its_start_and_moves_only_what_is_in_its_way(string report)
    {
        var result = Replan(report);
        Assert.Equal((0, 5), (result.Row("a").Start, result.Row("a").End));
        Assert.Equal(["task-changed a (report r)", "makes room for a: task-changed a (report r)"],
            result.Plan().Changes.Select(change => change.Cause));
        Assert.True(result.Row("b").Start >= 5);
    }

    [Fact]
    public void A_failed_unit_is_repaired_at_once_and_others_give_way()
    {
        var result = Replan(
            """{"id": "r", "type": "breakdown", "at": 3, "task": "c", "duration": 4}""");
        Assert.Equal((3, 7), (result.Row("c").Start, result.Row("c").End));
        Assert.True(result.KeepsEveryRule && result.Row("b").Start >= 7);
    }

    [Fact]
    public void A_failed_unit_supplies_nothing_while_it_waits_for_the_crew_and_may_still_move()
    {
        var scenario = Three.After("""{"id": "r", "type": "breakdown", "at": 1, "task": "c"}""");
        var result = Replan(scenario);
        Assert.Equal(
            (1, 3, 5), (result.Row("c").Arrive, result.Row("c").Start, result.Row("c").End));
        Assert.Equal(50, result.Plan().Objectives["leastReserve"]);

        var sooner = scenario.After("""{"id": "d", "type": "completed", "at": 2, "task": "a"}""")
            .Replan(result);
        Assert.Equal((2, 2), (sooner.Row("a").End, sooner.Row("c").Start));
    }

    [Fact]
    public void A_repair_or_an_overrun_may_run_past_the_horizon()
    {
        var repair = Replan(
            """{"id": "r", "type": "breakdown", "at": 14, "task": "b", "duration": 9}""");
        var overrun = Replan(
            """{"id": "r", "type": "task-changed", "at": 9, "task": "c", "duration": 12}""");
        Assert.Equal((23, 20), (repair.Row("b").End, overrun.Row("c").End));
        Assert.True(repair.KeepsEveryRule && overrun.KeepsEveryRule);
    }

    [Theory]
    [InlineData(
        """ "type": "resource-down", "resource": "crew", "units": 4, "from": 8, "until": 9""",
        "crew is down by 4 in period 8 (report r)")]
    [InlineData(
        """ "type": "resource-down", "resource": "crew", "from": 8, "until": 9""",
        "crew is down from 8 until 9 (report r)")]
    [InlineData(
        """ "type": "crew-changed", "crew": 6, "from": 7, "to": 10""",
        "the crew in its periods has changed (report r)")]
    [InlineData(
        """ "type": "resource-down", "resource": "base", "from": 8, "until": 9""",
        "base is down in period 8 (report r)")]
    [InlineData(""" "type": "demand-changed", "demand": {"from": 8, "load": [230, 240]}""",
        "the demand in its periods has changed (report r)")]
    [InlineData(""" "type": "demand-added", "demand": {"from": 9, "to": 10, "load": 120}""",
        "the demand in its periods has changed (report r)")]
    public void News_that_hits_one_outage_moves_that_one_and_says_why(string news, string cause)
    {
        var result = Replan($$"""{"id": "r", "at": 1, {{news}}}""");
        var change = Assert.Single(result.Plan().Changes);
        Assert.Equal(("c", cause, SolveStatus.Optimal), (change.Task, change.Cause, result.Status));
    }

    [Fact]
    public void Work_whose_whole_crew_goes_down_is_planned_again()
    {
        var result = Replan(
            """{"id": "r", "type": "resource-down", "at": 1, "resource": "crew", "until": 3}""");
        Assert.True(result.KeepsEveryRule && result.Row("a").Start >= 3);
    }

    [Fact]
    public void A_breach_in_the_past_does_not_spoil_every_later_plan()
    {
        var result = Replan("""{"id": "s", "type": "started", "at": 1, "task": "b"}""",
            """{"id": "d", "type": "completed", "at": 3, "task": "b"}""");
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(20, result.Plan().Objectives["peakCrew"]);
    }

    [Fact]
    public void With_everything_pinned_there_is_no_search_and_two_clashing_pins_are_both_named()
    {
        string[] pins = [Pin("a", 1), Pin("b", 5), Pin("c", 7)];
        var result = Replan(pins);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.True(result.Run!.Work < 1);

        var clash = Replan(Pin("a", 1), Pin("b", 3));
        Assert.Equal(SolveStatus.Infeasible, clash.Status);
        Assert.Equal(
            ["crew is overused in period 3: 20 needed by a (pinned, report pin-a) and b (pinned, "
                + "report pin-b), 10 available"],
            clash.Reasons);
    }

    [Fact]
    public void A_pin_to_the_crew_alone_leaves_the_time_free()
    {
        var result = Replan(
            """{"id": "p", "type": "pinned", "at": 0, "task": "c", "resource": "crew"}""",
            """
            {"id": "r", "type": "resource-down", "at": 0, "resource": "crew", "from": 8,
             "until": 10}
            """);
        Assert.True(result.KeepsEveryRule && result.Row("c").Start != 8);
    }

    [Fact]
    public void A_pin_that_shuts_another_outage_out_is_named()
    {
        var result = Replan(
            """
            {"id": "r", "type": "task-changed", "at": 0, "task": "b", "earliest": 3, "latest": 4}
            """,
            Pin("a", 3));
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.EndsWith(
            "with 0 available, after a (pinned, report pin-a)", Assert.Single(result.Reasons));
    }

    [Fact]
    public void An_outage_whose_window_has_closed_is_named_and_offered_as_soon_as_it_fits()
    {
        var result = Replan(
            """{"id": "r", "type": "task-changed", "at": 4, "task": "c", "latest": 2}""");
        Assert.Equal(
            ["c had to start by 2, but it is now 4 and its outage of 2 periods is still "
                + "to be done"],
            result.Reasons);
        Assert.Equal(5, result.Row("c").Start);
    }

    [Fact]
    public void A_cancelled_outage_leaves_its_unit_running_and_can_be_added_again()
    {
        var scenario = Three.After(
            """{"id": "r", "type": "task-cancelled", "at": 0, "task": "c"}""");
        var result = Replan(scenario);
        Assert.Equal(["a", "b"], result.Plan().Assignments.Select(row => row.Task));
        Assert.Equal(100, result.Plan().Objectives["leastReserve"]);

        var again = scenario.After(
            """
            {"id": "n", "type": "task-added", "at": 0, "task": {"id": "c", "crew": 10,
             "duration": 4}}
            """)
                .Replan(result);
        Assert.Equal(4, again.Row("c").End - again.Row("c").Start);
    }

    [Fact]
    public void Slots_that_move_nothing_are_offered_with_their_added_cost()
    {
        var scenario = Three.After(
            """
            {"id": "r", "type": "task-added", "at": 0, "task": {"id": "d", "capacity": 0,
             "latest": 9, "crew": [5, 5]}}
            """);
        var slots = Planner.RankSlots(scenario, Baseline(), count: 3);
        Assert.Equal([5, 6], slots.Where(slot => slot.Changes.Count == 0)
            .Select(slot => slot.Assignments[0].Start)
            .Order());
        Assert.Single(slots.Single(slot => slot.Changes.Count > 0).Changes);
        Assert.All(slots, slot => Assert.Equal(0, slot.Added[Squares]));
    }

    [Fact]
    public void The_demo_absorbs_each_of_its_reports()
    {
        var scenario = Kind.OpenSample("generators-demo.json");
        var result = scenario.Solve(100);
        foreach (var report in Json.Parse(
            File.ReadAllText(Checkout.Sample("generators-demo-reports.json"))).EnumerateArray())
        {
            scenario = scenario.Apply(report);
            result = scenario.Replan(result);
            Assert.True(result.KeepsEveryRule, string.Join("; ", result.Reasons));
            Assert.InRange(result.Plan().Changes.Count, 1, 4);
        }
    }

    private static string Pin(string task, int start) =>
        $$"""
        {"id": "pin-{{task}}", "type": "pinned", "at": 0, "task": "{{task}}", "start": {{start}}}
        """;

    private static Baseline Baseline() =>
        new(Published with { Objectives = Planner.Check(Three, Published).Objectives });

    private static Result Replan(params string[] reports) => Replan(Three.After(reports));

    private static Result Replan(Scenario scenario) =>
        Planner.Solve(scenario, new SolveOptions { Work = 20, Threads = 2 }, Baseline());
}
