using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Daemon;
using Marten;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using Replan.Scheduling;
using Weasel.Core;

namespace Replan.Hosting;

/// <summary>The PostgreSQL schema that belongs to this service alone.</summary>
public sealed record Schema(string Name);

public static class StoreSetup
{
    public static MartenServiceCollectionExtensions.MartenConfigurationExpression AddStore(
        this WebApplicationBuilder builder, Service service, Settings settings, Action<StoreOptions> configure)
    {
        var schema = new Schema(service.ToString().ToLowerInvariant());
        var connection = ConnectionString(settings.Required("POSTGRES"), schema);
        builder.Services.AddSingleton(schema).AddSingleton(_ => NpgsqlDataSource.Create(connection))
            .AddHostedService<Migration>().AddHostedService<Durability>();
        builder.Services.AddHealthChecks().AddCheck<DatabaseHealth>("database", timeout: TimeSpan.FromSeconds(3));

        // Marten logs each failed command with its parameters, which may hold secrets.
        builder.Logging.AddFilter(typeof(IDocumentStore).FullName, LogLevel.None).AddFilter("Npgsql", LogLevel.None);
        return builder.Services.AddMarten(options =>
        {
            options.DatabaseSchemaName = schema.Name;
            options.AutoCreateSchemaObjects = AutoCreate.None;

            options.DisableNpgsqlLogging = true;
            options.UseSystemTextJsonForSerialization(EnumStorage.AsString, Casing.CamelCase, json =>
                json.DefaultIgnoreCondition = Json.Options.DefaultIgnoreCondition);
            configure(options);
        }).UseNpgsqlDataSource();
    }

    /// <summary>Creates or updates a built service's schema, if it has one, without starting the service.</summary>
    public static Task MigrateAsync(this WebApplication service, CancellationToken cancel) =>
        service.Services.GetService<Schema>() is null
        ? Task.CompletedTask
        : ActivatorUtilities.CreateInstance<Migration>(service.Services).StartAsync(cancel);

    /// <summary>Runs an outbox over the store's events, in one copy of the service at a time.</summary>
    public static void AddOutbox<TOutbox>(
        this MartenServiceCollectionExtensions.MartenConfigurationExpression store, Settings settings)
        where TOutbox : Outbox
    {
        var wakeup = new OutboxWakeup();
        store.Services.AddSingleton(wakeup).AddHostedService<SequenceGaps>();
        store.Services.ConfigureMarten(options =>
        {
            var daemon = options.Projections;
            options.Listeners.Add(wakeup);
            daemon.Wakeup = wakeup;

            // SequenceGaps is sound only while an append draws its numbers in its own transaction.
            options.Events.AppendMode = EventAppendMode.QuickWithServerTimestamps;

            // What another copy of the service appends is found by looking.
            if (settings.LocalBus is null) daemon.FastPollingTime = daemon.SlowPollingTime = TimeSpan.FromMilliseconds(100);
            daemon.Errors.SkipApplyErrors = false;
            daemon.Errors.SkipSerializationErrors = false;
            daemon.Errors.SkipUnknownEvents = false;
            daemon.LeadershipPollingTime = 1000;
        });
        store.AddAsyncDaemon(settings.LocalBus is null ? DaemonMode.HotCold : DaemonMode.Solo)
            .AddSubscriptionWithServices<TOutbox>(
                ServiceLifetime.Singleton, subscription => subscription.Name = Outbox.SubscriptionName);
        store.Services.AddSingleton<OutboxHealth>().AddHostedService(services => services.GetRequiredService<OutboxHealth>());
        store.Services.AddHealthChecks().AddCheck<OutboxHealth>("outbox");
    }

    /// <summary>Takes Npgsql's own form, or a <c>postgres://</c> address.</summary>
    /// <exception cref="BadInputException">It is neither.</exception>
    public static string ConnectionString(string given, Schema schema)
    {
        var connection = PostgresAddress.Read(given);
        connection.ApplicationName ??= $"replan-{schema.Name}";

        // The same few statements run all day, and planning them takes longer than running them.
        if (!connection.ShouldSerialize("Max Auto Prepare")) connection.MaxAutoPrepare = 64;

        // Nothing here outlives its transaction, so a pooled connection needs no resetting.
        if (!connection.ShouldSerialize("No Reset On Close")) connection.NoResetOnClose = true;

        // Two copies of each service then stay within PostgreSQL's default of 100 connections.
        if (!connection.ShouldSerialize("Maximum Pool Size"))
        {
            connection.MaxPoolSize = schema.Name == "rescheduling" ? 20 : 8;
        }

        return connection.ConnectionString;
    }

    private sealed class DatabaseHealth(NpgsqlDataSource database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
        {
            await using var command = database.CreateCommand("select 1");
            await command.ExecuteScalarAsync(cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
