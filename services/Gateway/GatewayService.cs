namespace Replan.Gateway;

/// <summary>
/// The one way in: it authenticates, limits and forwards, and serves the console and the reference.
/// </summary>
public static class GatewayService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Gateway, settings);
        var gateway = builder.AddOptions<GatewayOptions>(settings);
        var oidc = builder.AddOptions<OidcOptions>(settings);
        oidc.Validate();
        builder.AddStore(
            Service.Gateway,
            settings,
            store => store.Schema.For<ApiKey>().Duplicate(key => key.Hash));
        builder.Services
            .AddSingleton<Keys>()
            .AddHostedService(services => services.GetRequiredService<Keys>());
        builder.Services.AddKeysAndTokens(oidc);
        builder.Services.AddAccessPolicies();
        builder.Services.AddRequestLimit(gateway.RequestsPerSecond);
        builder.Services.AddForwarding(settings);

        var app = builder.BuildWithHealth();
        var signIn = SignIn.From(oidc);
        app.UseTrustedProxies(gateway.TrustedProxies);
        app.UseConsole(signIn.ProviderOrigin);
        app.UseAuthentication();

        // Before authorization, so that the limit also counts requests that will be refused.
        app.UseRateLimiter();
        app.UseAuthorization();

        var access = app.MapApi("", "Access");
        KeyEndpoints.Map(access);
        RevokeKey.Map(access);
        signIn.Map(access);
        app.MapReference();
        app.MapForwarding();
        return app;
    }
}
