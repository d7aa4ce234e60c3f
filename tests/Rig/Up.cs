namespace Replan.Rig;

/// <summary><c>replan up</c> as a process of its own.</summary>
public sealed class Up(Child process, Api api) : IAsyncDisposable
{
    public Child Process => process;

    public Api Api => api;

    /// <summary>On a free port. The key is the one that it prints.</summary>
    public static async Task<Up> StartAsync(
        string data, IReadOnlyDictionary<string, string>? environment = null)
    {
        var child = Child.Of("Cli", ["up", "--port", "0", "--data", data], environment);
        await child.AwaitOutputAsync("Ctrl-C");
        string Printed(string label) =>
            child.Output.Split('\n').First(line => line.Contains(label)).Split(' ')[^1];
        return new Up(child, new Api(new Uri(Printed("running at")), Printed("API key")));
    }

    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited) await process.SignalAsync("TERM");
        await process.DisposeAsync();
    }
}
