using static Replan.Scheduling.Tests.Worked;

namespace Replan.Scheduling.Tests;

/// <summary>The shared simulator against closed forms, on the smallest of shops.</summary>
public sealed class SimulatorTests
{
    // A lognormal length with a mean of 10 and a deviation of 3 has sigma = sqrt(ln 1.09).
    private const double Median = 9.5783;
    private const double Percentile80 = 12.2628;
    private const double ChanceAbove12 = 0.2213;

    private const string OneJob = """
        {"kind": "shop", "machines": ["m"],
         "jobs": [{"id": "a", "due": 12, "operations": [{"id": "o", "times": {"m": 10}}]}]}
        """;

    private const string TwoJobs = """
        {"kind": "shop", "machines": ["m", "n"],
         "jobs": [{"id": "a", "due": 12, "operations": [{"id": "o", "times": {"m": 10}}]},
                  {"id": "b", "due": 12, "operations": [{"id": "o", "times": {"n": 10}}]}]}
        """;

    private const string Chain = """
        {"kind": "shop", "machines": ["m"],
         "jobs": [{"id": "a", "operations": [{"id": "o", "times": {"m": 10}}]},
                  {"id": "b", "due": 13, "operations": [{"id": "o", "times": {"m": 1}}]}]}
        """;

    private static readonly Assignment First = new("a/o", "m", 0, 10);

    [Fact]
    public void One_task_has_the_quantiles_and_the_tail_of_a_lognormal()
    {
        var result = Simulate(OneJob, OnlyLengths, First);

        var finish = result.Measure("makespan");
        Assert.Equal(10, finish.Planned);
        finish.Mean.Holds(10);
        finish.Median.Holds(Median);
        finish.P80.Holds(Percentile80);
        result.Risk("a").Chance.Holds(ChanceAbove12);
        Assert.Equal(100, result.Charts[0].Series[0].Points.Sum(bar => bar.Y), precision: 6);
    }

    [Fact]
    public void Breakdowns_come_as_a_Poisson_process_and_take_their_share_of_the_time()
    {
        // One breakdown in 10 periods of work, each of 2.5 on average.
        var options = OnlyLengths with
        {
            Spread = 0,
            Downtime = 0.2,
            RepairTime = 2.5,
            FinishBy = 10,
        };

        var result = Simulate(OneJob, options, First);

        result.Measure("makespan").Mean.Holds(10 / (1 - 0.2));
        result.Risk("the finish of all work").Chance.Holds(1 - Math.Exp(-1));
    }

    [Fact]
    public void Two_equal_machines_miss_independently_and_share_the_critical_path()
    {
        var result = Simulate(TwoJobs, OnlyLengths, First, new("b/o", "n", 0, 10));

        result.KeepsAll.Holds(Math.Pow(1 - ChanceAbove12, 2));
        Assert.Equal(2, result.Tasks.Count);
        Assert.All(result.Tasks, task => Assert.NotNull(task.Critical));
        Assert.All(result.Tasks, task => task.Critical?.Holds(0.5));
        Assert.All(result.Tasks, task => task.CausesMiss.Holds(ChanceAbove12));
    }

    [Fact]
    public void A_miss_is_put_down_to_the_long_task_before_it()
    {
        var result = Simulate(Chain, OnlyLengths, First, new("b/o", "m", 10, 11));

        result.Measure("makespan").Mean.Holds(11);
        Assert.Equal("a/o", result.Tasks[0].Task);
        result.Tasks[0].CausesMiss.Holds(result.Risk("b").Chance.Value);

        // A lognormal passes its mean with the chance 1 - Phi(sigma / 2).
        result.Tasks[0].DelaysOthers.Holds(0.4417);
    }

    [Fact]
    public void Only_the_rest_of_begun_work_varies()
    {
        var scenario = Open(OneJob).After(
            """{"id": "r1", "type": "started", "at": 0, "task": "a/o"}""",
            """{"id": "r2", "type": "clock", "at": 8}""");

        var result = Simulate(scenario, HalfAgain, First);

        Assert.Equal(8 + (1.5 * 2), result.Measure("makespan").Median.Value, precision: 6);
    }

    [Fact]
    public void Completed_work_is_a_fact_and_its_deadline_is_decided()
    {
        var scenario = Open(OneJob).After(
            """{"id": "r1", "type": "completed", "at": 10, "task": "a/o"}""");

        var result = Simulate(scenario, HalfAgain, First with { State = WorkState.Done });

        Assert.Equal(10, result.Measure("makespan").P80.Value);
        Assert.Empty(result.Risks);
    }

    [Fact]
    public void Delayed_work_waits_out_a_reported_outage()
    {
        var scenario = Open(Chain).After("""
            {"id": "r1", "type": "resource-down", "at": 0, "resource": "m",
             "from": 15.5, "until": 30}
            """);

        var result = Simulate(scenario, HalfAgain, First, new("b/o", "m", 10, 11));

        Assert.Equal(31.5, result.Measure("makespan").Median.Value, precision: 6);
    }

    [Fact]
    public void The_intervals_hold_the_truth_about_19_times_in_20()
    {
        var results = Enumerable.Range(1, 400)
            .Select(seed => Simulate(OneJob, OnlyLengths with { Runs = 200, Seed = seed }, First))
            .ToList();

        Assert.InRange(Coverage(result => result.Risks[0].Chance, ChanceAbove12), 0.91, 0.99);
        Assert.InRange(Coverage(result => result.Measures[0].Mean, 10), 0.91, 0.99);
        Assert.InRange(Coverage(result => result.Measures[0].P80, Percentile80), 0.91, 0.99);

        double Coverage(Func<SimulationResult, Estimate> of, double truth) =>
            results.Select(of).Average(it => it.Low <= truth && truth <= it.High ? 1.0 : 0);
    }

    [Fact]
    public void The_answer_says_which_figures_were_defaults()
    {
        var result = Simulate(OneJob, new SimulationOptions { Spread = 0.1 }, First);

        var assumed = string.Join(' ', result.Assumptions);
        Assert.Contains("a default: set downtime", assumed);
        Assert.DoesNotContain("set spread", assumed);
        Assert.Equal((1000, 10), (result.Options.Runs, result.Options.RepairTime));
    }

    [Theory]
    [InlineData("runs", 1, null, null)]
    [InlineData("spread", null, -0.1, null)]
    [InlineData("repairTime", null, null, 0.0)]
    [InlineData("simulation", null, double.NaN, null)]
    public void A_wrong_option_is_named(string path, int? runs, double? spread, double? repairTime)
    {
        var options = new SimulationOptions
        {
            Runs = runs,
            Spread = spread,
            RepairTime = repairTime,
        };

        Assert.Equal(path, Scenarios.FaultsOf(() => Simulate(OneJob, options, First))[0].Path);
    }
}
