namespace Replan.Scheduling.Fleet.Tests;

/// <summary>What must hold of the search's moves in any fleet.</summary>
internal static class Moves
{
    public static (FleetSearchModel Model, RuinAndRecreate Search) Started(Scenario scenario)
    {
        var budget = new Budget(seconds: null, work: 1e6);
        var builder = new FleetSearchModelBuilder(
            Fleets.Kind.Prepare(scenario), keepsPublished: false);
        var model = builder.Build(budget, threads: 1);
        var rng = new Rng(1);
        var search = new RuinAndRecreate(
            model, Weights.Strict(model, model.CostPerTickAway, 0), rng);
        search.PriceList.Set(new Prices(model), 0, model.CostPerTickAway);
        Assert.True(new FleetConstruction(model, search.Planner, rng).TryBookRest(budget));
        return (model, search);
    }

    public static void AssertScoreEqualsTheRecount(Scenario scenario, int seed, int moves)
    {
        var (model, search) = Started(scenario);
        var rng = new Rng(seed);
        for (var move = 0; move < moves; move++)
        {
            var before = search.Solution.Score;
            var delta = search.Step(rng.Next(model.Bundles), temperature: 500);
            var verdict = ((IKind)Fleets.Kind).Check(
                model.Brief, FleetPlanWriter.Write(model, search.Solution.All));
            Assert.Equal(
                delta, search.Planner.Weights.Between(before, search.Solution.Score), 0.01);
            Assert.Equal(search.Solution.Score.Harm == 0, verdict.Violations.Count == 0);
            foreach (var name in scenario.Kind.ObjectivesOf(scenario.Problem).Select(it => it.Name))
            {
                Assert.Equal(
                    verdict.Objectives[name], model.ValueOf(name, search.Solution.Score), 0.001);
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
