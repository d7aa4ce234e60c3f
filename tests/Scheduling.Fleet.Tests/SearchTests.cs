using System.Text.Json.Nodes;
using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class SearchTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_tiny_fleet_gets_the_plan_that_brute_force_finds(int seed)
    {
        var scenario = Random(seed, vehicles: 2, services: 2, days: 8);
        var best = new BruteForce(scenario).Best;
        var result = scenario.Solve(work: 10, threads: 1);
        Assert.Equal(double.IsFinite(best.Cost), result.KeepsEveryRule);
        if (!result.KeepsEveryRule) return;
        Assert.Equal(best.Shortfall, result.Plan().Objectives["shortfall"]);
        Assert.Equal(best.Cost, result.Plan().Objectives["totalCost"], 0.001);
        Assert.InRange(result.Bounds["totalCost"], double.MinValue, best.Cost + 0.001);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void The_score_that_moves_keep_up_equals_the_checkers_recount(int seed)
    {
        var scenario = Random(seed, vehicles: 12, services: 4, days: 80, recurs: true);
        Moves.AssertScoreEqualsTheRecount(scenario, seed, moves: 100);
    }

    [Fact]
    public void A_move_allocates_nothing() =>
        Moves.AssertNothingIsAllocated(Kind.OpenSample("fleet-100.json"));

    [Theory, InlineData("fleet-p1.json"), InlineData("fleet-100.json")]
    public void A_sample_comes_close_to_its_bound_and_its_cost_adds_up_both_ways(string sample)
    {
        var result = Kind.OpenSample(sample).Solve(work: 150);
        var plan = result.Plan();
        var total = result.Plan().Objectives["totalCost"];
        Assert.Equal(0, plan.Objectives["shortfall"]);
        Assert.InRange(total / result.Bounds["totalCost"], 1, 1.002);
        Assert.Equal(total, plan.Breakdown?.ByRule.Values.Sum() ?? 0, 0.01);
        Assert.Equal(total, plan.Breakdown?.ByAsset.Values.Sum() ?? 0, 0.01);
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_large_fleet_on_a_small_budget_gets_a_repeatable_plan_near_its_bound(int seed)
    {
        var scenario = ManyWorkshops(seed, vehicles: 400, workshops: 12);
        var (model, search) = Moves.Started(scenario);
        var relaxation = new LagrangianRelaxation(model, search.Planner.Weights, threads: 1);
        relaxation.Run(
            new Budget(seconds: null, work: 30 * relaxation.WorkPerRound),
            search.Solution,
            new Rng(seed));
        Assert.Equal(400, relaxation.Choices.Count(visits => visits.Count > 0));

        var result = scenario.Solve(work: 150);
        Assert.InRange(result.Plan().Objectives["totalCost"] / result.Bounds["totalCost"], 1, 1.01);
        Assert.InRange(
            relaxation.Bound.At(0),
            0.99 * result.Bounds["totalCost"],
            result.Plan().Objectives["totalCost"]);
        Assert.Equal(result.Plan().Assignments, scenario.Solve(work: 150).Plan().Assignments);
    }

    [Theory, InlineData("fleet-p1.json"), InlineData("fleet-100.json")]
    public void Case_16_the_same_items_in_reverse_give_the_same_plan(string sample)
    {
        var document = JsonNode.Parse(File.ReadAllText(Checkout.Sample(sample)));
        var reversed = Kind.Open(Reverse(document)?.ToJsonString() ?? "");
        Assert.Equal(
            Kind.OpenSample(sample).Solve(work: 60).Plan().Assignments,
            reversed.Solve(work: 60).Plan().Assignments);

        static JsonNode? Reverse(JsonNode? node) => node switch
        {
            JsonArray items => new JsonArray([.. items.Reverse().Select(Reverse)]),
            JsonObject fields =>
                new JsonObject(fields.Reverse()
                    .Select(field => KeyValuePair.Create(field.Key, Reverse(field.Value)))),
            _ => node?.DeepClone(),
        };
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(8)]
    public void Case_15_a_cancelled_solve_stops_in_any_phase_and_leaves_the_next_alone(int signs)
    {
        var scenario = Kind.OpenSample("fleet-100.json");
        var seen = 0;
        var alone = scenario.Solve(work: 20);
        using var cancel = new CancellationTokenSource();
        if (signs == 0) cancel.Cancel();
        var control = new SolveControl
        {
            Cancel = cancel.Token,
            OnProgress = _ =>
            {
                seen++;
                if (seen >= signs) cancel.Cancel();
            },
        };
        Assert.Throws<OperationCanceledException>(
            () => Planner.Solve(scenario, new SolveOptions { Seconds = 3600 }, control: control));
        cancel.Cancel();
        Assert.Equal(alone.Plan().Assignments, scenario.Solve(work: 20).Plan().Assignments);
    }

    [Fact]
    public void Case_14_a_solve_that_runs_out_of_time_is_unknown_and_not_infeasible()
    {
        var result = Planner.Solve(
            Kind.OpenSample("fleet-100.json"), new SolveOptions { Seconds = 1e-6 });
        Assert.Equal(SolveStatus.Unknown, result.Status);
        Assert.NotEmpty(result.Reasons);
    }

    [Fact]
    public void A_replan_that_runs_out_of_time_still_keeps_the_published_work_and_places_the_news()
    {
        var scenario = Kind.OpenSample("fleet-100.json");
        var published = scenario.Solve(work: 5).Plan();
        var broken = scenario.Told("breakdown", 1, Task(published.Assignments[^1].Task));
        var result = Planner.Solve(
            broken, new SolveOptions { Seconds = 1e-6 }, new Baseline(published));
        Assert.True(result.KeepsEveryRule, string.Join("; ", result.Reasons));
        Assert.Equal(1, result.Row(published.Assignments[^1].Task).Arrive);
    }

    [Fact]
    public void An_easy_fleet_is_proved_optimal_at_once()
    {
        var result = Open(WorkshopJson(), [Van("a", Due("brakes", 20)), Van("b", Due("oil", 40))])
            .Solve(work: 1e6);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(100 + 400 + 200 + 100 + 100 + 100, result.Bounds["totalCost"]);
    }

    [Theory, InlineData(24, 30), InlineData(70, -20)]
    public void A_vehicle_with_very_many_components_due_together_gets_one_visit(int count, int due)
    {
        var ids = Enumerable.Range(0, count).Select(index => $"c{index}").ToList();
        var repairs = string.Join(
            ',', ids.Select(id => $$"""  "{{id}}": {"time": 1, "cost": 10}"""));
        var workshop =
            $$"""
            {"id": "w", "teams": 1, "setupTime": 1, "setupCost": 500, "repairs": { {{repairs}} } }
            """;
        var result = Open(workshop, [Van("a", string.Join(',', ids.Select(id => Due(id, due))))])
            .Solve();
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(count + 1, result.Plan().Objectives["workload"]);
        Assert.InRange(
            result.Bounds["totalCost"], 110 * count, result.Plan().Objectives["totalCost"]);
    }

    [Fact]
    public void The_front_trades_cost_for_shortfall_and_recommends_the_plan_with_none()
    {
        var options = new SolveOptions
        {
            Work = 150,
            Threads = 2,
            Objectives = ["cost", "workload", "shortfall"],
        };
        var result = Planner.Solve(Kind.OpenSample("fleet-p1.json"), options);
        Assert.InRange(result.Plans.Count, 10, 100);
        Assert.Equal(0, result.Plan().Objectives["shortfall"]);
        Assert.Contains(
            result.Plans, plan => plan.Objectives["cost"] < result.Plan().Objectives["cost"]);
        Assert.Contains(
            result.Plans,
            plan => plan.Objectives["workload"] < result.Plan().Objectives["workload"]);
    }

    [Theory, InlineData("cost"), InlineData("workload")]
    public void A_single_other_objective_is_no_worse_than_under_the_default(string objective)
    {
        var scenario = Kind.OpenSample("fleet-p1.json");
        var result = Planner.Solve(
            scenario, new SolveOptions { Work = 80, Threads = 2, Objectives = [objective] });
        Assert.InRange(
            result.Plan().Objectives[objective],
            0,
            scenario.Solve(work: 80).Plan().Objectives[objective] + 1);
    }

    /// <summary>
    /// The workshops differ only in price, so that every van wants the first, and about half are
    /// needed.
    /// </summary>
    [Fact]
    public void A_large_fleet_with_little_time_tries_few_workshops_but_all_for_a_deadline()
    {
        var scenario = ManyWorkshops(seed: 1, vehicles: 1000, workshops: 100).Told(
            "task-changed", 0, """ "task": {"vehicle": "v0", "id": "oil", "deadline": 120} """);
        var builder = new FleetSearchModelBuilder(Kind.Prepare(scenario), keepsPublished: false);
        var graphs = builder.Build(new Budget(seconds: null, work: 10), threads: 1).Graphs;
        Assert.Equal(100, graphs[0].Groups[0].Offers.Length);
        Assert.All(graphs[1..], graph => Assert.InRange(graph.Groups[0].Offers.Length, 5, 10));
        Assert.DoesNotContain(graphs[1..], graph => graph.IsComplete);
        Assert.True(scenario.Solve(work: 10, threads: 1).KeepsEveryRule);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_graph_of_one_split_still_books_every_task(int seed)
    {
        var scenario = Random(seed, vehicles: 6, services: 8, days: 60, recurs: true);
        var (model, _) = Moves.Started(scenario);
        foreach (var (vehicle, graph) in model.Graphs.Index())
        {
            var bundles = graph.Singles.ToList();
            model.Graphs[vehicle] = GroupGraphBuilder.Build(bundles, Breadth.OneSplit);
        }

        var weights = Weights.Strict(model, model.CostPerTickAway, 0);
        var moves = new RuinAndRecreate(model, weights, new Rng(seed));
        moves.PriceList.Set(new Prices(model), 0, weights.Away);
        var planner = moves.Planner;
        new FleetConstruction(model, planner, new Rng(seed)).TryBookRest(new Budget(null, 1e6));
        var plan = FleetPlanWriter.Write(model, planner.Solution.All);
        Assert.Equal(
            model.Commitments.Open.Keys.Order(), plan.Assignments.Select(row => row.Task).Order());
        Assert.Contains(planner.Solution.All, visit => model.GroupOf(visit).Jobs.Length > 1);
    }

    private static Scenario ManyWorkshops(int seed, int vehicles, int workshops)
    {
        var rng = new Rng(seed);
        var listed = Enumerable.Range(0, workshops).Select(workshop => $$"""
            {"id": "w{{workshop}}", "teams": 3, "setupTime": 1,
             "setupCost": {{100 + (10 * workshop)}},
             "repairs": {"brakes": {"time": 2, "cost": 400}, "oil": {"time": 1, "cost": 100} } }
            """);
        var vans = Enumerable.Range(0, vehicles)
            .Select(
                van => Van(
                    $"v{van}",
                    $"{Due("brakes", rng.Between(10, 100))}, {Due("oil", rng.Between(10, 100))}"));
        return Open(string.Join(',', listed), [.. vans]);
    }
}
