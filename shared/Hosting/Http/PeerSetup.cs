using Microsoft.Extensions.Http.Resilience;
using Polly;

namespace Replan.Hosting;

/// <summary>An HTTP client for each service, which retries and moves on to another copy.</summary>
internal static class PeerSetup
{
    private const int Retries = 5;
    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromMinutes(2);

    public static IServiceCollection AddPeers(this IServiceCollection services, Settings settings)
    {
        var secret = new ServiceSecret(settings);
        foreach (var service in Enum.GetValues<Service>().Except([Service.Gateway]))
        {
            AddClient(services, service, settings.AddressesOf(service), secret);
        }

        return services.AddSingleton<Peers>();
    }

    private static void AddClient(
        IServiceCollection services, Service peer, IReadOnlyList<Uri> copies, ServiceSecret secret)
    {
        var client = services.AddHttpClient(peer.ToString(), http =>
        {
            http.BaseAddress = copies[0];
            http.Timeout = Timeout.InfiniteTimeSpan;
            http.DefaultRequestHeaders.Add(ServiceSecret.Header, secret.Proof);
        });
        client.ConfigurePrimaryHttpMessageHandler(
            () => new SocketsHttpHandler { UseProxy = false, ConnectTimeout = ConnectTimeout });
        client.AddResilienceHandler("peer", pipeline =>
        {
            pipeline.AddRetry(new HttpRetryStrategyOptions
            {
                MaxRetryAttempts = Retries,
                Delay = FirstRetryDelay,
                ShouldRetryAfterHeader = false,
            });
            pipeline.AddTimeout(AttemptTimeout);
        });
        client.AddHttpMessageHandler(() => new Failover(copies));
    }

    /// <summary>Stays with one copy of a service until it fails to answer.</summary>
    private sealed class Failover(IReadOnlyList<Uri> addresses) : DelegatingHandler
    {
        private int _current = Random.Shared.Next(addresses.Count);

        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var tried = _current;
            request.RequestUri = new Uri(addresses[tried], request.RequestUri?.PathAndQuery);
            try
            {
                return await base.SendAsync(request, cancellationToken);
            }
            catch (Exception error)
                when (error is HttpRequestException or OperationCanceledException)
            {
                _current = (tried + 1) % addresses.Count;
                throw;
            }
        }
    }
}
