using MassTransit;

namespace Replan.Hosting;

/// <summary>
/// One in-memory bus for all the services of a process. Build them all, start this, then start
/// them.
/// </summary>
public sealed class LocalBus : IAsyncDisposable
{
    private readonly List<IServiceProvider> _members = [];
    private ServiceProvider? _host;
    private BusHandle? _running;

    internal IBus Bus => Control;

    private IBusControl Control => (_host ??= Build()).GetRequiredService<IBusControl>();

    public async Task StartAsync(CancellationToken cancel) =>
        _running = await Control.StartAsync(cancel);

    public async ValueTask DisposeAsync()
    {
        if (_host is null) return;
        if (_running is not null)
        {
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            await Control.StopAsync(timeout.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await _host.DisposeAsync();
    }

    internal void Join(IServiceProvider service)
    {
        lock (_members) _members.Add(service);
    }

    private ServiceProvider Build()
    {
        var logging = _members[0].GetRequiredService<ILoggerFactory>();
        var services = new ServiceCollection().AddLogging().AddSingleton(logging);
        var inboxes = _members.SelectMany(
            member => member.GetServices<Inbox>(), (member, inbox) => (member, inbox));
        services.AddBusWithoutTelemetry(bus => bus.UsingInMemory((_, memory) =>
        {
            foreach (var (member, inbox) in inboxes)
            {
                memory.ReceiveEndpoint(inbox.Queue, endpoint => inbox.Configure(endpoint, member));
            }
        }));
        return services.BuildServiceProvider();
    }
}
