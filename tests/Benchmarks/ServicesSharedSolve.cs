using Replan.Hosting;
using Replan.Rig;
using Replan.Support;
using static Replan.Benchmarks.ServicesSuite;
using static Replan.Benchmarks.Suite;

namespace Replan.Benchmarks;

/// <summary>What a second one-thread worker adds to a long solve in the same time.</summary>
internal static class ServicesSharedSolve
{
    private const int Seconds = 3;
    private const int Seeds = 5;

    private static readonly string[] Samples = ["fleet-100.json", "routes-100.json"];

    public static async Task RunAsync()
    {
        await using var cluster = await Cluster.StartAsync(
            service => service == Service.Solver ? 2 : 1,
            new Dictionary<string, string> { ["REPLAN_SOLVER_THREADS"] = "1" });
        var api = cluster.Gateway();
        Header("Sample", "Seed", "One worker", "Two", "Gain, %", "Best from", "One, s", "Two, s");
        foreach (var sample in Samples)
        {
            var problem = await File.ReadAllTextAsync(Checkout.Sample(sample));

            // Both workers compile this kind's search before anything is measured.
            await SolveAsync(api, problem, seed: 0, workers: 2);
            for (var seed = 1; seed <= Seeds; seed++)
            {
                var one = await SolveAsync(api, problem, seed, workers: 1);
                var two = await SolveAsync(api, problem, seed, workers: 2);
                var gain = 100 * (one.Value - two.Value) / one.Value;
                var winner = two.Seed == seed ? "first" : "helper";
                Row(sample, seed, one.Value, two.Value, gain, winner, one.Seconds, two.Seconds);
            }
        }
    }

    /// <summary>Each solve starts from the same quick first plan.</summary>
    private static async Task<Outcome> SolveAsync(Api api, string problem, int seed, int workers)
    {
        var id = await api.PlanAsync(problem, """ "work": 1 """);
        await api.PlanCoveringAsync(id, 1);
        var order = new { Seconds, Seed = seed, ChangeCost = 0, Workers = workers };
        var took = await SecondsAsync(async () =>
        {
            var started = (await api.PostAsync($"schedules/{id}/solve", order)).Expect(202);
            await AwaitRevisionAsync(api, id, started["request"].GetInt64());
        });

        var events = await api.EventsAsync(id);
        var run = events.Last(it => it.At("type").Text() == "solve-completed").At("data.run");
        var plan = await api.GetAsync($"plans/{id}");
        var value = plan[$"plan.objectives.{run.At("objectives.0").Text()}"].GetDouble();
        return new Outcome(value, run.At("seed").GetInt32(), took);
    }

    private sealed record Outcome(double Value, int Seed, double Seconds);
}
