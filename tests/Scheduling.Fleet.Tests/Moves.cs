namespace Replan.Scheduling.Fleet.Tests;

/// <summary>What must hold of the search's moves in any fleet.</summary>
internal static class Moves
{
    public static (FleetModel Model, Rebooker Search) Started(Scenario scenario)
    {
        var budget = new Budget(seconds: null, work: 1e6);
        var model = new FleetModel(Fleets.Kind.Prepare(scenario), budget, threads: 1, keepsPublished: false);
        var search = new Rebooker(model, Weights.Strict(model, model.CostPerTickAway, 0), new Rng(1));
        search.PriceList.Set(new Prices(model), 0, model.CostPerTickAway);
        Assert.True(search.Construct(budget));
        return (model, search);
    }

    public static void AssertTotalsEqualTheRecount(Scenario scenario, int seed, int moves)
    {
        var (model, search) = Started(scenario);
        var rng = new Rng(seed);
        for (var move = 0; move < moves; move++)
        {
            var before = search.Diary.Totals;
            var delta = search.Step(rng.Next(model.Bundles), temperature: 500);
            var verdict = ((IKind)Fleets.Kind).Check(model.Brief, PlanWriter.Write(model, search.Diary.All));
            Assert.Equal(delta, search.Weights.Between(before, search.Diary.Totals), 0.01);
            Assert.Equal(search.Diary.Totals.Harm == 0, verdict.Violations.Count == 0);
            foreach (var name in new[] { "cost", "workload", "shortfall" })
            {
                Assert.Equal(verdict.Objectives[name], Front.ValueOf(model, name, search.Diary.Totals), 0.001);
            }
        }
    }

    public static void AssertNothingIsAllocated(Scenario scenario)
    {
        var (model, search) = Started(scenario);
        for (var move = 0; move < 500; move++) search.Step(move % model.Bundles, 10);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var move = 0; move < 500; move++) search.Step(move % model.Bundles, 10);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
