using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

public sealed class ReplanningTests
{
    /// <summary>
    /// A at km 10 from 10 to 40, B at km 20 from 50 to 80, C at km 30 from 90 to 120.
    /// </summary>
    private static readonly string Abc = Jobs(
        Job("A", 10, 30, "'window':[0,10]"),
        Job("B", 20, 30, "'window':[0,100]"),
        Job("C", 30, 30, "'window':[90,400]"));

    [Fact]
    public void Case_1_begun_work_stays_and_still_counts()
    {
        var (scenario, first) = Planned(OneTeam, Abc);

        var next = scenario.Then(40, "completed", "'task':'A'")
            .Then(60, "task-added", $"'task':{Job("D", 5, 10)}")
            .Replan(first);

        Assert.Equal(first.Plan().Assignments.Take(2), next.Plan().Assignments.Take(2));
        Assert.Equal(["A", "B", "C", "D"], next.Order());
        Assert.Equal(60, next.Cost());
    }

    [Fact]
    public void Case_2_an_overrun_holds_up_the_rest_of_the_route()
    {
        var (scenario, first) = Planned(OneTeam, Abc);

        var next = scenario.Then(10, "started", "'task':'A'").Then(70, "clock").Replan(first);

        Assert.Equal(
            (10, 70, true), (next.Row("A").Start, next.Row("A").End, next.Row("A").Overrunning));
        Assert.Equal(SolveStatus.Feasible, next.Status);
        Assert.Equal(80, next.Row("B").Start);
    }

    [Fact]
    public void Case_3_a_job_that_fits_a_gap_moves_nothing()
    {
        var (scenario, first) = Planned(
            OneTeam,
            Jobs(Job("A", 10, 30, "'window':[0,10]"), Job("B", 20, 30, "'window':[200,300]")));

        var next = scenario.Then(0, "task-added", $"'task':{Job("D", 15, 10, "'window':[0,150]")}")
            .Replan(first);

        Assert.Empty(scenario.Then(5, "clock").Replan(first).Plan().Changes);
        Assert.Equal(["A", "D", "B"], next.Order());
        Assert.DoesNotContain(next.Plan().Changes, change => change.IsMove);
    }

    [Fact]
    public void Case_4_two_pins_that_overlap_are_both_named()
    {
        var (scenario, first) = Planned(TwoTeams, Abc);

        var next = scenario.Then(0, "pinned", "'task':'B','resource':'t1','start':100")
            .Then(0, "pinned", "'task':'C','resource':'t1','start':110").Replan(first);

        Assert.Equal(SolveStatus.Infeasible, next.Status);
        Assert.All(
            ["(report r1)", "(report r2)"],
            pin => Assert.Contains(pin, Assert.Single(next.Reasons)));
    }

    [Fact]
    public void Case_5_a_job_pinned_to_a_team_waits_for_it()
    {
        var (scenario, first) = Planned(TwoTeams, Job("A", 10, 30));

        var next = scenario.Then(0, "pinned", "'task':'A','resource':'t1'")
            .Then(0, "resource-down", "'resource':'t1','until':100").Replan(first);

        Assert.Equal(
            ("t1", 100, 110), (next.Row("A").Resource, next.Row("A").Depart, next.Row("A").Start));
    }

    [Fact]
    public void Case_6_a_job_pinned_to_the_afternoon_leaves_the_morning_free()
    {
        var (scenario, first) = Planned(
            OneTeam, Jobs(Job("A", 10, 100), Job("B", 20, 100), Job("C", 30, 100)));

        var next = scenario.Then(0, "pinned", "'task':'A','start':360").Replan(first);

        Assert.Equal(
            (SolveStatus.Feasible, "A", 360), (next.Status, next.Order()[^1], next.Row("A").Start));
    }

    [Fact]
    public void Case_13_a_job_reached_only_by_way_of_a_cancelled_one_is_flagged()
    {
        var scenario = WithMatrix(
            ["0", "A", "B", "C"],
            "[[0,1,50,100],[1,0,1,100],[50,1,0,1],[100,100,1,0]]",
            OneTeam,
            Jobs(Job("A", "A", 0), Job("B", "B", 0), Job("C", "C", 0, "'window':[0,5]")));
        var first = scenario.Solve();

        var next = scenario.Then(0, "task-cancelled", "'task':'B'").Replan(first);

        Assert.Equal(["A", "B", "C"], first.Order());
        Assert.Equal(["A"], next.Order());
        Assert.StartsWith("impossible: it must start by 5", next.Reason("C"));
    }

    [Fact]
    public void An_urgent_call_comes_straight_after_the_job_that_the_team_is_driving_to()
    {
        var (scenario, first) = Planned(OneTeam, Abc);

        var next = scenario.Then(45, "task-added", $"'task':{Job("U", 5, 10, "'urgent':true")}")
            .Replan(first);

        Assert.Equal(["A", "B", "U", "C"], next.Order());
        Assert.Equal(
            "task-added U (report r1)",
            next.Plan().Changes.Single(change => change.Task == "U").Cause);
    }

    [Fact]
    public void When_a_van_breaks_down_another_team_takes_its_unfinished_jobs()
    {
        var (scenario, first) = Planned(
            OneTeam + ",{'id':'t2','base':'0','shift':[0,480],'costPerKm':2}", Abc);

        var next = scenario.Then(60, "resource-down", "'resource':'t1','until':1000").Replan(first);

        Assert.Equal(SolveStatus.Feasible, next.Status);
        Assert.Equal(["t1", "t2", "t2"], next.Plan().Assignments.Select(row => row.Resource));
        Assert.Equal(60, next.Plan().Assignments[1].Depart);
    }

