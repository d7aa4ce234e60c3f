using Replan.Hosting;

namespace Replan.Services.Tests;

public sealed class AccessTests(RunningSystem system)
{
    private static readonly string[] Roles = ["viewer", "operator", "planner", "administrator"];

    /// <summary>
    /// Every route with its least role, stated here apart from the services. A new route fails the
    /// tests until it is listed.
    /// </summary>
    private static readonly Dictionary<string, string> Routes = new Dictionary<string, string>
    {
        ["viewer"] = """
            GET me, GET kinds, GET samples/{kind}, GET templates/{kind}, GET instances, GET instances/{id}, GET schedules, GET schedules/{scheduleId},
            GET schedules/{scheduleId}/charts, GET schedules/{scheduleId}/proposal, GET schedules/{scheduleId}/stream, GET schedules/{scheduleId}/events,
            GET schedules/{scheduleId}/audit, GET schedules/{scheduleId}/bundle, GET plans/{scheduleId}, GET plans/{scheduleId}/revisions,
            GET plans/{scheduleId}/compare, GET plans/{scheduleId}/export, GET solves, GET schedules/signing-key,
            GET schedules/{scheduleId}/agenda, GET schedules/{scheduleId}/assets, GET schedules/{scheduleId}/assets/{asset},
            GET schedules/{scheduleId}/fit, GET schedules/{scheduleId}/figures, GET schedules/{scheduleId}/reports
            """,
        ["operator"] =
            "POST schedules/{scheduleId}/reports, POST schedules/{scheduleId}/what-if, POST "
            + "schedules/{scheduleId}/slots, "
            + "POST schedules/{scheduleId}/simulate, POST schedules/{scheduleId}/simulate-year",
        ["planner"] = """
            POST instances, POST instances/{id}/versions, POST schedules, POST schedules/{scheduleId}/updates, POST schedules/{scheduleId}/solve,
            POST schedules/{scheduleId}/cancel, POST schedules/{scheduleId}/approve, POST schedules/{scheduleId}/reject, POST plans/{scheduleId}/feeds,
            GET plans/{scheduleId}/feeds, DELETE plans/{scheduleId}/feeds/{id}, POST webhooks, GET webhooks, DELETE webhooks/{id},
            GET webhooks/{id}/deliveries, POST webhooks/{id}/deliveries/{deliveryId}/redeliver, PATCH schedules/{scheduleId},
            POST fit, POST schedules/{scheduleId}/fit/reports,
            POST instances/preview, POST schedules/{scheduleId}/fault-links, GET schedules/{scheduleId}/fault-links,
            DELETE schedules/{scheduleId}/fault-links/{id}
            """,
        ["administrator"] =
            "POST keys, GET keys, DELETE keys/{id}, GET keys/{id}/subscriptions, POST "
            + "keys/{id}/revoke, "
            + "POST instances/rebuild, POST schedules/rebuild, POST plans/rebuild",
    }.SelectMany(role => role.Value.Split(',', StringSplitOptions.TrimEntries)
        .Select(route => (route, role.Key))).ToDictionary();

    [Fact]
    public async Task The_list_of_routes_is_complete()
    {
        var served = from path in (await system.Admin.As(null).GetAsync("/openapi/v1.json"))
            .Expect(200)["paths"].EnumerateObject()
                     where path.Name.StartsWith("/api/", StringComparison.Ordinal)
                     from method in path.Value.EnumerateObject()
                     select $"{method.Name.ToUpperInvariant()} {path.Name["/api/v1/".Length..]} {method.Value.At("x-role")}";
        string[] withoutKey = ["GET sign-in nobody", "GET faults nobody", "POST faults nobody"];
        Assert.Equal(
            Routes.Select(route => $"{route.Key} {route.Value}").Concat(withoutKey).Order(),
            served.Order());
    }

    [Theory, InlineData(
        "viewer"), InlineData("operator"), InlineData("planner"), InlineData("administrator")]
    public async Task Each_role_gets_into_its_routes_and_no_others(string role)
    {
        var api = await system.Admin.WithRoleAsync(role);

        // Rebuilding would disturb tests that damage a stream on purpose; HistoryTests calls it as
        // an administrator.
        foreach (var (route, least) in Routes.Where(
            route => role != "administrator"
                || !route.Key.EndsWith("rebuild", StringComparison.Ordinal)))
        {
            var answer = await CallAsync(api, route, Guid.NewGuid());
            Assert.True(
                Array.IndexOf(Roles, role) < Array.IndexOf(Roles, least)
                    ? answer.Status == 403
                    : answer.Status is not (401 or 403) and < 500, $"{route}: {answer}");
        }
    }

    [Theory, InlineData(null), InlineData("rpl_wrong"), InlineData("a.b.c")]
    public async Task No_route_answers_without_a_valid_credential(string? key)
    {
        foreach (var route in Routes.Keys)
        {
            var answer = (await CallAsync(system.Admin.As(key), route, Guid.NewGuid())).Expect(401);
            Assert.Equal(
                "application/problem+json", answer.Message.Content.Headers.ContentType?.MediaType);
        }
    }

