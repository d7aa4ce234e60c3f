using static Replan.Scheduling.Machines.Tests.Problems;

namespace Replan.Scheduling.Machines.Tests;

public class ReplanTests
{
    private const string Splits = "\"splitting\": true,";

    private static readonly Result Before =
        Published(
            Part("a", "m1", 0, 2, 12), Part("b", "m2", 2, 4, 14), Part("c", "m1", 12, 14, 24));

    [Fact]
    public void A_machine_down_in_mid_job_keeps_the_share_already_made()
    {
        var result = Replan(
            Splits, """ "type": "resource-down", "at": 6, "resource": "m1", "until": 100 """);

        Assert.Equal(Part("a", "m1", 0, 2, 6, 0.4), result.Parts("a")[0]);
        Assert.Equal(("m2", 0.6), (result.Parts("a")[1].Resource, result.Parts("a")[1].Share));
        Assert.Equal(34, result.Makespan());
        Assert.All(result.Plan().Changes, change => Assert.Contains("down", change.Cause));
    }

    [Theory, InlineData("", "m1"), InlineData(Splits
        + "\"resuming\": true,", "m1"), InlineData(Splits, "m2")]
    public void After_a_short_stop_a_job_resumes_without_a_setup_where_it_may(
        string settings, string machine)
    {
        var result = Plain(settings).After(
            """{"id": "x", "type": "task-cancelled", "at": 0, "task": "c"}""",
            """{"id": "r", "type": "resource-down", "at": 6, "resource": "m1", "until": 7}""")
                .Replan(Before);

        Assert.Equal(machine, result.Parts("a")[1].Resource);
        if (machine == "m1")
        {
            Assert.Equal((7, 7), (result.Parts("a")[1].SetupStart, result.Parts("a")[1].Start));
        }
    }

    [Fact]
    public void An_absent_crew_delays_the_setups_but_not_the_work()
    {
        var result =
            Replan(
                "\"setupCrews\": 1,",
                """
                "type": "resource-down", "at": 3, "resource": "crews", "units": 1, "until": 20
                """);

        Assert.Equal(Before.Row("a"), result.Row("a"));
        Assert.Equal([20, 22], result.Plan().Assignments.Skip(1).Select(row => row.SetupStart));
        Assert.All(
            result.Plan().Changes, change => Assert.Contains("crew is absent", change.Cause));
    }

    [Fact]
    public void A_cancelled_order_stops_and_frees_its_machine()
    {
        var result = Replan("", """ "type": "task-cancelled", "at": 5, "task": "a" """);

        Assert.Equal(Part("a", "m1", 0, 2, 5, 0.3), result.Row("a"));
        Assert.Equal(Part("c", "m1", 5, 7, 17), result.Row("c"));
    }

    [Fact]
    public void A_job_that_fits_a_gap_moves_nothing()
    {
        Assert.Empty(Replan(Splits, """ "type": "clock", "at": 1 """).Plan().Changes);

        var added = Replan(
            Splits,
            """ "type": "task-added", "at": 1, "task": {"id": "d", "family": "f", "times": 3} """);

        Assert.Equal("task-added d (report r0)", Assert.Single(added.Plan().Changes).Cause);
        Assert.Equal(24, added.Makespan());
    }

    [Fact]
    public void A_started_job_overruns_until_it_is_completed()
    {
        var result =
            Replan(
                "\"changeCost\": 100,",
                """ "type": "started", "at": 2, "task": "a" """,
                """ "type": "clock", "at": 15 """);

        Assert.Equal(Part("a", "m1", 0, 2, 15) with { Overrunning = true }, result.Row("a"));
        Assert.Equal(15, result.Row("c").SetupStart);
    }

    [Fact]
    public void An_early_completion_lets_the_next_job_forward()
    {
        var result = Replan("", """ "type": "completed", "at": 7, "task": "a" """);

        Assert.Equal((7, 19), (result.Row("a").End, result.Makespan()));
    }

    [Fact]
    public void A_longer_order_runs_on_where_it_is()
    {
        var result = Replan(
            "", """ "type": "task-changed", "at": 7, "task": {"id": "a", "times": 30} """);

        Assert.Equal((32, "m2"), (result.Row("a").End, result.Row("c").Resource));
    }

    [Fact]
    public void Two_pins_that_overlap_are_both_named()
    {
        var result = Plain().After(
            """
            {"id": "p1", "type": "pinned", "at": 0, "task": "a", "resource": "m1", "start": 5}
            """,
            """
            {"id": "p2", "type": "pinned", "at": 0, "task": "b", "resource": "m1", "start": 9}
            """)
                .Replan(Before);

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches("b is pinned.*p2.*a is pinned.*p1", Assert.Single(result.Reasons));
        Assert.Equal("pin", Assert.Single(result.LeastHarmful!.Violations!).Rule);
    }

    [Fact]
    public void With_every_job_pinned_there_is_nothing_to_search()
    {
        var scenario = Plain(Splits + "\"changeCost\": 0, \"setupCrews\": 1,");
        var first = scenario.Solve();
        var result = scenario.After([.. "abc".Select(job =>
            $$"""{"id": "{{job}}", "type": "pinned", "at": 0, "task": "{{job}}"}""")])
                .Replan(first, 5000);

        Assert.Equal(first.Plan().Assignments, result.Plan().Assignments);
        Assert.True(result.KeepsEveryRule && result.Run!.Work < 100);
    }

    [Fact]
    public void A_job_pinned_to_a_machine_waits_out_its_outage()
    {
        var result = Replan(
            Splits, """ "type": "pinned", "at": 0, "task": "c", "resource": "m1" """,
                """
                "type": "resource-down", "at": 1, "resource": "m1", "from": 12, "until": 50
                """);

        Assert.Equal(Part("c", "m1", 50, 52, 62), result.Row("c"));
    }

    [Fact]
    public void Jobs_pinned_to_one_time_share_a_crew_and_others_go_before_them()
    {
        var result = Replan(
            "\"setupCrews\": 1,", """ "type": "pinned", "at": 0, "task": "a", "start": 30 """,
                """ "type": "pinned", "at": 0, "task": "b", "start": 30 """);

        Assert.Equal(
            (30, 30, 40), (result.Row("a").Start, result.Row("b").Start, result.Makespan()));
    }

    [Fact]
    public void Slots_for_a_new_order_are_ranked_by_what_they_add()
    {
        var scenario = Plain()
            .After(
                """
                {"id": "r", "type": "task-added", "at": 3, "task": {"id": "d", "family": "f",
                 "times": 5}}
                """);
        var slots = Planner.RankSlots(scenario, new Baseline(Plain().Replan(Before).Plan()), 2);

        Assert.Equal(
            [("m2", 0), ("m1", 7)],
            slots.Select(slot => (slot.Assignments[0].Resource, slot.Added["makespan"])));
        Assert.All(slots, slot => Assert.Empty(slot.Changes));
    }

    [Fact]
    public void The_demo_takes_its_reports()
    {
        var scenario = Kind.OpenSample("machines-demo.json");
        var result = scenario
            .ApplyAll(Json.Parse(File.ReadAllText(Checkout.Sample("machines-demo-reports.json"))))
            .Replan(scenario.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Equal(1, result.Parts("W-201").Sum(row => row.Share!.Value), 1e-6);
    }

    private static Result Replan(string settings, params string[] reports)
    {
        var result = Plain(settings)
            .After([.. reports.Select((report, i) => $$"""{"id": "r{{i}}", {{report}}}""")])
            .Replan(Before);
        Assert.Empty(result.Reasons);
        return result;
    }
}
