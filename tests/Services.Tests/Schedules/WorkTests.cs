namespace Replan.Services.Tests;

/// <summary>The agenda, assets, figures and drivers' links.</summary>
public sealed class WorkTests(RunningSystem system)
{
    private Api Api => system.Admin;

    [Fact]
    public async Task The_agenda_gives_a_spans_work_with_its_due_day_and_state()
    {
        var id = await Depot.OpenAsync(Api);
        await Api.ReportAsync(
            id,
            """{"id": "r1", "type": "started", "at": "2027-01-12T10:00", "task": "Van 1/Oil change"}""");

        var day =
            (await Api.GetAsync($"schedules/{id}/agenda?from=2027-01-12&to=2027-01-12")).Expect(
                200)["items"];
        Assert.Equal(["Van 1/Oil change", "Van 2/Oil change"], day.Each("task"));
        Assert.Equal(["9", "9"], day.Each("due"));
        Assert.Equal(["started", ""], day.Each("state"));
        Assert.Equal(["Van 2"], await AssetsAsync("from=8&to=9&resource=Yard/2"));
        Assert.Equal(["Van 1", "Van 2"], await AssetsAsync("from=8&to=9&resource=Yard"));
        Assert.Equal(["Van 3"], await AssetsAsync("dueBefore=2027-01-12&open=true"));
        Assert.Equal(["Van 2"], await AssetsAsync("startsFrom=2027-01-12T10:30&to=2027-01-12"));
        Assert.Equal(["Van 4", "Van 3"], await AssetsAsync("endsBy=2027-01-11"));

        async Task<List<string>> AssetsAsync(string query) =>
            (await Api.GetAsync($"schedules/{id}/agenda?{query}")).Expect(
                200)["items"].Each("asset");
    }

    [Theory]
    [InlineData("agenda?from=soon", 400, "from")]
    [InlineData("agenda?from=5&to=4", 400, "to")]
    [InlineData("agenda?resource=Shed", 404, "resource")]
    [InlineData("assets/Van 99", 404, "asset")]
    [InlineData("figures?month=January", 400, "month")]
    public async Task A_wrong_parameter_is_named(string path, int status, string parameter)
    {
        var id = await Api.OpenAsync(Depot.Problem);

        Assert.Equal(
            parameter,
            (await Api.GetAsync($"schedules/{id}/{path}")).Expect(status)["errors.0.path"].Text());
    }

    [Theory]
    [InlineData("fleet"), InlineData("generators"), InlineData("routes")]
    [InlineData("shop"), InlineData("machines"), InlineData("ships")]
    public async Task Every_kind_lists_its_work_and_records_a_completion(string kind)
    {
        var id = await Api.PlanAsync(
            await File.ReadAllTextAsync(Checkout.Sample($"{kind}-demo.json")), """ "work": 100 """);
        var first = (await Api.GetAsync($"schedules/{id}/agenda")).Expect(200)["items.0"];
        var task = first.At("task").Text();
        var report = new
        {
            Id = "done",
            Type = "completed",
            At = first.At("end")
            .GetDouble(),
            Task = task
        };
        await Api.ReportAsync(id, report);
        await Api.SettleAsync(id);

        var asset =
            (await Api.GetAsync(
                $"schedules/{id}/assets/{Uri.EscapeDataString(first.At("asset").Text())}")).Expect(
                200);
        Assert.Equal([task], asset["history"].Each("task"));
        Assert.Equal(report.At, asset["history.0.work.actual.end"].GetDouble(), precision: 3);
        Assert.Equal(
            1, (await Api.GetAsync($"schedules/{id}/figures"))["total.actual.tasks"].GetInt32());
    }

