using System.Net;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>
/// Calls to the other services. Each may be repeated, so the routes called must be idempotent.
/// </summary>
public sealed class Peers(IHttpClientFactory clients)
{
    /// <summary>The answer, or null when the service has no such thing.</summary>
    public Task<T?> GetAsync<T>(Service service, string path, CancellationToken cancel)
        where T : class => SendAsync<T>(service, HttpMethod.Get, path, null, cancel);

    /// <summary>
    /// The answer, or null when there is none: the thing is unknown, gone or taken.
    /// </summary>
    public async Task<T?> SendAsync<T>(
        Service service, HttpMethod method, string path, object? body, CancellationToken cancel)
        where T : class
    {
        using var request = new HttpRequestMessage(method, path);
        if (body is not null)
        {
            request.Content = JsonContent.Create(body, body.GetType(), options: Json.Options);
        }

        using var response = await clients.CreateClient(service.ToString())
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        if (response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.NoContent) return null;

        response.EnsureSuccessStatusCode();
        return await response.Content.ReadFromJsonAsync<T>(Json.Options, cancel);
    }
}
