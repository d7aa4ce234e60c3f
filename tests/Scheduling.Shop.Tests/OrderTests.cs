using System.Text.Json;

namespace Replan.Scheduling.Shop.Tests;

/// <summary>Setups, workers, quantities, waits and jobs that come after others.</summary>
public sealed class OrderTests
{
    private const string Document = """
        {"kind": "shop", "machines": ["saw", {"id": "lathe", "family": "brass"}, "oven"],
         "workers": [{"id": "ann", "skills": ["turning"]}, {"id": "bob", "skills": ["turning"]}],
         "setups": {"byFamily": {"steel": 2}, "bySequence": {"brass": {"steel": 6}}},
         "jobs": [
          {"id": "shaft", "quantity": 10, "operations": [
            {"id": "cut", "times": {"saw": 0.5}, "wait": 3},
            {"id": "turn", "times": {"lathe": 2}, "setup": 4, "family": "steel",
             "skill": "turning", "workerTimes": {"lathe": {"ann": 1}}}]},
          {"id": "gear", "after": ["shaft"], "quantity": 10, "operations": [
            {"id": "bake", "times": {"oven": 7}, "perPiece": false}]}]}
        """;

    private static readonly Scenario Shop = Shops.Kind.Open(Document);

    [Fact]
    public void An_order_takes_its_pieces_its_setup_and_its_wait_and_the_changeover_runs_ahead()
    {
        var result = Shop.Solve();
        var turn = result.Row("shaft/turn");

        Assert.Equal(
            (("saw", 0, 5), ("oven", 22, 29)),
            (result.Place("shaft/cut"), result.Place("gear/bake")));
        Assert.Equal((2, 8, 22, "ann"), (turn.SetupStart, turn.Start, turn.End, turn.Worker));
        Assert.Equal((SolveStatus.Optimal, 6), (result.Status, result.Value("setupTime")));
    }

    [Fact]
    public void The_document_reads_back_as_itself_and_a_plain_one_keeps_its_form()
    {
        var written = Json.ToElement(Shop.Problem);
        var deserialised = written.Deserialize<ShopProblem>(Json.Options)!;

        Assert.Equal(written.ToString(), Json.ToElement(Shops.Kind.Read(written)).ToString());
        Assert.Equal(written.ToString(), Json.ToElement(deserialised).ToString());
        Assert.Equal(
            """{"kind":"shop","machines":["m1"],"jobs":[{"id":"j","ordered":true,"operations":"""
                + """[{"id":"o1","times":{"m1":2}}]}]}""",
            Json.ToElement(new ShopProblem(["m1"], [Shops.Job("j", "m1:2")])).ToString());
    }

    [Theory]
    [InlineData("\"skill\": \"turning\"", "\"skill\": \"turnig\"", "did you mean \"turning\"")]
    [InlineData("\"family\": \"steel\"", "\"family\": \"tin\"", "no setups name the family")]
    [InlineData("\"family\": \"brass\"", "\"family\": \"tin\"", "lathe is set up for \"tin\"")]
    [InlineData("{\"ann\": 1}", "{\"eve\": 1}", "there is no worker \"eve\"")]
    [InlineData("\"id\": \"bob\"", "\"id\": \"saw\"", "\"saw\" is used twice")]
    [InlineData("[\"shaft\"]", "[\"shift\"]", "did you mean \"shaft\"")]
    [InlineData(
        "\"id\": \"shaft\",",
        "\"id\": \"shaft\", \"after\": [\"gear\"],",
        "gear after shaft after gear")]
    [InlineData("\"id\": \"lathe\",", "\"id\": \"lathe\", \"holidays\": [3],", "needs a calendar")]
    public void A_fault_names_its_cause(string right, string wrong, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(
                Scenarios.FaultsOf(() => Shops.Kind.Open(Document.Replace(right, wrong)))).Message);

    [Theory]
    [InlineData("shaft/turn", 1, 7, 21, "ann", "wait")]
    [InlineData("shaft/turn", 3, 8, 22, "ann", "setup")]
    [InlineData("shaft/turn", 2, 8, 22, null, "able-worker")]
    [InlineData("shaft/turn", 2, 8, 22, "bob", "duration")]
    [InlineData("gear/bake", 21, 21, 28, null, "job-after")]
    public void Each_rule_catches_its_own_breach(
        string task, double setupStart, double start, double end, string? worker, string rule)
    {
        var rows = Shop.Solve().Plan().Assignments.Select(row => row.Task == task
            ? row with { SetupStart = setupStart, Start = start, End = end, Worker = worker }
            : row);

        Assert.Equal(rule, Assert.Single(Planner.Check(Shop, new Plan([.. rows])).Violations).Rule);
    }

