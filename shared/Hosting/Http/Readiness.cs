using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Replan.Hosting;

/// <summary>
/// The answer of a readiness route. Its status code is 503 only when a check is unhealthy, which
/// means that requests would fail; a degraded service serves them, though some work is late.
/// </summary>
/// <param name="Reasons">For each check that is not healthy, what is wrong.</param>
public sealed record Readiness(
    HealthStatus Status,
    IReadOnlyDictionary<string, HealthStatus> Checks,
    IReadOnlyDictionary<string, string> Reasons)
{
    /// <summary>Tags a check of another service, which says nothing about this copy.</summary>
    public const string OtherService = "other-service";

    private const string BusCheck = "masstransit-bus";

    internal static void Map(WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false })
            .AllowAnonymous();
        app.MapHealthChecks("/health/ready", new HealthCheckOptions { ResponseWriter = WriteAsync })
            .AllowAnonymous();
        app.MapHealthChecks("/health/self", new HealthCheckOptions
        {
            Predicate = check => !check.Tags.Contains(OtherService),
            ResponseWriter = WriteAsync,
        }).AllowAnonymous();
    }

    private static Task WriteAsync(HttpContext context, HealthReport report)
    {
        var checks = report.Entries.ToDictionary(check => check.Key, check => check.Value.Status);
        var reasons = report.Entries
            .Where(check => check.Value.Status != HealthStatus.Healthy)
            .ToDictionary(check => check.Key, check => ReasonOf(check.Key, check.Value));
        return context.Response.WriteAsJsonAsync(new Readiness(report.Status, checks, reasons));
    }

    /// <summary>
    /// Anyone may ask, so the libraries' own words, which name hosts and users, stay out.
    /// </summary>
    private static string ReasonOf(string name, HealthReportEntry check) => check switch
    {
        _ when name == BusCheck => "the broker is not connected",
        { Exception: null, Description: { } reason } => reason,
        _ => $"the {name} does not answer",
    };
}
