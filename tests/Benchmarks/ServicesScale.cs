using Replan.Hosting;
using Replan.Rig;
using Replan.Scheduling.Kinds;
using Replan.Support;
using static Replan.Benchmarks.ServicesSuite;
using static Replan.Benchmarks.Suite;

namespace Replan.Benchmarks;

/// <summary>
/// How the system's time and memory follow events, vehicles and workers. Each size gets a fresh
/// system.
/// </summary>
internal static class ServicesScale
{
    public static void History()
    {
        const int vans = 100;
        const int batch = 25;
        Header(
            "Events",
            "Revisions",
            "Slowest of 50 past reads, ms",
            "Chain, s",
            "Chain and revisions, s",
            "Peak MB");
        foreach (var size in (int[])[10_000, 100_000])
        {
            Locally(async up =>
            {
                var api = up.Api;
                var random = new Random(1);
                var id = await api.PlanAsync(Fleets.Of(vans), """ "work": 5 """);
                for (var (version, sent) = (0L, 0); version < size; sent += batch)
                {
                    version = await api.ReportAsync(
                        id, Enumerable.Range(sent, batch)
                            .Select(
                                i => Fleets.Redate(
                                    $"r{i}", 1 + random.Next(vans), 25 + random.Next(60))));
                }

                var settled = await api.SettleAsync(id);
                var slowest = 0.0;
                for (var i = 0; i < 50; i++)
                {
                    slowest = Math.Max(slowest,
                        await SecondsAsync(
                            () => ReadAsync(
                                $"schedules/{id}?version={1 + random.Next(size)}", "id", id)));
                }

                var chain = await SecondsAsync(
                    () => ReadAsync($"schedules/{id}/audit?chainOnly=true", "valid", "True"));
                var whole = await SecondsAsync(
                    () => ReadAsync($"schedules/{id}/audit", "valid", "True"));
                Row(
                    settled["version"],
                    settled["revision"],
                    1000 * slowest,
                    chain,
                    whole,
                    up.Process.PeakMegabytes);
                if (size < 100_000) return;
                Target("any past version in 200 ms", $"{1000 * slowest:0} ms", slowest <= 0.2);
                Target("the chain verified in 10 s", $"{chain:0.0} s", chain <= 10);

                async Task ReadAsync(string path, string field, string expected)
                {
                    if (await api.GetAsync(path) is var answer && answer[field].Text() != expected)
                    {
                        throw new InvalidOperationException($"{answer}");
                    }
                }
            });
        }
    }

    /// <summary>Each vehicle gets the same search effort.</summary>
    public static void Vehicles()
    {
        Header("Vehicles", "Import to first revision, s", "Gap to the bound, %", "Peak MB");
        foreach (var size in (int[])[500, 5000])
        {
            var problem = Scheduling.Json.ToElement(
                ReferenceData.Generate(
                    AllKinds.Registry.Named("fleet"), $"fleet {size} --seed 1").Problem)
                    .GetRawText();
            Locally(async up =>
            {
                await up.Api.PlanAsync(Fleets.Of(10));
                var id = "";
                var seconds = await SecondsAsync(async () =>
                    await AwaitRevisionAsync(
                        up.Api, id = await up.Api.OpenAsync(problem, $"\"work\": {2 * size}"), 1));
                var revision = await up.Api.GetAsync($"plans/{id}");
                Row(size, seconds,
                    Gap(
                        revision["plan.objectives.totalCost"].GetDouble(),
                        revision["bounds.totalCost"].GetDouble()),
                    up.Process.PeakMegabytes);
            });
        }
    }

    /// <summary>
    /// The solves are limited by work, not time, so that a second worker on a busy core would show.
    /// </summary>
    public static async Task WorkersAsync()
    {
        const int solves = 20;
        const int work = 3000;
        var problem = await File.ReadAllTextAsync(Checkout.Sample("fleet-100.json"));
        await using var cluster = await Cluster.StartAsync(
            service => service == Service.Solver ? 2 : 1,
            new Dictionary<string, string> { ["REPLAN_SOLVER_THREADS"] = "1" });

        // A new process recompiles its busy code in the background, which only the lone worker
        // would have a spare core for.
        await RoundAsync(100, work / 30);
        await RoundAsync(6, work);
        var two = await RoundAsync(solves, work);
        await cluster.ProcessOf(Service.Solver, 1).SignalAsync("TERM");
        var one = await RoundAsync(solves, work);
        Header("Workers", "Solves", "Seconds", "Mean solve, s", "Workers solving, on average");
        foreach (var (workers, (seconds, solving)) in new[] { (1, one), (2, two) })
        {
            Row(workers, solves, seconds, solving / solves, solving / seconds);
        }

        var gain = one.Seconds / two.Seconds;
        Target(
            "two one-thread workers give 1.8 times the solves of one",
            $"{gain:0.00} times",
            gain >= 1.8);

        // The time inside the solves tells waiting in the services apart from cores that slow each
        // other down.
        async Task<(double Seconds, double Solving)> RoundAsync(int count, int workEach)
        {
            var api = cluster.Gateway();
            var ids = new List<string>();
            var solving = 0.0;
            var order = new { Instance = await api.ImportAsync(problem), Work = workEach };
            var seconds = await SecondsAsync(async () =>
            {
                while (ids.Count < count)
                {
                    ids.Add((await api.PostAsync("schedules", order)).Expect(202)["id"].Text());
                }

                foreach (var id in ids)
                {
                    while ((await api.GetAsync($"schedules/{id}"))["status"].Text() == "solving")
                    {
                        await Task.Delay(id == ids[^1] ? 100 : 500);
                    }
                }
            });
            foreach (var id in ids)
            {
                var ended = (await api.EventsAsync(id)).Single(
                    it => it.At("type").Text() == "solve-completed");
                solving += ended.At("data.run.seconds").GetDouble();
            }

            return (seconds, solving);
        }
    }
}
