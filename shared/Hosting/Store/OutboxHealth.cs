using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;

namespace Replan.Hosting;

/// <summary>
/// Tells the health check and the metrics, when they ask, the age of the oldest event that the
/// outbox has not sent. Lag never makes a copy unready: all copies share it, and all still store
/// reports and answer reads.
/// </summary>
internal sealed class OutboxHealth(NpgsqlDataSource database, Schema schema, Settings settings)
    : IHealthCheck, IHostedService, IDisposable
{
    private const int UsualStallSeconds = 60;

    private readonly int _stalledAfter = settings.Count("OUTBOX_STALL_SECONDS", UsualStallSeconds);

    /// <summary>A meter of its own, so that the gauge ends with the service.</summary>
    private readonly Meter _meter = new(Telemetry.Meter.Name);

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken)
    {
        await using var query = LagQuery();
        var seconds = await query.ExecuteScalarAsync(cancellationToken) as double? ?? 0;
        return seconds < _stalledAfter
            ? HealthCheckResult.Healthy()
            : HealthCheckResult.Degraded($"a stored event has waited {seconds:0} s to be sent");
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _meter.CreateObservableGauge(
            "replan.outbox.lag", MeasureLag, "s", "Age of the oldest event not yet sent");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _meter.Dispose();

    /// <summary>No measurement while the database is down.</summary>
    private IEnumerable<Measurement<double>> MeasureLag()
    {
        try
        {
            using var query = LagQuery();
            var service = new KeyValuePair<string, object?>("service", schema.Name);
            return [new Measurement<double>(query.ExecuteScalar() as double? ?? 0, service)];
        }
        catch (NpgsqlException)
        {
            return [];
        }
    }

    /// <summary>Marten marks a failed append with a tombstone, which has no time.</summary>
    private NpgsqlCommand LagQuery() => database.CreateCommand($"""
        select extract(epoch from now() - timestamp)::float8 from {schema.Name}.mt_events
        where seq_id > (
            select coalesce(max(last_seq_id), 0) from {schema.Name}.mt_event_progression
            where name ilike '{Outbox.SubscriptionName}:%')
            and type <> 'tombstone'
        order by seq_id limit 1
        """);
}
