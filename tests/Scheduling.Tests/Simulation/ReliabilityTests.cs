using static Replan.Scheduling.Tests.Worked;

namespace Replan.Scheduling.Tests;

/// <summary>Plans for a chance, where the cheapest plan is known to be too risky.</summary>
public sealed class ReliabilityTests
{
    /// <summary>Its cheapest visit ends on its deadline.</summary>
    private const string Van = """
        {"kind": "fleet",
         "workshops": [{"id": "w", "teams": 1, "setupTime": 0, "setupCost": 50,
                        "repairs": {"test": {"time": 5, "cost": 400}}}],
         "vehicles": [{"id": "a", "components": [
           {"id": "test", "due": 50, "lastRepair": -50, "deadline": 54}]}]}
        """;

    /// <summary>One team can just do both jobs, and a second costs more.</summary>
    private const string Crews = """
        {"kind": "routes", "locations": [{"id": "base"}],
         "travel": {"distances": [[0]], "times": [[0]]},
         "teams": [{"id": "t", "base": "base", "shift": [0, 480], "fixedCost": 100},
                   {"id": "u", "base": "base", "shift": [0, 480], "fixedCost": 100}],
         "jobs": [{"id": "a", "location": "base", "duration": 60, "window": [0, 62]},
                  {"id": "b", "location": "base", "duration": 60, "window": [0, 62]}]}
        """;

    /// <summary>The outage levels the reserve best right before the peak.</summary>
    private const string Units = """
        {"kind": "generators", "demand": [60, 60, 60, 60, 60, 10, 10, 10, 190, 60, 60, 60],
         "safetyMargin": 0, "crew": 9,
         "units": [{"id": "a", "capacity": 100, "earliest": 0, "latest": 5, "crew": [1, 1, 1]},
                   {"id": "b", "capacity": 100}]}
        """;

    /// <summary>The least makespan puts the job that is due behind the long one.</summary>
    private const string Shop = """
        {"kind": "shop", "machines": ["m", "n"],
         "jobs": [{"id": "a", "operations": [{"id": "1", "times": {"m": 10}},
                                             {"id": "2", "times": {"n": 10}}]},
                  {"id": "b", "due": 13, "operations": [{"id": "1", "times": {"m": 2}}]}]}
        """;

    private static readonly SimulationOptions World = OnlyLengths with { Runs = 1000 };
    private static readonly SolveOptions Quick = new() { Work = 60, Threads = 1 };

    [Theory, InlineData(Van), InlineData(Crews), InlineData(Units), InlineData(Shop)]
    public void The_chance_is_reached_and_holds_on_other_random_numbers(string problem)
    {
        var scenario = Open(problem);
        var wanted = new ReliabilityGoal(0.9) { Simulation = World };

        var usual = Planner.Solve(scenario, Quick);
        var safer = Planner.Solve(scenario, Quick with { Reliability = wanted });

        Assert.InRange(KeepsAll(usual), 0, 0.85);
        Assert.InRange(KeepsAll(safer), 0.9, 1);
        Assert.Contains("90% was asked for", Assert.Single(safer.Reasons));

        double KeepsAll(Result result)
        {
            Assignment[] rows = [.. result.Plan().Assignments];
            return Simulate(scenario, World with { Seed = 2 }, rows).KeepsAll.Value;
        }
    }

    [Fact]
    public void A_chance_that_no_plan_reaches_is_said_to_be_out_of_reach()
    {
        var wanted = new ReliabilityGoal(0.9) { Simulation = World with { FinishBy = 20 } };

        var result = Planner.Solve(Open(Shop), Quick with { Reliability = wanted });

        Assert.True(result.KeepsEveryRule);
        Assert.StartsWith("No plan was shown to reach", Assert.Single(result.Reasons));
    }

    [Theory, InlineData(90, "chance"), InlineData(0, "chance"), InlineData(0.9999, "runs")]
    public void A_chance_that_cannot_be_asked_for_is_refused(double chance, string path)
    {
        var options = Quick with { Reliability = new ReliabilityGoal(chance) };

        Assert.Equal(path, Scenarios.FaultsOf(() => Planner.Solve(Open(Shop), options))[0].Path);
    }
}
