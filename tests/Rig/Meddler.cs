using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Replan.Rig;

/// <summary>
/// Competes with the services for their messages, holds each that it gets for a while, and puts it
/// back twice.
/// </summary>
public sealed class Meddler(Uri broker, int seed)
{
    private const string CopyMark = "meddled";
    private static readonly string[] Queues =
    [
        "solver-long", "solver-replans", "rescheduling-outcomes", "rescheduling-instances",
        "publishing-plans",
    ];

    private readonly ConnectionFactory _connections = new()
    {
        Uri = broker,
        AutomaticRecoveryEnabled = false,
    };

    private readonly Random _random = new(seed);
    private int _repeated;

    public int Repeated => _repeated;

    /// <summary>
    /// Puts bytes that are no message, and a message about nothing, in every queue.
    /// </summary>
    public async Task PoisonAsync()
    {
        await using var connection = await _connections.CreateConnectionAsync();
        var confirmed = new CreateChannelOptions(true, true);
        await using var channel = await connection.CreateChannelAsync(confirmed);
        string[] types = ["SolveRequested", "SolveCompleted", "PlanPublished"];
        var aboutNothing = System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(new
        {
            messageType = types.Select(type => $"urn:message:Replan.Contracts:{type}"),
            message = new { schedule = Guid.NewGuid(), request = 2, revision = 1 },
        });
        foreach (var queue in Queues)
        {
            var properties = new BasicProperties
            {
                ContentType = "application/vnd.masstransit+json",
                Persistent = true,
            };
            var noMessage = "{ not a message"u8.ToArray();
            await channel.BasicPublishAsync("", queue, mandatory: true, properties, noMessage);
            await channel.BasicPublishAsync("", queue, mandatory: true, properties, aboutNothing);
        }
    }

    /// <summary>How many messages a queue has set aside.</summary>
    public async Task<uint> SetAsideAsync(string queue)
    {
        await using var connection = await _connections.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        return await channel.MessageCountAsync($"{queue}_error");
    }

    /// <summary>
    /// Goes on through the broker's deaths. What it holds at its end goes back to the queues.
    /// </summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await MeddleAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(500, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task MeddleAsync(CancellationToken stop)
    {
        await using var connection = await _connections.CreateConnectionAsync(stop);
        await using var channel = await connection.CreateChannelAsync(cancellationToken: stop);
        await channel.BasicQosAsync(0, 2, global: false, stop);
        foreach (var queue in Queues)
        {
            var consumer = new AsyncEventingBasicConsumer(channel);
            consumer.ReceivedAsync += (_, message) =>
            {
                var properties = new BasicProperties(message.BasicProperties);
                var body = message.Body.ToArray();
                _ = PutBackAsync(channel, queue, message.DeliveryTag, properties, body, stop);
                return Task.CompletedTask;
            };
            await channel.BasicConsumeAsync(queue, autoAck: false, consumer, stop);
        }

        while (channel.IsOpen) await Task.Delay(200, stop);
    }

    private async Task PutBackAsync(
        IChannel channel, string queue, ulong tag, BasicProperties properties, byte[] body,
        CancellationToken stop)
    {
        int delay;
        lock (_random) delay = _random.Next(1000);
        await Task.Delay(delay, stop);

        // A copy that comes round again is only delayed, or the copies would breed while a service
        // is down.
        properties.Headers ??= new Dictionary<string, object?>();
        var isOriginal = properties.Headers.TryAdd(CopyMark, true);
        for (var copy = 0; copy < (isOriginal ? 2 : 1); copy++)
        {
            await channel.BasicPublishAsync("", queue, mandatory: false, properties, body, stop);
        }

        await channel.BasicAckAsync(tag, multiple: false, stop);
        if (isOriginal) Interlocked.Increment(ref _repeated);
    }
}
