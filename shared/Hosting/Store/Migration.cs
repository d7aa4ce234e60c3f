using JasperFx;
using Marten;
using Npgsql;

namespace Replan.Hosting;

/// <summary>
/// Brings the service's schema up to date before anything else starts, waiting for the database if
/// need be.
/// </summary>
internal sealed class Migration(
    IServiceProvider services, NpgsqlDataSource database, Schema schema, ILogger<Migration> log)
    : IHostedService
{
    private const int Attempts = 30;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await MigrateAsync(cancellationToken);
                return;
            }
            catch (Exception error) when (attempt < Attempts && IsTransient(error))
            {
                log.LogWarning("Waiting for the database: {Error}", error.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            }
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static bool IsTransient(Exception error) =>
        (error as NpgsqlException ?? error.InnerException) is NpgsqlException { IsTransient: true };

    private async Task MigrateAsync(CancellationToken cancel)
    {
        // Copies that start together take turns; the lock ends with the transaction.
        const string takeLock = "select pg_advisory_xact_lock(hashtext('replan'), hashtext($1))";
        await using var connection = await database.OpenConnectionAsync(cancel);
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        await using var turn = new NpgsqlCommand(takeLock, connection)
        {
            Parameters = { new() { Value = schema.Name } },
            CommandTimeout = 0,
        };
        await turn.ExecuteNonQueryAsync(cancel);
        var storage = services.GetRequiredService<IDocumentStore>().Storage;
        await storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
    }
}
