using System.Diagnostics;
using Replan.Rig;
using Replan.Support;

namespace Replan.Benchmarks;

/// <summary>
/// The running system, measured from outside through its gateway. The client shares the machine.
/// </summary>
internal sealed class ServicesSuite : Suite
{
    public override string Name => "services";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
    [
        ("breakdown", _ => Locally(up => BreakdownsAsync(up.Api))),
        (
            "breakdown-distributed",
            _ => Distributed(1, cluster => BreakdownsAsync(cluster.Gateway()))),
        ("reports", _ => Locally(up => ReportsAsync(up.Api))),
        ("reports-distributed", _ => Distributed(1, cluster => ReportsAsync(cluster.Gateway()))),
        ("history", _ => ServicesScale.History()),
        ("age", _ => ServicesAge.RunAsync().Wait()),
        ("busy-slots", _ => Locally(up => ServicesUrgency.BusySlotsAsync(up.Api))),
        ("steady-feed", _ => Locally(up => ServicesUrgency.SteadyFeedAsync(up.Api))),
        ("vehicles", _ => ServicesScale.Vehicles()),
        ("workers", _ => ServicesScale.WorkersAsync().Wait()),
        ("shared-solve", _ => ServicesSharedSolve.RunAsync().Wait()),
        ("faults", _ => Distributed(2, FaultsAsync)),
    ];

    public static void Locally(Func<Up, Task> measure) => Task.Run(async () =>
    {
        using var data = new Scratch();
        await using var up = await Up.StartAsync(data.Path);
        await measure(up);
        Console.Error.Write(up.Process.Errors);
    }).Wait();

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>
    /// Asks for the list of revisions, which is light, so that the asking takes little from the
    /// solver.
    /// </summary>
    public static async Task<Answer> AwaitRevisionAsync(Api api, string id, long version) =>
        await Eventually.GetAsync(
            $"a revision covers version {version}",
            () => api.GetAsync($"plans/{id}/revisions?limit=1"),
            page => page["total"].GetInt32() > 0 && page["items.0.basedOn"].GetInt64() >= version);

    private static void Distributed(int copies, Func<Cluster, Task> measure) => Task.Run(async () =>
    {
        await using var cluster = await Cluster.StartAsync(_ => copies);
        await measure(cluster);
    }).Wait();

    public static double Percentile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is var sorted
            ? sorted[(int)Math.Ceiling(share * sorted.Count) - 1]
            : 0;

    private static async Task BreakdownsAsync(Api api)
    {
        const int count = 40;
        var id = await api.PlanAsync(
            await File.ReadAllTextAsync(Checkout.Sample("fleet-500.json")), """ "seconds": 5 """);
        var rows = (await api.PlanCoveringAsync(id, 1))["plan.assignments"];
        var random = new Random(1);
        var seconds = new List<double>();
        var moved = new List<int>();
        for (var i = 0; i < count; i++)
        {
            var task = rows[random.Next(rows.GetArrayLength() / 2, rows.GetArrayLength())]
                .At("task")
                .Text();
            seconds.Add(await SecondsAsync(async () => moved.Add((await AwaitRevisionAsync(
                api, id, await api.ReportAsync(
                    id,
                    new
                    {
                        Id = $"b{i}",
                        Type = "breakdown",
                        At = i,
                        Task = task,
                    })))["items.0.moved"].GetInt32())));
        }

        Header("Breakdowns", "First, s", "Median, s", "p95, s", "Mean tasks moved");
        Row(
            count,
            seconds[0],
            Percentile(seconds, 0.5),
            Percentile(seconds, 0.95),
            moved.Average());
        Target(
            "POST to published revision at p95 in 1 s",
            $"{Percentile(seconds, 0.95):0.00} s",
            Percentile(seconds, 0.95) <= 1);
    }

    /// <summary>
    /// Each report is sent at its own moment and timed from then, however late the ones before it
    /// are.
    /// </summary>
    private static async Task ReportsAsync(Api api)
    {
        const int schedules = 50;
        const int perSecond = 200;
        const int seconds = 60;
        const int vans = 30;
        var ids = new List<string>();
        await api.PlanAsync(Fleets.Of(vans));
        for (var i = 0; i < schedules; i++)
        {
            ids.Add(
                await api.OpenAsync(Fleets.Of(vans), """ "seconds": 0.2, "replanSeconds": 0.5 """));
        }

        foreach (var id in ids) await api.PlanCoveringAsync(id, 1);

        var clock = Stopwatch.StartNew();
        var random = new Random(1);
        var sent = new List<Task<(string Id, long Version, double Seconds)>>();
        for (var i = 0; i < perSecond * seconds; i++)
        {
            var due = (double)i / perSecond;
            if (due - clock.Elapsed.TotalSeconds is > 0.001 and var early)
            {
                await Task.Delay(TimeSpan.FromSeconds(early));
            }

            sent.Add(
                SendAsync(
                    ids[i % schedules],
                    Fleets.Redate($"r{i}", 1 + random.Next(vans), 25 + random.Next(60)),
                    due));
        }

        var acknowledged = await Task.WhenAll(sent);
        foreach (var last in acknowledged.GroupBy(it => it.Id))
        {
            await AwaitRevisionAsync(api, last.Key, last.Max(it => it.Version));
        }

        var drained = clock.Elapsed.TotalSeconds - seconds;
        var times = acknowledged.Select(it => 1000 * it.Seconds).ToList();
        var listed = (await api.GetAsync("schedules"))["items"];
        var stored = listed.Each("reports").Sum(int.Parse);
        Header(
            "Sent",
            "Stored",
            "Revisions",
            "Median, ms",
            "p95, ms",
            "p99, ms",
            "All published after, s");
        Row(
            sent.Count,
            stored,
            listed.Each("revision").Sum(int.Parse),
            Percentile(times, 0.5),
            Percentile(times, 0.95),
            Percentile(times, 0.99), drained);
        var byTen = times.Chunk(10 * perSecond).Select(stretch => $"{Percentile(stretch, 0.95):0}");
        Console.WriteLine($"\np95 of each 10 s, in ms: {string.Join(", ", byTen)}");
        Target(
            "acknowledged at p95 under 100 ms",
            $"{Percentile(times, 0.95):0} ms",
            Percentile(times, 0.95) < 100);
        Target("none lost", $"{sent.Count - stored} lost", stored == sent.Count);
        Target("every schedule published within 5 s of the end", $"{drained:0.0} s", drained <= 5);

        async Task<(string, long, double)> SendAsync(string id, object report, double due) =>
            (id, await api.ReportAsync(id, report), clock.Elapsed.TotalSeconds - due);
    }

    private static async Task FaultsAsync(Cluster cluster)
    {
        const int kills = 100;
        var run = new FaultRun(cluster, seed: 1, kills, reports: 10_000);
        var broken = await run.RunAsync();
        Header("Kills", "Reports acknowledged", "Sent again", "Messages repeated", "Revisions");
        Row(kills, run.Acknowledged, run.Resent, run.Repeated, run.Revisions);
        Target("each report once, every plan up to date, no gaps, audits pass",
            broken.Count == 0 ? "all hold" : string.Join("; ", broken), broken.Count == 0);
        if (cluster.Members.Any(member => cluster.ProcessOf(member.Service, member.Copy).HasExited))
        {
            Console.WriteLine($"A process ended by itself:\n{cluster.Logs}");
        }
    }
}
