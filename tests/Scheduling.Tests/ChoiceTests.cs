using System.Text.Json;
using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>How a plan is chosen from a front, and the alternatives for one objective.</summary>
public sealed class ChoiceTests
{
    public static TheoryData<string> Kinds => [.. AllKinds.Registry.All.Select(kind => kind.Name)];

    [Theory]
    [InlineData(2, 0, 100, 1, 60, 2, 10, 6, 5, 10, 0)]
    [InlineData(2, 0, 8, 1, 6, 2, 4, 3, 2, 4, 0)]
    [InlineData(2, 0, 100, 4, 90, 7, 70, 9, 40, 10, 0)]
    public void The_knee_is_the_bend_or_else_the_middle(int knee, params int[] pairs)
    {
        List<double[]> points = [.. pairs.Select(value => (double)value).Chunk(2)];
        Assert.Equal(knee, Pareto.Knee(points));
    }

    [Theory]
    [InlineData("fleet", "fleet-p1.json", "cost", "workload")]
    [InlineData("shop", "shop-demo.json", "makespan", "totalWorkload")]
    [InlineData("ships", "ships-modes.json", "cost", "cycle")]
    public void Weights_choose_from_the_front(string kind, string sample, string one, string other)
    {
        var scenario = KindNamed(kind).OpenSample(sample);
        var weights = new Dictionary<string, double> { [one] = 0, [other] = 1 };
        var options = new SolveOptions { Work = 60, Threads = 1 };
        var weighed = scenario.Problem with { Objectives = [one, other], Weights = weights };
        Result[] results =
        [
            Planner.Solve(scenario, options with { Weights = weights }),
            Planner.Solve(Scenario.Read(scenario.Kind, Json.ToElement(weighed)), options),
        ];
        Assert.All(results, result =>
        {
            Assert.True(result.Plans.Count > 1);
            var least = result.Plans.Min(plan => plan.Objectives[other]);
            Assert.Equal(least, result.Plan().Objectives[other]);
        });
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Alternatives_are_valid_good_and_clearly_different(string kind)
    {
        var scenario = KindNamed(kind).OpenSample($"{kind}-demo.json");
        var options = new SolveOptions { Work = 150, Threads = 1, Alternatives = 2, Within = 20 };
        var result = Planner.Solve(scenario, options);
        Assert.Equal((0, 2), (result.Chosen, result.Plans.Count));
        Assert.All(result.Plans, plan => Assert.Empty(Planner.Check(scenario, plan).Violations));
        var distance = PlanDistance.Between(result.Plans[0], result.Plans[1]);
        Assert.InRange(distance, PlanDistance.Clear, 1);

        var objective = new SearchSettings(scenario, options).Objectives[0];
        var losses = result.Plans.Select(plan => objective.ToLoss(plan.Objectives[objective.Name]))
            .ToList();
        Assert.InRange(losses[1], losses[0], losses[0] + (0.2 * Math.Abs(losses[0])));
    }

    [Fact]
    public void The_same_work_gives_the_same_alternatives()
    {
        var scenario = KindNamed("fleet").OpenSample("fleet-demo.json");
        var options = new SolveOptions { Work = 60, Threads = 2, Alternatives = 3 };
        Assert.Equal(Rows(), Rows());

        List<Assignment> Rows() =>
            [.. Planner.Solve(scenario, options).Plans.SelectMany(plan => plan.Assignments)];
    }

    [Fact]
    public void Teams_that_trade_their_days_and_small_shifts_are_no_difference()
    {
        var plan = new Plan([new("a", "t1", 0, 4), new("b", "t1", 4, 8), new("c", "t2", 0, 4)]);
        var traded = new Plan([new("a", "t2", 1, 5), new("b", "t2", 5, 9), new("c", "t1", 0, 4)]);
        var turned = new Plan([new("b", "t1", 0, 4), new("a", "t1", 4, 8), new("c", "t2", 0, 4)]);
        Assert.Equal(0, PlanDistance.Between(plan, traded));
        Assert.Equal(2.0 / 3, PlanDistance.Between(plan, turned));
    }

    [Theory]
    [InlineData("weights.price", """{"weights": {"price": 1}}""")]
    [InlineData("weights.cost", """{"weights": {"cost": -1}}""")]
    [InlineData("weights.cost", """{"weights": {"cost": 1}, "objectives": ["cycle"]}""")]
    [InlineData("weights", """{"weights": {"cost": 0}}""")]
    [InlineData("alternatives", """{"alternatives": 11}""")]
    [InlineData("alternatives", """{"alternatives": 2, "objectives": ["cost", "cycle"]}""")]
    [InlineData("within", """{"within": 3}""")]
    public void A_wrong_option_is_refused_at_its_field(string path, string json)
    {
        var scenario = KindNamed("ships").OpenSample("ships-demo.json");
        var options = JsonSerializer.Deserialize<SolveOptions>(json, Json.Options)!;
        var faults = Scenarios.FaultsOf(() => Planner.Solve(scenario, options));
        Assert.Equal(path, Assert.Single(faults).Path);
    }

    private static IKind KindNamed(string name) =>
        AllKinds.Registry.All.Single(kind => kind.Name == name);
}
