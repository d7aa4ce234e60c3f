using Npgsql;

namespace Replan.Services.Tests;

public sealed class OutboxTests(RunningSystem system)
{
    private const string Draw = "select nextval('catalog.mt_events_sequence')";

    [Fact]
    public async Task A_backup_does_not_hold_messages_behind_a_rolled_back_append()
    {
        await using var connection = await system.ConnectAsync();
        await using var copying = new NpgsqlCommand("select pg_sleep(600)", connection)
        {
            CommandTimeout = 0,
        };
        using var done = new CancellationTokenSource();
        var backup = copying.ExecuteNonQueryAsync(done.Token);
        await Eventually.GetAsync(
            "the backup runs",
            () =>
                system.SqlAsync(
                    $"select 1 from pg_stat_activity where pid = {connection.ProcessID} and state "
                    + "= 'active'"),
            found => found is not null);

        var gap = (long?)await system.SqlAsync(Draw);
        await system.Admin.ImportAsync(Fleets.Of(1));

        await Eventually.GetAsync("the outbox passes the gap", SentUpToAsync, sent => sent > gap);
        Assert.False(backup.IsCompleted);
        await done.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => backup);
    }

    [Fact]
    public async Task An_append_that_has_only_drawn_its_number_is_waited_for()
    {
        await using var connection = await system.ConnectAsync();
        await using var slowAppend = await connection.BeginTransactionAsync();
        await using var draw = new NpgsqlCommand(Draw, connection);
        var drawn = (long?)await draw.ExecuteScalarAsync();
        await system.Admin.ImportAsync(Fleets.Of(1));

        // Several times as long as it takes to pass a gap that nobody holds.
        await Task.Delay(TimeSpan.FromSeconds(1.5));

        Assert.True(await SentUpToAsync() < drawn);
        await slowAppend.RollbackAsync();
        await Eventually.GetAsync("the outbox goes on", SentUpToAsync, sent => sent > drawn);
    }

    [Fact]
    public async Task The_database_under_test_keeps_what_it_acknowledges() => Assert.Equal(
        "on on",
        await system.SqlAsync(
            "select current_setting('fsync') || ' ' || current_setting('synchronous_commit')"));

    private async Task<long> SentUpToAsync() => await system.SqlAsync(
        "select last_seq_id from catalog.mt_event_progression where name ilike 'outbox:%'") as long?
            ?? 0;
}
