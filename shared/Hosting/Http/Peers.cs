using System.Net;
using Microsoft.Extensions.Http.Resilience;
using Polly;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>Calls to the other services. Each may be repeated, so the routes called must be idempotent.</summary>
public sealed class Peers(IHttpClientFactory clients)
{
    /// <summary>The answer, or null when the service has no such thing.</summary>
    public Task<T?> GetAsync<T>(Service service, string path, CancellationToken cancel)
        where T : class => SendAsync<T>(service, HttpMethod.Get, path, null, cancel);

    /// <summary>The answer, or null when there is none: the thing is unknown, gone or taken.</summary>
    public async Task<T?> SendAsync<T>(Service service, HttpMethod method, string path, object? body, CancellationToken cancel)
        where T : class
    {
        using var request = new HttpRequestMessage(method, path);
        if (body is not null) request.Content = JsonContent.Create(body, body.GetType(), options: Json.Options);
        using var response = await clients.CreateClient(service.ToString())
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        return response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.NoContent
            ? null
            : await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>(Json.Options, cancel);
    }
}

internal static class PeerSetup
{
    public static IServiceCollection AddPeers(this IServiceCollection services, Settings settings)
    {
        var proof = ServiceDoor.Proof(settings);
        foreach (var service in Enum.GetValues<Service>().Where(service => service != Service.Gateway))
        {
            var addresses = settings.AddressesOf(service);
            var client = services
                .AddHttpClient(service.ToString(), http =>
                {
                    http.BaseAddress = addresses[0];
                    http.Timeout = Timeout.InfiniteTimeSpan;
                    http.DefaultRequestHeaders.Add(ServiceDoor.SecretHeader, proof);
                })
                .ConfigurePrimaryHttpMessageHandler(
                    () => new SocketsHttpHandler { UseProxy = false, ConnectTimeout = TimeSpan.FromSeconds(5) });
            client.AddResilienceHandler("peer", pipeline => pipeline
                .AddRetry(
                    new HttpRetryStrategyOptions
                    {
                        MaxRetryAttempts = 5,
                        Delay = TimeSpan.FromMilliseconds(50),
                        ShouldRetryAfterHeader = false
                    })
                .AddTimeout(TimeSpan.FromMinutes(2)));
            client.AddHttpMessageHandler(() => new Failover(addresses));
        }

        return services.AddSingleton<Peers>();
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
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
            {
                _current = (tried + 1) % addresses.Count;
                throw;
            }
        }
    }
}
