using Npgsql;

namespace Replan.Cli;

internal static class BackupCommands
{
    public static Command Backup() =>
        Create(
            "backup",
            "Save the whole store to a file; the system may be running",
            async (path, folder, given, cancel) =>
    {
        PlanFiles.Check(path, []);
        var postgres = given ?? PrivatePostgres.RunningIn(folder);
        if (postgres is null && !Directory.Exists(folder.PathOf("postgres")))
        {
            throw new BadInputException("--data", $"{folder.Path} holds no database");
        }

        // It holds webhooks' secrets, and takes the place of an earlier backup only once it is
        // whole.
        var count = await WithDatabaseAsync(folder, postgres, async (database, _) =>
        {
            await using var file = DataFolder.CreatePrivate($"{path}.part");
            var schedules = await BackupFile.WriteAsync(database, file, cancel);
            file.Flush(flushToDisk: true);
            return schedules;
        });
        File.Move($"{path}.part", path, overwrite: true);
        Terminal.Say($"Saved {count} schedules to {path}.");
    });

    public static Command Restore() => Create(
        "restore",
        "Fill an empty store from a backup; its services must be stopped",
        async (path, folder, given, cancel) =>
    {
        if (!File.Exists(path)) throw new BadInputException(path, "there is no such file");
        var count = await WithDatabaseAsync(folder, given, async (database, address) =>
        {
            await LocalSystem.MigrateAsync(address, cancel);
            return await BackupFile.RestoreAsync(database, path, cancel);
        });
        Terminal.Say($"Restored {count} schedules.");
    });

    private static Command Create(
        string name, string summary, Func<string, DataFolder, string?, CancellationToken, Task> run)
    {
        var file = new Argument<string>("FILE") { Description = "The backup, a zip file" };
        var data = new Option<string>("--data")
        {
            Description = "The data folder of a local system",
            HelpName = "DIR",
        };
        var postgres = new Option<string>("--postgres")
        {
            Description = "A database in place of a data folder; or set REPLAN_POSTGRES",
            HelpName = "CONN",
        };
        var command = new Command(name, summary) { file, data, postgres };
        command.SetAction((given, cancel) => run(
            given.GetRequiredValue(file),
            new DataFolder(given.GetValue(data)),
            given.GetValue(postgres)
            ?? (given.GetValue(data) is null ? new Settings().Optional("POSTGRES") : null),
            cancel));
        return command;
    }

    /// <summary>
    /// Without a connection string, it starts the folder's own server for as long as it takes.
    /// </summary>
    private static async Task<long> WithDatabaseAsync(
        DataFolder folder, string? postgres, Func<NpgsqlConnection, string, Task<long>> use)
    {
        using var held = postgres is null ? folder.Lock() : null;
        await using var own = postgres is null ? await PrivatePostgres.StartAsync(folder) : null;
        var address = own?.ConnectionString ?? postgres ?? "";
        try
        {
            await using var database = new NpgsqlConnection(
                $"{StoreSetup.ConnectionString(address, new Schema("backup"))};Command Timeout=0");
            await database.OpenAsync();
            return await use(database, address);
        }
        catch (NpgsqlException error)
        {
            throw new CommandFailure($"the database cannot be used: {error.Message}");
        }
    }
}
