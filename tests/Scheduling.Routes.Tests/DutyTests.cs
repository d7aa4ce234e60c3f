using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

/// <summary>Limits on a shift, loads, setups and priorities.</summary>
public sealed class DutyTests
{
    private const string Lunch = "'break':{'duration':30,'window':[200,240]}";

    [Fact]
    public void A_team_leaves_late_to_keep_its_day_short()
    {
        var jobs = Jobs(
            Job("a", 10, 30, "'window':[0,300]"), Job("b", 20, 30, "'window':[350,360]"));

        var result = OnALine(Team("'maxDuration':150"), jobs).Solve();

        Assert.Equal((250, 350), (result.Row("a").Depart, result.Row("b").Start));
    }

    [Theory]
    [InlineData(Lunch, "", "break")]
    [InlineData("'maxDuration':310", "", "max-duration")]
    [InlineData("'maxDriving':15", "", "max-driving")]
    [InlineData("'maxDistance':15", "", "max-distance")]
    [InlineData("'maxJobs':0", "", "max-jobs")]
    [InlineData("'maxJobs':9", "'latestEnd':305", "latest-end")]
    [InlineData("'maxJobs':9", "'latestEnd':200", "latest-end")]
    public void A_lone_job_that_breaks_a_rule_is_impossible_by_that_rule(
        string limit, string more, string rule)
    {
        var jobs = Jobs(Job("a", 10, 300, more), Job("other", 5, 0, "'skipCost':0"));
        var scenario = OnALine(Team(limit), jobs);
        var anyway = new Plan([new Assignment("a", "t1", 10, 310)]);

        var result = scenario.Search();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.StartsWith("impossible: ", result.Reason("a"));
        Assert.EndsWith($"(rule {rule})", result.Reason("a"));
        Assert.Contains(Planner.Check(scenario, anyway).Violations, broken => broken.Rule == rule);
    }

    [Theory]
    [InlineData("'maxJobs':1", "max-jobs")]
    [InlineData("'capacities':[9,1]", "capacity")]
    [InlineData("'maxDuration':300", "max-duration")]
    [InlineData("'break':{'duration':90,'window':[200,240]}", "break")]
    public void Of_two_jobs_the_one_with_priority_stays_and_the_reason_names_the_rule(
        string limit, string rule)
    {
        var jobs = Jobs(
            Job("a", 10, 200, "'loads':[1,1]"), Job("b", 20, 200, "'loads':[1,1],'priority':1"));

        var reason = OnALine(Team(limit), jobs).Search().Reason("a");

        Assert.StartsWith("crowded out: ", reason);
        Assert.EndsWith($"(rule {rule})", reason);
    }

    [Fact]
    public void Several_breaks_are_each_taken_in_their_window()
    {
        var team = Team("'breaks':[{'id':'tea','duration':10,'window':[100,120]},"
            + "{'id':'lunch','duration':30,'window':[220,260]}]");

        var result = OnALine(team, Jobs(Job("a", 10, 100), Job("b", 10, 100), Job("c", 10, 100)))
            .Solve();

        Assert.Equal(
            (110, 220), (result.Row("t1/break/tea").Start, result.Row("t1/break/lunch").Start));
    }

    [Fact]
    public void A_team_goes_back_to_reload_and_a_replan_keeps_the_reload_that_has_begun()
    {
        var scenario = OnALine(
            Team("'capacity':5,'reload':{'duration':15}"),
            Jobs(Job("a", 10, 30, "'load':4,'window':[0,20]"), Job("b", 20, 30, "'load':4")));

        var first = scenario.Solve();
        var later = scenario.Then(55, "task-added", $"'task':{Job("c", 25, 10, "'load':1")}")
            .Replan(first);

        Assert.Equal(["a", "t1/reload/1", "b"], first.Order());
        Assert.Equal(
            (50, 85, 60), (first.Row("t1/reload/1").Start, first.Row("b").Start, first.Cost()));
        Assert.Equal(["a", "t1/reload/1", "b", "c"], later.Order());
        Assert.Equal(70, later.Cost());
    }

