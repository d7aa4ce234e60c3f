using System.Diagnostics;
using Replan.Cli;

namespace Replan.Rig;

/// <summary>The private cluster of <c>replan up</c>, in a temporary folder.</summary>
internal sealed class OwnPostgres(Scratch folder, PrivatePostgres server) : Server
{
    public override string Address => server.ConnectionString;

    public static async Task<Server> StartAsync()
    {
        var folder = new Scratch();
        var server = await PrivatePostgres.StartAsync(new DataFolder(folder.Path));
        return new OwnPostgres(folder, server);
    }

    public override Task KillAsync()
    {
        using var process = Process.GetProcessById(server.ProcessId);
        process.Kill(entireProcessTree: true);
        return Task.CompletedTask;
    }

    /// <summary>
    /// PostgreSQL refuses to start until the last of the killed processes is gone.
    /// </summary>
    public override Task ResumeAsync() =>
        Eventually.SucceedsAsync("PostgreSQL starts again", server.ResumeAsync);

    public override async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        folder.Dispose();
    }
}
