namespace Replan.Services.Tests;

public sealed class SimulationTests(RunningSystem system)
{

    private Api Api => system.Admin;

    [Fact]
    public async Task The_published_plan_is_simulated_repeatably_and_nothing_is_stored()
    {
        var id = await Api.PlanAsync(Fleets.OnItsDeadline);
        var version = (await Api.SettleAsync(id))["version"].GetInt64();
        var options = new { Runs = 500, Seed = 7, FinishBy = "2027-06-01" };

        var answer = (await Api.PostAsync($"schedules/{id}/simulate", options)).Expect(200);

        Assert.Equal(
            ["van-1/test", "the finish of all work"], answer["simulation.risks"].Each("name"));
        Assert.InRange(answer["simulation.risks.0.chance.value"].GetDouble(), 0.2, 0.36);
        Assert.Equal(answer.Text, (await Api.PostAsync($"schedules/{id}/simulate", options)).Text);
        Assert.Equal(version, answer["basedOn"].GetInt64());
        Assert.Equal(version, (await Api.SettleAsync(id))["version"].GetInt64());
    }

    [Fact]
    public async Task Wrong_options_are_listed_and_a_schedule_without_a_plan_is_refused()
    {
        var id = await Api.PlanAsync(
            Fleets.OnItsDeadline, """ "work": 20, "approval": "manual" """);

        var wrong = await Api.PostAsync($"schedules/{id}/simulate", new { Runs = 0, Sprad = 0.2 });

        Assert.Equal(["runs", "sprad"], wrong.Expect(422)["errors"].Each("path"));
        (await Api.PostAsync($"schedules/{id}/simulate")).Expect(409);
        (await Api.PostAsync($"schedules/{Guid.NewGuid()}/simulate")).Expect(404);
    }

    [Fact]
    public async Task A_fleet_has_a_simulated_year_and_a_shop_has_none()
    {
        var fleet = await Api.PlanAsync(Fleets.Of(2));
        var shop = await Api.PlanAsync(File.ReadAllText(Checkout.Sample("shop-mixed-3x3.json")));
        var options = new { Runs = 2, Days = 90 };

        var year = (await Api.PostAsync($"schedules/{fleet}/simulate-year", options)).Expect(200);
        var refused = await Api.PostAsync($"schedules/{shop}/simulate-year", options);

        Assert.Equal(["replan", "due-day", "run-to-failure"], year["year.policies"].Each("policy"));
        Assert.True(year["year.policies.0.cost.value"].GetDouble() > 0);
        Assert.Contains("only a fleet", refused.Expect(422).Text);
    }

    [Fact]
    public async Task A_plan_for_a_chance_is_offered_and_once_approved_outlasts_a_replan()
    {
        var id = await Api.PlanAsync(Fleets.OnItsDeadline);
        var order = new { Work = 60, Reliability = new { Chance = 0.9 } };

        (await Api.PostAsync($"schedules/{id}/solve", order)).Expect(202);

        var offered = await Api.SettleAsync(id);
        Assert.Equal("awaiting-approval", offered["status"].Text());
        Assert.Contains("90% was asked for", offered["reasons.0"].Text());
        (await Api.PostAsync($"schedules/{id}/approve")).Expect(200);
        await Api.PlanCoveringAsync(id, await Api.ReportAsync(id, Fleets.Clock("r1", 1)));
        var answer = (await Api.PostAsync($"schedules/{id}/simulate")).Expect(200);
        Assert.InRange(answer["simulation.keepsAll.value"].GetDouble(), 0.9, 1);
        await Api.MustAuditAsync(id);
    }
}
