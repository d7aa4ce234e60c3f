using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Replan.Cli;

/// <summary>Finds and runs other programs.</summary>
internal static class Programs
{
    /// <summary>
    /// How long output may still come after a program's end. On Windows, the server that pg_ctl
    /// starts inherits its pipes and keeps them open.
    /// </summary>
    private static readonly TimeSpan LastOutput = TimeSpan.FromSeconds(3);

    /// <summary>
    /// On Windows, npm and conda are scripts, which start only by their full name.
    /// </summary>
    private static readonly string[] Endings =
        OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat"] : [""];

    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathRooted);

    public static string? FindIn(string folder, string program) =>
        Endings.Select(ending => Path.Combine(folder, program + ending))
            .FirstOrDefault(File.Exists);

    public static string? FindOnPath(string program) =>
        SearchPath.Select(folder => FindIn(folder, program))
            .FirstOrDefault(found => found is not null);

    /// <summary>Its exit code and all that it wrote; 127 when there is no such program.</summary>
    public static async Task<(int Code, string Output)> RunAsync(IReadOnlyList<string> command)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetPathRoot(AppContext.BaseDirectory),
        };

        // Without a valid locale, PostgreSQL on macOS stops as it starts, having become
        // multithreaded.
        if (OperatingSystem.IsMacOS()) start.Environment["LC_ALL"] = "C";
        try
        {
            using var process = Process.Start(start)
                ?? throw new Win32Exception("it did not start");
            process.StandardInput.Close();
            var output = new StringBuilder();
            var reading = Task.WhenAll(
                CollectAsync(process.StandardOutput, output),
                CollectAsync(process.StandardError, output));
            await process.WaitForExitAsync();
            await reading.WaitAsync(LastOutput)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (output) return (process.ExitCode, output.ToString().Trim());
        }
        catch (Win32Exception missing)
        {
            return (127, $"{command[0]}: {missing.Message}");
        }
    }

    /// <exception cref="CommandFailure">It did not end with 0.</exception>
    public static async Task<string> MustRunAsync(string purpose, IReadOnlyList<string> command) =>
        await RunAsync(command) is var (code, output) && code == 0
            ? output
            : throw new CommandFailure($"could not {purpose}: {output}");

    /// <summary>Distinct loopback ports that were free a moment ago.</summary>
    public static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count)
            .Select(_ => new TcpListener(IPAddress.Loopback, 0))
            .ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    public static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static async Task CollectAsync(StreamReader pipe, StringBuilder output)
    {
        while (await pipe.ReadLineAsync() is { } line)
        {
            lock (output) output.Append(line).Append('\n');
        }
    }
}
