using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Web;

namespace Replan.Formats.Tests.Routes;

/// <summary>
/// A table service on loopback. Eastwards a degree of longitude is 100 km, westwards 110, at 60
/// km/h; no road leads to a place south of the equator.
/// </summary>
internal sealed class MockOsrm : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _requests;

    public MockOsrm()
    {
        _listener.Start();
        Address = new Uri($"http://{_listener.LocalEndpoint}/osrm/");
        _ = ServeAsync();
    }

    public Uri Address { get; }

    public int Requests => _requests;

    public int MaxTableSize { get; init; } = 100;

    public double MetresToRoad { get; init; } = 4;

    /// <summary>An answer in place of the table, by the number of the request from 1.</summary>
    public Func<int, (int Status, string Body)?> Instead { get; init; } = _ => null;

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync()
    {
        while (true)
        {
            using var connection = await _listener.AcceptTcpClientAsync();
            using var reader = new StreamReader(connection.GetStream());
            if (await reader.ReadLineAsync() is not { } request) continue;
            while (await reader.ReadLineAsync() is { Length: > 0 })
            {
                // No header matters.
            }

            var (status, body) = Instead(Interlocked.Increment(ref _requests))
                ?? Table(request.Split(' ')[1]);
            var answer = $"HTTP/1.1 {status} Mock\r\nContent-Length: {body.Length}\r\nConnection: "
                + $"close\r\n\r\n{body}";
            await connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(answer));
        }
    }

    private (int, string) Table(string target)
    {
        if (target.Split('?') is not [var path, var options]
            || path.Split('/') is not ["", "osrm", "table", "v1", "driving", var list])
        {
            return (400, """{"code":"InvalidUrl"}""");
        }

        var points = list.Split(';')
            .Select(point => Array.ConvertAll(point.Split(','), double.Parse)).ToList();
        var query = HttpUtility.ParseQueryString(options);
        var sources = Pick("sources");
        var destinations = Pick("destinations");
        if (points.Count < 2 || query["annotations"] != "duration,distance")
        {
            return (400, """{"code":"InvalidOptions"}""");
        }

        if (sources.Count * destinations.Count > MaxTableSize * MaxTableSize)
        {
            return (400, """{"code":"TooBig"}""");
        }

        var distances = sources.ConvertAll(from => destinations.ConvertAll(
            to =>
                to[1] < 0 && to != from
                    ? null
                    : (double?)((to[0] - from[0]) * (to[0] > from[0] ? 100_000 : -110_000))));
        var durations = distances.ConvertAll(row => row.ConvertAll(metres => metres * 0.06));
        return (200, JsonSerializer.Serialize(
            new
            {
                code = "Ok",
                distances,
                durations,
                sources = sources.Select(_ => new { distance = MetresToRoad })
            }));

        List<double[]> Pick(string name) =>
            [.. (query[name] ?? "").Split(';').Select(index => points[int.Parse(index)])];
    }
}
