using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Tests;

/// <summary>Bad documents and bad plans are each told apart by their place or rule.</summary>
public class DocumentTests
{
    private static readonly Scenario Demo = Fleets.Kind.OpenSample("ships-demo.json");

    [Theory]
    [InlineData("horizon", "0", "at least 1")]
    [InlineData("horizon", "1e9", "at most 20000")]
    [InlineData("ships[1].id", "\"Albatross\"", "ships[0].id")]
    [InlineData("ships[1].class", "\"ofshore\"", "did you mean \"offshore\"")]
    [InlineData("ships[1].squadron", "\"east\"", "no squadron")]
    [InlineData("ships[1].firstStep", "3", "at most 2")]
    [InlineData("classes[0].cycle[1].slack", "21", "at most the service of 20")]
    [InlineData("classes[0].cycle[1].maintenance", "\"paint\"", "no maintenance")]
    [InlineData("maintenance[0].modes", "[]", "must not be empty")]
    [InlineData("maintenance[0].modes[0].duration", "2.5", "whole number")]
    [InlineData("maintenance[0].modes[0].uses.docks", "1", "did you mean \"dock\"")]
    [InlineData("resources[0].capacity", "[3, 2]", "list of 104")]
    [InlineData("squadrons[0].minAvailable", "50", "at most 1")]
    [InlineData("demands[0].to", "3", "after from")]
    public void A_fault_names_its_place_and_cause(string path, string value, string cause)
    {
        object[] steps = [.. path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
            .Select(step => int.TryParse(step, out var index) ? index : (object)step)];
        var fault = Assert.Single(
            Scenarios.FaultsOf(
                () =>
                    Demo.Edit(document =>
                        document.At(steps[..^1])[(string)steps[^1]] = JsonNode.Parse(value))));
        Assert.Equal(path, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void A_plan_of_too_many_rows_is_refused_at_once() =>
        Assert.Contains("rows", Assert.Single(Scenarios.FaultsOf(() => Demo.Edit(document =>
    {
        document["horizon"] = 20_000;
        document["ships"] = new JsonArray(
            [.. Enumerable.Range(0, 999)
                .Select(ship => new JsonObject { ["id"] = $"s{ship}", ["class"] = "inshore" })]);
    }))).Message);

    [Theory, InlineData("cost"), InlineData("cost=-1"), InlineData("price=1")]
    public void Wrong_weights_are_refused(string weights) =>
        Assert.Equal("parameters.weights", Assert.Single(Scenarios.FaultsOf(() =>
        Planner.Solve(Demo,
            new SolveOptions
            {
                Work = 1,
                Parameters = new Dictionary<string, string> { ["weights"] = weights },
            }))).Path);

    [Theory]
    [InlineData("known-task", "z/0", 0, 0, 4, 0)]
    [InlineData("each-task-once", "b/0", 0, 5, 9, 0)]
    [InlineData("mode", "a/0", 0, 0, 4, 1)]
    [InlineData("whole-periods", "a/0", 0, 0.5, 4.5, 0)]
    [InlineData("whole-periods", "a/0", 0, 1e15, 1e15, 0)]
    [InlineData("duration", "a/0", 0, 0, 3, 0)]
    [InlineData("first-start", "a/0", 0, 1, 5, 0)]
    [InlineData("resource-capacity", "a/0", 0, 4, 8, 0)]
    [InlineData("steady-state", "b/0", 9, 25, 29, 0)]
    public void An_edited_row_breaks_the_rule_that_it_should(
        string rule, string task, int pass, double start, double end, int mode)
    {
        var scenario = Fleets.InTurn();
        var plan = new Plan([new Assignment(task, null, start, end) { Pass = pass, Mode = mode },
            .. scenario.Solve().Plan().Assignments.Skip(1)]);
        Assert.Contains(
            rule, Planner.Check(scenario, plan).Violations.Select(violation => violation.Rule));
    }

    [Theory]
    [InlineData("begun-work", 1, 21)]
    [InlineData("not-before-now", 2, 21)]
    [InlineData("one-at-a-time", 2, 23)]
    [InlineData("service", 2, 36)]
    public void An_edited_replan_breaks_the_rule_that_it_should(string rule, int pass, int start)
    {
        var published = Fleets.InTurn().Solve().Plan();
        var plan = new Plan([.. published.Assignments.Select(row =>
            row is { Task: "a/0" } && row.Pass == pass
                ? row with { Start = start, End = start + 4 }
                : row)]);
        var scenario = Fleets.InTurn().After("""{"id": "r", "type": "clock", "at": 22}""");
        Assert.Contains(
            rule,
            Planner.Check(scenario, plan, new Baseline(published)).Violations.Select(
                violation => violation.Rule));
    }

    [Fact]
    public void The_cost_adds_up_both_ways()
    {
        var plan = Demo.Solve().Plan();
        Assert.Equal(plan.Objectives["cost"], plan.Breakdown?.ByRule.Values.Sum());
        Assert.Equal(plan.Objectives["cost"], plan.Breakdown?.ByAsset.Values.Sum());
    }
}