    [Fact]
    public void What_is_picked_up_needs_room_that_a_delivery_has_made()
    {
        var jobs = Jobs(Job("near", 10, 10, "'pickup':4"), Job("far", 20, 10, "'load':4"));

        Assert.Equal(["far", "near"], OnALine(Team("'capacity':5"), jobs).Solve().Order());
    }

    [Fact]
    public void A_site_is_set_up_once_for_the_jobs_that_follow_each_other_there()
    {
        var jobs = Jobs(
            Job("a", 10, 30, "'setup':20,'window':[10,10]"), Job("b", 10, 30, "'setup':20"));

        var result = OnALine(OneTeam, jobs).Solve();

        Assert.Equal((10, 30), (result.Row("a").SetupStart, result.Row("a").Start));
        Assert.Equal((null, 60), (result.Row("b").SetupStart, result.Row("b").Start));
    }

    [Fact]
    public void Each_kind_of_vehicle_has_its_own_roads_also_to_a_new_site()
    {
        var scenario = Open(
            "'locations':[{'id':'0'},{'id':'a'}],'travel':{'times':[[0,10],[10,0]],"
            + "'profiles':{'truck':{'times':[[0,30],[30,0]]}}},"
            + $"'teams':[{Team("'profile':'truck','speedFactor':2")}],'jobs':[{Job("a", "a", 5)}]");
        var site = "{'id':'b','to':{'times':[1,1]},'from':{'times':[1,1]},"
            + "'profiles':{'truck':{'to':{'times':[40,20]},'from':{'times':[40,20]}}}}";

        var result = scenario
            .Then(1, "task-added", $"'task':{{'id':'b','duration':5,'location':{site}}}")
            .Replan(scenario.Solve());

        Assert.Equal((15, 30), (result.Row("a").Start, result.Row("b").Start));
    }

    [Theory]
    [InlineData(5, 1, 30)]
    [InlineData(30, 2, 40)]
    public void Even_workloads_are_bought_where_they_are_worth_it(
        double price, int teams, double cost)
    {
        var jobs = Jobs(Job("a", 10, 120), Job("b", 10, 120));

        var result = OnALine(TwoTeams, jobs, $",'balanceCost':{price}").Solve();

        Assert.Equal((teams, cost), (result.Plan().Objectives["teamsUsed"], result.Cost()));
    }

    [Fact]
    public void A_mixed_fleet_finds_the_proved_mix_of_vehicles()
    {
        var teams = Enumerable.Range(0, 9).Select(team =>
            $"{{'id':'t{team}','base':'0','shift':[0,900],'capacity':{4 << (team % 3)},"
            + $"'fixedCost':{40 + (55 * (team % 3))},'costPerKm':{1 + (0.4 * (team % 3))}}}");
        var jobs = Enumerable.Range(1, 10)
            .Select(job => Job($"j{job}", 10 * job, 5, $"'load':{1 + (job % 4)}"));
        var scenario = OnALine(string.Join(',', teams), Jobs([.. jobs]));

        Assert.Equal(
            scenario.Solve(method: "exhaustive").Cost(), scenario.Search(100).Cost(), 1e-3);
    }

    [Fact]
    public void A_route_is_opened_for_many_optional_jobs_that_pay_only_together()
    {
        var jobs = Enumerable.Range(1, 120).Select(job => Job($"j{job}", 50, 1, "'skipCost':4"));

        var result = OnALine(OneTeam, Jobs([.. jobs])).Search(work: 50);

        Assert.Equal(100, result.Cost());
    }

    [Theory]
    [InlineData("or-tools", "'latestEnd':90,'priority':3")]
    [InlineData("sa", "'after':'a'")]
    public void A_method_that_cannot_keep_a_rule_says_so(string method, string fields)
    {
        var scenario = OnALine(OneTeam, Jobs(Job("a", 10, 10), Job("b", 10, 10, fields)));

        var faults = Scenarios.FaultsOf(() => scenario.Solve(method: method));

        Assert.EndsWith("use the default method", Assert.Single(faults).Message);
    }

    private static string Team(string fields) =>
        $"{{'id':'t1','base':'0','shift':[0,480],{fields}}}";
}
