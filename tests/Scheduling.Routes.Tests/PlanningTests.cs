using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

public sealed class PlanningTests
{
    private const string Lunch =
        "{'id':'t1','base':'0','shift':[0,480],'break':{'duration':30,'window':[200,260]}}";

    [Fact]
    public void Case_8_a_missing_skill_a_missed_window_and_a_crowd_are_three_reasons()
    {
        var result = OnALine(OneTeam, Jobs(
            Job("weld", 10, 10, "'skills':['welding']"),
            Job("far", 100, 10, "'window':[0,50]"),
            Job("a", 10, 300),
                Job("b", 20, 300))).Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal("impossible: no team has the skill welding", result.Reason("weld"));
        Assert.Equal(
            "impossible: it must start by 50, and no team can be there before 100",
            result.Reason("far"));
        Assert.StartsWith("crowded out:", result.Reason("b"));
        Assert.Equal(["a"], result.Order());
    }

    [Fact]
    public void A_proved_overload_names_its_jobs_and_no_other()
    {
        var result = OnALine(OneTeam, Jobs(Job("a", 10, 300), Job("b", 20, 300), Job("c", 5, 5)))
            .Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.StartsWith(
            "no plan gives a and b to t1: 600 minutes of work", Assert.Single(result.Reasons));
    }

    [Fact]
    public void Case_9_an_idle_team_takes_what_a_full_one_cannot()
    {
        var jobs = Jobs([.. Enumerable.Range(1, 16).Select(number => Job($"j{number}", 10, 55))]);

        var result = OnALine(
            OneTeam + ",{'id':'dear','base':'0','shift':[0,480],'costPerKm':1000}", jobs).Solve();

        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.Equal(8, result.Plan().Assignments.Count(row => row.Resource == "dear"));
    }

    [Fact]
    public void Case_11_large_costs_add_up_exactly()
    {
        var scenario = Open(
            "'locations':[{'id':'0'},{'id':'a'},{'id':'b'}],"
            + "'travel':{'distances':[[0,2e9,2e9],[2e9,0,2e9],[2e9,2e9,0]],"
            + $"'times':[[0,1,1],[1,0,1],[1,1,0]]}},'teams':[{OneTeam}],"
            + $"'jobs':[{Jobs(Job("a", "a", 1), Job("b", "b", 1))}]");

        Assert.All(
            [scenario.Solve(), scenario.Search()],
            result => Assert.Equal(6_000_000_000, result.Cost()));
    }

    [Fact]
    public void Case_12_only_roads_that_exist_are_used()
    {
        var scenario = WithMatrix(
            ["0", "A", "B", "X"],
            "[[0,1,9,null],[9,0,null,null],[1,5,0,null],[1,1,1,0]]",
            OneTeam,
            Jobs(
                Job("a", "A", 1), Job("b", "B", 1), Job("x", "X", 1)));

        Assert.All([scenario.Solve(), scenario.Search()], result =>
        {
            Assert.Equal(["b", "a"], result.Order());
            Assert.Equal("impossible: no road leads to X", result.Reason("x"));
        });
    }

    [Fact]
    public void A_one_way_ring_is_driven_though_no_job_fits_alone()
    {
        var ring = "[[0,1,null,null],[null,0,1,null],[null,null,0,1],[1,null,null,0]]";

        var result = WithMatrix(
            ["0", "A", "B", "C"],
            ring,
            OneTeam,
            Jobs(Job("a", "A", 1), Job("b", "B", 1), Job("c", "C", 1)))
            .Search();

        Assert.Equal(["a", "b", "c"], result.Order());
    }

    [Fact]
    public void Case_14_a_large_tight_day_that_runs_out_of_time_is_unknown()
    {
        var teams = Jobs(
            [.. Enumerable.Range(1, 40).Select(number => OneTeam.Replace("t1", $"t{number}"))]);
        var jobs = Jobs(
            [.. Enumerable.Range(1, 2000).Select(
                number =>
                    Job(
                        $"j{number}",
                        5 * (number % 20),
                        10,
                        $"'window':[{100 + (number % 200)},{110 + (number % 200)}]"))]);

        var result = Planner.Solve(OnALine(teams, jobs), new SolveOptions { Seconds = 0.3 });

        Assert.Equal(SolveStatus.Unknown, result.Status);
        Assert.All(
            Assert.Single(result.Plans).Unassigned,
            left => Assert.StartsWith("crowded out", left.Reason));
    }

    [Theory]
    [InlineData(480, 20)]
    [InlineData(530, null)]
    public void Case_18_overtime_is_priced_up_to_its_limit(double work, int? overtime)
    {
        var result = OnALine(
            "{'id':'t1','base':'0','shift':[0,480],'maxOvertime':60,'overtimePerHour':30}",
            Job("a", 10, work))
            .Solve();

        if (overtime is null)
        {
            Assert.Equal(
                "impossible: even with no other job, t1 would be back at 550, but must be by 540",
                result.Reason("a"));
        }
        else
        {
            Assert.Equal((20, 20 + 10), (result.Plan().Objectives["overtime"], result.Cost()));
        }
    }

