using Replan.Rig;
using Replan.Support;
using static Replan.Benchmarks.ServicesSuite;
using static Replan.Benchmarks.Suite;

namespace Replan.Benchmarks;

/// <summary>How reports and long solves get on with each other.</summary>
internal static class ServicesUrgency
{
    /// <summary>
    /// One schedule's long solve holds the only long slot, and another's waits for it. Both get
    /// breakdowns.
    /// </summary>
    public static async Task BusySlotsAsync(Api api)
    {
        const int count = 40;
        var problem = await File.ReadAllTextAsync(Checkout.Sample("fleet-500.json"));
        string[] ids =
        [
            await api.PlanAsync(problem, """ "seconds": 3 """),
            await api.PlanAsync(problem, """ "seconds": 3 """),
        ];
        var rows = (await api.PlanCoveringAsync(ids[0], 1))["plan.assignments"];
        var random = new Random(1);
        var seconds = new List<double>();
        var restarts = -ids.Length;
        for (var i = 0; i < count; i++)
        {
            foreach (var busy in ids)
            {
                if ((await api.GetAsync(
                    $"schedules/{busy}?omit=problem,plan"))["status"].Text() == "solving")
                {
                    continue;
                }

                (await api.PostAsync(
                    $"schedules/{busy}/solve", new { Seconds = 900, ChangeCost = 0 }))
                    .Expect(202);
                restarts++;
            }

            var id = ids[i % ids.Length];
            var task = rows[random.Next(rows.GetArrayLength() / 2, rows.GetArrayLength())]
                .At("task")
                .Text();
            var breakdown = new
            {
                Id = $"b{i}",
                Type = "breakdown",
                At = i / ids.Length,
                Task = task,
            };
            seconds.Add(
                await SecondsAsync(
                    async () =>
                        await AwaitRevisionAsync(api, id, await api.ReportAsync(id, breakdown))));
        }

        var slow = Percentile(seconds, 0.95);
        Header("Breakdowns", "Median, s", "p95, s", "Slowest, s", "Long solves that ended early");
        Row(count, Percentile(seconds, 0.5), slow, seconds.Max(), restarts);
        Target(
            "published within 2 s at p95 with every long slot busy", $"{slow:0.00} s", slow <= 2);
    }

    /// <summary>
    /// A poor first plan is solved again for 15 s, with and without a report every half second.
    /// </summary>
    public static async Task SteadyFeedAsync(Api api)
    {
        const int seconds = 15;
        var problem = await File.ReadAllTextAsync(Checkout.Sample("fleet-500.json"));
        Header("Reports during the solve", "Total cost before its end", "After it", "Change, %");
        foreach (var hasFeed in (bool[])[false, true])
        {
            var id = await api.PlanAsync(problem, """ "work": 30, "seconds": 60 """);
            var plan = (await api.PlanCoveringAsync(id, 1))["plan"];
            var tasks = plan.At("assignments").Each("task");
            var before = plan.At("objectives.totalCost").GetDouble();
            var options = new { Seconds = seconds, ChangeCost = 0 };
            var request = (await api.PostAsync($"schedules/{id}/solve", options)).Expect(
                202)["request"];
            var sent = 0;
            for (; hasFeed; sent++)
            {
                await Task.Delay(500);
                var day = sent / 8;
                var report = sent % 4 == 0
                    ? new
                    {
                        Id = $"r{sent}",
                        Type = "breakdown",
                        At = day,
                        Task = tasks[^(1 + sent)],
                    }
                    : Fleets.Clock($"r{sent}", day);
                var revision = await AwaitRevisionAsync(api, id, await api.ReportAsync(id, report));
                if ((await api.GetAsync(
                    $"schedules/{id}?omit=problem,plan"))["solve.request"].Text() != request.Text())
                {
                    break;
                }

                before = revision["items.0.objectives.totalCost"].GetDouble();
            }

            var after = (await api.SettleAsync(id))["plan.objectives.totalCost"].GetDouble();
            Row(sent, Math.Round(before), Math.Round(after), Math.Round(Gap(after, before), 2));
            await api.MustAuditAsync(id);
        }
    }
}
