namespace Replan.Services.Tests;

public sealed class ApprovalTests(RunningSystem system)
{
    private const string Manual = """ "work": 20, "approval": "manual" """;

    private readonly Api _api = system.Admin;

    [Fact]
    public async Task Under_manual_approval_nothing_is_published_until_a_planner_says_so()
    {
        var id = await _api.PlanAsync(Fleets.Of(5), Manual);
        var waiting = await _api.GetAsync($"schedules/{id}");
        Assert.Equal(
            ("awaiting-approval", JsonValueKind.Null),
            (waiting["status"].Text(), waiting["plan"].ValueKind));
        (await _api.GetAsync($"plans/{id}")).Expect(404);
        var proposed = (await _api.GetAsync($"schedules/{id}/proposal")).Expect(200);

        Assert.Equal(
            1,
            (await _api.PostAsync($"schedules/{id}/approve")).Expect(200)["revision"].GetInt32());
        Assert.Equal(
            1,
            (await _api.PostAsync($"schedules/{id}/approve")).Expect(200)["revision"].GetInt32());
        Assert.True(
            JsonElement.DeepEquals(proposed["plan"], (await _api.GetAsync($"plans/{id}"))["plan"]));

        await _api.ReportAsync(id, Fleets.Breakdown("r1", van: 2));
        await _api.SettleAsync(id);
        Assert.Equal(
            "request",
            (await _api.PostAsync($"schedules/{id}/approve", new { Request = proposed["request"] }))
                .Expect(409)["errors.0.path"].Text());
        (await _api.PostAsync($"schedules/{id}/reject", new { Note = "not today" })).Expect(200);
        var rejected = await _api.GetAsync($"schedules/{id}");
        Assert.Equal(("rejected", 1), (rejected["status"].Text(), rejected["revision"].GetInt32()));
        (await _api.PostAsync($"schedules/{id}/approve")).Expect(409);
    }

    [Fact]
    public async Task A_proposal_that_newer_ones_have_replaced_is_approved_as_it_was_read_while_it_holds()
    {
        var id = await _api.PlanAsync(Fleets.Of(5), Manual);
        (await _api.PostAsync($"schedules/{id}/approve")).Expect(200);
        await _api.ReportAsync(id, Fleets.Redate("r1", van: 2, due: 150));
        await _api.SettleAsync(id);
        var read = (await _api.GetAsync($"schedules/{id}/proposal")).Expect(200);
        foreach (var day in (int[])[1, 2, 3])
        {
            await _api.ReportAsync(id, Fleets.Clock($"day{day}", day));
            Assert.True(
                (await _api.SettleAsync(
                    id))["proposal.request"].GetInt64() > read["request"].GetInt64());
        }

        var again = (await _api.GetAsync($"schedules/{id}/proposal?request={read["request"]}"))
            .Expect(200);
        Assert.True(JsonElement.DeepEquals(read["plan"], again["plan"]));
        (await _api.PostAsync($"schedules/{id}/approve", new { Request = read["request"] })).Expect(
            200);
        Assert.True(
            JsonElement.DeepEquals(
                read["plan"], (await _api.GetAsync($"plans/{id}?revision=2"))["plan"]));
        Assert.Equal("published", (await _api.SettleAsync(id))["status"].Text());
        await _api.MustAuditAsync(id);
    }

