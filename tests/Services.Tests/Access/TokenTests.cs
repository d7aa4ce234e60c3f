using Microsoft.AspNetCore.Authentication;
using Microsoft.IdentityModel.Tokens;
using Replan.Gateway;
using Replan.Hosting;

namespace Replan.Services.Tests;

public sealed class TokenTests(RunningSystem system)
{
    private static readonly Dictionary<string, Action<SecurityTokenDescriptor>> Flaws = new()
    {
        ["expired at"] = token =>
        {
            token.NotBefore = DateTime.UtcNow.AddHours(-2);
            token.Expires = DateTime.UtcNow.AddHours(-1);
        },
        ["not valid before"] = token => token.NotBefore = DateTime.UtcNow.AddMinutes(30),
        ["audience is \"account\", and must include \"replan\""] = token =>
            token.Audience = "account",
        ["issuer is \"http://127.0.0.1/another\", and must be"] = token =>
            token.Issuer = "http://127.0.0.1/another",
        ["is not signed"] = token => token.SigningCredentials = null,
        ["one of its issuer's keys"] =
            token => token.SigningCredentials = new(
                IdentityProvider.NewKey(), SecurityAlgorithms.RsaSha256),
    };

    public static TheoryData<string> Causes => [.. Flaws.Keys];

    [Theory, MemberData(nameof(Causes))]
    public async Task A_refused_token_is_told_the_cause(string cause)
    {
        var answer = await system.Admin.As(system.Identity.Token("administrator", Flaws[cause]))
            .GetAsync("me");

        Assert.Contains(cause, answer.Expect(401)["detail"].Text());
        Assert.Equal("Bearer error=\"invalid_token\"", $"{answer.Message.Headers.WwwAuthenticate}");
    }

    [Theory]
    [InlineData(null, """{"roles": ["Viewer", "Planner"]}""", Role.Planner)]
    [InlineData(null, """{"roles": "OPERATOR"}""", Role.Operator)]
    [InlineData(
        null,
        """{"resource_access": {"replan": {"roles": ["viewer"]}, "hr": {"roles": ["planner"]}}}""",
        Role.Viewer)]
    [InlineData(
        "realm_access.roles",
        """{"realm_access": {"roles": ["offline_access", "planner"]}}""",
        Role.Planner)]
    [InlineData(
        "https://example.com/roles",
        """{"https://example.com/roles": ["operator"]}""",
        Role.Operator)]
    [InlineData(
        "resource_access.a.b.roles",
        """{"resource_access": {"a.b": {"roles": ["planner"]}}}""",
        Role.Planner)]
    [InlineData(
        "roles, groups",
        """{"roles": ["viewer", 7], "groups": ["administrator"]}""",
        Role.Administrator)]
    public async Task The_role_is_found_where_providers_put_it(
        string? setting, string claims, Role role)
    {
        await using var gateway = TokenChecks(system.Identity.Issuer, setting);

        var context = await AuthenticateAsync(gateway, TokenWith(claims));

        Assert.Equal(role, Caller.Of(context)?.Role);
    }

    [Fact]
    public async Task A_realms_role_counts_only_on_request_and_the_refusal_says_how()
    {
        var api = system.Admin.As(TokenWith("""{"realm_access": {"roles": ["administrator"]}}"""));

        var detail = (await api.GetAsync("me")).Expect(403)["detail"].Text();

        Assert.Contains(
            "realm_access.roles, which counts once REPLAN_OIDC_ROLE_CLAIM names that", detail);
    }

    [Fact]
    public async Task A_person_keeps_their_id_under_a_new_name()
    {
        var renamed = system.Identity.Token(
            "viewer", token => token.Claims["preferred_username"] = "day-shift");

        var me = await system.Admin.As(renamed).GetAsync("me");

        Assert.Equal("oidc:day-shift", me["name"].Text());
        Assert.Equal($"oidc:{system.Identity.Issuer}#u1", me["id"].Text());
    }

    [Fact]
    public async Task A_provider_that_is_down_is_no_fault_of_the_token()
    {
        var isDown = true;
        await using var provider = await Mock.StartAsync(context =>
        {
            context.Response.StatusCode = isDown ? 502 : 200;
            return context.Response.WriteAsJsonAsync(
                new
                {
                    issuer = system.Identity.Issuer,
                    jwks_uri = $"{system.Identity.Issuer}/keys",
                });
        });
        await using var gateway = TokenChecks(provider.Urls.Single(), null);
        var token = system.Identity.Token("viewer");

        var refusal = await Assert.ThrowsAsync<Refusal>(() => AuthenticateAsync(gateway, token));

        Assert.Equal(503, refusal.Status);
        Assert.Contains("identity provider does not answer", refusal.Message);
        isDown = false;
        await Eventually.SucceedsAsync(
            "the token is accepted", () => AuthenticateAsync(gateway, token));
    }

    private static ServiceProvider TokenChecks(string authority, string? roleClaim)
    {
        var services = new ServiceCollection().AddLogging();
        services.AddAuthentication().AddTokens(new OidcOptions
        {
            Authority = new Uri(authority),
            Audience = IdentityProvider.Audience,
            RoleClaim = roleClaim,
        });
        return services.BuildServiceProvider();
    }

    private static async Task<HttpContext> AuthenticateAsync(ServiceProvider gateway, string token)
    {
        await using var request = gateway.CreateAsyncScope();
        var context = new DefaultHttpContext { RequestServices = request.ServiceProvider };
        context.Request.Headers.Authorization = $"Bearer {token}";
        var result = await context.AuthenticateAsync(BearerAuthentication.TokenScheme);
        context.User = result.Principal ?? throw result.Failure ?? new InvalidOperationException();
        return context;
    }

    private string TokenWith(string claims) => system.Identity.Token("none", token =>
    {
        token.Claims.Remove("roles");
        foreach (var claim in Scheduling.Json.Parse(claims).EnumerateObject())
        {
            token.Claims[claim.Name] = claim.Value;
        }
    });
}
