using System.Net;
using System.Text;
using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Rig;

/// <summary>An HTTP answer.</summary>
public sealed record Answer(int Status, string Text, HttpResponseMessage Message)
{
    public JsonElement Body => Json.Parse(Text);

    /// <summary>
    /// The value at a path such as <c>plan.objectives.cost</c> or <c>events.0.type</c>.
    /// </summary>
    public JsonElement this[string path] => Body.At(path);

    public Answer Expect(int status) =>
        Status == status
            ? this
            : throw new InvalidOperationException($"Expected {status}, got {this}");

    public override string ToString() => $"{Status} {Text[..Math.Min(Text.Length, 1500)]}";
}

/// <summary>
/// The gateway's API as a script sees it: paths, JSON text and status codes, with none of the
/// services' types.
/// </summary>
public sealed class Api(Uri address, string? key)
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        Timeout = Eventually.Patience,
    };

    public Uri Address => address;

    public string? Key => key;

    public Api As(string? otherKey) => new(address, otherKey);

    public Task<Answer> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    /// <param name="body">JSON text, HTTP content, or anything to serialise.</param>
    public Task<Answer> PostAsync(string path, object? body = null) =>
        SendAsync(HttpMethod.Post, path, body);

    public async Task<Answer> SendAsync(
        HttpMethod method, string path, object? body = null,
        params (string Name, string Value)[] headers)
    {
        var response = await Http.SendAsync(Request(method, path, body, headers));
        var text = await response.Content.ReadAsStringAsync();
        return new Answer((int)response.StatusCode, text, response);
    }

    public async Task<Stream> OpenStreamAsync(
        string path, params (string Name, string Value)[] headers)
    {
        var request = Request(HttpMethod.Get, path, null, headers);
        var response = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync();
    }

    public async Task<string> ImportAsync(string problem) =>
        (await PostAsync("instances", problem)).Expect(201)["id"].Text();

    /// <param name="settings">More fields of the request, as JSON text without braces.</param>
    public async Task<string> OpenAsync(string problem, string settings = """ "work": 20 """)
    {
        var body = $$"""{"instance": "{{await ImportAsync(problem)}}", {{settings}}}""";
        return (await PostAsync("schedules", body)).Expect(202)["id"].Text();
    }

    /// <summary>Opens a schedule and waits for the end of its first solve.</summary>
    public async Task<string> PlanAsync(string problem, string settings = """ "work": 20 """)
    {
        var id = await OpenAsync(problem, settings);
        await SettleAsync(id);
        return id;
    }

    /// <summary>Gives the report's version.</summary>
    public async Task<long> ReportAsync(string schedule, object report)
    {
        var receipt = await PostAsync($"schedules/{schedule}/reports", report);
        return receipt.Expect(202)["version"].GetInt64();
    }

    /// <summary>The schedule, once no solve is in flight.</summary>
    public Task<Answer> SettleAsync(string schedule) => Eventually.GetAsync(
        "the solve ends", () => GetAsync($"schedules/{schedule}"),
        answer => answer.Status == 200 && answer["status"].Text() != "solving");

    /// <summary>The published revision, once it takes that version into account.</summary>
    public Task<Answer> PlanCoveringAsync(string schedule, long version) => Eventually.GetAsync(
        $"a plan of {schedule} covers version {version}", () => GetAsync($"plans/{schedule}"),
        answer => answer.Status == 200 && answer["basedOn"].GetInt64() >= version);

    public async Task<List<JsonElement>> EventsAsync(string schedule)
    {
        var events = new List<JsonElement>();
        while (true)
        {
            var path = $"schedules/{schedule}/events?brief=true&limit=1000&after={events.Count}";
            var page = (await GetAsync(path)).Expect(200)["events"];
            if (page.GetArrayLength() == 0) return events;
            events.AddRange(page.EnumerateArray());
        }
    }

    /// <summary>
    /// Fails unless the history is untouched and today's checker agrees with all of it.
    /// </summary>
    public async Task MustAuditAsync(string schedule)
    {
        var audit = (await GetAsync($"schedules/{schedule}/audit")).Expect(200);
        if (audit["finding"].Text() != "sound")
        {
            throw new InvalidOperationException($"The audit found {audit}");
        }
    }

    /// <summary>A new key, with a name of its own.</summary>
    public async Task<Api> WithRoleAsync(string role, params string[] schedules)
    {
        var order = new
        {
            Name = $"{role}-{Guid.NewGuid():N}",
            Role = role,
            Schedules = schedules.Length > 0 ? schedules : null,
        };
        return As((await PostAsync("keys", order)).Expect(201)["key"].Text());
    }

    /// <summary>
    /// Waits until it is healthy, which a service without its broker is not, though it answers 200.
    /// </summary>
    public Task AwaitReadyAsync() => Eventually.SucceedsAsync($"{address} is ready", async () =>
    {
        var answer = (await GetAsync("/health/ready")).Expect((int)HttpStatusCode.OK);
        if (answer["status"].Text() != "healthy") throw new InvalidOperationException($"{answer}");
    });

    private static HttpContent? ContentOf(object? body)
    {
        if (body is null or HttpContent) return body as HttpContent;
        var json = body as string ?? JsonSerializer.Serialize(body, Json.Options);
        return new StringContent(json, Encoding.UTF8, "application/json");
    }

    private HttpRequestMessage Request(
        HttpMethod method, string path, object? body, (string Name, string Value)[] headers)
    {
        var fromRoot = path.StartsWith('/') ? path : $"/api/v1/{path}";
        var request = new HttpRequestMessage(method, new Uri(address, fromRoot))
        {
            Content = ContentOf(body),
        };
        if (key is not null) request.Headers.Authorization = new("Bearer", key);
        foreach (var (name, value) in headers) request.Headers.TryAddWithoutValidation(name, value);
        return request;
    }
}

public static class JsonPaths
{
    /// <summary>Undefined where the path leads nowhere.</summary>
    public static JsonElement At(this JsonElement value, string path) =>
        path.Split('.').Aggregate(value, (owner, step) => owner.ValueKind switch
    {
        JsonValueKind.Array when int.TryParse(step, out var index) =>
            index < owner.GetArrayLength() ? owner[index] : default,
        JsonValueKind.Object when owner.TryGetProperty(step, out var field) => field,
        _ => default,
    });

    public static string Text(this JsonElement value) => value.ToString();

    /// <summary>The text of one path in each item of a list.</summary>
    public static List<string> Each(this JsonElement list, string path) =>
        [.. list.EnumerateArray().Select(item => item.At(path).Text())];
}
