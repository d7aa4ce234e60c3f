using System.Diagnostics;
using Replan.Scheduling;
using Replan.Scheduling.Kinds;

namespace Replan.Benchmarks;

/// <summary>How fast plans are simulated, and what a plan for a chance costs.</summary>
internal sealed class SimulationSuite : Suite
{
    public override string Name => "simulation";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
        [("runs", _ => Runs()), ("chance", _ => Chances())];

    /// <summary>The first call is timed, so compiling the simulator counts too.</summary>
    private static void Runs()
    {
        Header("Vehicles", "Rows", "Deadlines and demands", "Runs", "Seconds");
        foreach (var vehicles in (int[])[500, 5000])
        {
            var kind = AllKinds.Registry.Named("fleet");
            var scenario = ReferenceData.Generate(kind, $"fleet {vehicles} --seed 1");
            var plan = Planner.Solve(scenario, new SolveOptions { Seconds = 5 }).Plans[0];
            var clock = Stopwatch.StartNew();
            var result = Simulator.Simulate(scenario, new Baseline(plan), new SimulationOptions());
            var seconds = clock.Elapsed.TotalSeconds;
            Row(vehicles, plan.Assignments.Count, result.Risks.Count, result.Options.Runs, seconds);
        }
    }

    /// <summary>Both plans are judged on other random numbers than the search saw.</summary>
    private static void Chances()
    {
        Header("Sample", "Figure", "Usual plan", "Keeps all", "Plan for 90%", "Keeps all");
        var world = new SimulationOptions { Downtime = 0 };
        var wanted = new ReliabilityGoal(0.9) { Simulation = world };
        foreach (var kind in AllKinds.Registry.All)
        {
            var scenario = ReferenceData.Sample(kind, $"{kind.Name}-demo.json");
            var usual = Judge(new SolveOptions { Work = 500 });
            var safer = Judge(new SolveOptions { Work = 3000, Reliability = wanted });
            Row(
                $"{kind.Name}-demo",
                usual.Measures[0].Name,
                usual.Measures[0].Planned,
                usual.KeepsAll.Value,
                safer.Measures[0].Planned,
                safer.KeepsAll.Value);

            SimulationResult Judge(SolveOptions options)
            {
                var solved = Planner.Solve(scenario, options with { Threads = 2 });
                var plan = new Baseline(solved.Plans[solved.Chosen]);
                return Simulator.Simulate(scenario, plan, world with { Runs = 10_000, Seed = 2 });
            }
        }
    }
}