    [Fact]
    public async Task History_and_figures_outlast_the_open_problem_and_leave_out_what_was_retracted()
    {
        var id = await Depot.OpenAsync(Api);
        await SendAsync(
            """{"id": "a", "type": "completed", "at": "2027-01-06", "task": "Van 4/Oil change"}""");
        await SendAsync(
            """{"id": "b", "type": "completed", "at": "2027-01-12", "task": "Van 1/Oil change", "cost": 999}""");
        await SendAsync("""{"id": "c", "type": "retracted", "at": "2027-01-12", "report": "b"}""");
        await SendAsync(
            """{"id": "d", "type": "completed", "at": "2027-01-13", "task": "Van 3/Oil change", "cost": 130}""");
        (await Api.GetAsync($"schedules/{id}/figures")).Expect(200);
        await SendAsync("""{"id": "e", "type": "clock", "at": "2027-04-01"}""");

        Assert.DoesNotContain("\"done\":", (await Api.GetAsync($"schedules/{id}?omit=plan")).Text);
        var van = await Api.GetAsync($"schedules/{id}/assets/Van 3");
        Assert.Equal(
            ("130", "4"),
            (van["history.0.work.actual.cost"].Text(), van["history.0.work.due"].Text()));
        Assert.Equal("Van 3/Oil change#2", van["upcoming.0.task"].Text());
        Assert.DoesNotContain(
            "completed",
            (await Api.GetAsync($"schedules/{id}/assets/Van 1"))["history"].Each("type"));

        // Van 4 kept its day at the planned 95, and Van 3 was five days late at 130.
        var january = (await Api.GetAsync($"schedules/{id}/figures"))["months.0.actual"];
        string[] figures = ["tasks", "onTime", "spend", "costsAssumed"];
        Assert.Equal(["2", "50", "225", "1"], figures.Select(name => january.At(name).Text()));
        Assert.Equal(2, 24 * january.At("downtime").GetDouble(), precision: 3);

        var undoing =
            (await Api.GetAsync(
                $"schedules/{id}/reports?asset=Van 1&from=2027-01-12&to=2027-01-12"))["items"];
        Assert.Equal(["c", "b"], undoing.Each("id"));
        Assert.Equal("b", undoing.At("0.retracts.id").Text());

        async Task SendAsync(string report)
        {
            await Api.ReportAsync(id, report);
            await Api.SettleAsync(id);
        }
    }

    [Fact]
    public async Task A_drivers_link_reports_a_fault_once_and_can_do_nothing_else()
    {
        var id = await Api.PlanAsync(Depot.Problem);
        var links = $"schedules/{id}/fault-links";
        (await Api.PostAsync(links, new { Vehicle = "Van 99" })).Expect(422);
        (await (await Api.WithRoleAsync("operator")).PostAsync(
            links, new { Vehicle = "Van 2" })).Expect(
            403);
        var link = (await Api.PostAsync(links, new { Vehicle = "Van 2" })).Expect(201);
        var secret = link["secret"].Text();
        Assert.DoesNotContain(secret, (await Api.GetAsync(links)).Text);

        var fault = new
        {
            Id = "f1",
            Description = "Flat tyre",
            Drivable = false,
            Noticed = "2027-01-04T00:00:00Z",
        };
        (await SendAsync(fault)).Expect(202);
        (await SendAsync(fault)).Expect(200);
        (await SendAsync(
            new { Id = "f2", fault.Description, fault.Drivable, Vehicle = "Van 1" })).Expect(
            422);
        (await Api.As(secret).GetAsync($"schedules/{id}")).Expect(401);
        var reports = (await Api.GetAsync($"schedules/{id}/reports"))["items"];
        Assert.Equal(["driver of Van 2"], reports.Each("actor"));
        Assert.Equal(["Flat tyre"], reports.Each("name"));

        (await Api.SendAsync(HttpMethod.Delete, $"{links}/{link["id"]}")).Expect(204);
        (await SendAsync(fault with { Id = "f3" })).Expect(404);

        Task<Answer> SendAsync(object body) =>
            Api.As(null).SendAsync(HttpMethod.Post, "faults", body, ("Replan-Link", secret));
    }
}
