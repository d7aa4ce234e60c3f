namespace Replan.Scheduling.Machines.Tests;

public class BoundTests
{
    [Theory]
    [InlineData(5, 3, 1, false), InlineData(5, 3, 2, false), InlineData(5, 2, null, false)]
    [InlineData(2, 2, 1, true), InlineData(3, 2, null, true)]
    public void The_bound_on_sequences_often_gains_and_never_passes_the_optimum(
        int jobs, int machines, int? crews, bool splitting)
    {
        var gains = 0;
        for (var seed = 100; seed < 115; seed++)
        {
            var problem = Problems.Random(seed, jobs, machines, crews, splitting);
            var optimum = splitting ? BruteForce.Split(problem) : BruteForce.Whole(problem);

            // A loose ceiling leaves the bound no help from the limits on a part's length.
            var (plain, raised) = Bounds(problem.Open(), seed % 2 == 0 ? optimum : 2 * optimum);

            Assert.InRange(raised, plain, optimum + 1e-4);
            if (raised > plain + 0.01) gains++;
        }

        Assert.True(gains >= 4, $"it gained {gains} times");
    }

    [Fact]
    public void One_crew_cannot_be_busy_while_the_last_job_runs()
    {
        var scenario = Problems.Kind.Open("""
            {"kind": "machines", "setupCrews": 1, "families": ["f"], "firstSetups": [10],
             "setups": [[10]], "machines": [{"id": "m1", "times": [8, 8, 8]},
                                            {"id": "m2", "times": [8, 8, 8]},
                                            {"id": "m3", "times": [8, 8, 8]}],
             "jobs": [{"id": "a", "family": "f"}, {"id": "b", "family": "f"},
                      {"id": "c", "family": "f"}]}
            """);

        var (plain, raised) = Bounds(scenario, ceiling: 38);

        Assert.InRange(plain, 29, 30);
        Assert.InRange(raised, 33.5, 38);
    }

    private static (double Plain, double Raised) Bounds(Scenario scenario, double ceiling)
    {
        var model = MachinesSearchModelBuilder.Build(Problems.Kind.Prepare(scenario));
        var statistics = new ModelStatistics(model, null, ceiling, new Budget(null, 1000));
        var plain = statistics.Bound.Value;
        var budget = new Budget(null, 1);
        return (plain, SequenceRelaxation.Raise(plain, statistics, model, ceiling, budget));
    }
}
