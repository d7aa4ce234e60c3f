using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class CongestionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory, MemberData(nameof(Seeds))]
    public void Overbooking_moves_keep_every_bundle_and_a_cost_that_equals_a_recount(int seed)
    {
        var scenario = Random(seed, vehicles: 12, services: 4, days: 80, recurs: true);
        var (model, search) = Moves.Started(seed % 2 == 0 ? scenario.OnRoad(seed) : scenario);
        var perDayAway = search.Planner.Weights.Away;
        var start = search.Solution.All.Select(visit => visit with { Cost = Recount(visit) });
        var solution = new OverbookedSolution(model, new Prices(model), start);
        var rng = new Rng(seed);
        var placer = new VisitPlacer(model, solution.Penalties, perDayAway);
        var moves = new VisitMoves(model, solution, placer, rng);
        var before = solution.All.ToList();

        for (var move = 0; move < 20_000; move++) moves.Step(rng.Next(model.Bundles), 500);

        var visits = solution.All.ToList();
        Assert.NotEqual(before, visits);
        Assert.Equal(visits.Sum(Recount), solution.Cost, 0.001);
        var tasks = visits.SelectMany(visit => model.GroupOf(visit).Jobs)
            .Select(job => job.Task.Id);
        var allTasks = model.Jobs.SelectMany(jobs => jobs).Select(job => job.Task.Id);
        Assert.Equal(allTasks.Order(), tasks.Order());
        Assert.All(visits, visit => Assert.DoesNotContain(visits, other =>
            other != visit && other.Vehicle == visit.Vehicle && other.Overlaps(visit)));
        var fresh = new OverbookedSolution(model, new Prices(model), visits);
        fresh.Penalties.MovePrices(0, 0);
        solution.Penalties.MovePrices(0, 0);
        Assert.Equal(fresh.Penalties.Overbooking, solution.Penalties.Overbooking);

        double Recount(Booking visit) =>
            model.CostOf(visit) + (perDayAway * (visit.End - visit.Arrive));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_workshop_that_is_full_for_months_gets_a_repeatable_plan_near_its_bound(int seed)
    {
        var scenario = FullWorkshop(seed);

        var result = scenario.Solve(work: 250);

        Assert.Equal(0, result.Plan().Objectives["shortfall"]);
        Assert.InRange(result.Plan().Objectives["totalCost"] / result.Bounds["totalCost"], 1, 1.05);
        Assert.Equal(result.Plan().Assignments, scenario.Solve(work: 250).Plan().Assignments);
    }

    /// <summary>
    /// Two teams with barely the days for their work, and a week with one van spare.
    /// </summary>
    private static Scenario FullWorkshop(int seed)
    {
        const int Vans = 60;
        var rng = new Rng(seed);
        var vans = Enumerable.Range(0, Vans)
            .Select(van => Van($"v{van}", $"{Service("brakes")}, {Service("oil")}"));
        var demand = $$"""
            , "demands": [{"id": "peak", "from": 60, "to": 67, "vehicles": {{Vans - 1}} }]
            """;
        return Open(WorkshopJson(teams: 2, more: ", \"setupTime\": 1"), [.. vans], demand);

        string Service(string id)
        {
            var due = rng.Between(10, 135);
            return $$"""{"id": "{{id}}", "due": {{due}}, "lastRepair": {{due - 160}} }""";
        }
    }
}
