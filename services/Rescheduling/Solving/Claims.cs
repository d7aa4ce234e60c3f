using Marten;
using Npgsql;
using Weasel.Postgresql.Tables;

namespace Replan.Rescheduling;

/// <summary>Which worker has a solve. Losing a claim only makes the solve run again.</summary>
/// <param name="Until">The end of the lease.</param>
internal sealed record Claim(
    Guid Schedule, long Request, Guid Worker, int Attempts, DateTimeOffset Until);

/// <summary>
/// Leases solves to workers, so that a request sent twice is solved once and a dead worker's is
/// solved again.
/// </summary>
internal sealed class Claims(NpgsqlDataSource database, TimeProvider clock)
{
    /// <summary>A solve that has killed or outlived this many workers fails.</summary>
    public const int MostAttempts = 6;

    private const string Name = "rescheduling.solve_claims";
    private const string Columns = "schedule, request, worker, attempts, until";
    private const string OfSolve = "schedule = $1 and request = $2";

    public static Table DescribeTable()
    {
        var table = new Table(Name);
        table.AddColumn<Guid>("schedule").AsPrimaryKey();
        table.AddColumn<long>("request").AsPrimaryKey();
        table.AddColumn<Guid>("worker").NotNull();
        table.AddColumn<int>("attempts").NotNull();
        table.AddColumn<DateTimeOffset>("until").NotNull();
        // Nothing writes this column, but backups of releases up to 0.2.0 name it.
        table.AddColumn("answer", "text");
        return table;
    }

    /// <summary>Deletes a claim in the transaction that ends its solve.</summary>
    public static void Delete(IDocumentSession session, Guid schedule, long request) =>
        session.QueueSqlCommand(
            $"delete from {Name} where schedule = ? and request = ?", schedule, request);

    /// <summary>
    /// Takes or renews a lease, in one statement, as two workers may ask at once.
    /// </summary>
    public Task<bool> TryTakeAsync(
        Guid schedule, long request, Guid worker, CancellationToken cancel)
    {
        var now = clock.GetUtcNow();
        var sql = $"""
            insert into {Name} as held ({Columns}) values ($1, $2, $3, 1, $4)
            on conflict (schedule, request) do update
            set worker = $3, until = $4, attempts = held.attempts + (held.worker <> $3)::int
            where held.worker = $3 or (held.until < $5 and held.attempts < {MostAttempts})
            """;
        return ChangeAsync(sql, [schedule, request, worker, now + SolveJob.Lease, now], cancel);
    }

    /// <summary>Ends a worker's lease at once.</summary>
    public Task ReleaseAsync(Claim claim, CancellationToken cancel)
    {
        var sql = $"update {Name} set until = 'epoch' where {OfSolve} and worker = $3";
        return ChangeAsync(sql, [claim.Schedule, claim.Request, claim.Worker], cancel);
    }

    public Task DeleteAsync(Claim claim, CancellationToken cancel) =>
        ChangeAsync($"delete from {Name} where {OfSolve}", [claim.Schedule, claim.Request], cancel);

    public Task<List<Claim>> ListAsync(CancellationToken cancel) => QueryAsync("true", [], cancel);

    public async Task<Claim?> FindAsync(Guid schedule, long request, CancellationToken cancel) =>
        (await QueryAsync(OfSolve, [schedule, request], cancel)).FirstOrDefault();

    private async Task<List<Claim>> QueryAsync(
        string condition, object[] values, CancellationToken cancel)
    {
        var sql = $"select {Columns} from {Name} where {condition}";
        await using var command = Command(sql, values);
        await using var row = await command.ExecuteReaderAsync(cancel);
        var claims = new List<Claim>();
        while (await row.ReadAsync(cancel))
        {
            claims.Add(new Claim(
                Schedule: row.GetGuid(0),
                Request: row.GetInt64(1),
                Worker: row.GetGuid(2),
                Attempts: row.GetInt32(3),
                Until: row.GetFieldValue<DateTimeOffset>(4)));
        }

        return claims;
    }

    private NpgsqlCommand Command(string sql, object[] values)
    {
        var command = database.CreateCommand(sql);
        foreach (var value in values) command.Parameters.Add(new() { Value = value });
        return command;
    }

    /// <summary>Does not wait for the disk, since a claim can be lost without harm.</summary>
    private async Task<bool> ChangeAsync(string sql, object[] values, CancellationToken cancel)
    {
        var change = new NpgsqlBatchCommand(sql);
        foreach (var value in values) change.Parameters.Add(new() { Value = value });
        await using var batch = database.CreateBatch();
        batch.BatchCommands.Add(
            new NpgsqlBatchCommand("select set_config('synchronous_commit', 'off', true)"));
        batch.BatchCommands.Add(change);
        await batch.ExecuteNonQueryAsync(cancel);
        return change.RecordsAffected > 0;
    }
}