    [Fact]
    public async Task A_limited_key_reaches_its_own_schedules_only()
    {
        var own = await system.Admin.PlanAsync(Fleets.Of(2));
        var other = await system.Admin.PlanAsync(Fleets.Of(2));
        var api = await system.Admin.WithRoleAsync("administrator", own);
        string[] harmless =
        [
            "POST fit",
            "GET me",
            "GET kinds",
            "GET samples/{kind}",
            "GET templates/{kind}",
            "GET schedules",
            "GET schedules/signing-key",
        ];
        foreach (var route in Routes.Keys.Except(harmless))
        {
            Assert.True((await CallAsync(api, route, Guid.Parse(other))).Status == 403, route);
        }

        Assert.Equal([own], (await api.GetAsync("schedules"))["items"].Each("id"));
        await api.ReportAsync(own, Fleets.Clock("r1", 1));
    }

    [Theory, InlineData(
        Service.Catalog, "instances"), InlineData(Service.Rescheduling, "schedules"),
        InlineData(Service.Publishing, "webhooks")]
    [InlineData(Service.Solver, "/internal/openapi.json"), InlineData(
        Service.Rescheduling, "/internal/revision-heads")]
    public async Task A_service_refuses_a_call_that_bypasses_the_gateway(
        Service service, string path)
    {
        var direct = new Api(system.AddressOf(service), system.Admin.Key);
        var claimed =
            (ServiceSecret.CallerHeader, new Caller("admin", Role.Administrator).ToHeader());
        Assert.Equal(
            401,
            (await direct.SendAsync(
                HttpMethod.Get, path, null, claimed, (ServiceSecret.Header, "a guess"))).Status);
        Assert.Equal(401, (await direct.GetAsync(path)).Status);
    }

    [Fact]
    public async Task The_gateway_neither_believes_a_claimed_caller_nor_leads_to_internal_routes()
    {
        var viewer = await system.Admin.WithRoleAsync("viewer");
        var claimed =
            (ServiceSecret.CallerHeader, new Caller("admin", Role.Administrator).ToHeader());
        Assert.Equal(
            403,
            (await viewer.SendAsync(HttpMethod.Post, "instances", Fleets.Of(1), claimed)).Status);
        Assert.Equal(404, (await system.Admin.GetAsync("/internal/revision-heads")).Status);
    }

    [Fact]
    public async Task A_key_is_stored_hashed_names_the_actor_and_can_be_revoked()
    {
        var made =
            (await system.Admin.PostAsync(
                "keys", new { Name = "dépôt <b>desk</b>", Role = "operator" })).Expect(
                201);
        var api = system.Admin.As(made["key"].Text());
        var id = await system.Admin.PlanAsync(Fleets.Of(2));
        var version = await api.ReportAsync(id, Fleets.Clock("r1", 1));
        Assert.Equal(
            "dépôt <b>desk</b>", (await api.EventsAsync(id))[(int)version - 1].At("actor").Text());
        Assert.Equal(
            403, (await api.PostAsync(
                $"schedules/{id}/reports",
                """{"id": "r2", "type": "pinned", "at": 1, "task": "van-1/oil"}""")).Status);
        Assert.Equal(
            0L,
            await system.SqlAsync(
                $"select count(*) from gateway.mt_doc_apikey where data::text like '%{api.Key}%'"));
        Assert.DoesNotContain(made["key"].Text(), (await system.Admin.GetAsync("keys")).Text);
        Assert.Equal(
            409,
            (await system.Admin.PostAsync(
                "keys", new { Name = "dépôt <b>desk</b>", Role = "viewer" })).Status);

        (await system.Admin.SendAsync(HttpMethod.Delete, $"keys/{made["id"]}")).Expect(204);
        Assert.Equal(401, (await api.GetAsync("me")).Status);
    }

    [Fact]
    public async Task A_token_gives_its_role_and_its_name()
    {
        var id = await system.Admin.PlanAsync(Fleets.Of(2));
        var api = system.Admin.As(system.Identity.Token("operator"));
        var version = await api.ReportAsync(id, Fleets.Clock("r1", 1));
        Assert.Equal(
            "oidc:night-shift", (await api.EventsAsync(id))[(int)version - 1].At("actor").Text());
        Assert.Equal(403, (await api.PostAsync($"schedules/{id}/cancel")).Status);
        Assert.Equal(
            403,
            (await system.Admin.As(system.Identity.Token("service")).GetAsync("schedules")).Status);
        var limited = system.Identity.Token(
            "viewer", token => token.Claims["replan_schedules"] = Array.Empty<string>());
        Assert.Equal(403, (await system.Admin.As(limited).GetAsync($"schedules/{id}")).Status);
    }

    private static Task<Answer> CallAsync(Api api, string route, Guid schedule)
    {
        var path = route.Split(' ')[1].Replace("{scheduleId}", $"{schedule}")
            .Replace("{kind}", "fleet")
            .Replace("{id}", $"{Guid.NewGuid()}").Replace("{deliveryId}", $"{Guid.NewGuid()}");
        return api.SendAsync(
            HttpMethod.Parse(route.Split(' ')[0]),
            path,
            route.StartsWith("POST", StringComparison.Ordinal) ? "{}" : null);
    }
}
