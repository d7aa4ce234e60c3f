using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>What every service sets up in the same way.</summary>
public static class ServiceHost
{
    private const int BadSettingExitCode = 2;
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(10);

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
            return BadSettingExitCode;
        }
    }

    public static WebApplicationBuilder CreateBuilder(Service service, Settings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore()
            .UseUrls(settings.Optional("LISTEN") ?? Settings.DefaultAddress(service))
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Limits.RequestBytes;
            });
        builder.Services
            .AddSingleton(settings)
            .AddSingleton(settings.Clock)
            .AddSingleton(new ServiceSecret(settings))
            .AddRouting()
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .Configure<HostOptions>(options => options.ShutdownTimeout = ShutdownTimeout)
            .ConfigureHttpJsonOptions(options => Json.Configure(options.SerializerOptions))
            .AddProblemResponses()
            .AddOpenApi(OpenApiConventions.Configure)
            .AddPeers(settings)
            .AddHealthChecks();
        if (settings.IsHosted) builder.Services.AddSingleton<IHostLifetime, HostedLifetime>();
        builder.AddLogging(settings);
        builder.AddTelemetry(service, settings);
        return builder;
    }

    /// <summary>
    /// Binds a class of options, to be injected as <c>IOptions</c>, and gives its values for use
    /// while the service is being built.
    /// </summary>
    /// <exception cref="BadInputException">A setting is wrong.</exception>
    public static T AddOptions<T>(this WebApplicationBuilder builder, Settings settings)
        where T : class, new()
    {
        settings.Validate<T>();
        builder.Services.AddOptions<T>().Bind(settings.Configuration);
        return settings.Configuration.Get<T>() ?? new T();
    }

    /// <summary>
    /// Builds a service that accepts only the gateway's calls and other services'.
    /// </summary>
    public static WebApplication BuildBehindGateway(this WebApplicationBuilder builder)
    {
        ServiceAuthenticationHandler.AddTo(builder.Services);
        builder.Services.AddAccessPolicies();

        var app = builder.BuildWithHealth();
        app.UseAuthentication();
        app.UseAuthorization();
        app.MapOpenApi("/internal/openapi.json").Needs(Role.Service);
        return app;
    }

    public static WebApplication BuildWithHealth(this WebApplicationBuilder builder)
    {
        var app = builder.Build();
        app.Services.GetRequiredService<Settings>().LocalBus?.Join(app.Services);
        app.UseProblemResponses();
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
