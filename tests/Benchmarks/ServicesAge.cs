using System.Text.Json;
using Npgsql;
using Replan.Rig;
using static Replan.Benchmarks.ServicesSuite;
using static Replan.Benchmarks.Suite;

namespace Replan.Benchmarks;

/// <summary>
/// What the same work costs in a young schedule and in one with a hundred times its reports.
/// </summary>
internal static class ServicesAge
{
    private const int Young = 2000;
    private const int Old = 200_000;
    private const int Rounds = 30;
    private const int UnmeasuredRounds = 5;

    public static async Task RunAsync()
    {
        using var data = new Scratch();
        await using var postgres = await Server.PostgresAsync();

        // The cache has room for one schedule, so reading a large one unloads the rest.
        var settings = new Dictionary<string, string>
        {
            ["REPLAN_POSTGRES"] = postgres.Address,
            ["REPLAN_CACHE_MB"] = "1",
        };
        await using var up = await Up.StartAsync(data.Path, settings);
        var api = up.Api;
        var large = await api.PlanAsync(Fleets.Of(1500), """ "work": 5 """);
        var young = await AgedFleet.OpenAsync(api, Young);
        var before = await BytesAsync(postgres);
        var old = await AgedFleet.OpenAsync(api, Old);
        var bytesPerReport = (await BytesAsync(postgres) - before) / Old;

        var times = new List<(AgedFleet Fleet, string What, double Seconds)>();
        for (var round = 0; round < UnmeasuredRounds + Rounds; round++)
        {
            foreach (var fleet in new[] { young, old })
            {
                await fleet.SendAsync(20);
                (await api.GetAsync($"schedules/{large}?omit=problem,plan")).Expect(200);
                times.Add((fleet, "a cold read", await SecondsAsync(fleet.ReadAsync)));
                times.Add((fleet, "a retraction", await fleet.TimeRetractionAsync()));
                times.Add((fleet, "a re-plan", await SecondsAsync(() => fleet.SendAsync(1))));
            }

            if (round == UnmeasuredRounds - 1) times.Clear();
        }

        Header("Median, ms", $"At {Young} reports", $"At {Old} reports", "Ratio");
        var medians = times.GroupBy(time => time.What).Select(same => (
            What: same.Key,
            Young: Percentile(
                same.Where(time => time.Fleet == young).Select(time => time.Seconds), 0.5),
            Old: Percentile(
                same.Where(time => time.Fleet == old).Select(time => time.Seconds), 0.5))).ToList();
        foreach (var it in medians)
        {
            Row(
                it.What, Math.Round(1000 * it.Young, 1), Math.Round(1000 * it.Old, 1),
                Math.Round(it.Old / it.Young, 2));
        }

        Console.WriteLine(
            $"\nThe database grew by {bytesPerReport} bytes a report, sent {AgedFleet.Batch} "
            + "at a time.");
        Console.WriteLine(
            $"A report and its re-plan that changes nothing: "
            + $"{await IdleBytesAsync(api, postgres, large)} bytes.");
        Console.WriteLine($"Peak memory: {up.Process.PeakMegabytes:0} MB.");
        foreach (var it in medians)
        {
            Target(
                $"{it.What} at most twice as long", $"{it.Old / it.Young:0.00} times",
                it.Old <= 2 * it.Young);
        }

        Console.Error.Write(up.Process.Errors);
    }

    private static async Task<long> IdleBytesAsync(Api api, Server postgres, string id)
    {
        const int count = 50;
        var before = await BytesAsync(postgres);
        for (var i = 0; i < count; i++)
        {
            await AwaitRevisionAsync(
                api, id, await api.ReportAsync(id, Fleets.Clock($"idle{i}", 0)));
        }

        return (await BytesAsync(postgres) - before) / count;
    }

