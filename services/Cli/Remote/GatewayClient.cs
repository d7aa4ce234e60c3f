using System.Net;
using System.Net.Http.Headers;

namespace Replan.Cli;

/// <summary>The public API, as the commands use it.</summary>
internal sealed class GatewayClient(Uri address, string key) : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private readonly HttpClient _http = new(
        new SocketsHttpHandler { UseProxy = !address.IsLoopback })
    {
        BaseAddress = new Uri($"{address.AbsoluteUri.TrimEnd('/')}/api/v1/"),
        DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", key) },
        Timeout = TimeSpan.FromMinutes(15),
    };

    public async Task<T> GetAsync<T>(string path, CancellationToken cancel) =>
        Read<T>(await SendAsync(HttpMethod.Get, path, null, cancel));

    public async Task<T> PostAsync<T>(string path, object body, CancellationToken cancel)
    {
        var content = body as HttpContent
            ?? JsonContent.Create(body, body.GetType(), options: Json.Options);
        return Read<T>(await SendAsync(HttpMethod.Post, path, content, cancel));
    }

    public Task<byte[]> DownloadAsync(string path, CancellationToken cancel) =>
        SendAsync(HttpMethod.Get, path, null, cancel);

    /// <summary>Waits until the reports have their answer. A long solve may go on.</summary>
    public async Task<RemoteSchedule> SettleAsync(Guid id, CancellationToken cancel)
    {
        while (true)
        {
            var schedule = await GetAsync<RemoteSchedule>(
                $"schedules/{id}?omit=problem,plan", cancel);
            if (schedule.Status != "solving") return schedule;
            if (schedule.Solve?.LastOutcome is { } outcome)
            {
                return schedule with { Status = outcome };
            }

            await Task.Delay(Poll, cancel);
        }
    }

    public void Dispose() => _http.Dispose();

    private static T Read<T>(byte[] json) =>
        JsonSerializer.Deserialize<T>(json, Json.Options)
        ?? throw new CommandFailure("the gateway's answer is empty");

    private async Task<byte[]> SendAsync(
        HttpMethod method, string path, HttpContent? content, CancellationToken cancel)
    {
        try
        {
            using var request = new HttpRequestMessage(method, path) { Content = content };
            using var response = await _http.SendAsync(request, cancel);
            var body = await response.Content.ReadAsByteArrayAsync(cancel);
            if (response.IsSuccessStatusCode) return body;
            if (response.Content.Headers.ContentType?.MediaType != "application/problem+json")
            {
                throw new CommandFailure($"{address} answered {(int)response.StatusCode}");
            }

            var error = Read<ApiError>(body);
            var isPassing = response.StatusCode
                is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests;
            throw isPassing
                ? new CommandFailure(error.Detail)
                : new BadInputException(error.Errors ?? [new Fault(error.Title, error.Detail)]);
        }
        catch (HttpRequestException error)
        {
            throw new CommandFailure(
                $"no gateway answers at {address} ({error.Message}); start one with `replan up`, "
                + "or give --url");
        }
    }
}

internal sealed record RemoteId(Guid Id, int Version);

internal sealed record RemoteSchedule(
    Guid Id,
    string Status,
    int? Revision,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<string> Queries,
    PlanCalendar? Calendar,
    RemoteSolve? Solve,
    IReadOnlyList<Alert>? Alerts);

internal sealed record RemoteSolve(string? LastOutcome);

internal sealed record RemoteRevision(
    int Revision,
    long BasedOn,
    string Name,
    IReadOnlyDictionary<string, double> Bounds,
    PlanCalendar? Calendar,
    Plan Plan);
