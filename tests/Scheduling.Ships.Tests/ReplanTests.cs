using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Tests;

public class ReplanTests
{
    private static readonly Scenario InTurn = Fleets.InTurn();
    private static readonly Result Published = InTurn.Solve();

    [Theory]
    [InlineData("""{"id": "r", "type": "clock", "at": 22}""")]
    [InlineData("""{"id": "r", "type": "started", "at": 20, "task": "a/0"}""")]
    [InlineData("""{"id": "r", "type": "completed", "at": 24, "task": "a/0"}""")]
    [InlineData(
        """{"id": "r", "type": "resource-down", "at": 15, "resource": "dock", "until": 19}""")]
    [InlineData("""{"id": "r", "type": "pinned", "at": 15, "task": "b/0"}""")]
    public void A_report_that_disturbs_nothing_moves_nothing(string report) =>
        Assert.Empty(Replan(report).Plan().Changes);

    [Fact]
    public void A_broken_ship_is_out_of_service_until_a_dock_has_repaired_it()
    {
        var result = Replan(
            """{"id": "r", "type": "breakdown", "at": 22, "task": "c/0", "duration": 5}""");
        var repair = result.Pass("c/0", 1);
        Assert.True(result.KeepsEveryRule);
        Assert.Equal((22, 5), (repair.Arrive, repair.End - repair.Start));
        Assert.InRange(repair.Start, 24, 29);
        Assert.Equal(Published.Pass("a/0", 1), result.Pass("a/0", 1));
        Assert.InRange(result.Pass("c/0", 2).Start - repair.End, 13, 19);
        Assert.Contains(
            "breakdown c/0", result.Plan().Changes.First(change => change.After == repair).Cause);
    }

    [Fact]
    public void A_breakdown_after_a_tasks_only_pass_adds_a_pass()
    {
        var once = Fleets.InTurn(repeat: false);
        var result = once.After("""{"id": "r", "type": "breakdown", "at": 30, "task": "a/0"}""")
            .Replan(once.Solve());
        Assert.Equal((0, 30), (result.Pass("a/0", 0).Start, result.Pass("a/0", 1).Start));
    }

