using System.Diagnostics;
using System.Text;
using Replan.Cli;
using Replan.Support;

namespace Replan.Rig;

/// <summary>A process that a test started, with all that it has written.</summary>
public sealed class Child : IAsyncDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    /// <param name="environment">
    /// None of the caller's own <c>REPLAN_</c> settings is passed on.
    /// </param>
    public Child(
        IReadOnlyList<string> command, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };
        var ownSettings = start.Environment.Keys
            .Where(name => name.StartsWith("REPLAN_", StringComparison.Ordinal))
            .ToList();
        foreach (var name in ownSettings)
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }
        _process = Process.Start(start)
            ?? throw new InvalidOperationException($"{command[0]} did not start.");
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    public bool HasExited => _process.HasExited;

    public int Id => _process.Id;

    public double PeakMegabytes
    {
        get
        {
            _process.Refresh();
            return _process.PeakWorkingSet64 / 1e6;
        }
    }

    /// <summary>Starts one of the project's own executables.</summary>
    public static Child Of(
        string project,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null) =>
        new(["dotnet", AssemblyOf(project), .. arguments], environment);

    /// <summary>
    /// An executable as built beside the tests, or in the folder that <c>RIG_PUBLISHED</c> names.
    /// </summary>
    public static string AssemblyOf(string project)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Name;
        var folder = Environment.GetEnvironmentVariable("RIG_PUBLISHED")
            ?? Path.Combine(Checkout.Root, "artifacts", "bin", project, configuration);
        return Path.Combine(folder, $"Replan.{project}.dll");
    }

    /// <summary>Runs <c>replan</c> to its end.</summary>
    public static async Task<(int Code, string Output, string Errors)> ReplanAsync(
        params string[] arguments)
    {
        await using var child = Of("Cli", arguments);
        return (await child.ExitAsync(), child.Output, child.Errors);
    }

    public Task AwaitOutputAsync(string text) => Eventually.TrueAsync($"\"{text}\" comes", () =>
    {
        var isWritten = Output.Contains(text);
        if (isWritten || !HasExited) return Task.FromResult(isWritten);
        throw new InvalidOperationException($"It ended early:\n{Output}\n{Errors}");
    });

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return _process.ExitCode;
    }

    /// <summary>Sends a signal to this process alone, and waits for its end.</summary>
    public async Task<int> SignalAsync(string signal)
    {
        await Programs.MustRunAsync("send the signal", ["sh", "-c", $"kill -{signal} {Id}"]);
        return await ExitAsync();
    }

    public async Task KillAsync()
    {
        _process.Kill(entireProcessTree: true);
        await Eventually.TrueAsync("the process ends", () => Task.FromResult(HasExited));
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text) text.Append(line).Append(line is null ? "" : "\n");
    }

    private static string Read(StringBuilder text)
    {
        lock (text) return text.ToString();
    }
}
