using Replan.Hosting;
using Replan.Scheduling;

namespace Replan.Services.Tests;

public sealed class ServiceHostTests
{
    private static readonly Caller Administrator = new("admin", Role.Administrator);

    [Fact]
    public async Task A_route_that_names_no_role_is_open_to_other_services_only()
    {
        await using var app = BuilderWith().BuildBehindGateway();
        app.MapGet("/forgotten", () => new { });
        await app.StartAsync();

        Assert.Equal(200, (await CallAsync(app, "/forgotten", null)).Status);
        Assert.Equal(
            "this needs the role service, and admin has administrator",
            (await CallAsync(app, "/forgotten", Administrator)).Expect(403)["detail"].Text());
        Assert.Equal(404, (await CallAsync(app, "/nowhere", Administrator)).Status);
    }

    [Fact]
    public async Task The_middleware_of_release_0_2_0_still_guards_routes()
    {
        await using var app = BuilderWith().BuildWithHealth();
        app.UseMiddleware<ServiceDoor>();
        app.Use(Access.Enforce);
        app.MapGet("/me", (Caller caller) => caller).Needs(Role.Planner);
        await app.StartAsync();

        Assert.Equal("admin", (await CallAsync(app, "/me", Administrator))["name"].Text());
        Assert.Equal(403, (await CallAsync(app, "/me", new Caller("v", Role.Viewer))).Status);
    }

    [Fact]
    public async Task A_refused_decision_is_answered_with_these_problem_details_and_no_more()
    {
        await using var app = BuilderWith().BuildBehindGateway();
        var refusal = new RefusedException(RefusalReason.Archived, "no", "id");
        app.MapGet("/", string () => throw refusal);
        await app.StartAsync();

        var answer = await CallAsync(app, "/", null);

        Assert.Equal(
            """{"type":"about:blank","title":"Conflict","status":409,"detail":"id: no","""
            + """ "errors":[{"path":"id","message":"no"}]}""".TrimStart(),
            answer.Text);
    }

    [Theory]
    [InlineData("LOG_LEVEL", "", "Replan.Solver", LogLevel.Warning)]
    [InlineData("LOG_LEVEL", "debug", "Replan.Solver", LogLevel.Debug)]
    [InlineData("LOG_LEVEL", "debug", "Microsoft.AspNetCore.Hosting", LogLevel.Warning)]
    [InlineData("LOG_LEVEL", "Error", "Microsoft.AspNetCore.Hosting", LogLevel.Error)]
    [InlineData("Logging:LogLevel:Yarp", "Information", "Yarp.ReverseProxy", LogLevel.Information)]
    public async Task The_log_level_can_be_set(
        string setting, string value, string category, LogLevel lowest)
    {
        await using var app = BuilderWith(setting, value).Build();

        var log = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(category);

        Assert.Equal(lowest, Enum.GetValues<LogLevel>().First(log.IsEnabled));
    }

    [Theory]
    [InlineData("LOG_LEVEL", "loud", "must be one of trace, debug")]
    [InlineData("REQUESTS_PER_SECOND", "many", "must be a whole number above 0")]
    [InlineData("OIDC_AUTHORITY", "login", "must be an http or https address")]
    public void A_wrong_setting_is_refused_by_its_name(string setting, string value, string cause)
    {
        var refused = Assert.Throws<BadInputException>(
            () => Gateway.GatewayService.Build(SettingsWith(setting, value)));

        Assert.StartsWith($"REPLAN_{setting}: {cause}", refused.Message);
    }

    private static Settings SettingsWith(string setting, string value)
    {
        var given = new Dictionary<string, string>
        {
            ["LISTEN"] = "http://127.0.0.1:0",
            ["SERVICE_SECRET"] = "the-secret-of-this-test",
            [setting] = value,
        };
        return new Settings(given) { IsHosted = true };
    }

    private static WebApplicationBuilder BuilderWith(
        string setting = "LOG_LEVEL", string value = "") =>
        ServiceHost.CreateBuilder(Service.Catalog, SettingsWith(setting, value));

    /// <param name="caller">Null for another service.</param>
    private static Task<Answer> CallAsync(WebApplication app, string path, Caller? caller) =>
        new Api(new Uri(app.Urls.Single()), null).SendAsync(
            HttpMethod.Get,
            path,
            null,
            (ServiceSecret.Header, app.Services.GetRequiredService<ServiceSecret>().Proof),
            (ServiceSecret.CallerHeader, caller?.ToHeader() ?? ""));
}