    [Fact]
    public void A_closure_is_avoided_within_the_slack()
    {
        var result =
            Replan(
                """
                {"id": "r", "type": "resource-down", "at": 15, "resource": "dock", "from": 33,
                 "until": 36}
                """);
        Assert.Equal(["c/0@1"], result.Moved());
        Assert.True(result.Pass("c/0", 1).Start is 29 or 36);
        Assert.Contains("dock is down", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void Without_slack_a_closure_is_named_and_the_least_harmful_plan_keeps_the_dock_closed()
    {
        var rigid = Fleets.InTurn(slack: 0);
        var result =
            rigid
                .After(
                    """
                    {"id": "shut", "type": "resource-down", "at": 15, "resource": "dock",
                     "from": 33, "until": 36}
                    """)
            .Replan(rigid.Solve());
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches(@"dock .* c/0 \(pass 1\).*report shut", Assert.Single(result.Reasons));
        Assert.Equal("service", Assert.Single(result.Plan().Violations ?? []).Rule);
    }

    [Fact]
    public void Work_that_a_closure_interrupts_is_planned_again_while_its_ship_waits()
    {
        var result = Replan(
            """{"id": "r", "type": "resource-down", "at": 32, "resource": "dock", "until": 35}""");
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(
            (30, 35, 39),
            (result.Pass("c/0", 1).Arrive, result.Pass("c/0", 1).Start, result.Pass("c/0", 1).End));
    }

    [Theory]
    [InlineData("""{"id": "r", "type": "task-changed", "at": 23, "task": "a/0", "duration": 6}""")]
    [InlineData(
        """
        {"id": "r", "type": "task-changed", "at": 23, "task": {"id": "a/0", "pass": 1,
         "duration": 6}}
        """)]
    public void A_refit_that_overruns_keeps_its_start_and_delays_the_next_ship(string report)
    {
        var result = Replan(report);
        Assert.Equal((20, 26), (result.Pass("a/0", 1).Start, result.Pass("a/0", 1).End));
        Assert.Equal(["b/0@1"], result.Moved());
    }

    [Fact]
    public void A_replan_changes_the_mode_of_one_pass_where_that_is_the_way_out()
    {
        var twoWays = Fleets.InTurn(slack: 1).Edit(document =>
        {
            document.At("resources")
                .AsArray()
                .Add(new JsonObject { ["id"] = "hired", ["capacity"] = 1, ["cost"] = 99 });
            document.At("maintenance", 0, "modes")
                .AsArray()
                .Add(JsonNode.Parse("""{"duration": 4, "uses": {"hired": 1}}"""));
        });
        var result =
            twoWays
                .After(
                    """
                    {"id": "r", "type": "resource-down", "at": 15, "resource": "dock", "from": 30,
                     "until": 38}
                    """)
            .Replan(twoWays.Solve());
        Assert.Equal(["c/0@1"], result.Moved());
        Assert.Equal((1, 0), (result.Pass("c/0", 1).Mode, result.Pass("c/0", 2).Mode));
    }

    [Fact]
    public void A_new_demand_clears_its_span()
    {
        var result =
            Replan(
                """
                {"id": "r", "type": "demand-added", "at": 15, "demand": {"id": "d", "from": 33,
                 "to": 38, "ships": 3}}
                """);
        Assert.Equal(29, result.Pass("c/0", 1).Start);
        Assert.Contains("demand d", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void A_demand_beyond_the_fleet_is_taken_and_named()
    {
        var result =
            Replan(
                """
                {"id": "r", "type": "demand-added", "at": 15, "demand": {"id": "d", "from": 16,
                 "to": 18, "ships": 4}}
                """);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("4 ships needed, 3 available", Assert.Single(result.Reasons));
        Assert.Empty(result.Plan().Changes);
    }

    [Fact]
    public void Each_pass_can_be_reported_in_its_turn()
    {
        var result = Replan(
            """{"id": "1", "type": "completed", "at": 3, "task": "a/0"}""",
            """{"id": "2", "type": "started", "at": 19, "task": "a/0"}""",
            """{"id": "3", "type": "completed", "at": 24, "task": "a/0"}""");
        Assert.Equal([(0, 3), (19, 24), (40, 44)],
            result.Plan().Assignments.Where(row => row.Task == "a/0")
                .Select(row => (row.Start, row.End)));
    }

    [Fact]
    public void A_cancelled_pass_or_ship_leaves_the_rest_alone()
    {
        var result = Replan(
            """{"id": "1", "type": "task-cancelled", "at": 15, "task": "b/0", "pass": 1}""",
            """{"id": "2", "type": "task-cancelled", "at": 15, "ship": "c"}""");
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(4, result.Plan().Changes.Count);
        Assert.All(result.Plan().Changes, change => Assert.Null(change.After));
    }

    [Fact]
    public void Before_time_has_begun_cycles_are_laid_out_afresh_when_slack_is_not_enough()
    {
        var free = Fleets.InTurn(slack: 0)
            .Edit(document => document.At("ships")
            .AsArray()
            .ToList()
            .ForEach(ship => ship?.AsObject().Remove("start")));
        var pinned = free.After(
            """{"id": "1", "type": "pinned", "at": 0, "task": "a/0", "start": 38}""",
            """{"id": "2", "type": "pinned", "at": 0, "task": "b/0", "start": 22}""");
        Assert.All([pinned.Replan(free.Solve()), pinned.Solve()], result =>
        {
            Assert.True(result.KeepsEveryRule);
            Assert.Equal((18, 2), (result.Pass("a/0", 0).Start, result.Pass("b/0", 0).Start));
        });
    }

    [Fact]
    public void The_demo_takes_its_reports()
    {
        var demo = Fleets.Kind.OpenSample("ships-demo.json");
        var result = demo
            .ApplyAll(Json.Parse(File.ReadAllText(Checkout.Sample("ships-demo-reports.json"))))
            .Replan(demo.Solve(work: 50), work: 100);
        Assert.True(result.KeepsEveryRule);
        Assert.NotEmpty(result.Moved());
    }

    [Theory]
    [InlineData("""{"id": "r", "type": "breakdown", "at": 5, "task": "a/7"}""", "task")]
    [InlineData("""{"id": "r", "type": "task-changed", "at": 5, "task": "b/0"}""", "duration")]
    [InlineData("""{"id": "r", "type": "task-cancelled", "at": 5, "task": "b/0"}""", "pass")]
    [InlineData("""{"id": "r", "type": "completed", "at": 5, "task": "a/0"}""", "task")]
    [InlineData("""{"id": "r", "type": "unpinned", "at": 5, "task": "b/0"}""", "task")]
    [InlineData("""{"id": "r", "type": "pinned", "at": 5, "task": "b/0", "start": 4}""", "start")]
    [InlineData("""{"id": "r", "type": "pinned", "at": 5, "task": "b/0", "mode": 1}""", "mode")]
    [InlineData(
        """{"id": "r", "type": "task-added", "at": 5, "task": {"id": "a", "class": "k"}}""",
        "task.id")]
    [InlineData(
        """
        {"id": "r", "type": "demand-changed", "at": 5, "demand": {"id": "d", "from": 6, "to": 8,
         "ships": 1}}
        """,
        "demand.id")]
    public void A_report_that_cannot_apply_is_refused_at_its_field(string report, string path)
    {
        var scenario = InTurn.After(
            """{"id": "done", "type": "completed", "at": 4, "task": "a/0"}""");
        Assert.Equal(path, Assert.Single(Scenarios.FaultsOf(() => scenario.After(report))).Path);
    }

    private static Result Replan(params string[] reports) =>
        InTurn.After(reports).Replan(Published);
}
