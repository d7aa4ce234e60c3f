using System.Net;
using System.Text.Json;
using Polly;
using Polly.Retry;
using Polly.Timeout;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>From each source to each destination. Null means no road.</summary>
internal sealed record RoadTable(double?[][] Metres, double?[][] Seconds);

/// <summary>One request to OSRM's table service, and what its answer means.</summary>
internal sealed class OsrmTables(HttpClient client, Uri osrm)
{
    /// <summary>
    /// OSRM moves a point to its nearest road however far that is, so a point off its map would get
    /// a wrong answer.
    /// </summary>
    private const double FarthestFromRoadKm = 10;
    private const int LongestAnswer = 16 << 20;

    private readonly string _service = ServiceAt(osrm);

    /// <summary>
    /// Tries four times when the service is unreachable, slow, busy or failing. A refusal is not
    /// tried again.
    /// </summary>
    private readonly ResiliencePipeline _resilience = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<Exception>(IsPassing),
            MaxRetryAttempts = 3,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(250),
            UseJitter = true,
        })
        .AddTimeout(TimeSpan.FromSeconds(30))
        .Build();

    /// <summary>The address is named without any credentials or key in it.</summary>
    public RoadServiceException Failure(string what, Exception? cause = null) =>
        new($"The road service at {osrm.Authority} {what}.", cause);

    /// <summary>Null when the service finds the request too big.</summary>
    public async Task<RoadTable?> GetAsync(
        IReadOnlyList<RouteSite> sites, int[] rows, int[] columns, CancellationToken cancel)
    {
        int[] asked = rows == columns && rows.Length > 1 ? rows : [.. rows, .. columns];
        var address =
            AddressOf([.. asked.Select(index => sites[index])], rows.Length, columns.Length);
        var (status, answer) = await SendAsync(new Uri(address), cancel);
        if (status is HttpStatusCode.RequestUriTooLong or HttpStatusCode.RequestEntityTooLarge
            || answer?.Code == "TooBig")
        {
            return null;
        }

        var said = $"{answer?.Code} {CellText.Quote(answer?.Message ?? "")}";
        if (answer?.Code is "NoSegment" or "NoTable")
        {
            // The message of NoSegment ends with the coordinate's position in the request.
            var isNamed = int.TryParse(answer.Message?.Split(' ')[^1], out var at) && at >= 0
                && at < asked.Length;
            throw new BadInputException(
                isNamed ? $"locations[{asked[at]}]" : "locations",
                $"the road service finds no road there: {said}");
        }

        if (answer?.Code is null)
        {
            throw Failure($"answered {(int)status} with something other than an OSRM table");
        }

        if (answer.Code != "Ok") throw Failure($"refused the request: {said}");
        if (!Fits(answer.Distances) || !Fits(answer.Durations))
        {
            throw Failure(
                $"did not give distances and durations for {rows.Length} by "
                + $"{columns.Length} places");
        }

        foreach (var (index, source) in rows.Zip(answer.Sources ?? []).Where(
            pair => pair.Second?.Distance > 1000 * FarthestFromRoadKm))
        {
            throw new BadInputException(
                $"locations[{index}]",
                $"{sites[index].Id} is {source?.Distance / 1000:0} km from the nearest road on the "
                    + $"service's map; check its lat and lon");
        }

        return new RoadTable(answer.Distances!, answer.Durations!);

        bool Fits(double?[]?[]? matrix) =>
            matrix?.Length == rows.Length
                && matrix.All(
                    row => row?.Length == columns.Length && !row.Any(cell => cell > Field.Largest));
    }

    private static string ServiceAt(Uri server)
    {
        if (server is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
        {
            throw new BadInputException(
                "osrm", "must be an address that begins with http:// or https://");
        }

        var given = server.GetLeftPart(UriPartial.Path).TrimEnd('/');
        return server.AbsolutePath.Contains("/table/v1/") ? given : $"{given}/table/v1/driving";
    }

    /// <summary>The sources are the first of the sites, and the destinations the last.</summary>
    private string AddressOf(List<RouteSite> sites, int sources, int destinations)
    {
        var positions =
            string.Join(';', sites.Select(site => $"{site.Lon:0.######},{site.Lat:0.######}"));
        var ownQuery = osrm.Query.Length > 1 ? $"{osrm.Query[1..]}&" : "";
        var from = string.Join(';', Enumerable.Range(0, sources));
        var to = string.Join(';', Enumerable.Range(sites.Count - destinations, destinations));
        return $"{_service}/{positions}?{ownQuery}annotations=duration,distance"
            + $"&generate_hints=false&sources={from}&destinations={to}";
    }

    private static bool IsPassing(Exception error) =>
        error is HttpRequestException or IOException or TimeoutRejectedException
            or TaskCanceledException { InnerException: TimeoutException };

    private static Answer? Parse(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<Answer>(body, Json.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task<(HttpStatusCode, Answer?)> SendAsync(Uri address, CancellationToken cancel)
    {
        try
        {
            return await _resilience.ExecuteAsync(
                async token =>
                {
                    using var response = await client.GetAsync(
                        address, HttpCompletionOption.ResponseHeadersRead, token);
                    if ((int)response.StatusCode is >= 500 or 408 or 429)
                    {
                        response.EnsureSuccessStatusCode();
                    }

                    await response.Content.LoadIntoBufferAsync(LongestAnswer, token);
                    return (response.StatusCode,
                        Parse(await response.Content.ReadAsByteArrayAsync(token)));
                },
                cancel);
        }
        catch (Exception error) when (IsPassing(error))
        {
            throw Failure($"keeps failing: {error.Message.TrimEnd('.')}", error);
        }
    }

    private sealed record Answer(
        string? Code,
        string? Message,
        double?[]?[]? Distances,
        double?[]?[]? Durations,
        Waypoint?[]? Sources);

    /// <param name="Distance">From the given point to its road, in metres.</param>
    private sealed record Waypoint(double? Distance);
}
