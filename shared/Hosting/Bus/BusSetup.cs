using MassTransit;
using MassTransit.Configuration;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Replan.Hosting;

public static class BusSetup
{
    /// <summary>
    /// Connects a service and its inboxes to RabbitMQ, or to the in-memory bus of the process that
    /// hosts it.
    /// </summary>
    public static void AddBus(
        this WebApplicationBuilder builder, Settings settings, params IReadOnlyList<Inbox> inboxes)
    {
        if (settings.LocalBus is { } local)
        {
            foreach (var inbox in inboxes) builder.Services.AddSingleton(inbox);
            builder.Services.AddSingleton(_ => local.Bus);
            return;
        }

        var broker = Broker.From(settings);

        // Without its broker a service still stores and answers, and sends its messages later.
        builder.Services.Configure<MassTransitHealthCheckOptions<IBus>>(
            check => check.MinimalFailureStatus = HealthStatus.Degraded);
        builder.Services.AddBusWithoutTelemetry(bus => bus.UsingRabbitMq((services, rabbit) =>
        {
            broker.Connect(rabbit, services.GetRequiredService<ILogger<Broker>>());
            foreach (var inbox in inboxes) AddQueue(rabbit, inbox, services);
        }));
    }

    internal static void AddBusWithoutTelemetry(
        this IServiceCollection services, Action<IBusRegistrationConfigurator> configure)
    {
        // The variable outranks the call, so both are needed to keep MassTransit from reporting to
        // its vendor.
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            configure(bus);
        });
    }

    /// <summary>Each copy of a service has its own queue for a broadcast.</summary>
    private static void AddQueue(
        IRabbitMqBusFactoryConfigurator rabbit, Inbox inbox, IServiceProvider services)
    {
        var queue = inbox.IsBroadcast ? $"{inbox.Queue}-{Guid.NewGuid():N}" : inbox.Queue;
        rabbit.ReceiveEndpoint(queue, endpoint =>
        {
            if (inbox.IsBroadcast)
            {
                endpoint.Durable = true;
                endpoint.AutoDelete = true;
                endpoint.QueueExpiration = TimeSpan.FromMinutes(1);
            }
            else
            {
                endpoint.SetQuorumQueue();
            }

            inbox.Configure(endpoint, services);
        });
    }
}
