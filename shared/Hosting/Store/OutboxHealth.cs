using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;

namespace Replan.Hosting;

/// <summary>
/// Watches the age of the oldest event that the outbox has not sent. Lag never makes a copy unready:
/// all copies share it, and all still store reports and answer reads.
/// </summary>
internal sealed class OutboxHealth(
    NpgsqlDataSource database, Schema schema, Settings settings, IHostApplicationLifetime lifetime, ILogger<OutboxHealth> log)
    : Chore(TimeSpan.FromSeconds(2), lifetime, log), IHealthCheck
{
    private static readonly System.Diagnostics.Metrics.Gauge<double> Lag =
        Telemetry.Meter.CreateGauge<double>("replan.outbox.lag", "s", "Age of the oldest event not yet sent");

    private readonly int _stalledAfter = settings.Count("OUTBOX_STALL_SECONDS", 60);
    private double _seconds;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(_seconds < _stalledAfter
            ? HealthCheckResult.Healthy()
            : HealthCheckResult.Degraded($"a stored event has waited {_seconds:0} s to be sent"));

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        // Marten fills the place of a failed append with a tombstone, which has no time.
        await using var command = database.CreateCommand($"""
            select extract(epoch from now() - timestamp)::float8 from {schema.Name}.mt_events
            where seq_id > (
                select coalesce(max(last_seq_id), 0) from {schema.Name}.mt_event_progression
                where name ilike '{Outbox.SubscriptionName}:%')
                and type <> 'tombstone'
            order by seq_id limit 1
            """);
        _seconds = await command.ExecuteScalarAsync(stopping) as double? ?? 0;
        Lag.Record(_seconds, new KeyValuePair<string, object?>("service", schema.Name));
    }
}
