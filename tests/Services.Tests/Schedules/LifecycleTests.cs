namespace Replan.Services.Tests;

/// <summary>Opening a schedule only once, renaming it and archiving it.</summary>
public sealed class LifecycleTests(RunningSystem system)
{
    private readonly Api _api = system.Admin;

    [Fact]
    public async Task The_same_idempotency_key_gives_the_same_instance_and_schedule_even_when_sent_at_once()
    {
        var key = $"{Guid.NewGuid()}";
        var imports = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => SendAsync(_api, "instances", Fleets.Of(2), key)));
        var instance = Assert.Single(
            imports.Select(answer => answer.Expect(201)["id"].Text()).Distinct());
        var order = new { Instance = instance, Work = 5 };
        var opened = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => SendAsync(_api, "schedules", order, key)));
        var id = Assert.Single(opened.Select(answer => answer.Expect(202)["id"].Text()).Distinct());

        Assert.Equal(
            "Idempotency-Key",
            (await SendAsync(_api, "instances", Fleets.Of(3), key))
                .Expect(409)["errors.0.path"].Text());
        (await SendAsync(_api, "schedules", order with { Work = 6 }, key)).Expect(409);
        (await SendAsync(_api, "schedules", order, new string('k', 256))).Expect(400);
        Assert.NotEqual(
            id, (await SendAsync(await _api.WithRoleAsync("planner"), "schedules", order, key))
                .Expect(202)["id"].Text());
        for (var i = 0; i < 2; i++)
        {
            var newer = await SendAsync(
                _api, $"instances/{instance}/versions", Fleets.Of(3), $"{key}-2");
            Assert.Equal(2, newer.Expect(201)["version"].GetInt32());
        }

        Assert.Equal(2, (await _api.GetAsync($"instances/{instance}"))["version"].GetInt32());
    }

    [Fact]
    public async Task Opening_can_set_how_long_work_may_stay_unconfirmed()
    {
        var id = await _api.PlanAsync(Fleets.Of(2), """ "work": 5, "confirmWithin": 10 """);
        Assert.Equal(
            10, (await _api.GetAsync($"schedules/{id}"))["problem.confirmWithin"].GetInt32());
    }

    [Fact]
    public async Task A_new_name_reaches_the_list_and_the_published_plan_and_the_past_keeps_the_old_one()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        await _api.PlanCoveringAsync(id, 1);
        var renamed = (await PatchAsync(id, new { Name = "Night fleet" })).Expect(200);
        Assert.Equal(
            renamed.Text, (await PatchAsync(id, new { Name = "Night fleet" })).Expect(200).Text);

        await Eventually.GetAsync(
            "the plan is renamed", () => _api.GetAsync($"plans/{id}"),
            plan => plan["name"].Text() == "Night fleet");
        Assert.Equal("Vans", (await _api.GetAsync($"schedules/{id}?version=4"))["name"].Text());
        (await PatchAsync(id, new { Name = " " })).Expect(422);
        var driver = await _api.WithRoleAsync("operator");
        (await driver.SendAsync(HttpMethod.Patch, $"schedules/{id}", new { Name = "x" })).Expect(
            403);
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task An_archived_schedule_takes_nothing_is_not_listed_and_can_be_opened_again()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, Fleets.Clock("r1", 1)));
        Assert.True(
            (await PatchAsync(id, new { Archived = true })).Expect(200)["archived"].GetBoolean());

        (await _api.PostAsync($"schedules/{id}/reports", Fleets.Clock("r2", 2))).Expect(409);
        (await _api.PostAsync($"schedules/{id}/reports", Fleets.Clock("r1", 1))).Expect(200);
        (await _api.PostAsync($"schedules/{id}/solve")).Expect(409);
        Assert.DoesNotContain(
            id, (await _api.GetAsync("schedules?limit=1000"))["items"].Each("id"));
        Assert.Contains(
            id, (await _api.GetAsync("schedules?limit=1000&archived=true"))["items"].Each("id"));
        await _api.MustAuditAsync(id);

        (await PatchAsync(id, new { Archived = false, Approval = "manual" })).Expect(200);
        await _api.ReportAsync(id, Fleets.Breakdown("r2", van: 1, at: 2));
        Assert.Equal("awaiting-approval", (await _api.SettleAsync(id))["status"].Text());
    }

    private static Task<Answer> SendAsync(Api api, string path, object body, string key) =>
        api.SendAsync(HttpMethod.Post, path, body, ("Idempotency-Key", key));

    private Task<Answer> PatchAsync(string id, object body) =>
        _api.SendAsync(HttpMethod.Patch, $"schedules/{id}", body);
}