    [Fact]
    public void A_worker_does_one_thing_at_a_time()
    {
        var operation = new { id = "o", workerTimes = new { saw = new { ann = 3 } } };
        var shop = Shop.Told(
            "task-added", 0, new { task = new { id = "x", operations = new[] { operation } } });
        Assignment[] rows =
            [.. Shop.Solve().Plan().Assignments, new("x/o", "saw", 9, 12) { Worker = "ann" }];

        var broken = Assert.Single(Planner.Check(shop, new Plan(rows)).Violations);

        Assert.Equal("worker-one-at-a-time", broken.Rule);
    }

    [Fact]
    public void An_absent_worker_is_replaced_and_a_changeover_that_is_under_way_still_counts()
    {
        var result = Shop.Told("resource-down", 6, new { resource = "ann", until = 99 })
            .Replan(Shop.Solve());
        var turn = result.Row("shaft/turn");

        Assert.Equal((2, 8, 32, "bob"), (turn.SetupStart, turn.Start, turn.End, turn.Worker));
        Assert.StartsWith("waits for shaft/turn: ann is absent", result.Plan().Changes[0].Cause);
        var change = result.Plan().Changes.Single(one => one.Task == turn.Task);
        Assert.Equal(
            (true, "ann is absent from 6 until 99 (report r1)"), (change.IsMove, change.Cause));
    }

    [Theory]
    [InlineData(2, 26, WorkState.Started)]
    [InlineData(9, 19, WorkState.Started)]
    [InlineData(10, 18, WorkState.Done)]
    public void A_count_of_pieces_confirms_the_work_and_says_when_it_ends(
        double quantity, double end, WorkState state)
    {
        var result = Shop.Told("progress", 18, new { task = "shaft/turn", quantity })
            .Replan(Shop.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Equal(
            (("lathe", 8, end), state),
            (result.Place("shaft/turn"), result.Row("shaft/turn").State));
    }

    [Fact]
    public void After_a_breakdown_only_the_pieces_that_are_left_are_planned_again()
    {
        var result = Shop.Told("progress", 18, new { task = "shaft/turn", quantity = 6 })
            .Told("resource-down", 18, new { resource = "lathe", until = 30 })
            .Replan(Shop.Solve());
        var turn = result.Row("shaft/turn");

        Assert.Equal((true, 4 + 4), (result.KeepsEveryRule, turn.End - turn.Start));
        Assert.InRange(turn.Start, 30, 36);
    }

    [Fact]
    public void A_start_may_name_its_worker_who_then_takes_their_own_time()
    {
        var result = Shop.Told("started", 8, new { task = "shaft/turn", worker = "bob" })
            .Replan(Shop.Solve());

        Assert.Equal(
            (("lathe", 8, 32), "bob"),
            (result.Place("shaft/turn"), result.Row("shaft/turn").Worker));
    }

    [Fact]
    public void A_job_no_longer_waits_for_one_that_is_cancelled() => Assert.Equal(
        ("oven", 0, 7),
        Shop.Told("task-cancelled", 0, new { task = "shaft" }).Solve().Place("gear/bake"));

    [Theory]
    [InlineData("""{"type":"progress","task":"shaft","quantity":1}""", "such as shaft/cut")]
    [InlineData("""{"type":"overtime","resource":"ann","until":4}""", "ann has no shifts")]
    [InlineData("""{"type":"started","task":"shaft/turn","resource":"ann"}""", "is a worker")]
    [InlineData("""{"type":"pinned","task":"shaft/turn","resource":"ann"}""", "names a machine")]
    [InlineData(
        """{"type":"task-changed","task":"shaft","after":["gear"]}""", "wait for each other")]
    [InlineData("""{"type":"task-changed","task":"shaft/turn","times":{"lathe":3}}""", "by worker")]
    public void A_report_that_cannot_apply_is_refused_with_its_cause(string report, string cause)
    {
        var faults = Scenarios.FaultsOf(() => Shop.After("""{"id":"r","at":0,""" + report[1..]));

        Assert.Contains(cause, Assert.Single(faults).Message);
    }

    [Fact]
    public void Slots_for_a_new_order_keep_every_rule_and_move_nothing()
    {
        var shop = Shops.Open(GeneralShops.Random(3, 5, 3));
        var rush = GeneralShops.Random(4, 1, 2).Jobs[0] with { Id = "rush" };

        var slots = Planner.RankSlots(
            shop.Told("task-added", 0, new { task = rush }), new Baseline(shop.Solve().Plan()), 3);

        Assert.NotEmpty(slots);
        Assert.All(slots, slot => Assert.DoesNotContain(slot.Changes, change => change.IsMove));
    }
}
