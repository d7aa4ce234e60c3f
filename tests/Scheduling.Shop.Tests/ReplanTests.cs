namespace Replan.Scheduling.Shop.Tests;

public sealed class ReplanTests
{
    private static readonly Scenario Line = Shops.Of("m1:5 m2:3", "m1:2 m3:1");

    [Fact]
    public void An_overrunning_operation_keeps_its_start_and_holds_up_its_job_and_its_machine()
    {
        var result = Line.Told("started", 0, new { task = "j1/o1" })
            .Told("clock", 8)
            .Replan(Line.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Equal(
            (("m1", 0, 8), true), (result.Place("j1/o1"), result.Row("j1/o1").Overrunning));
        Assert.Equal(
            (8, 8, 10),
            (result.Row("j1/o2").Start, result.Row("j2/o1").Start, result.Row("j2/o2").Start));
    }

    [Fact]
    public void An_overrun_ends_when_it_is_reported_completed_or_when_its_machine_begins_another()
    {
        var late = Line.Told("started", 0, new { task = "j1/o1" }).Told("clock", 8);
        var published = late.Replan(Line.Solve());

        var completed = late.Told("completed", 9, new { task = "j1/o1" }).Replan(published);
        var implied = late.Told("started", 9, new { task = "j2/o1" })
            .Told("clock", 10)
            .Replan(published);

        Assert.All([completed, implied], result =>
            Assert.Equal(
                (true, ("m1", 0, 9), null),
                (result.KeepsEveryRule, result.Place("j1/o1"), result.Row("j1/o1").Overrunning)));
    }

    [Fact]
    public void A_start_on_another_machine_takes_that_machines_time()
    {
        var shop = Shops.Of("m1:2|m2:6 m3:1");
        var result = shop.Told("started", 1, new { task = "j1/o1", resource = "m2" })
            .Replan(shop.Solve());
        Assert.Equal((("m2", 1, 7), ("m3", 7, 8)), (result.Place("j1/o1"), result.Place("j1/o2")));
    }

    [Fact]
    public void Running_work_that_is_reported_longer_keeps_its_start()
    {
        var result = Line.Told("task-changed", 2, new { task = "j1/o1", times = new { m1 = 7 } })
            .Replan(Line.Solve());
        Assert.Equal((("m1", 0, 7), ("m2", 7, 10)), (result.Place("j1/o1"), result.Place("j1/o2")));
    }

    [Fact]
    public void Nothing_moves_without_news_or_for_a_job_that_fits_a_gap_even_in_a_poor_plan()
    {
        var shop = Shops.Of("m1:1 m2:9", "m1:9 m2:1");
        Assignment[] rows =
        [
            new("j2/o1", "m1", 0, 9),
            new("j2/o2", "m2", 9, 10),
            new("j1/o1", "m1", 9, 10),
            new("j1/o2", "m2", 10, 19),
        ];
        var poor = new Plan([.. rows.Select(row => row with { Asset = row.Task[..2] })]);
        var published = new Baseline(
            poor with { Objectives = Planner.Check(shop, poor).Objectives });
        var options = new SolveOptions { Work = 20 };

        var added = Planner.Solve(
            shop.Told("task-added", 0, new { task = Shops.Job("rush", "m2:4 m1:3") }),
            options,
            published);

        Assert.Empty(Planner.Solve(shop, options, published).Plan().Changes);
        Assert.Empty(added.Moved());
        Assert.All(
            added.Plan().Changes,
            change => Assert.Equal("task-added rush (report r1)", change.Cause));
        Assert.Equal(11, Planner.Solve(shop, options with { ChangeCost = 0 }, published).Value());
    }

    [Fact]
    public void A_machine_that_fails_under_an_operation_sends_it_elsewhere_and_leaves_the_rest()
    {
        var shop = Shops.Of("m1:4|m2:5", "m3:9");
        var result = shop.Told("resource-down", 2, new { resource = "m1", until = 50 })
            .Replan(shop.Solve());
        Assert.Equal(("m2", 2, 7), result.Place("j1/o1"));
        Assert.Contains("m1 is down", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void A_rush_job_goes_first_when_tardiness_counts()
    {
        var shop = Shops.Open(new ShopProblem(
            ["m1"],
            [Shops.Job("a", "m1:5"), Shops.Job("b", "m1:5"), Shops.Job("c", "m1:5")])
        { Objectives = ["weightedTardiness"] });
        var result = shop
            .Told("task-added", 1, new { task = Shops.Job("rush", "m1:2") with { Due = 7 } })
            .Replan(shop.Solve());
        Assert.Equal(("m1", 5, 7), result.Place("rush/o1"));
        Assert.Single(result.Moved());
    }

    [Fact]
    public void A_cancelled_job_keeps_what_was_completed_and_frees_its_machines()
    {
        var shop = Shops.Of("m1:1 m2:8 m3:9", "m4:2 m2:3");
        var result =
            shop.Told("completed", 1, new { task = "j1/o1" })
                .Told("task-cancelled", 1, new { task = "j1" })
                .Replan(shop.Solve());
        Assert.Equal(
            ["j1/o1", "j2/o1", "j2/o2"], result.Plan().Assignments.Select(row => row.Task).Order());
        Assert.Equal(5, result.Value());
    }

    [Fact]
    public void A_fully_pinned_shop_returns_at_once_and_two_overlapping_pins_are_both_named()
    {
        var first = Line.Solve();
        var pinned = first.Plan()
            .Assignments.Aggregate(Line, (shop, row) =>
                shop.Told("pinned", 0, new { task = row.Task, start = row.Start + 1 }));
        var kept = pinned.Replan(first, work: 60_000);
        var clash = pinned.Told("pinned", 0, new { task = "j2/o1", start = 3 })
            .Replan(kept, work: 60_000);

        Assert.Equal((true, 9), (kept.KeepsEveryRule, kept.Value()));
        Assert.InRange(kept.Run!.Work + clash.Run!.Work, 0, 5);
        Assert.Equal(SolveStatus.Infeasible, clash.Status);
        Assert.Equal(
            "j1/o1 is pinned to 1 (report r1) and needs m1 until 6, but j2/o1 is pinned to 3 "
            + "(report r5) and needs it too",
            Assert.Single(clash.Reasons));
        Assert.Equal("pin", Assert.Single(clash.LeastHarmful!.Violations!).Rule);
    }

    [Fact]
    public void An_operation_pinned_to_a_machine_waits_for_it()
    {
        var shop = Shops.Of("m1:2|m2:3");
        var result = shop.Told("pinned", 0, new { task = "j1/o1", resource = "m1" })
            .Told("resource-down", 0, new { resource = "m1", until = 20 });
        Assert.Equal(("m1", 20, 22), result.Replan(shop.Solve()).Place("j1/o1"));
    }

    [Theory]
    [InlineData("default")]
    [InlineData("cp-sat")]
    [InlineData("ga")]
    [InlineData("fjsp-moea")]
    public void Other_work_goes_before_a_pinned_start_and_round_an_outage(string method)
    {
        var result = Shops.Of("m1:2|m2:2", "m1:4", "m1:3")
            .Told("pinned", 0, new { task = "j1/o1", start = 14 })
            .Told("resource-down", 0, new { resource = "m1", from = 3, until = 6 })
            .Solve(method: method);
        Assert.Equal(
            (true, 14, 16), (result.KeepsEveryRule, result.Row("j1/o1").Start, result.Value()));
    }

    [Theory]
    [InlineData(
        "j1/o2",
        4,
        "j1/o2 is pinned to 4 (report r2), but cannot start before 5: "
            + "the operations before it in j1 come first")]
    [InlineData(
        "j2/o2",
        25,
        "j2/o2 is pinned to 25 (report r2), but m3 is down from 20 until 30 (report r1)")]
    public void A_pin_that_cannot_be_kept_is_explained(string task, double start, string reason)
    {
        var result = Line.Told("resource-down", 0, new { resource = "m3", from = 20, until = 30 })
            .Told("pinned", 0, new { task, start }).Solve();
        Assert.Equal(
            (SolveStatus.Infeasible, reason), (result.Status, Assert.Single(result.Reasons)));
    }

    [Fact]
    public void Three_pins_on_two_machines_are_proved_to_clash()
    {
        var shop = Shops.Of("m1:2|m2:2", "m1:2|m2:2", "m1:2|m2:2");
        var result = shop.Outline.Tasks
            .Aggregate(shop, (sofar, task) => sofar.Told("pinned", 0, new { task, start = 1 }))
            .Solve(work: 2000);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.All(shop.Outline.Tasks, task => Assert.Contains(task, result.Reasons[0]));
    }

    [Theory]
    [InlineData(
        """{"type":"pinned","task":"j1/o1","resource":"m2"}""", "m2 cannot do j1/o1; m1 can")]
    [InlineData("""{"type":"task-cancelled","task":"j7"}""", "there is no job or operation \"j7\"")]
    [InlineData(
        """{"type":"task-added","task":{"id":"j1","operations":[{"id":"o","times":{"m1":1}}]}}""",
        "there is already a job \"j1\"")]
    [InlineData("""{"type":"task-changed","task":{"id":"j1","dues":4}}""", "did you mean \"due\"")]
    [InlineData("""{"type":"breakdown","task":"j1/o1"}""", "resource-down")]
    public void A_report_that_cannot_apply_is_refused_with_its_cause(string report, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(
                Scenarios.FaultsOf(
                    () => Line.After("""{"id":"r","at":0,""" + report[1..]))).Message);

    [Fact]
    public void Slots_are_ranked_and_move_nothing()
    {
        var shop = Shops.Of("m1:5 m2:3");
        var slots = Planner.RankSlots(
            shop.Told("task-added", 0, new { task = Shops.Job("new", "m1:2|m2:4") }),
            new Baseline(shop.Solve().Plan()),
            5);
        Assert.Equal(
            [("m2", 0, 0), ("m1", 5, 0), ("m2", 8, 4)],
            slots.Select(slot =>
                (slot.Assignments[0].Resource, slot.Assignments[0].Start, slot.Added["makespan"])));
        Assert.All(slots, slot => Assert.Empty(slot.Changes));
    }
}
