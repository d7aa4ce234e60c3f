namespace Replan.Services.Tests;

public sealed class ReportTests(RunningSystem system)
{
    private readonly Api _api = system.Admin;

    [Fact]
    public async Task A_breakdown_leads_to_a_revision_that_says_what_moved_and_why()
    {
        var id = await _api.PlanAsync(Fleets.Of(10));
        var first = await _api.PlanCoveringAsync(id, 1);
        var second = await _api.PlanCoveringAsync(
            id, await _api.ReportAsync(id, Fleets.Breakdown("r1", van: 3, at: 2)));

        Assert.Equal([1, 2], [first["revision"].GetInt32(), second["revision"].GetInt32()]);
        var change = second["plan.changes"].EnumerateArray()
            .Single(change => change.At("task").Text() == "van-3/brakes");
        Assert.Equal(2, change.At("after.arrive").GetInt32());
        Assert.Contains("r1", change.At("cause").Text());
        Assert.True(
            JsonElement.DeepEquals(
                first.Body, (await _api.GetAsync($"plans/{id}?revision=1")).Body));
        Assert.True(
            JsonElement.DeepEquals(
                second["plan"], (await _api.GetAsync($"schedules/{id}"))["plan"]));
        Assert.True(
            JsonElement.DeepEquals(
                second["plan.changes"],
                (await _api.GetAsync($"plans/{id}/compare?from=1"))["changes"]));
    }

