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

    private const string Brief = """
        data #- '{data,problem}' #- '{data,plans}' #- '{data,alreadyBegun}' #- '{data,plan,assignments}' #- '{data,plan,changes}'
             #- '{data,plan,breakdown}' #- '{data,plan,assetsGone}' #- '{data,plan,restated}' #- '{data,baseline}'
        """;

    private const string IsOutcome =
        $"type = '{EventTypes.SolveCompleted}' and data -> 'cause' = to_jsonb($4)";

    private const string HasNotices =
        $"(type = '{EventTypes.SolveFailed}' or "
        + $"(type = '{EventTypes.SolveCompleted}' and data #> '{{data,notices}}' is not null))";

    private static readonly JsonElement Nothing = Json.Parse("null");

    /// <param name="type">Only events of this type.</param>
    /// <param name="isBrief">Leaves out problems and plans' rows, so the hashes no longer fit.</param>
    public IAsyncEnumerable<StoredEvent> ReadAsync(
        Guid id, long after, long count = long.MaxValue, string? type = null, bool isBrief = false,
        CancellationToken cancel = default) =>
        QueryAsync(id, after, count, type is null ? "true" : "type = $4", type, isBrief, cancel);

    public IAsyncEnumerable<StoredEvent> ReadAtAsync(
        Guid id, long[] versions, CancellationToken cancel) =>
        QueryAsync(id, 0, versions.Length, "version = any($4)", versions, isBrief: false, cancel);

    /// <summary>The version at which a solve's answer was recorded; null when none was.</summary>
    public async Task<long?> FindOutcomeAsync(Guid id, long request, CancellationToken cancel) =>
        (await QueryAsync(id, request, 1, IsOutcome, request, isBrief: true, cancel).FirstOrDefaultAsync(cancel))?.Version;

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
        var data = isBrief
            ? $"case when type in ('report-received', 'plan-approved') then data else {Brief} end"
            : "data";
        var sql = $"""
            select version, type, {data} from rescheduling.mt_events
            where stream_id = $1 and version > $2 and {condition} order by version limit $3
            """;
        while (count > 0)
        {
            var wanted = Math.Min(count, Batch);
            var rows = new List<StoredEvent>();
            await using (var command = database.CreateCommand(sql))
            {
                object[] values = argument is null ? [id, after, wanted] : [id, after, wanted, argument];
                foreach (var value in values) command.Parameters.Add(new() { Value = value });
                await using var reader = await command.ExecuteReaderAsync(cancel);
                while (await reader.ReadAsync(cancel))
                {
                    rows.Add(
                        Parse(
                            reader.GetInt64(0), reader.GetString(1), reader.GetFieldValue<byte[]>(2)));
                }
            }

            foreach (var row in rows) yield return row;
            if (rows.Count < wanted) yield break;
            after = rows[^1].Version;
            count = count - wanted;
        }
    }

    /// <summary>A row that is not an event at all comes back empty, for the audit to name.</summary>
    private static StoredEvent Parse(long version, string type, byte[] json)
    {
        try
        {
            if (JsonSerializer.Deserialize<Recorded<object>>(
                json, Json.Options) is { Hash: not null, Data.ValueKind: JsonValueKind.Object } it)
            {
                return it.At(version, type);
            }
        }
        catch (JsonException)
        {
            // Falls through to the empty event.
        }

        return new StoredEvent(version, type, default, "", null, null, "", Nothing, "");
    }
}