    [Fact]
    public void A_team_whose_job_is_cancelled_on_the_way_goes_on_from_there_in_every_later_plan()
    {
        var (scenario, first) = Planned(
            OneTeam,
            Jobs(
                Job("far", 100, 10, "'window':[0,100]"),
                Job("late", 10, 10, "'window':[400,450]")));
        scenario = scenario.Then(95, "task-cancelled", "'task':'far'");
        var second = scenario.Replan(first);

        var third = scenario.Then(110, "task-added", $"'task':{Job("U", 5, 10, "'urgent':true")}")
            .Replan(second);

        Assert.Equal(("100", 310), (second.Row("late").From, second.Row("late").Depart));
        Assert.Equal(("100", 205), (third.Row("U").From, third.Row("U").Start));
    }

    [Fact]
    public void A_team_that_has_gone_home_sets_off_from_there()
    {
        var (scenario, first) = Planned(OneTeam, Job("A", 50, 10));

        var next = scenario.Then(200, "task-added", $"'task':{Job("B", 50, 10)}").Replan(first);

        Assert.Equal(250, next.Row("B").Start);
    }

    [Fact]
    public void A_cancellation_leaves_the_other_appointments_where_they_were()
    {
        var (scenario, first) = Planned(OneTeam, Abc);

        var next = scenario.Then(0, "task-cancelled", "'task':'A'").Replan(first);

        Assert.DoesNotContain(next.Plan().Changes, change => change.IsMove);
    }

    [Fact]
    public void A_job_that_will_take_longer_keeps_its_start_and_its_other_fields()
    {
        var (scenario, first) = Planned(OneTeam, Abc);
        scenario = scenario.Then(20, "task-changed", "'task':{'id':'A','duration':90}");

        var next = scenario.Replan(first);

        Assert.Equal((10, 100), (next.Row("A").Start, next.Row("A").End));
        Assert.Equal([0, 10], ((RoutesProblem)scenario.Problem).Jobs[0].Window);
    }

    [Fact]
    public void An_overrun_past_the_overtime_limit_is_named_and_a_plan_is_still_offered()
    {
        var (scenario, first) = Planned(OneTeam, Job("A", 10, 30));

        var next = scenario.Then(20, "task-changed", "'task':'A','duration':500").Replan(first);

        Assert.Equal(
            "t1 has begun A, so it is back at 520, but must be by 480",
            Assert.Single(next.Reasons));
        Assert.Equal("max-overtime", Assert.Single(next.LeastHarmful?.Violations ?? []).Rule);
    }

    [Fact]
    public void A_call_from_a_new_site_brings_its_own_legs()
    {
        var scenario = WithMatrix(["0"], "[[0]]", OneTeam, "");
        var site =
            "{'id':'new','to':{'distances':[7],'times':[9]},'from':{'distances':[5],'times':[6]}}";

        var next = scenario
            .Then(0, "task-added", $"'task':{{'id':'N','duration':1,'location':{site}}}")
            .Replan(scenario.Solve());

        Assert.Equal((6, 12), (next.Row("N").Start, next.Cost()));
    }

    [Theory]
    [InlineData("task-added", "'task':{'id':'A','location':'5','duration':1}", "task.id")]
    [InlineData(
        "task-added", "'task':{'id':'N','location':{'id':'x'},'duration':1}", "task.location.to")]
    [InlineData("task-added", "'task':'N'", "task")]
    [InlineData("task-changed", "'task':{'id':'Z','duration':1}", "task.id")]
    [InlineData("task-changed", "'task':'B','window':[9,1]", "window")]
    [InlineData("task-cancelled", "'task':'A'", "task")]
    [InlineData("pinned", "'task':'B','start':200", "task")]
    [InlineData("breakdown", "'task':'B'", "type")]
    public void A_report_that_cannot_apply_names_its_field(string type, string fields, string path)
    {
        var scenario = OnALine(OneTeam, Abc)
            .Then(40, "completed", "'task':'A'")
            .Then(50, "started", "'task':'B'");

        Assert.Equal(path, Scenarios.FaultsOf(() => scenario.Then(50, type, fields))[0].Path);
    }

    [Fact]
    public void Case_26_slots_are_ranked_by_what_they_add()
    {
        var (scenario, first) = Planned(TwoTeams, Abc);

        var slots = Planner.RankSlots(
            scenario.Then(0, "task-added", $"'task':{Job("N", 40, 10)}"),
            new Baseline(first.Plan()),
            5);

        Assert.Equal([20, 20, 40, 80], slots.Select(slot => slot.Added["cost"]));
    }

    [Fact]
    public void The_demo_replans_after_its_reports()
    {
        var scenario = Kind.OpenSample("routes-demo.json");
        var first = scenario.Solve();

        var next = scenario
            .ApplyAll(Json.Parse(File.ReadAllText(Checkout.Sample("routes-demo-reports.json"))))
            .Replan(first);

        Assert.True(first.KeepsEveryRule && next.KeepsEveryRule, string.Join("; ", next.Reasons));
        Assert.Contains(next.Plan().Changes, change => change.IsMove);
    }

    private static (Scenario, Result) Planned(string teams, string jobs)
    {
        var scenario = OnALine(teams, jobs);
        return (scenario, scenario.Solve());
    }
}