    /// <summary>Of every table and index, without the rows that updates have left behind.</summary>
    private static async Task<long> BytesAsync(Server postgres)
    {
        await using var database = new NpgsqlConnection(postgres.Address);
        await database.OpenAsync();
        await using var vacuum = new NpgsqlCommand("vacuum full", database) { CommandTimeout = 0 };
        await vacuum.ExecuteNonQueryAsync();
        await using var size = new NpgsqlCommand(
            "select sum(pg_total_relation_size(relid))::bigint from pg_stat_user_tables", database);
        return (long)(await size.ExecuteScalarAsync() ?? 0L);
    }

    /// <summary>
    /// A made-up fleet that sends 50 reports a day: meter readings, a few services done, and now
    /// and then an outage.
    /// </summary>
    private sealed class AgedFleet(Api api, string id)
    {
        public const int Batch = 1000;

        private const int Vans = 40;
        private const int ReportsPerDay = 50;
        private const int KmPerDay = 120;

        private int _sent;

        public static async Task<AgedFleet> OpenAsync(Api api, int reports)
        {
            var fleet = new AgedFleet(
                api, await api.PlanAsync(
                    Problem(), """ "work": 20, "threads": 1, "replanSeconds": 60 """));
            while (fleet._sent < reports) await fleet.SendAsync(Batch);
            return fleet;
        }

        /// <summary>Sends the next reports, and waits for the revision that knows them.</summary>
        public async Task SendAsync(int count) =>
            await AwaitRevisionAsync(
                api, id,
                await api.ReportAsync(id, Enumerable.Range(0, count).Select(_ => Next()).ToList()));

        public async Task ReadAsync() => (await api.GetAsync($"schedules/{id}")).Expect(200);

        /// <summary>
        /// Until the retraction of a reading, about ten reports back, is acknowledged.
        /// </summary>
        public async Task<double> TimeRetractionAsync()
        {
            var mistake = Enumerable.Range(_sent - 19, 10)
                .Last(number => number % ReportsPerDay > 1);
            var retraction = new
            {
                Id = $"undo{mistake}",
                Type = "retracted",
                At = _sent / ReportsPerDay,
                Report = $"r{mistake}",
            };
            var version = 0L;
            var seconds = await SecondsAsync(
                async () => version = await api.ReportAsync(id, retraction));
            await AwaitRevisionAsync(api, id, version);
            return seconds;
        }

        private static string Problem() => JsonSerializer.Serialize(
            new
            {
                Kind = "fleet",
                Calendar = new { Start = "2027-01-04", Unit = "day" },
                Waiting = "on-road",
                ConfirmWithin = 10,
                Workshops = new[]
                {
                    new
                    {
                        Id = "north",
                        Teams = 3,
                        Repairs = new { Oil = new { Time = 1, Cost = 90 } },
                    },
                },
                Classes = new[]
                {
                    new
                    {
                        Id = "van",
                        Services = new[] { new { Id = "oil", EveryKm = Vans * KmPerDay } },
                    },
                },
                Vehicles = Enumerable.Range(0, Vans).Select(van => new
                {
                    Id = $"van-{van}",
                    Class = "van",
                    Odometer = new { Reading = 50_000, PerDay = KmPerDay },
                    Components = new[]
                    {
                        new
                        {
                            Id = "oil",
                            LastRepair = van - Vans,
                            LastKm = 50_000 + ((van - Vans) * KmPerDay),
                        },
                    },
                }),
            },
            Scheduling.Json.Options);

        private object Next()
        {
            var number = _sent++;
            var name = $"r{number}";
            var day = number / ReportsPerDay;
            var km = 50_000 + (day * KmPerDay);
            return (number % ReportsPerDay) switch
            {
                0 => new
                {
                    Id = name,
                    Type = "completed",
                    At = day,
                    Task = $"van-{day % Vans}/oil",
                    Km = km,
                },
                1 when day % 5 == 0 =>
                    new
                    {
                        Id = name,
                        Type = "resource-down",
                        At = day,
                        Resource = "north/3",
                        Until = day + 1,
                    },
                var van =>
                    (object)new
                    {
                        Id = name,
                        Type = "meter-read",
                        At = day,
                        Vehicle = $"van-{van % Vans}",
                        Km = km,
                    },
            };
        }
    }
}
