using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Tests;

/// <summary>A maintenance that may be done in two parts, at a price.</summary>
public class SplitTests
{
    private const string Terms = """{"cost": 6, "maxPause": 2}""";

    private static readonly Scenario Splittable = With(Terms);
    private static readonly Result Published = Splittable.Solve();

    [Fact]
    public void Nothing_is_split_without_need() =>
        Assert.All(Published.Plan().Assignments, row => Assert.Null(row.PauseStart));

    [Theory, InlineData("default"), InlineData("exact"), InlineData("cp-sat"), InlineData("de")]
    public void A_refit_pauses_for_the_dock_to_close_and_pays_the_price(string method)
    {
        var scenario = With(Terms, repeat: false).Edit(document =>
        {
            var capacity = Enumerable.Range(0, 60).Select(week => (JsonNode)(week == 12 ? 0 : 1));
            document.At("resources", 0)["capacity"] = new JsonArray([.. capacity]);
            document["objectives"] = new JsonArray("cost");
        });
        var result = scenario.Solve(work: 100, method);
        var row = result.Pass("c/0", 0);
        Assert.Equal((true, 126), (result.KeepsEveryRule, result.Plan().Objectives["cost"]));
        Assert.True(row.PauseStart <= 12 && 12 < row.PauseEnd);
    }

    [Fact]
    public void Without_slack_a_replan_splits_around_a_closure()
    {
        var rigid = With(Terms, slack: 0).Edit(document => document["horizon"] = 40);
        var result = rigid.After(Closure(at: 15, from: 32, until: 34)).Replan(rigid.Solve());
        Assert.True(result.KeepsEveryRule);
        Assert.Equal((30, 32, 34, 36), TimesOf(result.Pass("c/0", 1)));
        Assert.Contains("dock is down", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void Begun_work_waits_for_a_closure_and_goes_on_until_that_is_retracted()
    {
        var closed = Splittable.After(Closure(at: 32, from: 32, until: 34));
        var paused = closed.Replan(Published);
        Assert.True(paused.KeepsEveryRule);
        Assert.Equal((30, 32, 34, 36), TimesOf(paused.Pass("c/0", 1)));
        Assert.Contains("dock is down", Assert.Single(paused.Plan().Changes).Cause);

        var later = closed.After("""{"id": "t", "type": "clock", "at": 35}""").Replan(paused);
        Assert.Empty(later.Plan().Changes);
        var undone = closed
            .After("""{"id": "u", "type": "retracted", "at": 33, "report": "shut"}""")
            .Replan(paused);
        Assert.Equal(Published.Pass("c/0", 1), undone.Pass("c/0", 1));
    }

    [Fact]
    public void A_closure_longer_than_the_longest_pause_has_the_work_done_again()
    {
        var result = Splittable.After(Closure(at: 32, from: 32, until: 35)).Replan(Published);
        Assert.Equal((35, null, null, 39), TimesOf(result.Pass("c/0", 1)));
    }

    [Theory]
    [InlineData("null", 12, 13, "cannot be split")]
    [InlineData(Terms, 11, 14, "2 periods at most")]
    [InlineData(Terms, 10, 11, "after its start")]
    [InlineData("""{"cost": 6, "maxPause": 2, "minPart": 2}""", 11, 12, "2 periods or more")]
    public void A_pause_against_the_terms_breaks_the_rule(
        string terms, int from, int to, string why)
    {
        var scenario = With(terms, repeat: false);
        var rows = scenario.Solve().Plan().Assignments.Select(row => row.Task == "c/0"
            ? row with { PauseStart = from, PauseEnd = to, End = row.End + to - from }
            : row);
        var broken = Assert.Single(Planner.Check(scenario, new Plan([.. rows])).Violations);
        Assert.Equal("split", broken.Rule);
        Assert.Contains(why, broken.Message);
    }

    [Theory]
    [InlineData("""{"cost": 1, "maxPause": 2, "minPart": 3}""", "no mode is long enough")]
    [InlineData("""{"cost": 1, "maxPause": 999}""", "2997 ways to split")]
    public void Terms_that_allow_no_split_or_too_many_are_refused(string terms, string why)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => With(terms)));
        Assert.Equal("maintenance[0].split", fault.Path);
        Assert.Contains(why, fault.Message);
    }

    private static (double, double?, double?, double) TimesOf(Assignment row) =>
        (row.Start, row.PauseStart, row.PauseEnd, row.End);

    private static string Closure(int at, int from, int until) => $$"""
        {"id": "shut", "type": "resource-down", "at": {{at}}, "resource": "dock",
         "from": {{from}}, "until": {{until}}}
        """;

    private static Scenario With(string terms, int slack = 3, bool repeat = true) =>
        Fleets.InTurn(slack, repeat: repeat).Edit(document =>
        {
            document.At("maintenance", 0)["split"] = JsonNode.Parse(terms);
            document["objectives"] = new JsonArray("cost");
        });
}
