using static Replan.Scheduling.Machines.Tests.Problems;

namespace Replan.Scheduling.Machines.Tests;

/// <summary>Hour 0 is midnight before Friday 8 January, so Monday begins at 72.</summary>
public class ShiftTests
{
    private const string Days = """
        [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "08:00", "to": "15:00"}]
        """;

    private const string Pausable = "\"pausable\": true,";

    [Fact]
    public void Pausable_work_carries_on_after_the_weekend()
    {
        var result = OneJob(8, Pausable).Solve();

        Assert.Equal(Part("a", "m1", 8, 9, 82), result.Row("a"));
        Assert.Equal(SolveStatus.Optimal, result.Status);
    }

    [Fact]
    public void Work_that_may_not_pause_is_set_up_on_friday_and_waits_for_monday() =>
        Assert.Equal(Part("a", "m1", 8, 80, 87), OneJob(7).Solve().Row("a"));

    [Fact]
    public void A_job_longer_than_every_shift_is_named_with_both_lengths()
    {
        var result = OneJob(8).Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches("no shift is long enough.*8 hours.*7 hours", Assert.Single(result.Reasons));
        Assert.StartsWith("impossible", Assert.Single(result.Plan().Unassigned).Reason);
    }

    [Fact]
    public void A_setup_that_no_crew_shift_can_hold_is_named()
    {
        var nights = """ "crewShifts": [{"from": "22:00", "to": "06:00"}], """;

        Assert.Contains("for its setup", Assert.Single(OneJob(2, nights).Solve().Reasons));
    }

    [Fact]
    public void A_job_longer_than_every_shift_is_split_to_fit()
    {
        var result = OneJob(12, "\"splitting\": true,", machines: 2).Solve();

        Assert.Equal([0.5, 0.5], result.Parts("a").Select(row => Math.Round(row.Share ?? 1, 4)));
        Assert.Equal(15, result.Makespan(), 1e-3);
    }

    [Fact]
    public void No_shift_begins_on_a_holiday() => Assert.Equal(
        106, OneJob(8, Pausable + """ "holidays": ["2027-01-11"], """).Solve().Makespan());

    [Fact]
    public void Months_of_work_are_laid_out_as_far_as_they_reach() =>
        Assert.Equal((100 * 168) + 15, OneJob((100 * 35) + 6, Pausable).Solve().Makespan());

    [Fact]
    public void A_night_shift_is_an_hour_shorter_when_the_clocks_go_forward()
    {
        var result = Kind.Open("""
            {"kind": "machines", "jobs": [{"id": "a"}],
             "calendar": {"start": "2027-03-27T12:00", "unit": "hour", "timeZone": "Europe/Rome"},
             "machines": [{"id": "m", "times": [8], "shifts": [{"from": "22:00", "to": "06:00"}]}]}
            """).Solve();

        Assert.Equal((33, 41), (result.Row("a").Start, result.Row("a").End));
    }

    [Fact]
    public void Each_crew_shift_has_its_own_number_of_crews()
    {
        var crews = """
            "splitting": true, "minPart": 0.5, "setupCrews": 2,
            "crewShifts": [{"from": "09:00", "to": "15:00", "crews": 1}],
            """;

        var rows = OneJob(8, crews, machines: 2).Solve().Parts("a");

        Assert.Equal([9, 10], rows.Select(row => row.SetupStart));
    }

    [Theory]
    [InlineData("shift", "", 7, 8, 11)]
    [InlineData("shift", "", 8, 13, 16)]
    [InlineData("length", Pausable, 8, 13, 80.5)]
    [InlineData("shift", Pausable, 8, 20, 83)]
    [InlineData("setup-crews", """ "crewHolidays": ["2027-01-08"], """, 8, 9, 12)]
    public void Closed_hours_make_rules(
        string rule, string settings, double setupStart, double start, double end)
    {
        var plan = new Plan([Part("a", "m1", setupStart, start, end)]);

        Assert.Equal(rule, Assert.Single(Planner.Check(OneJob(3, settings), plan).Violations).Rule);
    }

    [Fact]
    public void Overtime_lets_a_running_job_end_on_friday_until_it_is_retracted()
    {
        var scenario = OneJob(8, Pausable);
        var evening = Report("overtime", 10, """ "resource": "m1", "until": 18 """);
        var extended = scenario.After(evening);
        var result = extended.Replan(scenario.Solve());

        Assert.Equal(17, result.Makespan());
        Assert.Equal("m1 works overtime (report r)", Assert.Single(result.Plan().Changes).Cause);
        var undone = extended.After(
            """{"id": "u", "type": "retracted", "at": 11, "report": "r"}""");
        Assert.Equal(82, undone.Replan(result).Makespan());
    }

    [Fact]
    public void Overtime_makes_one_long_shift_and_a_second_long_job_is_crowded_out()
    {
        var scenario = OneJob(8).After(
            Report("overtime", 0, """ "resource": "m1", "from": 87, "until": 89 """));
        Assert.Equal(88, scenario.Solve().Makespan());

        var result = scenario.After(
            """{"id": "b", "type": "task-added", "at": 0, "task": {"id": "b", "like": "a"}}""")
            .Solve();

        Assert.Single(result.Plan().Assignments);
        Assert.StartsWith("crowded out", Assert.Single(result.Plan().Unassigned).Reason);
    }

