using Npgsql;

namespace Replan.Hosting;

/// <summary>
/// Moves Marten's high-water mark, up to which the outbox reads, past event numbers that can no
/// longer be used. An append that is rolled back leaves such a gap, and Marten alone waits before
/// it until every older transaction has ended, even a backup's.
/// </summary>
/// <remarks>
/// PostgreSQL locks a sequence from a transaction's first <c>nextval</c> to its end. So whoever may
/// still store an event below the newest stored one holds that lock now, and once those
/// transactions are over, a number that is missing there is missing for good. This needs each
/// append to draw its numbers inside its own transaction, as Marten's quick modes do.
/// </remarks>
internal sealed class SequenceGaps(
    NpgsqlDataSource database,
    Schema schema,
    OutboxWakeup outbox,
    IHostApplicationLifetime lifetime,
    ILogger<SequenceGaps> log) : PeriodicService(TimeSpan.FromMilliseconds(200), lifetime, log)
{
    private const string MarkName = "HighWaterMark";

    private Sighting? _earlier;

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        // After a failed round the server may be another, whose transactions are numbered anew.
        var earlier = _earlier;
        _earlier = null;

        var now = await LookAsync(stopping);
        if (earlier is null || earlier.Newest <= now.Mark)
        {
            _earlier = now;
        }
        else if (earlier.Appenders.Intersect(now.Appenders).Any())
        {
            _earlier = earlier;
        }
        else
        {
            await RaiseMarkAsync(earlier.Newest, stopping);
            outbox.Wake();
            _earlier = now;
        }
    }

    /// <summary>The statement's snapshot is taken first, and the locks are read after it.</summary>
    private async Task<Sighting> LookAsync(CancellationToken cancel)
    {
        await using var command = database.CreateCommand($"""
            select mark, newest, case when newest <= mark then array[]::text[] else array(
                select virtualtransaction from pg_locks
                where relation = '{schema.Name}.mt_events_sequence'::regclass
                  and database = (select oid from pg_database where datname = current_database())
                  and mode = 'RowExclusiveLock') end
            from (select coalesce(max(seq_id), 0) as newest from {schema.Name}.mt_events) events,
                 (select coalesce(max(last_seq_id), 0) as mark
                  from {schema.Name}.mt_event_progression where name = '{MarkName}') progress
            """);
        await using var row = await command.ExecuteReaderAsync(cancel);
        await row.ReadAsync(cancel);
        return new Sighting(row.GetInt64(0), row.GetInt64(1), row.GetFieldValue<string[]>(2));
    }

    /// <summary>
    /// Marten's own call for this takes no bound, and would pass appends that began since.
    /// </summary>
    private async Task RaiseMarkAsync(long settled, CancellationToken cancel)
    {
        await using var command = database.CreateCommand($"""
            insert into {schema.Name}.mt_event_progression as progress
                (name, last_seq_id, last_updated)
            select '{MarkName}', seq_id, now() from {schema.Name}.mt_events where seq_id = $1
            on conflict (name) do update set last_seq_id = $1, last_updated = now()
            where progress.last_seq_id < $1
            """);
        command.Parameters.Add(new() { Value = settled });
        await command.ExecuteNonQueryAsync(cancel);
    }

    /// <param name="Newest">The highest number of a stored event.</param>
    /// <param name="Appenders">The open transactions that have drawn a number.</param>
    private sealed record Sighting(long Mark, long Newest, string[] Appenders);
}
