using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Tests;

/// <summary>Cases that trip schedulers of any kind, as they arise for ships.</summary>
public class CaseTests
{
    private const string NewShip =
        """
        {"id": "r", "type": "task-added", "at": 12, "task": {"id": "d", "class": "k",
         "squadron": "all"}}
        """;

    private static readonly Scenario InTurn = Fleets.InTurn();
    private static readonly Result Published = InTurn.Solve();

    [Fact]
    public void Work_not_reported_finished_is_flagged_and_holds_its_ship()
    {
        var result =
            Replan(
                """{"id": "1", "type": "started", "at": 10, "task": "c/0"}""",
                """{"id": "2", "type": "clock", "at": 18}""");
        Assert.Equal(
            (10, 18, true),
            (
                result.Pass("c/0", 0).Start,
                result.Pass("c/0", 0).End,
                result.Pass("c/0", 0).Overrunning));
        Assert.InRange(result.Pass("c/0", 1).Start, 18 + 13, 18 + 19);
    }

    [Fact]
    public void A_ship_that_fits_a_gap_moves_nothing()
    {
        var result = Replan(NewShip);
        Assert.True(result.KeepsEveryRule);
        Assert.Empty(result.Moved());
        Assert.InRange(result.Pass("d/0", 0).Start, 14, 16);
    }

    [Fact]
    public void Slots_for_a_new_ship_are_distinct_valid_and_move_nothing()
    {
        var slots = Planner.RankSlots(InTurn.After(NewShip), new Baseline(Published.Plan()), 5);
        Assert.Equal([14, 15, 16], slots.Select(slot => slot.Assignments[0].Start).Order());
        Assert.All(slots, slot => Assert.Empty(slot.Changes));
    }

    [Theory, InlineData(0), InlineData(15)]
    public void Two_pins_that_overlap_are_both_named(int at)
    {
        var result = Replan(
            $$"""{"id": "first", "type": "pinned", "at": {{at}}, "task": "a/0", "start": 22}""",
            $$"""{"id": "second", "type": "pinned", "at": {{at}}, "task": "b/0", "start": 24}""");
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches("report first.*report second", result.Reasons[0]);
        Assert.Equal("pin", Assert.Single(result.Plan().Violations ?? []).Rule);
    }

    [Fact]
    public void With_everything_pinned_a_replan_does_no_work()
    {
        var result =
            Replan(
                [.. "abc".Select(
                    ship =>
                        $$"""
                        {"id": "{{ship}}", "type": "pinned", "at": 15, "task": "{{ship}}/0"}
                        """)]);
        Assert.Equal((true, 0), (result.KeepsEveryRule, result.Run?.Work));
    }

    [Fact]
    public void A_pin_beyond_the_slack_says_what_the_slack_allows()
    {
        var result = Replan(
            """{"id": "p", "type": "pinned", "at": 15, "task": "c/0", "start": 35}""");
        Assert.Contains("from 27 to 33", Assert.Single(result.Reasons));
        Assert.Equal(35, result.Pass("c/0", 1).Start);
    }

    [Fact]
    public void A_task_pinned_to_a_resource_that_closes_keeps_it_on_another_day()
    {
        var result = Replan(
            """{"id": "1", "type": "pinned", "at": 15, "task": "c/0", "resource": "dock"}""",
            """
            {"id": "2", "type": "resource-down", "at": 15, "resource": "dock", "from": 30,
             "until": 32}
            """);
        Assert.Equal((true, 32), (result.KeepsEveryRule, result.Pass("c/0", 1).Start));
    }

    [Fact]
    public void Fixed_starts_that_clash_are_named_without_the_ship_that_does_not()
    {
        var result = Fleets.InTurn(repeat: false)
            .Edit(document => document.At("ships", 1)["start"] = 3)
            .Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("2 needed by a/0 and b/0, 1 available", Assert.Single(result.Reasons));
    }

    [Fact]
    public void Too_few_docks_are_shown_by_counting()
    {
        var result =
            Fleets.Kind.OpenSample("ships-readiness.json")
                .Edit(document => document.At("resources", 0)["capacity"] = 3)
                .Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches(
            "1152 unit-periods of dock .* 864 are available", Assert.Single(result.Reasons));
    }

    [Fact]
    public void A_large_tight_fleet_with_no_time_is_unknown_and_not_infeasible()
    {
        var result = Large().Solve(work: 0.01);
        Assert.Equal(SolveStatus.Unknown, result.Status);
        Assert.NotNull(result.LeastHarmful);
    }

    [Theory, InlineData("default"), InlineData("de"), InlineData("cp-sat")]
    public void Cancelling_stops_a_solve_that_would_run_for_an_hour(string method)
    {
        using var cancel = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Assert.ThrowsAny<OperationCanceledException>(() => Planner.Solve(
            Large(), new SolveOptions { Seconds = 3600, Method = method, Threads = 1 },
                control: new SolveControl { Cancel = cancel.Token }));
    }

    [Theory, InlineData("ships-demo.json"), InlineData("ships-squadrons.json")]
    public void The_order_of_the_document_does_not_matter(string sample)
    {
        var scenario = Fleets.Kind.OpenSample(sample);
        var reversed = scenario.Edit(document =>
        {
            foreach (var list in new[]
            {
                "resources",
                "maintenance",
                "classes",
                "squadrons",
                "ships",
            })
            {
                document[list] = new JsonArray(
                    [.. document.At(list).AsArray().Reverse().Select(item => item?.DeepClone())]);
            }
        });
        const string closure =
            """
            {"id": "r", "type": "resource-down", "at": 9, "resource": "dock", "units": 2,
             "from": 40, "until": 50}
            """;
        var one = scenario.Solve();
        var other = reversed.Solve();
        Assert.Equal(one.Plan().Assignments, other.Plan().Assignments);
        Assert.Equal(
            scenario.After(closure).Replan(one).Plan().Assignments,
            reversed.After(closure).Replan(other).Plan().Assignments);
    }

    [Fact]
    public void Large_costs_do_not_wrap() =>
        Assert.Equal(
            24e9,
            InTurn.Edit(document =>
                document.At("resources", 0)["cost"] = 2e9).Solve().Plan().Objectives["cost"]);

    private static Scenario Large() =>
        Fleets.Kind.OpenSample("ships-readiness.json").Edit(document =>
        {
            document.At("resources", 0)["capacity"] = 101;
            document["ships"] =
                new JsonArray(
                    [.. Enumerable.Range(0, 300)
                        .Select(ship => new JsonObject { ["id"] = $"s{ship}", ["class"] = "A" })]);
        });

    private static Result Replan(params string[] reports) =>
        InTurn.After(reports).Replan(Published);
}
