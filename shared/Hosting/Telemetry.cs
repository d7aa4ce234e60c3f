using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Configuration;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Replan.Hosting;

/// <summary>
/// Traces and metrics. Nothing leaves the process unless <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> names
/// a collector.
/// </summary>
public static class Telemetry
{
    private const string Name = "Replan";

    public static ActivitySource Activities { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    internal static void AddTelemetry(
        this WebApplicationBuilder builder, Service service, Settings settings)
    {
        var collector = Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT");
        if (string.IsNullOrEmpty(collector)) return;

        // Listeners are process-wide, so of services that share a process only one exports.
        if (settings.IsHosted && service != Service.Gateway) return;

        var serviceName = settings.IsHosted ? "replan" : $"replan-{service}".ToLowerInvariant();
        builder.Configuration.AddEnvironmentVariables();
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(serviceName))
            .WithTracing(AddTraceSources)
            .WithMetrics(metrics => metrics.AddMeter(Name).AddAspNetCoreInstrumentation())
            .UseOtlpExporter();
    }

    private static void AddTraceSources(TracerProviderBuilder tracing) => tracing
        .AddSource(Name, MassTransit.Logging.DiagnosticHeaders.DefaultListenerName)
        .AddAspNetCoreInstrumentation(web => web.Filter = context => IsTraced(context.Request.Path))
        .AddHttpClientInstrumentation(web => web.FilterHttpRequestMessage = IsTracedCall);

    /// <summary>Only calls between services: a webhook's address may hold a secret.</summary>
    private static bool IsTracedCall(HttpRequestMessage request) =>
        request.Headers.Contains(ServiceSecret.Header)
        && IsTraced(request.RequestUri?.AbsolutePath);

    private static bool IsTraced(PathString path) =>
        !path.StartsWithSegments("/health") && !path.StartsWithSegments("/feeds");
}
