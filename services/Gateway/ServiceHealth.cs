using System.Text.Json;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Replan.Gateway;

/// <summary>A service is as well as the best of its copies.</summary>
internal sealed class ServiceHealth(IReadOnlyList<Uri> copies) : IHealthCheck
{
    private static readonly HttpClient Client = new(new SocketsHttpHandler
    {
        UseProxy = false,

        // A copy that is replaced may come back at another address.
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    })
    {
        Timeout = TimeSpan.FromSeconds(4),
    };

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken)
    {
        var best = HealthCheckResult.Unhealthy("no copy answers");
        var calls = copies.Select(copy => AskAsync(copy, cancellationToken));
        await foreach (var asked in Task.WhenEach(calls))
        {
            if (await asked is not { } answer || answer.Status < best.Status) continue;
            if (answer.Status == HealthStatus.Healthy) return HealthCheckResult.Healthy();

            // During an upgrade, an older copy gives no reasons.
            var reasons = answer.Reasons?.Values ?? [];
            best = new HealthCheckResult(answer.Status, string.Join("; ", reasons));
        }

        return best;
    }

    private static async Task<Readiness?> AskAsync(Uri copy, CancellationToken cancel)
    {
        try
        {
            using var response = await Client.GetAsync(new Uri(copy, "/health/ready"), cancel);
            return await response.Content.ReadFromJsonAsync<Readiness>(Json.Options, cancel);
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException or JsonException)
        {
            return null;
        }
    }
}