    [Theory]
    [InlineData(
        """{"id": "r2", "type": "task-changed", "at": 0, "task": {"vehicle": "van-2", "id": "oil", "due": 30}}""")]
    [InlineData("""{"id": "r2", "type": "breakdown", "at": 0, "task": "van-4/brakes"}""")]
    public async Task A_replaced_proposal_that_a_report_has_broken_is_refused(string report)
    {
        var id = await _api.PlanAsync(Fleets.Of(5), Manual);
        (await _api.PostAsync($"schedules/{id}/approve")).Expect(200);
        await _api.ReportAsync(id, Fleets.Redate("r1", van: 2, due: 150));
        var read = (await _api.SettleAsync(id))["proposal.request"];
        await _api.ReportAsync(id, report);
        await _api.ReportAsync(id, Fleets.Redate("r3", van: 3, due: 150));
        await _api.SettleAsync(id);
        Assert.Contains(
            "no longer holds",
            (await _api.PostAsync($"schedules/{id}/approve", new { Request = read })).Expect(
                409).Text);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Trade_offs_that_a_planner_asks_for_wait_for_their_choice_while_re_plans_go_on(
        bool hasReport)
    {
        var id = await _api.PlanAsync(File.ReadAllText(Checkout.Sample("fleet-p1.json")));
        const string tradeOffs =
            """{"work": 200, "changeCost": 0, "objectives": ["cost", "workload"]}""";
        (await _api.PostAsync($"schedules/{id}/solve", tradeOffs)).Expect(202);
        var offered = await _api.SettleAsync(id);
        Assert.Equal(
            ("awaiting-approval", 1), (offered["status"].Text(), offered["revision"].GetInt32()));
        if (hasReport)
        {
            await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, Fleets.Clock("r1", 1)));
            system.Unload(id);
            Assert.True(
                JsonElement.DeepEquals(
                    offered["proposal"], (await _api.SettleAsync(id))["proposal"]));
        }

        foreach (var index in (int[])[0, offered["proposal.plans"].GetArrayLength() - 1])
        {
            var choice = new { Request = offered["proposal.request"], Plan = index };
            var revision = (await _api.PostAsync($"schedules/{id}/approve", choice))
                .Expect(200)["revision"];
            var published = await _api.GetAsync($"plans/{id}?revision={revision}");
            Assert.Equal(
                offered[$"proposal.plans.{index}.objectives.workload"].Text(),
                published["plan.objectives.workload"].Text());
        }

        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task An_answer_that_cannot_be_stored_fails_its_own_solve_and_no_other()
    {
        var problem = File.ReadAllText(Checkout.Sample("fleet-100.json"));
        var first = await _api.OpenAsync(problem, """ "seconds": 900 """);
        var second = await _api.OpenAsync(problem, """ "seconds": 900 """);

        // PostgreSQL's JSON has no room for a zero character. No message announces either answer.
        foreach (var (id, reason) in new[] { (first, @"a \u0000 b"), (second, "nothing found") })
        {
            await system.AwaitWorkerAsync(id);
            await system.HandInAsync(id, request: 2, $$"""
                {"basedOn": 2, "input": {"reports": 0, "hash": ""}, "status": "unknown",
                 "bounds": {}, "plans": [], "alreadyBegun": [], "reasons": ["{{reason}}"]}
                """);
        }

        Assert.Equal("unknown", (await _api.SettleAsync(second))["status"].Text());
        Assert.Contains("could not be used", (await _api.SettleAsync(first))["reasons.0"].Text());
    }

