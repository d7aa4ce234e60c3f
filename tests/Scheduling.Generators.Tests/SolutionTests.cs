using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

/// <summary>The search's running sums against recounts.</summary>
public sealed class SolutionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void Every_move_leaves_the_cost_and_harm_that_the_checker_sees(int seed)
    {
        var (brief, solution) = Scattered(seed);
        var best = Candidate.Of(solution);
        var moves = new Neighbourhoods(
            solution,
            new Rng(seed),
            best,
            GeneratorsSearchSettings.Default,
            SwapPairs.Of(solution.Model.Outages));
        moves.Temperature = brief.Problem.TypicalOutageCost;
        moves.HarmPrice = 10 * brief.Problem.TypicalOutageCost;
        var recount = new GeneratorsSolution(solution.Model);
        for (var batch = 0; batch < 60; batch++)
        {
            moves.Batch();
            recount.Load(solution.Starts);
            var verdict = GeneratorsChecker.Check(
                brief, GeneratorsPlanWriter.Write(solution.Model, solution.Starts));
            Assert.Equal(
                verdict.Objectives[Squares],
                solution.Cost - solution.Model.StartCostOf(solution.Starts),
                1e-3);
            Assert.Equal(recount.Harm, solution.Harm, 1e-9);
            Assert.True(
                verdict.Violations.Count > 0 || solution.Harm < GeneratorsSolution.Harmless);
        }

        recount.Load(best.Starts);
        Assert.Equal(recount.Cost, best.Cost, 1e-3);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_scan_prices_each_start_as_placing_it_does(int seed)
    {
        var (_, solution) = Scattered(seed);
        foreach (var (index, outage) in solution.Model.Outages.Index())
        {
            solution.Remove(index);
            solution.Scan(index);
            var cost = solution.Cost;
            var harm = solution.Harm;
            for (var start = outage.First; start <= outage.Last; start++)
            {
                solution.Place(index, start);
                Assert.Equal(solution.Cost - cost, solution.AddedCosts[start], 1e-3);
                Assert.Equal(solution.Harm - harm, solution.AddedHarms[start], 1e-9);
                solution.Remove(index);
            }

            solution.Place(index, outage.First);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Relocations_priced_without_touching_the_solution_add_up_to_the_real_change(int seed)
    {
        var rng = new Rng(seed);
        var solution = Scattered(seed).Solution;
        var steady = solution.Model.Outages.Index()
            .Where(entry => entry.Item.SteadyLoss is not null)
            .ToArray();
        for (var trial = 0; trial < 200; trial++)
        {
            rng.Shuffle(steady.AsSpan());
            var ((i, a), (j, b)) = (steady[0], steady[1]);
            var aFrom = solution.Starts[i];
            var bFrom = solution.Starts[j];
            var aTo = rng.Between(a.First, a.Last);
            var bTo = rng.Between(b.First, b.Last);
            var expected = solution.Cost + solution.RelocationCost(a, a.SteadyLoss!, aFrom, aTo)
                + solution.RelocationCost(b, b.SteadyLoss!, bFrom, bTo)
                + (a.SteadyLoss![0] * b.SteadyLoss![0] * Neighbourhoods.Interaction(
                    aFrom, aTo, a.Length, bFrom, bTo, b.Length));
            solution.Starts[i] = aTo;
            solution.Starts[j] = bTo;
            solution.Load(solution.Starts);
            Assert.Equal(expected, solution.Cost, 1e-3);
        }
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        var (_, solution) = Scattered(1);
        var moves = new Neighbourhoods(
            solution,
            new Rng(1),
            Candidate.Of(solution),
            GeneratorsSearchSettings.Default,
            SwapPairs.Of(solution.Model.Outages))
        { Temperature = 1e4 };
        moves.Batch();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var batch = 0; batch < 100; batch++) moves.Batch();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    /// <summary>
    /// Outages of up to 13 periods at random starts. Odd seeds widen the windows, and every third
    /// is a re-plan.
    /// </summary>
    private static (Brief<GeneratorsProblem> Brief, GeneratorsSolution Solution) Scattered(int seed)
    {
        var scenario = Random(seed, count: 9, periods: 40);
        var rng = new Rng(seed);
        var published = new Plan(
            [.. ((GeneratorsProblem)scenario.Problem).Units.Select(
                unit => unit.RowAt(unit.Earliest!.Value))]);
        var brief = seed % 3 == 0
            ? scenario
                .After(
                    """
                    {"id": "r", "type": "resource-down", "at": 3, "resource": "u4", "units": 9,
                     "until": 30}
                    """)
                .Brief(new Baseline(published))
            : scenario.Brief();
        var solution = new GeneratorsSolution(
            GeneratorsSearchModelBuilder.Build(brief, widening: 3 * (seed % 2)));
        solution.Load(
            [.. solution.Model.Outages.Select(outage => rng.Between(outage.First, outage.Last))]);
        return (brief, solution);
    }
}
