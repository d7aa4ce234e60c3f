using Npgsql;

namespace Replan.Hosting;

/// <summary>Warns at start of a database that acknowledges what a crash could still lose.</summary>
internal sealed class Durability(NpgsqlDataSource database, Schema schema, ILogger<Durability> log)
    : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await using var command = database.CreateCommand("""
            select name from pg_settings
            where name in ('fsync', 'full_page_writes', 'synchronous_commit') and setting = 'off'
            """);
        await using var rows = await command.ExecuteReaderAsync(cancellationToken);
        while (await rows.ReadAsync(cancellationToken))
        {
            log.LogWarning(
                "PostgreSQL runs with {Setting}=off, "
                + "so a crash can lose what {Service} has acknowledged",
                rows.GetString(0),
                schema.Name);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
