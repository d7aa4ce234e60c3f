using System.Text.Json;
using Marten;
using Npgsql;
using Weasel.Postgresql.Tables;

namespace Replan.Rescheduling;

/// <summary>Which worker has a solve. Losing a claim only makes the solve run again.</summary>
/// <param name="Until">
/// The end of the lease; once there is an answer, of the wait for the worker's message.
/// </param>
internal sealed record Claim(
    Guid Schedule, long Request, Guid Worker, int Attempts, DateTimeOffset Until, bool HasAnswer);

/// <summary>
/// Leases solves to workers, so that a request sent twice is solved once and a dead worker's is
/// solved again. It also keeps a worker's answer until that is in the stream.
/// </summary>
internal sealed class Claims(NpgsqlDataSource database, TimeProvider clock)
{
    /// <summary>A solve that has killed or outlived this many workers is given up.</summary>
    public const int MostAttempts = 6;

    private const string Name = "rescheduling.solve_claims";
    private const string Columns = "schedule, request, worker, attempts, until, answer is not null";
    private const string OfSolve = "schedule = $1 and request = $2";

    private static readonly TimeSpan MessageWait = TimeSpan.FromSeconds(1);

    public static Table DescribeTable()
    {
        var table = new Table(Name);
        table.AddColumn<Guid>("schedule").AsPrimaryKey();
        table.AddColumn<long>("request").AsPrimaryKey();
        table.AddColumn<Guid>("worker").NotNull();
        table.AddColumn<int>("attempts").NotNull();
        table.AddColumn<DateTimeOffset>("until").NotNull();
        table.AddColumn("answer", "text");
        return table;
    }

    /// <summary>Deletes a claim in the transaction that ends its solve.</summary>
    public static void Delete(IDocumentSession session, Guid schedule, long request) =>
        session.QueueSqlCommand(
            $"delete from {Name} where schedule = ? and request = ?", schedule, request);

    /// <summary>Takes or renews a lease, in one statement, as two workers may ask at once.</summary>
    public Task<bool> TakeAsync(Guid schedule, long request, Guid worker, CancellationToken cancel)
    {
        var now = clock.GetUtcNow();
        return ChangeAsync(
            $"""
            insert into {Name} as held (schedule, request, worker, attempts, until) values ($1, $2, $3, 1, $4)
            on conflict (schedule, request) do update
            set worker = $3, until = $4, attempts = held.attempts + (held.worker <> $3)::int
            where held.answer is null and (held.worker = $3 or (held.until < $5 and held.attempts < {MostAttempts}))
            """,
            [schedule, request, worker, now + SolveJob.Lease, now], cancel);
    }

    /// <summary>The first answer counts, even from a worker whose lease has run out.</summary>
    public Task AnswerAsync(Guid schedule, long request, string answer, CancellationToken cancel) =>
        ChangeAsync(
        $"update {Name} set answer = $3, until = $4 where {OfSolve} and answer is null",
        [schedule, request, answer, clock.GetUtcNow() + MessageWait], cancel);

    /// <summary>Ends a worker's lease at once.</summary>
    public Task ReleaseAsync(Guid schedule, long request, Guid worker, CancellationToken cancel) =>
        ChangeAsync(
        $"update {Name} set until = $4 where {OfSolve} and worker = $3",
        [schedule, request, worker, DateTimeOffset.UnixEpoch], cancel);

    public Task DeleteAsync(Claim claim, CancellationToken cancel) =>
        ChangeAsync($"delete from {Name} where {OfSolve}", [claim.Schedule, claim.Request], cancel);

    public Task<List<Claim>> ListAsync(CancellationToken cancel) => QueryAsync("true", [], cancel);

    public async Task<Claim?> FindAsync(Guid schedule, long request, CancellationToken cancel) =>
        (await QueryAsync(OfSolve, [schedule, request], cancel)).FirstOrDefault();

    /// <summary>Null while there is none.</summary>
    /// <exception cref="JsonException">What the worker handed in is not an answer.</exception>
    public async Task<SolveAnswer?> ReadAnswerAsync(Guid schedule, long request, CancellationToken cancel)
    {
        await using var command = Command(
            $"select answer from {Name} where {OfSolve}", [schedule, request]);
        if (await command.ExecuteScalarAsync(cancel) is not string text) return null;
        return JsonSerializer.Deserialize<SolveAnswer>(text, Json.Options)
            ?? throw new JsonException("It is empty.");
    }

    private async Task<List<Claim>> QueryAsync(
        string condition, object[] values, CancellationToken cancel)
    {
        await using var command = Command($"select {Columns} from {Name} where {condition}", values);
        await using var row = await command.ExecuteReaderAsync(cancel);
        var claims = new List<Claim>();
        while (await row.ReadAsync(cancel))
        {
            var until = row.GetFieldValue<DateTimeOffset>(4);
            claims.Add(
                new Claim(
                    row.GetGuid(0), row.GetInt64(1), row.GetGuid(2), row.GetInt32(3), until,
                    row.GetBoolean(5)));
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
