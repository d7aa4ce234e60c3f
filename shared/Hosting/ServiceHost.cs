using Microsoft.AspNetCore.Hosting;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>What every service sets up in the same way.</summary>
public static class ServiceHost
{
    /// <summary>The <c>Main</c> of a service that runs on its own.</summary>
    public static async Task<int> RunAsync(Func<Settings, WebApplication> build)
    {
        try
        {
            await build(new Settings()).RunAsync();
            return 0;
        }
        catch (BadInputException wrong)
        {
            await Console.Error.WriteLineAsync(wrong.Message);
            return 2;
        }
    }

    public static WebApplicationBuilder CreateBuilder(Service service, Settings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore()
            .UseUrls(settings.Optional("LISTEN") ?? Settings.DefaultAddress(service))
            .ConfigureKestrel(
                kestrel => (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, Limits.RequestBytes));
        builder.Services
            .AddSingleton(settings)
            .AddSingleton(settings.Clock)
            .AddRouting()
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(10))
            .ConfigureHttpJsonOptions(options => Json.Configure(options.SerializerOptions))
            .AddOpenApi(options => options.AddOperationTransformer(Access.Describe))
            .AddPeers(settings)
            .AddHealthChecks();
        if (settings.IsHosted) builder.Services.AddSingleton<IHostLifetime, HostedLifetime>();
        builder.AddTelemetry(service, settings);
        return builder;
    }

    /// <summary>Builds a service that stands behind the gateway and accepts only its calls and the other services'.</summary>
    public static WebApplication BuildBehindGateway(this WebApplicationBuilder builder)
    {
        var app = builder.BuildWithHealth();
        app.UseMiddleware<ServiceDoor>();
        app.Use(Access.Enforce);
        app.MapOpenApi("/internal/openapi.json").Needs(Role.Service);
        return app;
    }

    public static WebApplication BuildWithHealth(this WebApplicationBuilder builder)
    {
        var app = builder.Build();
        app.Services.GetRequiredService<Settings>().LocalBus?.Join(app.Services);
        app.UseMiddleware<ErrorMapping>();
        app.UseRouting();
        Readiness.Map(app);
        return app;
    }

    /// <summary>Leaves signals to the process that hosts the service.</summary>
    private sealed class HostedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
