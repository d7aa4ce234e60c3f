using System.Collections.Concurrent;
using System.Text;
using Replan.Hosting;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// Two processes of each service on real RabbitMQ and PostgreSQL, and a collector for their
/// telemetry.
/// </summary>
public sealed class RunningCluster : IAsyncLifetime
{
    private (Cluster Cluster, WebApplication Collector)? _running;

    public Cluster Cluster =>
        _running?.Cluster ?? throw new InvalidOperationException("Not started.");

    /// <summary>Each export's bytes, a character to a byte.</summary>
    public ConcurrentQueue<string> Exports { get; } = [];

    public async ValueTask InitializeAsync()
    {
        var collector = await Mock.StartAsync(
            async context =>
                Exports.Enqueue(Encoding.Latin1.GetString(await context.Request.ReadBytesAsync())));
        var settings = new Dictionary<string, string>
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single(),
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "1000",
            ["OTEL_METRIC_EXPORT_INTERVAL"] = "3000",
        };
        _running = (await Cluster.StartAsync(_ => 2, settings), collector);
    }

    public async ValueTask DisposeAsync()
    {
        if (_running is not var (cluster, collector)) return;
        await File.WriteAllTextAsync(
            Path.Combine(Checkout.Root, "artifacts", "cluster.log"), cluster.Logs);
        await cluster.DisposeAsync();
        await collector.DisposeAsync();
    }
}

public sealed class ClusterTests(RunningCluster running) : IClassFixture<RunningCluster>
{
    private readonly Cluster _cluster = running.Cluster;

    [Fact]
    public async Task A_breakdown_goes_through_five_processes_to_a_revision_under_one_trace()
    {
        var api = _cluster.Gateway(0);
        var id = await api.PlanAsync(Fleets.Of(20));
        string[] services =
            ["replan-gateway", "replan-rescheduling", "replan-solver", "replan-publishing"];
        var traces = new List<string>();
        foreach (var van in (int[])[1, 2, 3])
        {
            var trace = System.Diagnostics.ActivityTraceId.CreateRandom().ToHexString();
            var parent = ("traceparent", $"00-{trace}-0000000000000001-01");
            var receipt = await _cluster.Gateway(1)
                .SendAsync(
                    HttpMethod.Post,
                    $"schedules/{id}/reports",
                    Fleets.Breakdown($"r{van}", van, at: 0),
                    parent);
            var revision = await api.PlanCoveringAsync(
                id, receipt.Expect(202)["version"].GetInt64());
            Assert.Contains($"van-{van}/brakes", revision["plan.changes"].Each("task"));
            traces.Add(Encoding.Latin1.GetString(Convert.FromHexString(trace)));
        }

        foreach (var service in services)
        {
            await Eventually.TrueAsync(
                $"every trace reaches {service}",
                () => Task.FromResult(traces.TrueForAll(trace => IsExported(service, trace))));
        }

        await api.MustAuditAsync(id);
        foreach (var metric in (string[])
        [
            "replan.solves.waiting",
            "replan.outbox.lag",
            "replan.publish.duration",
        ])
        {
            await ExportedAsync(metric);
        }
    }

    [Fact]
    public async Task Nothing_is_lost_or_doubled_while_everything_is_killed_and_messages_are_repeated()
    {
        var run = new FaultRun(_cluster, seed: 1, kills: 7, reports: 200);
        Assert.Empty(await run.RunAsync());
        Assert.Equal(200, run.Acknowledged);
        Assert.True(run.Repeated > 0 && run.Resent > 0, "The run met no faults.");
        Assert.All(_cluster.SecretsInUse, secret => Assert.DoesNotContain(secret, _cluster.Logs));
    }

    [Fact]
    public async Task A_poison_message_is_set_aside_and_blocks_nothing()
    {
        var meddler = new Meddler(new Uri(_cluster.Rabbit.Address), 0);
        await meddler.PoisonAsync();
        var id = await _cluster.Gateway().PlanAsync(Fleets.Of(3));
        await _cluster.Gateway().PlanCoveringAsync(
            id, await _cluster.Gateway().ReportAsync(id, Fleets.Breakdown("r1", van: 1)));
        await Eventually.SucceedsAsync(
            "it is set aside",
            async () => Assert.NotEqual(0u, await meddler.SetAsideAsync("solver-replans")));
        Assert.Contains("R-FAULT", _cluster.Logs);
    }

    private bool IsExported(params string[] parts) =>
        running.Exports.Any(export => parts.All(export.Contains));

    private Task ExportedAsync(string name) =>
        Eventually.TrueAsync($"{name} is exported", () => Task.FromResult(IsExported(name)));
}