    [Fact]
    public async Task A_report_is_stored_once_however_often_it_is_sent()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 8)
                .Select(
                    _ => _api.PostAsync(
                        $"schedules/{id}/reports", """{"id": "r1", "type": "clock", "at": 1}""")));
        var reordered = await _api.PostAsync(
            $"schedules/{id}/reports", """{"at": 1.0, "type": "clock", "id": "r1"}""");
        var other = await _api.PostAsync(
            $"schedules/{id}/reports", """{"id": "r1", "type": "clock", "at": 2}""");

        Assert.Single(answers, answer => answer.Status == 202);
        Assert.Single(answers.Append(reordered.Expect(200))
            .Select(answer => answer["version"].GetInt64())
            .Distinct());
        Assert.Equal("id", other.Expect(409)["errors.0.path"].Text());
        Assert.Equal("r1",
            Assert.Single(
                await _api.EventsAsync(id),
                it => it.At("type").Text() == "report-received").At("data.id").Text());
    }

    [Theory]
    [InlineData(
        """{"id": "r1", "type": "breakdown", "at": 1, "task": "van-9/brakes"}""", 422, "task")]
    [InlineData("""{"id": "r1", "type": "clock", "at": 1e999}""", 422, "at")]
    [InlineData("""{"id": "\ud800", "type": "clock", "at": 1}""", 422, "id")]
    [InlineData("""{"id": "r\u0000", "type": "clock", "at": 1}""", 422, "id")]
    [InlineData(
        """[{"id": "r1", "type": "clock", "at": 1}, {"id": "r2", "type": "clok", "at": 1}]""",
        422,
        "reports[1].type")]
    [InlineData("7", 422, "$")]
    [InlineData("""{"id": """, 400, "body, line 1, column 8")]
    public async Task A_report_that_cannot_apply_is_refused_by_its_field_and_stores_nothing(
        string report, int status, string field)
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        Assert.Equal(
            field,
            (await _api.PostAsync($"schedules/{id}/reports", report)).Expect(
                status)["errors.0.path"].Text());
        Assert.Equal(4, (await _api.EventsAsync(id)).Count);
    }

    [Fact]
    public async Task Reports_that_keep_coming_are_all_planned_with_one_solve_at_a_time()
    {
        var id = await _api.OpenAsync(Fleets.Of(20));
        var versions = await Task.WhenAll(Enumerable.Range(0, 60).Select(async i =>
        {
            await Task.Delay(i * 15);
            return await _api.ReportAsync(id, Fleets.Redate($"r{i}", 1 + (i % 20), 30 + i));
        }));
        await _api.PlanCoveringAsync(id, versions.Max());

        var solves = (await _api.EventsAsync(id)).Select(it => it.At("type").Text())
            .Where(type => type.StartsWith("solve", StringComparison.Ordinal));
        Assert.All(
            solves.Chunk(2), pair => Assert.Equal(["solve-requested", "solve-completed"], pair));
        Assert.True((await _api.GetAsync($"schedules/{id}/audit"))["valid"].GetBoolean());
    }

    [Fact]
    public async Task A_report_cuts_a_long_solve_short_and_its_plan_is_still_published()
    {
        var id = await _api.OpenAsync(
            File.ReadAllText(Checkout.Sample("fleet-100.json")), """ "seconds": 900 """);
        await system.AwaitWorkerAsync(id);
        var version = await _api.ReportAsync(id, Fleets.Clock("r1", 0));
        await _api.PlanCoveringAsync(id, version);
        Assert.True(
            (await _api.GetAsync($"plans/{id}?revision=1"))["basedOn"].GetInt64() < version);
    }

    [Fact]
    public async Task What_if_and_slots_show_the_cost_and_store_nothing()
    {
        var id = await _api.PlanAsync(Fleets.Of(10));
        var tried = (await _api.PostAsync(
            $"schedules/{id}/what-if", """{"type": "breakdown", "task": "van-3/brakes"}"""))
            .Expect(200);
        var added =
            """{"type": "task-added", "task": {"vehicle": "van-1", "id": "tyres", "due": 50, "lastRepair": -50, "repairs": {"north": {"time": 1, "cost": 60}}}}""";
        var slots = (await _api.PostAsync($"schedules/{id}/slots?count=3", added)).Expect(
            200)["slots"];

        Assert.Contains("van-3/brakes", tried["plan.changes"].Each("task"));
        var published =
            (await _api.GetAsync($"plans/{id}"))["plan.objectives.totalCost"].GetDouble();
        Assert.Equal(
            tried["plan.objectives.totalCost"].GetDouble() - published,
            tried["added.totalCost"].GetDouble(),
            3);
        var costs = slots.Each("added.totalCost").Select(double.Parse).ToList();
        Assert.Equal(3, costs.Count);
        Assert.Equal(costs.Order(), costs);
        Assert.Equal(4, (await _api.EventsAsync(id)).Count);
        Assert.Equal("task",
            (await _api.PostAsync($"schedules/{id}/what-if", Fleets.Breakdown("r1", 99))).Expect(
                422)["errors.0.path"].Text());
    }

    [Fact]
    public async Task A_newer_export_is_applied_as_the_reports_that_it_implies()
    {
        var id = await _api.PlanAsync(Fleets.Of(3));
        var instance = (await _api.GetAsync($"schedules/{id}"))["instance.id"].Text();
        Assert.Equal(
            2,
            (await _api.PostAsync($"instances/{instance}/versions", Fleets.Of(4))).Expect(
                201)["version"].GetInt32());
        await Eventually.TrueAsync(
            "the schedule hears of it",
            async () => (await _api.GetAsync($"schedules/{id}"))["instance.hasNewer"].GetBoolean());

        var preview =
            (await _api.PostAsync($"schedules/{id}/updates", new { Preview = true })).Expect(200);
        Assert.Equal(["vehicle-added"], preview["reports"].Each("type"));
        Assert.Equal(4, preview["version"].GetInt64());
        (await _api.PostAsync($"schedules/{id}/updates")).Expect(202);
        var after = await _api.SettleAsync(id);
        Assert.Contains("van-4/oil", after["plan.assignments"].Each("task"));
        Assert.False(after["instance.hasNewer"].GetBoolean());
        Assert.Equal(
            0,
            (await _api.PostAsync($"schedules/{id}/updates")).Expect(
                200)["reports"].GetArrayLength());
    }

    [Theory, InlineData("fleet"), InlineData(
        "generators"), InlineData("routes"), InlineData("shop"), InlineData("machines"),
        InlineData("ships")]
    public async Task Every_kind_goes_the_whole_way_with_its_sample(string kind)
    {
        var sample = (await _api.GetAsync($"samples/{kind}")).Expect(200);
        var id = await _api.PlanAsync(
            sample["problem"].GetRawText(), """ "work": 200, "replanSeconds": 60 """);
        foreach (var report in sample["reports"].EnumerateArray())
        {
            await _api.ReportAsync(id, report);
            Assert.Equal("published", (await _api.SettleAsync(id))["status"].Text());
        }

        var audit = await _api.GetAsync($"schedules/{id}/audit");
        Assert.True(audit["valid"].GetBoolean(), audit.Text);
        Assert.Equal(1 + sample["reports"].GetArrayLength(), audit["revisions"].GetInt32());
        Assert.NotEqual(
            0, (await _api.GetAsync($"schedules/{id}/charts")).Expect(200).Body.GetArrayLength());
        foreach (var format in (string[])["json", "csv", "xlsx", "ics", "html"])
        {
            (await _api.GetAsync($"plans/{id}/export?format={format}")).Expect(200);
        }

        foreach (var format in (string[])["geojson", "vroom"])
        {
            var export = await _api.GetAsync($"plans/{id}/export?format={format}");
            Assert.Equal(kind == "routes" ? 200 : 422, export.Status);
        }

        // The problem that a schedule shows is itself a valid document.
        await _api.ImportAsync((await _api.GetAsync($"schedules/{id}"))["problem"].GetRawText());
    }
}
