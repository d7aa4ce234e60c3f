using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

/// <summary>Jobs that start together, follow each other, or deliver for each other.</summary>
public sealed class LinkedJobsTests
{
    /// <summary>t1 drives from 60 to the lift at 100. t2 does its own job until 80 first.</summary>
    private static readonly Scenario Lift = OnALine(
        "{'id':'t1','base':'0','shift':[0,480],'skills':['x']},"
        + "{'id':'t2','base':'0','shift':[0,480],'skills':['y']}",
        Jobs(
            Job("own", 20, 60, "'skills':['y'],'window':[20,20]"),
            Job("a", 40, 60, "'skills':['x']"),
            Job("b", 40, 60, "'skills':['y'],'with':'a'")));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_crews_start_together_as_soon_as_both_can(bool isProved)
    {
        var result = isProved ? Lift.Solve() : Lift.Search();

        Assert.Equal((100, 100), (result.Row("a").Start, result.Row("b").Start));
    }

    [Fact]
    public void A_crew_on_its_way_is_told_to_wait_for_one_that_is_held_up()
    {
        var later = Lift.Then(70, "task-changed", "'task':'own','duration':100");

        var result = later.Replan(Lift.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Equal((140, 140), (result.Row("a").Start, result.Row("b").Start));
    }

    [Fact]
    public void A_job_is_not_presumed_done_while_the_one_before_it_overruns()
    {
        var scenario = OnALine(
            "{'id':'t1','base':'0','shift':[0,480],'skills':['x']},"
            + "{'id':'t2','base':'0','shift':[0,480],'skills':['y']}",
            Jobs(
                Job("a", 10, 60, "'skills':['x']"),
                Job("b", 10, 60, "'skills':['y'],'after':'a'")));
        var first = scenario.Solve();

        var result = scenario.Then(10, "started", "'task':'a'").Then(100, "clock").Replan(first);

        Assert.Equal((70, 100), (first.Row("b").Start, result.Row("b").Start));
    }

    [Fact]
    public void A_part_that_has_been_collected_is_fitted_by_that_team_on_a_later_day()
    {
        const string Shifts = "'shifts':[[0,480],[1440,1920]]";
        var scenario = OnALine(
            $"{{'id':'t1','base':'0',{Shifts}}},{{'id':'t2','base':'0',{Shifts},'costPerKm':2}}",
            Jobs(Job("collect", 30, 10, "'pickup':1"), Job("fit", 10, 60, "'delivers':'collect'")));
        var first = scenario.Solve();

        var result = scenario.Then(40, "completed", "'task':'collect'")
            .Then(40, "resource-down", "'resource':'t1','until':1000")
            .Replan(first);

        Assert.Equal(["collect", "fit"], first.Order());
        Assert.Equal(("t1", 1450), (result.Row("fit").Resource, result.Row("fit").Start));
    }

    [Fact]
    public void Cancelling_a_job_frees_those_that_were_linked_to_it()
    {
        var scenario = Lift.Then(0, "task-cancelled", "'task':'a'");

        Assert.DoesNotContain("with", scenario.Document().ToJsonString());
        Assert.True(scenario.Solve().KeepsEveryRule);
    }

    [Theory]
    [InlineData("'with':'a'", "", "with")]
    [InlineData("'after':'a','window':[0,50]", "'window':[100,200]", "after")]
    [InlineData("'after':'a'", "'skills':['z']", "after")]
    [InlineData("'delivers':'a'", "'skills':['z']", "delivers")]
    public void A_job_whose_link_cannot_hold_is_impossible_by_that_rule(
        string own, string other, string rule)
    {
        var result = OnALine(OneTeam, Jobs(Job("a", 10, 60, other), Job("b", 10, 60, own)))
            .Search();

        Assert.StartsWith("impossible: ", result.Reason("b"));
        Assert.EndsWith($"(rule {rule})", result.Reason("b"));
    }

    [Theory]
    [InlineData("with", "t2", 70, "must start together")]
    [InlineData("after", "t2", 30, "before a ends")]
    [InlineData("delivers", "t2", 100, "t1 does that")]
    public void The_checker_names_a_broken_link(
        string rule, string team, double start, string words)
    {
        var scenario = OnALine(TwoTeams, Jobs(Job("a", 10, 60), Job("b", 10, 60, $"'{rule}':'a'")));
        var plan = new Plan([new("a", "t1", 10, 70), new("b", team, start, start + 60)]);

        var violation = Assert.Single(Planner.Check(scenario, plan).Violations);

        Assert.Equal(rule, violation.Rule);
        Assert.Contains(words, violation.Message);
    }

    [Theory]
    [InlineData("", "'after':'z'", "there is no job")]
    [InlineData("", "'with':'b'", "another job")]
    [InlineData("'after':'b'", "'after':'a'", "circle")]
    [InlineData("'after':'b'", "'with':'a'", "circle")]
    [InlineData("'after':'b'", "'delivers':'a'", "circle")]
    [InlineData("", "'delivers':'a','urgent':true", "must be too")]
    [InlineData("", "'due':0", "price for each day late")]
    public void Links_that_cannot_hold_are_refused_in_documents_and_reports(
        string first, string second, string words)
    {
        var sound = OnALine(TwoTeams, Jobs(Job("a", 10, 60, first), Job("b", 10, 60)));

        var inDocument = Scenarios.FaultsOf(
            () => OnALine(TwoTeams, Jobs(Job("a", 10, 60, first), Job("b", 10, 60, second))));
        var inReport = Scenarios.FaultsOf(
            () => sound.Then(0, "task-changed", $"'task':'b',{second}"));

        Assert.Contains(words, Assert.Single(inDocument).Message);
        Assert.Contains(words, Assert.Single(inReport).Message);
    }

    [Fact]
    public void Where_teams_cost_more_than_their_driving_the_fewest_are_used()
    {
        var teams = Enumerable.Range(0, 8).Select(
            team => $"{{'id':'t{team}','base':'0','shift':[0,310],'fixedCost':5000}}");
        var pairs = Enumerable.Range(0, 9).Select(pair => Jobs(
            Job($"p{pair}", 5, 10 + (10 * pair)), Job($"d{pair}", 5, 50, $"'delivers':'p{pair}'")));

        var result = OnALine(string.Join(',', teams), Jobs([.. pairs])).Search(work: 30);

        Assert.Equal(3, result.Plan().Objectives["teamsUsed"]);
    }
}
