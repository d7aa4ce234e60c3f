using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Replan.Publishing;

/// <summary>
/// Makes one attempt at a delivery. It follows no redirect and uses no proxy, so the address
/// checked is the one reached.
/// </summary>
internal sealed class WebhookSender(TimeProvider clock) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>A receiver's mistake must not put its messages off for ever.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromDays(1);

    // Two pools, so that a connection opened with leave is never reused without it.
    private readonly HttpClient _publicOnly = Client(TargetPolicy.IsPublic);
    private readonly HttpClient _anywhere = Client(_ => true);

    public async Task<DeliveryAttempt> SendAsync(
        Webhook webhook, Delivery delivery, CancellationToken stopping)
    {
        var now = clock.GetUtcNow();
        var timestamp = now.ToUnixTimeSeconds();
        var signature = webhook.Sign(delivery.MessageId, timestamp, delivery.Payload);
        using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new StringContent(delivery.Payload, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "User-Agent", $"Replan/{Planner.EngineVersion}" },
                { "webhook-id", delivery.MessageId },
                { "webhook-timestamp", $"{timestamp}" },
                { "webhook-signature", signature },
            },
        };
        var client = webhook.AllowPrivate ? _anywhere : _publicOnly;
        try
        {
            using var response = await client.SendAsync(
                request, HttpCompletionOption.ResponseHeadersRead, stopping);
            var attempt = new DeliveryAttempt(now, (int)response.StatusCode, Error: null);
            return attempt with { RetryAfter = RetryAfter(response) };
        }
        catch (HttpRequestException error) when (!stopping.IsCancellationRequested)
        {
            return new DeliveryAttempt(now, Status: null, error.Message.Replace('\0', ' '));
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            var silence = $"no answer in {Patience.TotalSeconds} s";
            return new DeliveryAttempt(now, Status: null, silence);
        }
    }

    public void Dispose()
    {
        _publicOnly.Dispose();
        _anywhere.Dispose();
    }

    /// <summary>The header gives either seconds or a date.</summary>
    private DateTimeOffset? RetryAfter(HttpResponseMessage response)
    {
        if (response.IsSuccessStatusCode || response.Headers.RetryAfter is not { } asked)
        {
            return null;
        }
        var now = clock.GetUtcNow();
        var wait = asked.Delta ?? asked.Date - now;
        return now + (wait > LongestPause ? LongestPause : wait);
    }

    private static HttpClient Client(Func<IPAddress, bool> isAllowed) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        ActivityHeadersPropagator = null,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        ConnectCallback = (context, cancel) => ConnectAsync(context.DnsEndPoint, isAllowed, cancel),
    })
    {
        Timeout = Patience,
    };

    private static async ValueTask<Stream> ConnectAsync(
        DnsEndPoint target, Func<IPAddress, bool> isAllowed, CancellationToken cancel)
    {
        var addresses = await Dns.GetHostAddressesAsync(target.Host, cancel);
        if (!addresses.All(isAllowed))
        {
            throw new HttpRequestException("refused: the host has a private or link-local address");
        }
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, target.Port, cancel);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
