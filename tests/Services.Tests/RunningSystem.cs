using Npgsql;
using Replan.Cli;
using Replan.Services.Tests;

[assembly: AssemblyFixture(typeof(RunningSystem))]

namespace Replan.Services.Tests;

/// <summary>
/// One local system on a real PostgreSQL, shared by all tests; each works on schedules of its own.
/// </summary>
public sealed class RunningSystem : IAsyncLifetime
{
    private readonly Stack<IAsyncDisposable> _parts = [];
    private readonly Scratch _folder = new();
    private (Server Postgres, LocalSystem System, IdentityProvider Identity)? _running;

    public Api Admin => new(Running.System.Address, Running.System.Key);

    internal IdentityProvider Identity => Running.Identity;

    internal MassTransit.IBus Bus => Running.System.PartOf<MassTransit.IBus>();

    private (Server Postgres, LocalSystem System, IdentityProvider Identity) Running =>
        _running ?? throw new InvalidOperationException("Not started.");

    public async ValueTask InitializeAsync()
    {
        var postgres = Keep(await Server.PostgresAsync());
        var identity = Keep(await IdentityProvider.StartAsync());
        var settings = new Dictionary<string, string>
        {
            ["POSTGRES"] = postgres.Address,
            ["OIDC_AUTHORITY"] = identity.Issuer,
            ["OIDC_AUDIENCE"] = IdentityProvider.Audience,
            ["TRUSTED_PROXIES"] = "127.0.0.1, 192.0.2.128/25",
            ["SOLVER_SLOTS"] = "4",
        };
        _running = (postgres,
            Keep(
                await LocalSystem.StartAsync(
                    new LocalOptions(new DataFolder(_folder.Path), 0, settings),
                    CancellationToken.None)), identity);
    }

    public Uri AddressOf(Hosting.Service service) => Running.System.AddressOf(service);

    /// <summary>
    /// Makes the next use of a schedule read it from the store, as after a restart.
    /// </summary>
    public void Unload(string schedule) =>
        Running.System.PartOf<Rescheduling.ScheduleCache>().Drop(Guid.Parse(schedule));

    /// <summary>
    /// What someone with access to the database can do. Gives the first value of the result, if
    /// there is one.
    /// </summary>
    public async Task<object?> SqlAsync(string sql)
    {
        await using var connection = await ConnectAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async Task<NpgsqlConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection(Running.Postgres.Address);
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Waits until a worker has the schedule's solve.</summary>
    public Task AwaitWorkerAsync(string schedule) => Eventually.GetAsync(
        "a worker has it",
        () => SqlAsync(
            $"select request from rescheduling.solve_claims where schedule = '{schedule}'"),
        claim => claim is not null);

    /// <summary>Hands in an answer to a solve, as a worker does.</summary>
    public Task HandInAsync(string schedule, long request, string answer) =>
        Running.System.PartOf<Hosting.Peers>().SendAsync<object>(
            Hosting.Service.Rescheduling,
            HttpMethod.Put,
            $"/internal/solves/{schedule}/{request}/answer",
            JsonElement.Parse(answer),
            CancellationToken.None);

    public async ValueTask DisposeAsync()
    {
        foreach (var part in _parts) await part.DisposeAsync();
        _folder.Dispose();
    }

    private T Keep<T>(T part)
        where T : IAsyncDisposable
    {
        _parts.Push(part);
        return part;
    }
}
