using MassTransit;

namespace Replan.Hosting;

/// <summary>A queue and its consumer, declared once for both transports.</summary>
public sealed class Inbox
{
    private readonly Action<IReceiveEndpointConfigurator, IServiceProvider> _consume;

    private Inbox(
        string queue, int slots, Action<IReceiveEndpointConfigurator, IServiceProvider> consume)
    {
        Queue = queue;
        Slots = slots;
        _consume = consume;
    }

    /// <summary>
    /// Every running copy of the service gets each message, and none is kept for a copy that is
    /// down.
    /// </summary>
    internal bool IsBroadcast { get; private init; }

    /// <summary>Messages are sent to this queue by name, not published by type.</summary>
    private bool IsDirect { get; init; }

    internal string Queue { get; }

    internal int Slots { get; }

    /// <summary>
    /// A durable queue that the copies of a service share. The consumer is a singleton of that
    /// service.
    /// </summary>
    /// <param name="slots">How many messages one copy works on at once.</param>
    public static Inbox For<TConsumer>(
        string queue, int slots = 8, bool isBroadcast = false, bool isDirect = false)
        where TConsumer : class, IConsumer
    {
        return new Inbox(queue, slots, Consume) { IsBroadcast = isBroadcast, IsDirect = isDirect };

        static void Consume(IReceiveEndpointConfigurator endpoint, IServiceProvider services) =>
            endpoint.Consumer(services.GetRequiredService<TConsumer>);
    }

    internal void Configure(IReceiveEndpointConfigurator endpoint, IServiceProvider services)
    {
        endpoint.PrefetchCount = Slots;
        endpoint.ConcurrentMessageLimit = Slots;
        endpoint.ConfigureConsumeTopology = !IsDirect;
        endpoint.PublishFaults = false;

        // An earlier release may have bound the queue to a message that nothing here consumes.
        endpoint.DiscardSkippedMessages();

        // A message that still fails is set aside in the queue's _error queue, and each service's
        // chores make up for it.
        if (!IsBroadcast) endpoint.UseMessageRetry(retry => retry.Intervals(100, 500, 2000));
        _consume(endpoint, services);
    }
}
