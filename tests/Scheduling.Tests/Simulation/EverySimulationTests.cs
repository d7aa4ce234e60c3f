using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>What holds for the simulation of every kind, tried on its sample.</summary>
public sealed class EverySimulationTests
{
    private static readonly SimulationOptions Certain =
        new() { Runs = 2, Spread = 0, Downtime = 0 };

    public static TheoryData<string> Kinds => [.. AllKinds.Registry.All.Select(kind => kind.Name)];

    [Theory, MemberData(nameof(Kinds))]
    public void With_nothing_uncertain_a_plan_and_its_replan_go_no_worse_than_planned(string name)
    {
        var scenario = Sample(name);
        var first = scenario.Solve();
        var reports = File.ReadAllText(Checkout.Sample($"{name}-demo-reports.json"));
        var later = scenario.ApplyAll(Json.Parse(reports));

        GoesAsPlanned(scenario, first.Plan());
        GoesAsPlanned(later, later.Replan(first).Plan());
    }

    [Theory, MemberData(nameof(Kinds))]
    public void The_seed_decides_the_answer_and_the_threads_do_not(string name)
    {
        var scenario = Sample(name);
        var plan = new Baseline(scenario.Solve().Plan());

        Assert.Equal(Answer(seed: 1, threads: 1), Answer(seed: 1, threads: 3));
        Assert.NotEqual(Answer(seed: 1, threads: 1), Answer(seed: 2, threads: 1));

        string Answer(int seed, int threads)
        {
            var options = new SimulationOptions { Runs = 100, Seed = seed };
            var result = Simulator.Simulate(scenario, plan, options, threads);
            return Json.ToElement(new { result.Measures, result.Risks, result.Tasks }).GetRawText();
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_plan_that_is_made_for_a_chance_keeps_the_true_rules_and_is_no_riskier(string name)
    {
        var scenario = Sample(name);
        var world = new SimulationOptions { Runs = 200 };
        var options = new SolveOptions { Work = 20, Threads = 1 };
        var wanted = new ReliabilityGoal(0.9) { Simulation = world };

        var usual = Planner.Solve(scenario, options);
        var safer = Planner.Solve(scenario, options with { Work = 120, Reliability = wanted });

        Assert.Empty(Planner.Check(scenario, safer.Plan()).Violations);
        Assert.Equal(Planner.Check(scenario, safer.Plan()).Objectives, safer.Plan().Objectives);
        var enough = Math.Min(wanted.Chance, KeepsAll(usual));
        Assert.True(KeepsAll(safer) >= enough, Assert.Single(safer.Reasons));

        double KeepsAll(Result result) =>
            Simulator.Simulate(scenario, new Baseline(result.Plan()), world).KeepsAll.Value;
    }

    private static Scenario Sample(string name) =>
        AllKinds.Registry.Named(name).OpenSample($"{name}-demo.json");

    private static void GoesAsPlanned(Scenario scenario, Plan plan)
    {
        var result = Simulator.Simulate(
            scenario, new Baseline(plan, scenario.ReportCount), Certain);
        var mayStartEarly = result.Kind is "shop" or "machines" or "routes";
        Assert.Contains(result.Measures, measure => plan.Objectives.ContainsKey(measure.Name));
        foreach (var measure in result.Measures)
        {
            var checkers = plan.Objectives.GetValueOrDefault(measure.Name, measure.Planned);
            Assert.Equal(checkers, measure.Planned, tolerance: 0.01);
            var least = mayStartEarly ? 0 : measure.Planned - 0.01;
            Assert.InRange(measure.Median.Value, least, measure.Planned + 0.01);
        }

        Assert.DoesNotContain(result.Tasks, task => task.DelaysOthers.Value > 0);
    }
}
