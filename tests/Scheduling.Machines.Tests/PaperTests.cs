namespace Replan.Scheduling.Machines.Tests;

public class PaperTests
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Benders_proves_the_optimum_of_whole_jobs(int seed)
    {
        var problem = Problems.Random(seed, 4, 2, 1, splitting: false);
        var result = problem.Open().Solve(work: 2000, method: "lbbd", threads: 1);

        Assert.Equal(
            (SolveStatus.Optimal, BruteForce.Whole(problem)), (result.Status, result.Makespan()));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Benders_closes_on_the_optimum_of_split_jobs_from_both_sides(int seed)
    {
        var problem = Problems.Random(seed, 2, 2, 1, splitting: true) with { MinPart = 0.05 };
        var result = problem.Open().Solve(work: 2000, method: "lbbd", threads: 1);
        var optimum = BruteForce.Split(problem);

        Assert.InRange(result.Makespan(), optimum - 1e-3, optimum + 0.01);

        // CP-SAT is slow to prove a subproblem in which the shares decide who waits, so the last of
        // the gap may stay open.
        Assert.InRange(result.Bounds["makespan"], 0.99 * optimum, optimum + 1e-4);
    }

    [Theory, InlineData("mip1", 21.0), InlineData("mip2", 20.0), InlineData("mip3", null)]
    public void A_bound_is_reported_only_where_it_is_valid(string model, double? bound) =>
        Assert.Equal(bound, Bound("[0, 0]", model));

    [Fact]
    public void Mip3_is_a_bound_when_no_first_setup_is_shorter() =>
        Assert.Equal(28, Bound("[9, 9]", "mip3"));

    [Theory, InlineData("mip1"), InlineData("mip2"), InlineData("mip3")]
    public void The_greedy_heuristic_keeps_every_rule(string model)
    {
        var scenario = (Problems.Random(7, 6, 3, 1, splitting: true) with { MinPart = 0.2 }).Open();
        var options = new SolveOptions
        {
            Work = 60,
            Method = "gha",
            Threads = 2,
            Parameters = new Dictionary<string, string> { ["assignment"] = model },
        };

        Assert.True(Planner.Solve(scenario, options).KeepsEveryRule);
    }

    [Fact]
    public void Annealing_keeps_the_crew_limit_and_repeats()
    {
        var scenario = Problems.Random(8, 8, 3, 1, splitting: true).Open();
        var result = scenario.Solve(work: 40, method: "sa");

        Assert.True(result.KeepsEveryRule);
        Assert.Equal(
            result.Plan().Assignments, scenario.Solve(work: 40, method: "sa").Plan().Assignments);
    }

    [Fact]
    public void A_paper_method_says_that_it_cannot_replan()
    {
        var scenario = Problems.Plain().After(
            """{"id": "r", "type": "resource-down", "at": 0, "resource": "m1", "until": 5}""");

        Assert.Contains(
            "first plans only",
            Assert.Single(Scenarios.FaultsOf(() => scenario.Solve(method: "gha"))).Message);
    }

    private static double? Bound(string firstSetups, string model)
    {
        var scenario = Problems.Kind.Open($$"""
            {"kind": "machines", "jobs": [{"id": "a"}, {"id": "b"}],
             "machines": [{"id": "m", "times": [10, 10],
               "firstSetups": {{firstSetups}}, "setups": [[0, 1], [7, 0]]}]}
            """);
        var options =
            new SolveOptions
            {
                Work = 100,
                Method = "bounds",
                Parameters = new Dictionary<string, string> { ["model"] = model },
            };
        return Planner.Solve(scenario, options).Bounds.TryGetValue("makespan", out var bound)
            ? bound
            : null;
    }
}
