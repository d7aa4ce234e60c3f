using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

/// <summary>Work over several days. The calendar's day 0 is a Thursday.</summary>
public sealed class ShiftTests
{
    private const string TwoDays = "{'id':'t1','base':'0','shifts':[[0,480],[1440,1920]]}";

    private const string Weekdays = "{'id':'t1','base':'0','shifts':"
        + "[{'days':['mon','tue','wed','thu','fri'],'from':'08:00','to':'16:00'}]";

    private const string Rome =
        ",'calendar':{'start':'2027-03-25','unit':'minute','timeZone':'Europe/Rome'}";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Work_that_does_not_fit_carries_over_and_the_rest_is_done_sooner(bool isProved)
    {
        var scenario = OnALine(
            TwoDays, Jobs(Job("a", 10, 200), Job("b", 10, 200), Job("c", 10, 200)));

        var result = isProved ? scenario.Solve() : scenario.Search();

        Assert.Equal([10, 210, 1450], result.Plan().Assignments.Select(row => row.Start));
        Assert.Equal(40, result.Cost());
    }

    [Fact]
    public void A_due_date_decides_which_job_waits_and_prices_each_day_late()
    {
        var jobs = Jobs(
            Job("a", 10, 400, "'due':0"), Job("b", 10, 400, "'due':-1440,'lateCostPerDay':70"));

        var result = OnALine(TwoDays, jobs, ",'lateCostPerDay':30").Solve();

        Assert.Equal(["b", "a"], result.Order());
        Assert.Equal((140, 2), (result.Cost(), result.Plan().Objectives["daysLate"]));
        Assert.Equal(
            "b", Assert.Single(result.Alerts ?? [], a => a.Type == AlertType.Overdue).Task);
    }

    [Fact]
    public void An_urgent_job_goes_on_the_first_day_though_the_second_is_cheaper()
    {
        var jobs = Jobs(
            Job("a", 50, 60, "'window':[1440,1900]"), Job("b", 50, 60, "'urgent':true"));

        Assert.Equal(50, OnALine(TwoDays, jobs).Solve().Row("b").Start);
    }

    [Fact]
    public void Weekly_shifts_and_daily_breaks_keep_to_the_wall_clock_and_skip_holidays()
    {
        var team = Weekdays + ",'break':{'duration':30,'window':['12:00','12:00']}}";
        var jobs = Jobs([.. Enumerable.Range(1, 4).Select(job => Job($"j{job}", 10, 200))]);
        var scenario = OnALine(team, jobs, Rome + ",'holidays':['2027-03-26']");

        var rows = scenario.Solve().Plan().Assignments;

        string[] expected =
        [
            "2027-03-25 08:10", "2027-03-25 12:00", "2027-03-25 12:30",
            "2027-03-29 08:10", "2027-03-29 12:00", "2027-03-29 12:30",
        ];
        Assert.Equal(expected, rows.Select(row => scenario.Outline.Describe(row.Start)));
        Assert.Equal("t1/break@2027-03-29T08:00", rows[4].Task);
    }

    [Fact]
    public void Weekly_shifts_go_on_as_far_as_the_work_and_its_windows_need()
    {
        var jobs = Enumerable.Range(1, 30).Select(job => Job($"j{job}", 10, 400))
            .Append(Job("later", 10, 60, "'window':['2028-01-01','2028-01-31']"));
        var scenario = OnALine(Weekdays + "}", Jobs([.. jobs]), Rome);

        var result = scenario.Solve();

        var starts = result.Plan().Assignments.Select(row => scenario.Outline.Describe(row.Start));
        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.Equal(["2027-05-05 08:10", "2028-01-03 08:10"], starts.TakeLast(2));
    }

    [Fact]
    public void A_running_schedule_takes_new_jobs_for_ever_and_lets_go_of_old_ones()
    {
        var scenario = OnALine(Weekdays + ",'capacity':1}", Job("j0", 10, 60, "'load':1"), Rome);
        var result = scenario.Solve();
        for (var week = 1; week <= 20; week++)
        {
            var done = result.Row($"j{week - 1}");
            var job = Job($"j{week}", 10, 60, $"'load':1,'after':'{done.Task}'");
            scenario = scenario
                .Then(done.End, "completed", $"'task':'{done.Task}'")
                .Then(week * 7 * 1440, "task-added", $"'task':{job}");

            result = scenario.Replan(result, work: 1);

            Assert.True(result.KeepsEveryRule);
        }

        Assert.Equal("2027-08-12 08:10", scenario.Outline.Describe(result.Row("j20").Start));
        Assert.InRange(result.Plan().Assignments.Count, 2, 6);
        Assert.Equal(
            scenario.Outline.Tasks.Count, Kind.Open($"{scenario.Document()}").Outline.Tasks.Count);
    }

    [Fact]
    public void A_job_that_was_missed_carries_over_to_the_next_day()
    {
        var scenario = OnALine(TwoDays, Job("a", 10, 60));

        var result = scenario.Then(500, "missed", "'task':'a'").Replan(scenario.Solve());

        Assert.Equal((1450, 20), (result.Row("a").Start, result.Cost()));
    }

    [Fact]
    public void A_job_whose_end_nobody_reports_does_not_run_through_the_night()
    {
        var scenario = OnALine(
            TwoDays, Jobs(Job("a", 10, 400), Job("b", 10, 400, "'window':[1440,1900]")));

        var result = scenario.Then(10, "started", "'task':'a'").Then(1500, "clock")
            .Replan(scenario.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Equal((480, true), (result.Row("a").End, result.Row("a").Overrunning));
        Assert.Equal(1450, result.Row("b").Start);
    }

    [Theory]
    [InlineData("'shifts':[[0,480],[400,900]]", "teams[0].shifts", "overlap")]
    [InlineData("'shift':[0,480],'shifts':[[0,480]]", "teams[0].shifts", "not both")]
    [InlineData("'shifts':[{'from':'08:00','to':'16:00'}]", "teams[0].shifts[0]", "calendar")]
    [InlineData("'shift':[0,480],'profile':'bike'", "teams[0].profile", "no profile")]
    [InlineData("'shift':[0,480],'initialRoute':['z']", "teams[0].initialRoute[0]", "no job")]
    public void A_faulty_team_is_refused_with_the_place(string fields, string path, string words)
    {
        var faults = Scenarios.FaultsOf(
            () => OnALine($"{{'id':'t1','base':'0',{fields}}}", Job("a", 10, 60)));

        Assert.Equal(path, Assert.Single(faults).Path);
        Assert.Contains(words, faults[0].Message);
    }
}