    [Fact]
    public async Task A_clash_is_named_and_the_least_harmful_plan_waits_for_approval_once()
    {
        var id = await _api.PlanAsync(Fleets.Of(3));
        await _api.ReportAsync(id, """
            [{"id": "p1", "type": "pinned", "at": 0, "task": "van-1/brakes", "resource": "north/1", "start": 24},
             {"id": "p2", "type": "pinned", "at": 0, "task": "van-2/brakes", "resource": "north/1", "start": 24}]
            """);
        var clash = await _api.SettleAsync(id);
        Assert.Equal(("infeasible", 1), (clash["status"].Text(), clash["revision"].GetInt32()));
        Assert.Matches("van-1/brakes.*van-2/brakes", clash["reasons"].Text());

        (await _api.PostAsync($"schedules/{id}/approve")).Expect(200);
        await _api.ReportAsync(id, Fleets.Clock("r1", 1));
        var later = await _api.SettleAsync(id);
        Assert.Equal(
            ("published", "infeasible", 3),
            (later["status"].Text(), later["planStatus"].Text(), later["revision"].GetInt32()));
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task Alternatives_wait_for_a_planner_to_pick_one()
    {
        var problem = await File.ReadAllTextAsync(Checkout.Sample("generators-demo.json"));
        var id = await _api.PlanAsync(problem, """ "work": 60 """);
        var body = new { Alternatives = 2, Within = 20 };
        (await _api.PostAsync($"schedules/{id}/solve", body)).Expect(202);
        var waiting = await _api.SettleAsync(id);
        Assert.Equal("awaiting-approval", waiting["status"].Text());
        Assert.Equal(2, waiting["proposal.plans"].GetArrayLength());

        (await _api.PostAsync($"schedules/{id}/approve", new { Plan = 1 })).Expect(200);
        Assert.Equal(
            waiting["proposal.plans.1.objectives.squaredReserve"].GetDouble(),
            (await _api.SettleAsync(id))["plan.objectives.squaredReserve"].GetDouble());
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task Another_plan_can_be_picked_from_a_published_front()
    {
        var id = await _api.PlanAsync(
            File.ReadAllText(Checkout.Sample("fleet-p1.json")),
            """ "work": 200, "objectives": ["cost", "workload"] """);
        var front = (await _api.GetAsync($"schedules/{id}"))["proposal"];
        var others = Enumerable.Range(0, front.At("plans").GetArrayLength())
            .Where(index => index != front.At("chosen").GetInt32()).Take(2).ToList();
        Assert.Equal(2, others.Count);
        foreach (var index in others)
        {
            var revision = (await _api.PostAsync($"schedules/{id}/approve", new { Plan = index }))
                .Expect(200)["revision"];
            var published = (await _api.GetAsync($"plans/{id}?revision={revision}")).Expect(200);
            Assert.Equal(
                front.At($"plans.{index}.objectives.cost").GetDouble(),
                published["plan.objectives.cost"].GetDouble());
            Assert.NotEqual(0, published["plan.changes"].GetArrayLength());
        }

        (await _api.PostAsync($"schedules/{id}/approve", new { Plan = 9999 })).Expect(422);
        await _api.MustAuditAsync(id);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_cancelled_solve_publishes_nothing_and_cancelling_again_leaves_the_next_alone(
        bool isRunning)
    {
        var id = await _api.OpenAsync(
            File.ReadAllText(Checkout.Sample("fleet-100.json")), """ "seconds": 900 """);
        if (isRunning) await system.AwaitWorkerAsync(id);
        Assert.True(
            (await _api.PostAsync($"schedules/{id}/cancel", new { Request = 2 }))
                .Expect(200)["cancelled"].GetBoolean());
        Assert.Equal("cancelled", (await _api.GetAsync($"schedules/{id}"))["status"].Text());

        var next = (await _api.PostAsync($"schedules/{id}/solve", new { Work = 200 }))
            .Expect(202)["request"].GetInt64();
        Assert.False(
            (await _api.PostAsync($"schedules/{id}/cancel", new { Request = 2 }))
                .Expect(200)["cancelled"].GetBoolean());
        await _api.SettleAsync(id);
        Assert.Equal(
            next,
            Assert.Single(
                await _api.EventsAsync(id),
                it => it.At("type").Text() == "plan-published").At("data.request")
                .GetInt64());
    }

    [Fact]
    public async Task A_solve_that_loses_worker_after_worker_is_given_up()
    {
        var id = await _api.OpenAsync(
            File.ReadAllText(Checkout.Sample("fleet-100.json")), """ "seconds": 900 """);
        var lastWorkerLost = $$"""
            update rescheduling.solve_claims set attempts = 6, until = 'epoch', worker = '{{Guid.Empty}}'
            where schedule = '{{id}}' returning request
            """;
        await Eventually.GetAsync(
            "a worker has it", () => system.SqlAsync(lastWorkerLost), claim => claim is not null);
        var failed = await _api.SettleAsync(id);
        Assert.Equal("failed", failed["status"].Text());
        Assert.Contains("6 workers", failed["reasons.0"].Text());
    }

    [Fact]
    public async Task A_solve_that_cannot_succeed_ends_as_a_visible_failure_and_the_last_plan_stays()
    {
        var id = await _api.PlanAsync(File.ReadAllText(Checkout.Sample("routes-100.json")));
        (await _api.PostAsync($"schedules/{id}/solve", new { Method = "exhaustive" })).Expect(202);
        var failed = await _api.SettleAsync(id);
        Assert.Equal(("failed", 1), (failed["status"].Text(), failed["revision"].GetInt32()));
        Assert.Contains("exhaustive", failed["reasons.0"].Text());
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, Fleets.Clock("r1", 0)));
    }
}
