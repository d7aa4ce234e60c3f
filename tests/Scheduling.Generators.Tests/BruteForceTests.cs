using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

/// <summary>Every method and every proof against trying all plans of tiny systems.</summary>
public sealed class BruteForceTests
{
    private static readonly Lazy<(Scenario Scenario, double? Best)[]> Cases = new(() =>
    [
        .. Enumerable.Range(1, 120).Select(seed => Random(seed, mayFail: false))
            .Select(
                scenario => (scenario, ValidPlans(scenario).Min(plan => (double?)plan.Squares))),
    ]);

    [Fact]
    public void The_cases_hold_both_possible_and_impossible_systems() =>
        Assert.InRange(Cases.Value.Count(known => known.Best is null), 15, 90);

    [Theory, InlineData("default", 120), InlineData("cp-sat", 30)]
    public void An_exact_method_proves_the_optimum_or_that_there_is_none(string method, int count)
    {
        foreach (var (scenario, best) in Cases.Value.Take(count))
        {
            var result = scenario.Solve(work: method == "default" ? 30 : 2000, method, threads: 1);
            Assert.Equal(
                best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
            if (best is null) continue;
            Assert.Equal(best.Value, result.Plan().Objectives[Squares], 1e-3);
            Assert.Equal(best.Value, result.Bounds[Squares], 1e-3);
        }
    }

    [Theory, InlineData("geometric"), InlineData("van-laarhoven")]
    public void The_papers_method_finds_the_optimum(string cooling)
    {
        var parameters = new Dictionary<string, string> { ["cooling"] = cooling };
        foreach (var (scenario, best) in Cases.Value.Where(known => known.Best is not null)
            .Take(20))
        {
            var result = Planner.Solve(
                scenario,
                new SolveOptions
                {
                    Work = 20,
                    Threads = 1,
                    Method = "hybrid-sa",
                    Parameters = parameters,
                });
            Assert.Equal(SolveStatus.Feasible, result.Status);
            Assert.Equal(best!.Value, result.Plan().Objectives[Squares], 1e-3);
        }
    }

    [Fact]
    public void Annealing_and_branching_each_find_the_optimum_alone()
    {
        foreach (var (scenario, best) in Cases.Value.Where(known => known.Best is not null))
        {
            var model = GeneratorsSearchModelBuilder.Build(scenario.Brief());
            var budget = new Budget(null, 4);
            var annealing = GeneratorsAnnealing.OnOneThread(model, seed: 1, budget);
            annealing.Improve(budget);
            var branched = new Candidate(model.Outages.Length);
            Assert.True(BranchAndBound.TryToFinish(model, branched, new Budget(null, 100)));
            Assert.Equal(best!.Value, annealing.Best.Cost, 1e-3);
            Assert.Equal(best.Value, branched.Cost, 1e-3);
        }
    }

    [Fact]
    public void No_bound_or_clash_rules_out_a_valid_plan()
    {
        foreach (var scenario in Enumerable.Range(200, 120).Select(seed => Random(seed)))
        {
            if (ValidPlans(scenario).Min(plan => (double?)plan.Squares) is not { } best) continue;
            var model = GeneratorsSearchModelBuilder.Build(scenario.Brief());
            var bound = new GeneratorsLowerBound(model);
            Assert.Empty(GeneratorsClashes.Find(model, new Budget(null, 10)));
            Assert.InRange(bound.ByLevelling(new Budget(null, 10)), 1, best);
            Assert.InRange(bound.ByDecomposition(1.05 * best, new Budget(null, 3)), 0, best);
            Assert.True(scenario.Solve(work: 10, threads: 1).KeepsEveryRule);
        }
    }

    [Fact]
    public void A_replan_has_the_least_squared_reserve_and_change_cost_together()
    {
        var replanned = 0;
        foreach (var (scenario, _) in Cases.Value.Where(known => known.Best is not null).Take(40))
        {
            var first = scenario.Solve(threads: 1);
            var later = scenario.After($$"""
                {"id": "r", "type": "resource-down", "at": 0, "resource": "crew", "units": 4,
                 "from": {{first.Row("u1").Start}}, "until": {{first.Row("u1").End}}}
                """);
            var plans = ValidPlans(later);
            var result = later.Replan(first);
            var price = later.Brief().ChangeCost;
            Assert.Equal(plans.Count > 0, result.KeepsEveryRule);
            if (plans.Count == 0 || result.Plan().Changes.Count == 0) continue;
            var least = plans.Min(
                plan => plan.Squares + (price * PlanDiff.Between(first.Plan(), plan.Plan).Count));
            Assert.Equal(
                least,
                result.Plan().Objectives[Squares] + (price * result.Plan().Changes.Count),
                1e-3);
            replanned++;
        }

        Assert.True(replanned >= 5);
    }
}
