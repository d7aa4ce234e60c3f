using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class PapersTests
{
    [Fact]
    public void The_sweep_numbers_each_largest_set_of_overlapping_windows()
    {
        // Wang's figure 5.7: the first goes with the second, with the third and fourth, or with the
        // third and fifth.
        var numbers = GroupSweep.Alternatives([(0, 20), (1, 3), (5, 18), (6, 9), (12, 25)]);
        Assert.Equal([[0, 5, 6, 7], [1, 5], [2, 6, 7], [3, 6], [4, 7]], numbers);
    }

    [Theory, InlineData("nsga3"), InlineData("sms-emoa"), InlineData("di-1"), InlineData("di-2")]
    public void Each_evolutionary_method_keeps_the_rules_and_improves_with_evaluations(
        string method)
    {
        var early = Solve("40").Plan().Objectives;
        var late = Solve("4000");
        Assert.True(late.KeepsEveryRule);
        Assert.InRange(late.Plan().Objectives["totalCost"], 0, 0.8 * early["totalCost"]);

        Result Solve(string evaluations) => Planner.Solve(
            Kind.OpenSample("fleet-p1.json"),
            new SolveOptions
            {
                Work = 1e6,
                Method = method,
                Parameters = new Dictionary<string, string>
                {
                    ["evaluations"] = evaluations,
                    ["population"] = "20",
                },
            });
    }

    [Theory, InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(7)]
    public void Cp_sat_finds_the_same_optimum_as_the_default_on_a_tiny_fleet(int seed)
    {
        var scenario = Random(seed, vehicles: 3, services: 2, days: 12);
        var ours = scenario.Solve();
        var theirs = scenario.Solve(work: 2000, method: "cp-sat", threads: 1);
        Assert.True(theirs.KeepsEveryRule);
        Assert.Equal(ours.Plan().Objectives["shortfall"], theirs.Plan().Objectives["shortfall"]);
        Assert.Equal(
            ours.Plan().Objectives["totalCost"], theirs.Plan().Objectives["totalCost"], 0.01);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void Hypervolume_and_each_points_share_equal_a_count_of_cells(int axes)
    {
        var rng = new Rng(axes);
        var reference = Enumerable.Repeat(5.0, axes).ToArray();
        for (var trial = 0; trial < 30; trial++)
        {
            var points = Enumerable.Range(0, 7)
                .Select(_ => Array.ConvertAll(reference, _ => (double)rng.Next(6)))
                .ToList();
            var owners = Enumerable.Range(0, (int)Math.Pow(5, axes))
                .Select(
                    cell => reference.Select((_, axis) => Math.Floor(cell / Math.Pow(5, axis)) % 5)
                        .ToArray())
                .Select(cell => points.FindAll(point => Pareto.Covers(point, cell))).ToList();
            Assert.Equal(owners.Count(own => own.Count > 0), Hypervolume.Of(points, reference));
            Assert.Equal(
                points.Select(
                    point => (double)owners.Count(own => own is [var only] && only == point)),
                Hypervolume.Contributions(points, reference));
        }
    }

    [Fact]
    public void Each_selection_drops_one_of_the_two_closest_points_of_a_front()
    {
        double[][] front = [[0, 10], [3, 6], [6, 3], [6.1, 2.9], [10, 0]];
        foreach (var selection in new ISelection[]
        {
            new SmsEmoa(),
            new DiMoea(true),
            new DiMoea(false),
        })
        {
            Assert.InRange(
                Enumerable.Range(0, 5).Except(selection.Survivors(front, 4, new Rng(1))).Single(),
                2,
                3);
            Assert.Equal(1, selection.BroodSize(front[..4]));
        }
    }

    [Fact]
    public void Di_moea_breeds_whole_generations_while_there_are_several_ranks()
    {
        double[][] chain = [[0, 0], [1, 1], [2, 2], [3, 3]];
        var selection = new DiMoea(crowdsGenerations: false);
        Assert.Equal([0, 1], selection.Survivors(chain, 2, new Rng(1)));
        Assert.Equal(2, selection.BroodSize(chain[..2]));
    }
}
