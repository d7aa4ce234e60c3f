using System.Runtime.CompilerServices;
using System.Text.Json;
using Marten;
using Npgsql;

namespace Replan.Rescheduling;

/// <summary>
/// Reads events as the JSON that is stored, since an audit must see what is there, not what a type
/// makes of it.
/// </summary>
internal sealed class EventReader(IDocumentStore store, NpgsqlDataSource database)
{
    /// <summary>No connection is held while a caller works, however slowly it reads.</summary>
    private const int Batch = 1000;

    /// <summary>An event without its problem and its plans' rows.</summary>
    private const string BriefData = """
        case when type in ('report-received', 'plan-approved') then data else data
            #- '{data,problem}' #- '{data,plans}' #- '{data,alreadyBegun}' #- '{data,baseline}'
            #- '{data,plan,assignments}' #- '{data,plan,changes}' #- '{data,plan,breakdown}'
            #- '{data,plan,assetsGone}' #- '{data,plan,restated}'
        end
        """;

    private const string IsOutcome =
        $"type = '{EventTypes.SolveCompleted}' and data -> 'cause' = to_jsonb($4)";

    private const string HasNotices =
        $"(type = '{EventTypes.SolveFailed}' or "
        + $"(type = '{EventTypes.SolveCompleted}' and data #> '{{data,notices}}' is not null))";

    private static readonly JsonElement Nothing = Json.Parse("null");

    /// <param name="type">Only events of this type.</param>
    /// <param name="isBrief">
    /// Leaves out problems and plans' rows, so the hashes no longer fit.
    /// </param>
    public IAsyncEnumerable<StoredEvent> ReadAsync(
        Guid id, long after, long count = long.MaxValue, string? type = null, bool isBrief = false,
        CancellationToken cancel = default) =>
        QueryAsync(id, after, count, type is null ? "true" : "type = $4", type, isBrief, cancel);

    public IAsyncEnumerable<StoredEvent> ReadAtAsync(
        Guid id, long[] versions, CancellationToken cancel) =>
        QueryAsync(id, 0, versions.Length, "version = any($4)", versions, isBrief: false, cancel);

    /// <summary>The version at which a solve's answer was recorded; null when none was.</summary>
    public async Task<long?> FindOutcomeAsync(Guid id, long request, CancellationToken cancel)
    {
        var outcomes = QueryAsync(id, request, 1, IsOutcome, request, isBrief: true, cancel);
        return (await outcomes.FirstOrDefaultAsync(cancel))?.Version;
    }

    /// <summary>The events, in brief, that webhooks are told of besides revisions.</summary>
    public IAsyncEnumerable<StoredEvent> ReadNoticesAsync(
        Guid id, long after, long count, CancellationToken cancel) =>
        QueryAsync(id, after, count, HasNotices, null, isBrief: true, cancel);

    /// <summary>
    /// The version that Marten has on record for a stream, or null when there is no such stream.
    /// </summary>
    public async Task<long?> VersionOfAsync(Guid id, CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        return (await session.Events.FetchStreamStateAsync(id, cancel))?.Version;
    }

    public async Task<IReadOnlyList<Guid>> AllIdsAsync(CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        return await session.Events.QueryAllRawEvents()
            .Where(it => it.Version == 1 && it.EventTypeName == EventTypes.ScheduleOpened)
            .Select(it => it.StreamId).ToListAsync(cancel);
    }

    /// <param name="argument">The <c>$4</c> of the condition, if it has one.</param>
    private async IAsyncEnumerable<StoredEvent> QueryAsync(
        Guid id, long after, long count, string condition, object? argument, bool isBrief,
        [EnumeratorCancellation] CancellationToken cancel)
    {
        var sql = $"""
            select version, type, {(isBrief ? BriefData : "data")} from rescheduling.mt_events
            where stream_id = $1 and version > $2 and {condition} order by version limit $3
            """;
        while (count > 0)
        {
            var wanted = Math.Min(count, Batch);
            object[] values = [id, after, wanted];
            if (argument is not null) values = [.. values, argument];
            var rows = await ReadBatchAsync(sql, values, cancel);
            foreach (var row in rows) yield return row;
            if (rows.Count < wanted) yield break;
            after = rows[^1].Version;
            count -= wanted;
        }
    }

    private async Task<List<StoredEvent>> ReadBatchAsync(
        string sql, object[] values, CancellationToken cancel)
    {
        await using var command = database.CreateCommand(sql);
        foreach (var value in values) command.Parameters.Add(new() { Value = value });
        await using var row = await command.ExecuteReaderAsync(cancel);
        var events = new List<StoredEvent>();
        while (await row.ReadAsync(cancel))
        {
            events.Add(Parse(row.GetInt64(0), row.GetString(1), row.GetFieldValue<byte[]>(2)));
        }

        return events;
    }

    /// <summary>
    /// A row that is not an event at all comes back empty, for the audit to name.
    /// </summary>
    private static StoredEvent Parse(long version, string type, byte[] json)
    {
        try
        {
            var recorded = JsonSerializer.Deserialize<Recorded<object>>(json, Json.Options);
            if (recorded is { Hash: not null, Data.ValueKind: JsonValueKind.Object })
            {
                return recorded.At(version, type);
            }
        }
        catch (JsonException)
        {
            // Falls through to the empty event.
        }

        return new StoredEvent(version, type, default, "", null, null, "", Nothing, "");
    }
}
