using System.Data;
using System.IO.Compression;
using Npgsql;

namespace Replan.Cli;

/// <summary>
/// Every table of every service at one moment, as a zip of PostgreSQL's COPY text with a list of
/// the columns. It needs no pg_dump, and opens under any major version.
/// </summary>
internal static class BackupFile
{
    private const string Format = "replan-backup/1";
    private const string ManifestName = "manifest.json";

    /// <summary>
    /// Release 0.1.0 kept its workers' leases here. They are not worth restoring.
    /// </summary>
    private const string RetiredTable = "rescheduling.mt_doc_claim";

    /// <summary>Events come last, since they refer to their streams.</summary>
    private const string Tables = """
        select table_schema || '.' || table_name,
          array_agg(column_name::text order by ordinal_position)
        from information_schema.columns
        where table_schema in ('gateway', 'catalog', 'rescheduling', 'publishing')
        group by table_schema, table_name order by table_name = 'mt_events', 1
        """;

    /// <summary>Gives the number of schedules.</summary>
    public static async Task<long> WriteAsync(
        NpgsqlConnection database, Stream file, CancellationToken cancel)
    {
        await using var moment = await database.BeginTransactionAsync(
            IsolationLevel.RepeatableRead, cancel);
        var tables = await ListAsync(database, cancel);
        if (tables.Count == 0) throw new CommandFailure("that database holds nothing of Replan's");
        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        await using (var manifest = zip.CreateEntry(ManifestName).Open())
        {
            var contents = new Manifest(Format, Planner.EngineVersion, tables);
            await JsonSerializer.SerializeAsync(manifest, contents, Json.Indented, cancel);
        }

        foreach (var table in tables)
        {
            using var rows = await database.BeginTextExportAsync(
                $"copy {table.WithColumns()} to stdout", cancel);
            await using var entry = new StreamWriter(zip.CreateEntry(table.Name).Open());
            await CopyAsync(rows, entry, cancel);
        }

        return await CountSchedulesAsync(database, cancel);
    }

    /// <summary>
    /// All or nothing, into up-to-date schemas that hold no instance or schedule. Gives the number
    /// of schedules.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The file is damaged, or from a later version.
    /// </exception>
    public static async Task<long> RestoreAsync(
        NpgsqlConnection database, string path, CancellationToken cancel)
    {
        await using var whole = await database.BeginTransactionAsync(cancel);
        var own = await ListAsync(database, cancel);
        await RunAsync(
            database, $"lock {string.Join(", ", own.Select(table => table.Name))}", cancel);
        var anyInstance = "select 1 from catalog.mt_streams limit 1";
        if (await CountSchedulesAsync(database, cancel) > 0
            || await RunAsync(database, anyInstance, cancel) is not null)
        {
            throw new CommandFailure(
                "that store already holds work, which a restore would destroy; give a new --data "
                + "folder or database");
        }

        await RunAsync(
            database, $"truncate {string.Join(", ", own.Select(table => table.Name))}", cancel);
        try
        {
            await using var zip = await ZipFile.OpenReadAsync(path, cancel);
            foreach (var table in ReadManifest(zip, own))
            {
                await using var rows = await database.BeginTextImportAsync(
                    $"copy {table.WithColumns()} from stdin", cancel);
                using var entry = new StreamReader(Open(zip, table.Name));
                await CopyAsync(entry, rows, cancel);
            }
        }
        catch (Exception damaged)
            when (damaged is InvalidDataException or JsonException
                or PostgresException { IsTransient: false })
        {
            throw new BadInputException(path, $"cannot be restored: {damaged.Message}");
        }

        foreach (var events in own.Select(table => table.Name)
            .Where(name => name.EndsWith(".mt_events", StringComparison.Ordinal)))
        {
            await RunAsync(
                database, $"select setval('{events}_sequence', max(seq_id)) from {events}", cancel);
        }

        var count = await CountSchedulesAsync(database, cancel);
        await whole.CommitAsync(cancel);
        return count;
    }

    /// <summary>Only names that the database itself has go into SQL.</summary>
    private static List<Table> ReadManifest(ZipArchive zip, List<Table> own)
    {
        using var entry = Open(zip, ManifestName);
        var manifest = JsonSerializer.Deserialize<Manifest>(entry, Json.Options);
        if (manifest is not { Format: Format, Tables: not null })
        {
            throw new InvalidDataException($"it is not a {Format} file");
        }

        bool IsKnown(Table table) =>
            own.Find(it => it.Name == table.Name) is { } known
            && table.Columns?.All(known.Columns.Contains) == true;
        var tables = manifest.Tables.Where(table => table.Name != RetiredTable).ToList();
        return tables.FirstOrDefault(table => !IsKnown(table)) is { } stranger
            ? throw new InvalidDataException(
                $"Replan {manifest.Engine} wrote a table {stranger.Name} that this version "
                + "does not have")
            : tables;
    }

    private static Stream Open(ZipArchive zip, string name) =>
        zip.GetEntry(name)?.Open() ?? throw new InvalidDataException($"it holds no {name}");

    private static async Task CopyAsync(TextReader from, TextWriter to, CancellationToken cancel)
    {
        var buffer = new char[1 << 16];
        while (await from.ReadAsync(buffer, cancel) is > 0 and var count)
        {
            await to.WriteAsync(buffer.AsMemory(0, count), cancel);
        }
    }

    private static async Task<List<Table>> ListAsync(
        NpgsqlConnection database, CancellationToken cancel)
    {
        await using var command = new NpgsqlCommand(Tables, database);
        await using var reader = await command.ExecuteReaderAsync(cancel);
        var tables = new List<Table>();
        while (await reader.ReadAsync(cancel))
        {
            tables.Add(new Table(reader.GetString(0), reader.GetFieldValue<string[]>(1)));
        }

        return tables;
    }

    private static async Task<long> CountSchedulesAsync(
        NpgsqlConnection database, CancellationToken cancel) =>
        await RunAsync(database, "select count(*) from rescheduling.mt_streams", cancel) as long?
        ?? 0;

    private static async Task<object?> RunAsync(
        NpgsqlConnection database, string sql, CancellationToken cancel)
    {
        await using var command = new NpgsqlCommand(sql, database);
        return await command.ExecuteScalarAsync(cancel);
    }

    private sealed record Manifest(string Format, string Engine, IReadOnlyList<Table> Tables);

    private sealed record Table(string Name, IReadOnlyList<string> Columns)
    {
        public string WithColumns() =>
            $"{Name} ({string.Join(", ", Columns.Select(column => $"\"{column}\""))})";
    }
}
