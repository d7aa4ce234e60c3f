using Npgsql;

namespace Replan.Cli;

/// <summary>
/// A PostgreSQL cluster in the data folder: on loopback only, behind a password, and stopped with
/// its owner.
/// </summary>
internal sealed class PrivatePostgres : IAsyncDisposable
{
    private const string User = "replan";

    private readonly string _home;
    private readonly string _binaries;
    private readonly string[] _asOwner;
    private readonly int _port = Programs.FreePorts(1)[0];

    private PrivatePostgres(string home, string binaries, string[] asOwner, string password)
    {
        _home = home;
        _binaries = binaries;
        _asOwner = asOwner;
        ConnectionString = ConnectionTo(_port, password);
    }

    public string ConnectionString { get; }

    /// <summary>The process id of the running server.</summary>
    public int ProcessId => int.Parse(LinesOf(Path.Combine(Cluster, "postmaster.pid")).First());

    private string Cluster => Path.Combine(_home, "cluster");

    /// <summary>
    /// The caller holds the folder's lock, so a server found running in it has outlived a killed
    /// owner.
    /// </summary>
    public static async Task<PrivatePostgres> StartAsync(DataFolder data)
    {
        var home = Directory.CreateDirectory(data.PathOf("postgres")).FullName;
        var versionFile = Path.Combine(home, "cluster", "PG_VERSION");
        int? major = File.Exists(versionFile)
            && int.TryParse(await File.ReadAllTextAsync(versionFile), out var version)
            ? version
            : null;
        var password = data.Secret("postgres.password");
        var binaries = await PostgresBinaries.FindAsync(major, data.Path);
        var server = new PrivatePostgres(home, binaries, await AsOwnerAsync(home), password);
        if (major is null) await server.CreateAsync(password);
        await server.DisposeAsync();
        await server.ResumeAsync();
        return server;
    }

    /// <summary>
    /// The connection string of the server that is running in a data folder, if one is.
    /// </summary>
    public static string? RunningIn(DataFolder data) =>
        PortInUse(data.PathOf("postgres/cluster")) is { } port
            ? ConnectionTo(port, data.Secret("postgres.password"))
            : null;

    /// <summary>Starts the server on its port.</summary>
    public async Task ResumeAsync()
    {
        var log = Path.Combine(_home, "postgres.log");

        // pg_ctl hands these to the system's shell, and Windows' would keep any quotes.
        var options =
            $"-p {_port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c "
            + "max_connections=200";
        var (code, output) = await Programs.RunAsync(
            Command("pg_ctl", "-D", Cluster, "-l", log, "-w", "-t", "300", "-o", options, "start"));
        if (code == 0) return;
        var cause = File.Exists(log) ? string.Join('\n', LinesOf(log).TakeLast(5)) : output;
        throw new CommandFailure($"PostgreSQL did not start: {cause}");
    }

    public async ValueTask DisposeAsync()
    {
        if (PortInUse(Cluster) is not null)
        {
            await Programs.RunAsync(Command("pg_ctl", "-D", Cluster, "-m", "fast", "-w", "stop"));
        }
    }

    /// <summary>
    /// After a crash, the process id on record may be anyone's. Only a server that holds its port
    /// counts as running.
    /// </summary>
    private static int? PortInUse(string cluster)
    {
        var record = Path.Combine(cluster, "postmaster.pid");
        var line = File.Exists(record) ? LinesOf(record).ElementAtOrDefault(3) : null;
        return int.TryParse(line, out var port) && !Programs.IsFree(port) ? port : null;
    }

    /// <summary>
    /// Windows opens a file that the server is writing only if that is allowed for.
    /// </summary>
    private static string[] LinesOf(string file)
    {
        using var reader = new StreamReader(
            new FileStream(
                file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
    }

    private static string ConnectionTo(int port, string password) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = port,
            Username = User,
            Password = password,
            Database = "postgres",
            SslMode = SslMode.Disable,
        }.ConnectionString;

    /// <summary>
    /// What to put before a command so that it runs as the cluster's owner, since PostgreSQL
    /// refuses root.
    /// </summary>
    private static async Task<string[]> AsOwnerAsync(string home)
    {
        if (!Environment.IsPrivilegedProcess || !OperatingSystem.IsLinux()) return [];
        var user = (await Programs.RunAsync(["id", "postgres"])).Code == 0 ? "postgres" : "nobody";
        var group = await Programs.MustRunAsync($"find the user {user}", ["id", "-g", user]);
        await Programs.MustRunAsync(
            $"hand {home} to {user}", ["chown", "-R", $"{user}:{group}", home]);
        string[] plain = ["setpriv", $"--reuid={user}", $"--regid={group}", "--clear-groups"];

        // Under a folder that only root may enter, it keeps the one capability that lets it
        // through; a container has only the wider one.
        foreach (var capability in (string?[])[null, "dac_read_search", "dac_override"])
        {
            string[] prefix = capability is null
                ? plain
                : [.. plain, $"--inh-caps=+{capability}", $"--ambient-caps=+{capability}"];
            if ((await Programs.RunAsync([.. prefix, "ls", home])).Code == 0) return prefix;
        }

        throw new CommandFailure(
            $"PostgreSQL must run as {user}, who cannot reach {home}; give a --data folder that "
            + "they can, or do not run as root");
    }

    /// <summary>
    /// Made beside its final place and then moved, so that a kill midway leaves no half cluster.
    /// </summary>
    private async Task CreateAsync(string password)
    {
        var staging = $"{Cluster}.new";
        var passwordFile = Path.Combine(_home, "password");
        if (Directory.Exists(staging)) Directory.Delete(staging, recursive: true);

        // The folder may be another user's, so nothing found under that name is written through.
        File.Delete(passwordFile);
        await using (var file = new StreamWriter(
            DataFolder.CreatePrivate(passwordFile, FileMode.CreateNew)))
        {
            await file.WriteAsync(password);
        }

        try
        {
            if (_asOwner.Length > 0)
            {
                await Programs.MustRunAsync(
                    "hand PostgreSQL its password",
                    ["chown", "--no-dereference", $"--reference={_home}", passwordFile]);
            }

            await Programs.MustRunAsync(
                "create the database",
                Command(
                    "initdb",
                    "-D",
                    staging,
                    "-U",
                    User,
                    "-A",
                    "scram-sha-256",
                    $"--pwfile={passwordFile}",
                    "-E",
                    "UTF8",
                "--no-locale"));
        }
        finally
        {
            File.Delete(passwordFile);
        }

        Directory.Move(staging, Cluster);
    }

    private string[] Command(string program, params string[] arguments) =>
        [.. _asOwner, Path.Combine(_binaries, program), .. arguments];
}
