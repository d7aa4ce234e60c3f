using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Daemon;
using Marten;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using Replan.Scheduling;
using Weasel.Core;
using static Marten.MartenServiceCollectionExtensions;

namespace Replan.Hosting;

/// <summary>The PostgreSQL schema that belongs to this service alone.</summary>
public sealed record Schema(string Name);

public static class StoreSetup
{
    private const int PreparedStatements = 64;

    /// <summary>Two copies of each service then stay within PostgreSQL's usual 100.</summary>
    private const int ReschedulingConnections = 20;
    private const int OtherConnections = 8;

    private const int LeadershipPollMilliseconds = 1000;

    private static readonly TimeSpan OutboxPoll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan HealthTimeout = TimeSpan.FromSeconds(3);

    public static MartenConfigurationExpression AddStore(
        this WebApplicationBuilder builder, Service service, Settings settings,
        Action<StoreOptions> configure)
    {
        var schema = new Schema(service.ToString().ToLowerInvariant());
        var connection = ConnectionString(settings.Required("POSTGRES"), schema);
        builder.Services
            .AddSingleton(schema)
            .AddSingleton(_ => NpgsqlDataSource.Create(connection))
            .AddHostedService<Migration>()
            .AddHostedService<Durability>()
            .AddHealthChecks()
            .AddCheck<DatabaseHealth>("database", timeout: HealthTimeout);

        // Marten logs each failed command with its parameters, which may hold secrets.
        builder.Logging
            .AddFilter(typeof(IDocumentStore).FullName, LogLevel.None)
            .AddFilter("Npgsql", LogLevel.None);
        return builder.Services.AddMarten(options =>
        {
            options.DatabaseSchemaName = schema.Name;
            options.AutoCreateSchemaObjects = AutoCreate.None;
            options.DisableNpgsqlLogging = true;
            options.UseSystemTextJsonForSerialization(
                EnumStorage.AsString,
                Casing.CamelCase,
                json => json.DefaultIgnoreCondition = Json.Options.DefaultIgnoreCondition);
            configure(options);
        }).UseNpgsqlDataSource();
    }

    /// <summary>
    /// Creates or updates a built service's schema, if it has one, without starting the service.
    /// </summary>
    public static Task MigrateAsync(this WebApplication service, CancellationToken cancel) =>
        service.Services.GetService<Schema>() is null
            ? Task.CompletedTask
            : ActivatorUtilities.CreateInstance<Migration>(service.Services).StartAsync(cancel);

    /// <summary>Runs an outbox over the store's events, in one copy at a time.</summary>
    public static void AddOutbox<TOutbox>(
        this MartenConfigurationExpression store, Settings settings)
        where TOutbox : Outbox
    {
        var hasOtherCopies = settings.LocalBus is null;
        var wakeup = new OutboxWakeup();
        store.Services
            .AddSingleton(wakeup)
            .AddHostedService<SequenceGaps>()
            .ConfigureMarten(options => ConfigureOutbox(options, wakeup, hasOtherCopies));
        store.AddAsyncDaemon(hasOtherCopies ? DaemonMode.HotCold : DaemonMode.Solo)
            .AddSubscriptionWithServices<TOutbox>(
                ServiceLifetime.Singleton,
                subscription => subscription.Name = Outbox.SubscriptionName);
        store.Services
            .AddSingleton<OutboxHealth>()
            .AddHostedService(services => services.GetRequiredService<OutboxHealth>())
            .AddHealthChecks()
            .AddCheck<OutboxHealth>("outbox", HealthStatus.Degraded, timeout: HealthTimeout);
    }

    /// <summary>Takes Npgsql's own form, or a <c>postgres://</c> address.</summary>
    /// <exception cref="BadInputException">It is neither.</exception>
    public static string ConnectionString(string given, Schema schema)
    {
        var connection = PostgresAddress.Read(given);
        connection.ApplicationName ??= $"replan-{schema.Name}";

        // The same few statements run all day, and planning them takes longer than running them.
        if (IsUnset("Max Auto Prepare")) connection.MaxAutoPrepare = PreparedStatements;

        // Nothing here outlives its transaction, so a pooled connection needs no resetting.
        if (IsUnset("No Reset On Close")) connection.NoResetOnClose = true;

        var poolSize = schema.Name == "rescheduling" ? ReschedulingConnections : OtherConnections;
        if (IsUnset("Maximum Pool Size")) connection.MaxPoolSize = poolSize;
        return connection.ConnectionString;

        bool IsUnset(string keyword) => !connection.ShouldSerialize(keyword);
    }

    private static void ConfigureOutbox(
        StoreOptions options, OutboxWakeup wakeup, bool hasOtherCopies)
    {
        var daemon = options.Projections;
        options.Listeners.Add(wakeup);
        daemon.Wakeup = wakeup;

        // SequenceGaps is sound only while an append draws its numbers in its own transaction.
        options.Events.AppendMode = EventAppendMode.QuickWithServerTimestamps;

        // What another copy of the service appends is found by polling.
        if (hasOtherCopies)
        {
            daemon.SlowPollingTime = OutboxPoll;
            daemon.FastPollingTime = OutboxPoll;
        }

        daemon.Errors.SkipApplyErrors = false;
        daemon.Errors.SkipSerializationErrors = false;
        daemon.Errors.SkipUnknownEvents = false;
        daemon.LeadershipPollingTime = LeadershipPollMilliseconds;
    }

    private sealed class DatabaseHealth(NpgsqlDataSource database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken)
        {
            await using var command = database.CreateCommand("select 1");
            await command.ExecuteScalarAsync(cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
