using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Tests;

/// <summary>Parts and budgets, which maintenance uses up.</summary>
public class SupplyTests
{
    /// <summary>Nine dockings need a seal each. Four are in store, and five come at 25.</summary>
    private static readonly Scenario Sealed = WithSeals(stock: 4);
    private static readonly Result Published = Sealed.Solve();

    [Fact]
    public void Parts_count_in_the_cost_and_in_the_chart()
    {
        var plan = Published.Plan();
        Assert.Equal(3 * (40 + 7), plan.Objectives["cost"]);
        var charts = ((IKind)Fleets.Kind).Charts(Fleets.Kind.Prepare(Sealed), plan);
        var stock = charts.Single(chart => chart.Title == "Stock of seal").Series[0].Points;
        Assert.Equal([3, 2, 1, 0, 4, 3, 2, 1, 0], stock.SkipLast(1).Select(point => point.Y));
    }

    [Fact]
    public void Too_few_parts_are_named_with_the_work_that_needs_them()
    {
        var result = WithSeals(stock: 3).Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(
            "Whatever is moved, seal runs out before 25: 4 or more needed by a, b and c, "
            + "3 available.",
            result.Reasons[0]);
        Assert.Contains(result.Plan().Violations ?? [], broken => broken.Rule == "parts");
    }

    [Fact]
    public void A_late_delivery_moves_only_the_work_that_waits_for_it()
    {
        var result = Sealed.After(DeliveryAt(26)).Replan(Published);
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(["b/0@1"], result.Moved());
        Assert.Equal(26, result.Pass("b/0", 1).Start);
        Assert.Contains("the supply of seal", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void A_delivery_beyond_the_slack_stretches_services_rather_than_use_what_is_not_there()
    {
        var result = Sealed.After(DeliveryAt(36)).Replan(Published, work: 100);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("seal runs out before 36", result.Reasons[0]);
        Assert.All(result.Plan().Violations ?? [], broken => Assert.Equal("service", broken.Rule));
    }

    [Fact]
    public void A_count_replaces_what_the_plan_supposed()
    {
        const string count = """{"id": "c", "type": "stock-counted", "at": 15, "part": "seal",""";
        Assert.Empty(Sealed.After(count + """ "stock": 1}""").Replan(Published).Plan().Changes);
        var result = Sealed.After(count + """ "stock": 0}""").Replan(Published);
        Assert.Contains("seal runs out before 25", result.Reasons[0]);
    }

    [Fact]
    public void A_cut_budget_moves_work_into_the_next_one()
    {
        var result = Fleets.InTurn().After(Budget(from: 15, to: 31, amount: 80))
            .Replan(Fleets.InTurn().Solve());
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(31, result.Pass("c/0", 1).Start);
        var moved = Assert.Single(result.Plan().Changes, change => change.IsMove);
        Assert.Contains("budget fy has changed", moved.Cause);
    }

    [Fact]
    public void What_is_spent_counts_against_the_work_ahead_but_breaks_no_rule_by_itself()
    {
        var scenario = Fleets.InTurn();
        var published = scenario.Solve();
        Assert.True(scenario.After(Budget(0, 16, amount: 1)).Replan(published).KeepsEveryRule);

        var result = scenario.After(Budget(0, 25, amount: 150)).Replan(published);
        Assert.Contains("160 or more needed", Assert.Single(result.Reasons));
    }

    [Theory]
    [InlineData("part", """ "type": "stock-counted", "part": "seel", "stock": 1""")]
    [InlineData("stock", """ "type": "stock-counted", "part": "seal", "stock": -1""")]
    [InlineData("delivery.amount", """
         "type": "delivery-changed", "part": "seal", "delivery": {"id": "new", "at": 9}
        """)]
    [InlineData("budget.to", """
         "type": "budget-changed", "budget": {"id": "fy", "from": 9, "to": 9, "amount": 1}
        """)]
    public void A_report_that_cannot_apply_is_refused_at_its_field(string path, string fields)
    {
        var faults = Scenarios.FaultsOf(
            () => Sealed.After($$"""{"id": "r", "at": 5,{{fields}} }"""));
        Assert.Equal(path, Assert.Single(faults).Path);
    }

    [Fact]
    public void The_sample_takes_its_reports()
    {
        var sample = Fleets.Kind.OpenSample("ships-parts.json");
        var first = sample.Solve(work: 100);
        var reports = Json.Parse(File.ReadAllText(Checkout.Sample("ships-parts-reports.json")));
        Assert.True(first.KeepsEveryRule);
        Assert.True(sample.ApplyAll(reports).Replan(first, work: 150).KeepsEveryRule);
    }

    private static string DeliveryAt(int period) => $$$"""
        {"id": "late", "type": "delivery-changed", "at": 15, "part": "seal",
         "delivery": {"id": "po", "at": {{{period}}}}}
        """;

    private static string Budget(int from, int to, int amount) => $$$"""
        {"id": "cut", "type": "budget-changed", "at": 15,
         "budget": {"id": "fy", "from": {{{from}}}, "to": {{{to}}}, "amount": {{{amount}}}}}
        """;

    private static Scenario WithSeals(int stock) => Fleets.InTurn().Edit(document =>
    {
        document["parts"] = JsonNode.Parse($$"""
            [{"id": "seal", "stock": {{stock}}, "cost": 7,
              "deliveries": [{"id": "po", "at": 25, "amount": 5}]}]
            """);
        document.At("maintenance", 0, "modes", 0)["consumes"] = new JsonObject { ["seal"] = 1 };
    });
}
