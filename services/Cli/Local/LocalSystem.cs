using Microsoft.Extensions.Diagnostics.HealthChecks;
using Replan.Catalog;
using Replan.Gateway;
using Replan.Publishing;
using Replan.Rescheduling;
using Replan.Solver;

namespace Replan.Cli;

/// <param name="Port">Of the gateway; 0 takes a free one.</param>
/// <param name="Settings">By name, without <c>REPLAN_</c>. They outrank the environment.</param>
internal sealed record LocalOptions(
    DataFolder Data, int Port, IReadOnlyDictionary<string, string> Settings)
{
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}

/// <summary>
/// The five services in one process, on loopback: by default on an in-memory bus and a private
/// PostgreSQL.
/// </summary>
internal sealed class LocalSystem : IAsyncDisposable
{
    private static readonly (Service Service, Func<Settings, WebApplication> Build)[] Services =
    [
        (Service.Catalog, CatalogService.Build),
        (Service.Rescheduling, ReschedulingService.Build),
        (Service.Solver, SolverService.Build),
        (Service.Publishing, PublishingService.Build),
        (Service.Gateway, GatewayService.Build),
    ];

    private readonly DataFolder _data;
    private readonly IDisposable _lock;
    private readonly Dictionary<Service, Uri> _addresses;
    private readonly List<WebApplication> _apps = [];
    private PrivatePostgres? _postgres;
    private LocalBus? _bus;

    private LocalSystem(LocalOptions options)
    {
        _data = options.Data;
        _lock = options.Data.Lock();
        var ports = Programs.FreePorts(Services.Length);
        _addresses = Services.Index().ToDictionary(
            entry => entry.Item.Service,
            entry => new Uri($"http://127.0.0.1:{PortOf(entry.Item.Service, entry.Index)}"));

        int PortOf(Service service, int index) =>
            service == Service.Gateway && options.Port > 0 ? options.Port : ports[index];
        var given = new Settings(options.Settings).Optional("API_KEY");
        Key = given ?? _data.Secret("admin.key", "rpl_");
        IsKeyOwn = given is null;
    }

    public Uri Address => _addresses[Service.Gateway];

    public string Key { get; }

    /// <summary>The key was made here rather than given, so the user has to be told it.</summary>
    public bool IsKeyOwn { get; }

    public static async Task<LocalSystem> StartAsync(LocalOptions options, CancellationToken cancel)
    {
        var system = new LocalSystem(options);
        try
        {
            if (options.Port > 0 && !Programs.IsFree(options.Port))
            {
                throw new CommandFailure(
                    $"port {options.Port} is in use; give another with --port");
            }

            await system.StartServicesAsync(options.Settings.ToDictionary(), options.Clock, cancel);
            return system;
        }
        catch
        {
            await system.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Creates or updates every service's schema in a database, and starts nothing.
    /// </summary>
    public static async Task MigrateAsync(string postgres, CancellationToken cancel)
    {
        await using var bus = new LocalBus();
        var given = new Dictionary<string, string>
        {
            ["POSTGRES"] = postgres,
            ["SERVICE_SECRET"] = Secrets.New(),
        };
        foreach (var (_, build) in Services)
        {
            await using var app = build(new Settings(given) { LocalBus = bus, IsHosted = true });
            await app.MigrateAsync(cancel);
        }
    }

    public Uri AddressOf(Service service) => _addresses[service];

    /// <summary>A part of whichever service has it.</summary>
    public T PartOf<T>() => _apps.Select(app => app.Services.GetService<T>()).OfType<T>().First();

    public async ValueTask DisposeAsync()
    {
        // All are told first, so that none goes on calling another that has gone.
        _apps.ForEach(app => app.Lifetime.StopApplication());
        if (_bus is not null) await _bus.DisposeAsync();
        await Task.WhenAll(_apps.Select(app => app.StopAsync()))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(_apps.Select(app => app.DisposeAsync().AsTask()))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_postgres is not null) await _postgres.DisposeAsync();
        File.Delete(_data.PathOf("address"));
        _lock.Dispose();
    }

    private async Task StartServicesAsync(
        Dictionary<string, string> shared, TimeProvider clock, CancellationToken cancel)
    {
        var given = new Settings(shared);
        if (given.Optional("POSTGRES") is null)
        {
            _postgres = await PrivatePostgres.StartAsync(_data);
            shared["POSTGRES"] = _postgres.ConnectionString;
        }

        if (given.Optional("RABBITMQ") is null) _bus = new LocalBus();
        (shared["API_KEY"], shared["SERVICE_SECRET"]) = (Key, Secrets.New());
        shared["SIGNING_SECRET"] = given.Optional("SIGNING_SECRET")
            ?? _data.Secret("signing.secret");
        foreach (var (service, address) in _addresses)
        {
            shared[$"{service.ToString().ToUpperInvariant()}_URL"] = $"{address}";
        }

        Settings SettingsOf(Service service) =>
            new(new Dictionary<string, string>(shared) { ["LISTEN"] = $"{_addresses[service]}" })
            {
                LocalBus = _bus,
                Clock = clock,
                IsHosted = true,
            };
        var builds = Services.Select(
            entry => Task.Run(() => entry.Build(SettingsOf(entry.Service)), cancel));
        _apps.AddRange(await Task.WhenAll(builds));
        if (_bus is not null) await _bus.StartAsync(cancel);
        try
        {
            await Task.WhenAll(_apps.Select(app => Task.Run(() => app.StartAsync(cancel), cancel)));
        }
        catch (Npgsql.NpgsqlException error)
        {
            throw new CommandFailure($"the database cannot be used: {error.Message}");
        }

        await AwaitReadyAsync(cancel);
        _data.Write("address", $"{Address}");
    }

    private async Task AwaitReadyAsync(CancellationToken cancel)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        for (var waited = System.Diagnostics.Stopwatch.StartNew(); ; await Task.Delay(100, cancel))
        {
            using var answer = await http.GetAsync(new Uri(Address, "/health/ready"), cancel);
            var readiness = await answer.Content.ReadFromJsonAsync<Readiness>(Json.Options, cancel);

            // Degraded is not enough at the start, when it means a broker that was never reached.
            if (readiness?.Status == HealthStatus.Healthy) return;
            if (waited.Elapsed > TimeSpan.FromMinutes(2))
            {
                var reasons = readiness?.Reasons.Select(reason => $"{reason.Key}: {reason.Value}")
                    ?? [];
                throw new CommandFailure(
                    $"the services did not become ready; {string.Join("; ", reasons)}");
            }
        }
    }
}
