using System.Collections.Concurrent;
using Replan.Cli;
using Replan.Hosting;

namespace Replan.Rig;

/// <summary>
/// The five services as separate processes on RabbitMQ and PostgreSQL, with the settings that a
/// deployment gives them.
/// </summary>
public sealed class Cluster : IAsyncDisposable
{
    private readonly Dictionary<(Service Service, int Copy), int> _ports;
    private readonly Dictionary<string, string> _settings;
    private readonly ConcurrentDictionary<(Service, int), Child> _running = [];
    private readonly ConcurrentQueue<(string Name, Child Process)> _all = [];

    private Cluster(
        Server postgres, Server rabbit, Func<Service, int> copies,
        IReadOnlyDictionary<string, string> settings)
    {
        Postgres = postgres;
        Rabbit = rabbit;
        var members = Enum.GetValues<Service>()
            .SelectMany(
                service => Enumerable.Range(0, copies(service)), (service, copy) => (service, copy))
            .ToList();
        _ports = members.Zip(Programs.FreePorts(members.Count)).ToDictionary();
        _settings = new(settings)
        {
            ["REPLAN_POSTGRES"] = postgres.Address,
            ["REPLAN_RABBITMQ"] = rabbit.Address,
            ["REPLAN_SERVICE_SECRET"] = Secrets.New(),
            ["REPLAN_API_KEY"] = Secrets.New(),
        };
        foreach (var service in Enum.GetValues<Service>())
        {
            _settings[$"REPLAN_{service.ToString().ToUpperInvariant()}_URL"] = string.Join(
                ',', Enumerable.Range(0, copies(service)).Select(copy => AddressOf(service, copy)));
        }
    }

    public Server Postgres { get; }

    public Server Rabbit { get; }

    public IReadOnlyCollection<(Service Service, int Copy)> Members => _ports.Keys;

    public IReadOnlyList<string> SecretsInUse =>
    [
        _settings["REPLAN_SERVICE_SECRET"],
        _settings["REPLAN_API_KEY"],
        "guest:guest",
        Postgres.Address,
    ];

    /// <summary>All that every process has logged, those that were killed too.</summary>
    public string Logs =>
        string.Concat(_all.Select(it => $"--- {it.Name}\n{it.Process.Output}{it.Process.Errors}"));

    /// <param name="settings">More environment variables.</param>
    public static async Task<Cluster> StartAsync(
        Func<Service, int> copies, IReadOnlyDictionary<string, string>? settings = null)
    {
        var servers = await Task.WhenAll(Server.PostgresAsync(), Server.RabbitAsync());
        settings ??= new Dictionary<string, string>();
        var cluster = new Cluster(servers[0], servers[1], copies, settings);
        try
        {
            foreach (var (service, copy) in cluster.Members) cluster.Start(service, copy);
            await cluster.AwaitReadyAsync();
            return cluster;
        }
        catch (TimeoutException late)
        {
            var logs = cluster.Logs;
            await cluster.DisposeAsync();
            throw new TimeoutException(logs, late);
        }
    }

    public Api Gateway(int copy = 0) =>
        new(AddressOf(Service.Gateway, copy), _settings["REPLAN_API_KEY"]);

    public Uri AddressOf(Service service, int copy = 0) =>
        new($"http://127.0.0.1:{_ports[(service, copy)]}");

    public Child ProcessOf(Service service, int copy = 0) => _running[(service, copy)];

    public void Start(Service service, int copy = 0)
    {
        var settings = new Dictionary<string, string>(_settings)
        {
            ["REPLAN_LISTEN"] = $"{AddressOf(service, copy)}",
        };
        var child = Child.Of($"{service}", [], settings);
        _running[(service, copy)] = child;
        _all.Enqueue(($"{service} {copy}", child));
    }

    public Task AwaitReadyAsync() =>
        Task.WhenAll(Members
            .Select(member => new Api(AddressOf(member.Service, member.Copy), key: null))
            .Select(api => api.AwaitReadyAsync()));

    public async ValueTask DisposeAsync()
    {
        foreach (var (_, child) in _all) await child.DisposeAsync();
        await Rabbit.DisposeAsync();
        await Postgres.DisposeAsync();
    }
}