    [Theory]
    [InlineData("2026-03-28", "2026-03-29", 7)]
    [InlineData("2026-10-24", "2026-10-25", 9)]
    public void Case_19_a_night_shift_follows_the_wall_clock(
        string evening, string morning, int hours)
    {
        var result = OnALine(
            $"{{'id':'t1','base':'0','shift':['{evening}T22:00','{morning}T06:00']}}",
            Jobs(Job("fits", 0, 60 * hours), Job("longer", 0, (60 * hours) + 1, "'skipCost':5")),
            $",'calendar':{{'start':'{evening}','unit':'minute','timeZone':'Europe/Amsterdam'}}")
                .Solve();

        Assert.Equal($"{morning} 06:00", result.Calendar?.Describe(result.Row("fits").End));
        Assert.StartsWith("impossible", result.Reason("longer"));
    }

    [Fact]
    public void Urgent_jobs_come_first_whatever_the_detour()
    {
        var result = OnALine("{'id':'t1','start':'0','shift':[0,480]}",
            Jobs(Job("near", 10, 5), Job("far", 50, 5, "'urgent':true"))).Solve();

        Assert.Equal(["far", "near"], result.Order());
        Assert.Equal(90, result.Cost());
    }

    [Fact]
    public void A_far_cluster_of_optional_jobs_is_done_though_none_pays_alone()
    {
        var cluster = Enumerable.Range(1, 6)
            .Select(number => Job($"c{number}", 100, 5, "'skipCost':40"));

        var result = OnALine(OneTeam, Jobs([.. cluster, Job("home", 5, 5)])).Search();

        Assert.Equal(200, result.Cost());
    }

    [Fact]
    public void An_optional_job_that_does_not_pay_says_so() => Assert.Equal(
        "not worth its cost: its best place, with t1, costs 200, and leaving it out 40",
        OnALine(OneTeam, Job("far", 100, 5, "'skipCost':40")).Solve().Reason("far"));

    [Fact]
    public void A_team_is_priced_from_its_workers_and_vehicle()
    {
        var scenario = OnALine(
            "{'id':'t1','base':'0','shift':[0,480],'workers':[{'id':'w1','wage':6.8,"
            + "'skills':['a']},{'id':'w2','wage':6.5,"
            + "'skills':['b']}],"
            + "'vehicle':{'fuelPer100Km':8.2,'fuelPrice':1.627,'wearPerKm':0.57}}",
            "");

        var team = ((RoutesProblem)scenario.Problem).Teams[0];
        Assert.Equal((26.6, 0.703414), (team.OvertimePerHour, team.CostPerKm));
        Assert.Equal(["a", "b"], team.Skills);
    }

    [Fact]
    public void Only_the_vehicles_that_a_site_admits_go_there()
    {
        var result = Open(
            "'locations':[{'id':'0','lat':38,'lon':13},{'id':'ridge','lat':38.1,'lon':13,"
            + "'vehicles':['4x4']},{'id':'isle',"
            + "'lat':38.2,'lon':13,'vehicles':['boat']}],"
            + $"'teams':[{OneTeam},{{'id':'t2','base':'0','shift':[0,480],'costPerKm':9,"
            + $"'vehicle':{{'type':'4x4'}}}}],"
            + $"'jobs':[{Jobs(Job("mast", "ridge", 5), Job("light", "isle", 5))}]").Solve();

        Assert.Equal("t2", result.Row("mast").Resource);
        Assert.Equal(
            "impossible: no team with its skills has a vehicle that reaches isle",
            result.Reason("light"));
    }

    [Fact]
    public void A_short_day_has_no_break() =>
        Assert.Equal(["a"], OnALine(Lunch, Job("a", 10, 200)).Solve().Order());

    [Fact]
    public void A_long_day_has_its_break_within_the_window()
    {
        var result = OnALine(Lunch, Jobs(Job("a", 10, 210), Job("b", 10, 210))).Solve();

        Assert.Equal((220, 250), (result.Row("t1/break").Start, result.Row("t1/break").End));
        Assert.Equal(460, result.Plan().Assignments[^1].End);
    }

    [Fact]
    public void Under_a_calendar_of_hours_speeds_and_rates_are_still_per_hour()
    {
        var result = Open(
            "'calendar':{'start':'2027-01-04T08:00','unit':'hour'},"
            + "'travel':{'speed':111.19492664,'detour':1},"
            + "'locations':[{'id':'0','lat':0,'lon':0},{'id':'a','lat':1,'lon':0}],"
            + $"'teams':[{{'id':'t1','base':'0','shift':[0,8],'maxOvertime':2,"
            + $"'overtimePerHour':30,'costPerKm':0}}],"
            + $"'jobs':[{Job("a", "a", 7)}]").Solve();

        Assert.Equal(30, result.Cost(), 1e-3);
    }

    [Fact]
    public void The_charts_are_a_map_and_each_teams_day()
    {
        var scenario = Kind.OpenSample("routes-sicily.json");

        var charts = scenario.Kind.Charts(scenario.Kind.Prepare(scenario), scenario.Solve().Plan());

        Assert.Equal([ChartType.Map, ChartType.Bars], charts.Select(chart => chart.Type));
        Assert.All(charts[0].Series, path =>
            Assert.Equal(("Company", "Company"), (path.Points[0].Label, path.Points[^1].Label)));
        Assert.Equal(1290, charts[1].Series[0].Points.Sum(point => point.Y));
    }
}
