using System.Collections.Concurrent;
using Replan.Hosting;

namespace Replan.Rig;

/// <summary>
/// Sends reports to two copies of every service while it kills them, the broker and the database,
/// and meddles with messages.
/// </summary>
public sealed class FaultRun(Cluster cluster, int seed, int kills, int reports)
{
    private const int Schedules = 5;
    private const int Vans = 12;

    private readonly ConcurrentBag<(string Schedule, string Id, long Version)> _acknowledged = [];
    private int _killed;
    private int _resent;

    public int Acknowledged => _acknowledged.Count;

    public int Resent => _resent;

    public int Repeated { get; private set; }

    public int Revisions { get; private set; }

    /// <summary>Gives every broken promise; none when all is well.</summary>
    public async Task<List<string>> RunAsync()
    {
        var opening = Enumerable.Range(0, Schedules)
            .Select(_ => cluster.Gateway().OpenAsync(Fleets.Of(Vans)));
        var schedules = await Task.WhenAll(opening);
        var meddler = new Meddler(new Uri(cluster.Rabbit.Address), seed);
        using var stop = new CancellationTokenSource();
        var meddling = meddler.RunAsync(stop.Token);
        try
        {
            var killing = KillAsync();
            var sending = schedules.Select((id, i) => SendAsync(id, new Random(seed + i), killing));
            await Task.WhenAll([killing, .. sending]);
            await cluster.AwaitReadyAsync();
            var verifying = schedules.Select(id => VerifyAsync(id).ToListAsync().AsTask());
            return [.. (await Task.WhenAll(verifying)).SelectMany(broken => broken)];
        }
        finally
        {
            await stop.CancelAsync();
            await meddling;
            Repeated = meddler.Repeated;
        }
    }

    /// <summary>
    /// Each round of seven takes every service, the broker and the database once, in a seeded
    /// order.
    /// </summary>
    private async Task KillAsync()
    {
        var random = new Random(seed);
        var services = Enum.GetValues<Service>().Cast<object>();
        object[] victims = [.. services, cluster.Rabbit, cluster.Postgres];
        for (; _killed < kills; _killed++)
        {
            if (_killed % victims.Length == 0) random.Shuffle(victims);
            var victim = victims[_killed % victims.Length];
            var copy = random.Next(2);
            var down = random.Next(500);
            await Task.Delay(random.Next(500));
            if (victim is Server server)
            {
                await server.KillAsync();
                await Task.Delay(down);
                await server.ResumeAsync();
            }
            else if (victim is Service service)
            {
                await cluster.ProcessOf(service, copy).KillAsync();
                await Task.Delay(down);
                cluster.Start(service, copy);
                var restarted = new Api(cluster.AddressOf(service, copy), key: null);
                await Eventually.SucceedsAsync(
                    $"{service} is back", () => restarted.GetAsync("/health/live"));
            }
        }
    }

    /// <summary>
    /// Keeps in step with the kills, and like any client sends a report again until it is
    /// acknowledged.
    /// </summary>
    private async Task SendAsync(string schedule, Random random, Task killing)
    {
        var share = reports / Schedules;
        for (var i = 0; i < share; i++)
        {
            var progress = (double)i / share;
            while (progress >= (_killed + 1.0) / kills && !killing.IsCompleted)
            {
                await Task.Delay(20);
            }

            await Task.Delay(random.Next(2 * 3000 * kills / share));
            var id = $"r{i}";
            var report = Fleets.Redate($"r{i}", 1 + random.Next(Vans), 25 + random.Next(60));
            var answer = await Eventually.GetAsync(
                $"{id} is acknowledged",
                () => TrySendAsync(schedule, report, gateway: random.Next(2)),
                answer => answer is not null);
            _acknowledged.Add((schedule, id, answer?["version"].GetInt64() ?? 0));
        }
    }

    private async Task<Answer?> TrySendAsync(string schedule, object report, int gateway)
    {
        try
        {
            var api = cluster.Gateway(gateway);
            var answer = await api.PostAsync($"schedules/{schedule}/reports", report);
            if (answer.Status < 500) return answer.Status == 200 ? answer : answer.Expect(202);
        }
        catch (HttpRequestException)
        {
            // That gateway is dead.
        }

        Interlocked.Increment(ref _resent);
        return null;
    }

    private async IAsyncEnumerable<string> VerifyAsync(string id)
    {
        var api = cluster.Gateway();
        var sent = _acknowledged
            .Where(report => report.Schedule == id)
            .Select(report => (report.Id, report.Version))
            .ToList();
        var settled = await api.SettleAsync(id);
        if (settled["status"].Text() != "published")
        {
            yield return $"{id} is {settled["status"]}: {settled["reasons"]}";
        }
        else
        {
            await api.PlanCoveringAsync(id, sent.Max(report => report.Version));
        }

        var events = await api.EventsAsync(id);
        var stored = events.Where(it => it.At("type").Text() == "report-received")
            .Select(it => (it.At("data.id").Text(), it.At("version").GetInt64()));
        if (!stored.Order().SequenceEqual(sent.Order()))
        {
            yield return $"{id} does not hold each acknowledged report once, at its version";
        }

        var listed = new List<string>();
        var count = events.Count(it => it.At("type").Text() == "plan-published");
        while ((await api.GetAsync($"plans/{id}/revisions?limit=1000&offset={listed.Count}"))
            .Expect(200)["items"].Each("revision") is [_, ..] page)
        {
            listed.AddRange(page);
        }

        if (!listed.Select(int.Parse).Reverse().SequenceEqual(Enumerable.Range(1, count)))
        {
            yield return $"{id} has gaps in its revisions";
        }

        lock (_acknowledged) Revisions += count;

        var audit = (await api.GetAsync($"schedules/{id}/audit")).Expect(200);
        if (audit["finding"].Text() != "sound") yield return $"{id} fails its audit: {audit}";
    }
}