    [Fact]
    public void A_crew_on_overtime_sets_up_sooner()
    {
        var scenario = OneJob(3, """ "crewShifts": [{"from": "12:00", "to": "15:00"}], """);
        var first = scenario.Solve();
        var early = Report("overtime", 0, """ "resource": "crews", "until": 12, "units": 1 """);

        Assert.Equal((83, 12), (first.Makespan(), scenario.After(early).Replan(first).Makespan()));
    }

    [Theory]
    [InlineData(""" "resource": "m9", "until": 9 """, "resource")]
    [InlineData(""" "resource": "crews", "until": 9 """, "resource")]
    [InlineData(""" "resource": "m1", "from": 9, "until": 9 """, "until")]
    public void Overtime_that_cannot_apply_is_refused(string fields, string path)
    {
        var faults = Scenarios.FaultsOf(() => OneJob(3).After(Report("overtime", 0, fields)));

        Assert.Equal(path, Assert.Single(faults).Path);
    }

    [Fact]
    public void A_stop_within_closed_hours_disturbs_nothing()
    {
        var scenario = OneJob(8, Pausable);
        var weekend = Report("resource-down", 30, """ "resource": "m1", "until": 60 """);

        var result = scenario.After(weekend).Replan(scenario.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Empty(result.Plan().Changes);
    }

    [Fact]
    public void A_paused_part_that_is_stopped_keeps_only_what_it_made_in_working_hours()
    {
        var scenario = OneJob(8, Pausable);
        var intoMonday = Report("resource-down", 30, """ "resource": "m1", "until": 82 """);

        var rows = scenario.After(intoMonday).Replan(scenario.Solve()).Parts("a");

        Assert.Equal([Part("a", "m1", 8, 9, 15, 0.75), Part("a", "m1", 82, 82, 84, 0.25)], rows);
    }

    [Fact]
    public void Work_that_is_completed_late_began_as_many_working_hours_before()
    {
        var scenario = OneJob(8, Pausable);

        var result = scenario.After(Report("completed", 84, """ "task": "a" """))
            .Replan(scenario.Solve());

        Assert.Equal((11, 84), (result.Row("a").Start, result.Row("a").End));
    }

    [Fact]
    public void A_job_pinned_to_monday_morning_is_set_up_on_friday()
    {
        var scenario = OneJob(3).After(Report("pinned", 0, """ "task": "a", "start": 80 """));

        Assert.Equal(Part("a", "m1", 14, 80, 83), scenario.Solve().Row("a"));
    }

    [Theory, InlineData(""), InlineData(""" "resource": "m1", """)]
    public void A_pin_to_closed_hours_is_a_clash(string machine)
    {
        var pin = Report("pinned", 0, machine + """ "task": "a", "start": 30 """);

        var result = OneJob(3).After(pin).Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("shift with room", Assert.Single(result.Reasons));
    }

    [Fact]
    public void Hours_read_back_as_they_are_written()
    {
        var settings = Pausable + """
            "holidays": ["2027-01-11"], "crewHolidays": ["2027-01-12"],
            "crewShifts": [{"from": "22:00", "to": "09:00", "crews": 1}],
            """;
        var scenario = OneJob(3, settings).After(
            Report("overtime", 0, """ "resource": "m1", "until": 9 """),
            """{"id": "c", "type": "overtime", "at": 0, "resource": "crews", "until": 20}""");
        var written = Json.ToElement(scenario.Problem);

        Assert.Equal(written.GetRawText(), Json.ToElement(Kind.Read(written)).GetRawText());
    }

    [Fact]
    public void The_chart_tells_closed_hours_from_running_and_waiting()
    {
        var scenario = OneJob(8, Pausable);

        var chart = ((IKind)Kind).Charts(Kind.Prepare(scenario), scenario.Solve().Plan())[0];

        Assert.Equal([8, 1, 0, 73], chart.Series.Select(series => series.Points[0].Y));
    }

    [Fact]
    public void A_published_method_says_that_it_knows_no_shifts() => Assert.Contains(
        "no shifts",
        Assert.Single(Scenarios.FaultsOf(() => OneJob(3).Solve(method: "sa"))).Message);

    private static string Report(string type, double at, string fields) =>
        $$"""{"id": "r", "type": "{{type}}", "at": {{at}}, {{fields}}}""";

    /// <summary>One job with a setup of an hour, on machines with seven-hour days.</summary>
    private static Scenario OneJob(double time, string settings = "", int machines = 1)
    {
        var listed = Enumerable.Range(1, machines).Select(
            m => $$"""{"id": "m{{m}}", "times": [{{time}}], "shifts": {{Days}}}""");
        return Kind.Open($$"""
            {"kind": "machines", "calendar": {"start": "2027-01-08", "unit": "hour"}, {{settings}}
             "families": ["f"], "firstSetups": [1], "setups": [[1]],
             "jobs": [{"id": "a", "family": "f"}], "machines": [{{string.Join(", ", listed)}}]}
            """);
    }
}
