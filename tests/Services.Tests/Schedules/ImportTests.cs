namespace Replan.Services.Tests;

public sealed class ImportTests(RunningSystem system)
{
    private readonly Api _api = system.Admin;

    [Fact]
    public async Task Spreadsheets_can_be_uploaded_together()
    {
        using var upload = new MultipartFormDataContent();
        foreach (var file in Directory.GetFiles(Checkout.Sample("fleet-demo-spreadsheets")))
        {
            upload.Add(
                new ByteArrayContent(File.ReadAllBytes(file)), "file", Path.GetFileName(file));
        }

        var made = (await _api.PostAsync("instances?start=2027-01-04", upload)).Expect(201);
        var stored = await _api.GetAsync($"instances/{made["id"]}");
        Assert.Equal(("fleet", "csv", "2027-01-04"),
            (
                stored["kind"].Text(),
                stored["format"].Text(),
                stored["problem.calendar.start"].Text()));
    }

    [Fact]
    public async Task A_fleet_s_own_file_takes_a_unit_of_distance_and_answers_with_what_was_assumed()
    {
        using var upload = new StringContent("Van,Odometer,Next service\nVan 1,100000,110000");

        var made =
            (await _api.PostAsync("instances?start=2027-01-04&distanceUnit=miles", upload)).Expect(
                201);

        Assert.Contains("one workshop is assumed", made["notes"].ToString());
        var stored = await _api.GetAsync($"instances/{made["id"]}");
        Assert.Equal(160_934.4, stored["problem.vehicles.0.odometer.reading"].GetDouble());
    }

    [Fact]
    public async Task Every_fault_is_listed_with_its_path_and_nothing_is_stored()
    {
        var problem = Fleets.Of(2, "never stored").Replace("\"south\"", "\"north\"")
            .Replace("\"van-2\",\"components\"", "\"van-2\",\"componets\"");
        var faults = (await _api.PostAsync("instances", problem)).Expect(422)["errors"];
        Assert.Equal(["workshops[1].id", "vehicles[1].componets"], faults.Each("path"));
        Assert.Contains("workshops[0].id", faults.At("0.message").Text());
        Assert.DoesNotContain(
            "never stored", (await _api.GetAsync("instances?limit=1000"))["items"].Each("name"));
    }

    [Theory]
    [InlineData("instances", "{\"kind\": ", 400, "body, line 1, column 10")]
    [InlineData("schedules", """{"instance": "nothing"}""", 422, "instance")]
    [InlineData(
        "schedules", """{"instance": "00000000-0000-0000-0000-000000000009"}""", 422, "instance")]
    [InlineData(
        "schedules",
        """{"instance": "00000000-0000-0000-0000-000000000009", "seconds": 100000}""",
        422,
        "seconds")]
    [InlineData(
        "schedules",
        """{"instance": "00000000-0000-0000-0000-000000000009", "aproval": "manual"}""",
        422,
        "aproval")]
    [InlineData("schedules?limit=many", null, 400, "limit")]
    [InlineData("schedules?offset=-1", null, 400, "offset")]
    public async Task A_bad_request_names_its_field(
        string path, string? body, int status, string field)
    {
        var answer = await _api.SendAsync(
            body is null ? HttpMethod.Get : HttpMethod.Post, path, body);
        Assert.Equal(field, answer.Expect(status)["errors.0.path"].Text());
    }

    [Fact]
    public async Task A_body_past_a_limit_is_refused_with_that_limit()
    {
        var deep = await _api.PostAsync("instances", new string('[', 5000));
        Assert.Contains("depth of 32", deep.Expect(400)["detail"].Text());
        var large = await _api.SendAsync(
            HttpMethod.Post, "schedules", new string(' ', 9 << 20), ("Expect", "100-continue"));
        Assert.Contains("8 MB", large.Expect(413)["detail"].Text());
    }

    [Fact]
    public async Task An_unknown_method_opens_no_schedule()
    {
        var refused = await _api.PostAsync(
            "schedules",
            new
            {
                Instance = await _api.ImportAsync(Fleets.Of(1)),
                Method = "magic",
                Name = "never opened",
            });
        Assert.Equal("method", refused.Expect(422)["errors.0.path"].Text());
        Assert.DoesNotContain(
            "never opened", (await _api.GetAsync("schedules?limit=1000"))["items"].Each("name"));
    }

    [Fact]
    public async Task A_tuning_file_sets_a_schedules_parameters_unless_it_is_for_another_kind()
    {
        var id = await _api.PlanAsync(
            Fleets.Of(2),
            """ "work": 20, "tuning": {"kind": "fleet", "parameters": {"heat": 0.5}, "chosen": "mip-ego"} """);
        Assert.Equal(
            "0.5",
            (await _api.GetAsync($"schedules/{id}"))["settings.options.parameters.heat"].Text());

        var instance = await _api.ImportAsync(Fleets.Of(1));
        var tuning = new { Kind = "shop", Parameters = new { Heat = 0.5 } };
        Answer[] refusals =
        [
            await _api.PostAsync("schedules", new { Instance = instance, Tuning = tuning }),
            await _api.PostAsync($"schedules/{id}/solve", new { Tuning = tuning }),
        ];
        Assert.All(
            refusals,
            refusal => Assert.Equal("tuning", refusal.Expect(422)["errors.0.path"].Text()));
    }

    [Fact]
    public async Task Lists_are_paged()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        for (var day = 1; day <= 2; day++)
        {
            await _api.PlanCoveringAsync(
                id, await _api.ReportAsync(id, Fleets.Clock($"r{day}", day)));
        }

        var first = await _api.GetAsync($"plans/{id}/revisions?limit=2");
        var second = await _api.GetAsync($"plans/{id}/revisions?limit=2&offset={first["next"]}");
        Assert.Equal(
            ["3", "2", "1"],
            [.. first["items"].Each("revision"), .. second["items"].Each("revision")]);
        Assert.Equal(
            (3, JsonValueKind.Undefined), (second["total"].GetInt32(), second["next"].ValueKind));
        Assert.Equal(
            ["3", "4"],
            (await _api.GetAsync($"schedules/{id}/events?after=2&limit=2"))["events"].Each(
                "version"));
    }

    [Fact]
    public async Task The_reference_page_needs_no_other_host()
    {
        var page = (await _api.As(null).GetAsync("/reference/")).Expect(200).Text;
        Assert.Contains("openapi/v1.json", page);
        Assert.DoesNotMatch("(src|href)=\"(https?:)?//", page);
    }
}
