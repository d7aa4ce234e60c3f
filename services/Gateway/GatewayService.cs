namespace Replan.Gateway;

/// <summary>The one way in: it authenticates, limits and forwards, and serves the console and the reference.</summary>
public static class GatewayService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Gateway, settings);
        builder.AddStore(Service.Gateway, settings, store => store.Schema.For<ApiKey>().Duplicate(key => key.Hash));
        builder.Services.AddSingleton<Keys>().AddHostedService(services => services.GetRequiredService<Keys>())
            .AddSingleton<Tokens>();
        builder.Services.AddRequestLimit(settings);
        builder.Services.AddForwarding(settings);

        var app = builder.BuildWithHealth();
        app.UseTrustedProxies(settings);
        var signIn = SignIn.From(settings);
        app.UseConsole(signIn.ProviderOrigin);

        // Made here, so that a wrong setting is refused before anything starts.
        app.UseMiddleware<FrontDoor>(app.Services.GetRequiredService<Tokens>());
        app.UseRateLimiter();
        app.Use(FrontDoor.Refuse);
        app.Use(Access.Enforce);
        var access = app.MapApi("", "Access");
        KeyEndpoints.Map(access);
        RevokeKey.Map(access);
        signIn.Map(access);
        app.MapReference();
        app.MapForwarding();
        return app;
    }
}
