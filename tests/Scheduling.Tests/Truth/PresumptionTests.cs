using static Replan.Scheduling.Tests.Small;

namespace Replan.Scheduling.Tests;

public sealed class PresumptionTests
{
    private const string OpenHours = """ "opens": "08:00", "closes": "17:00", """;

    [Fact]
    public void Unreported_work_is_unconfirmed_and_that_is_no_change_of_plan()
    {
        var fleet = Vans([Due("test", 10, """, "deadline": 10""")]).Then("clock", 60);

        Assert.Equal((10, 11, WorkState.Unconfirmed), fleet.At("a/test"));
        Assert.Equal(["a/test"], fleet.Alerts(AlertType.Unconfirmed));
        Assert.Equal(["a/test"], fleet.Alerts(AlertType.DeadlineAtRisk));
        Assert.Empty(fleet.Plan.Changes);
    }

    [Fact]
    public void Unconfirmed_work_is_planned_again_in_time_and_a_later_completion_still_counts()
    {
        var waiting = Vans([Due("oil", 10)], """ "confirmWithin": 3, """).Then("clock", 13);
        var lapsed = waiting.Then("clock", 14);

        Assert.Equal((10, 11, WorkState.Unconfirmed), waiting.At("a/oil"));
        Assert.Equal((14, 15, null), lapsed.At("a/oil"));
        Assert.StartsWith("was not confirmed by 2027-01-18", lapsed.CauseOf("a/oil"));
        Assert.Equal(["a/oil"], lapsed.Alerts(AlertType.Overdue));
        Assert.Equal((10, 11, WorkState.Done), lapsed.Told("completed", 11, "a/oil").At("a/oil"));
    }

    [Theory, InlineData(12, 12), InlineData(10, 11)]
    public void Work_that_was_missed_is_planned_again_but_not_for_the_day_that_it_missed(
        int toldOn, int plannedFor)
    {
        var fleet = Vans([Due("oil", 10)]).Told("missed", toldOn, "a/oil");

        Assert.Equal((plannedFor, plannedFor + 1, null), fleet.At("a/oil"));
        Assert.Equal("missed a/oil (report r1)", fleet.CauseOf("a/oil"));
    }

    [Fact]
    public void Parts_that_had_not_come_show_that_a_visit_did_not_happen()
    {
        var fleet = Vans([Due("oil", 10)]).Then("clock", 12)
            .Then(
                "task-changed",
                12,
                new { task = new { vehicle = "a", id = "oil", due = 30, partsReady = 25 } });

        Assert.InRange(fleet.At("a/oil").Start, 25, 30);
    }

    [Fact]
    public void An_outage_that_is_reported_late_frees_presumed_work_but_not_reported_work()
    {
        var shop = ThreeJobs().Told("completed", 10, "a/o").Then("clock", 40)
            .Then("resource-down", 5, new { resource = "m", until = 15 });

        Assert.Equal((0, 10, WorkState.Done), shop.At("a/o"));
        Assert.Equal((40, 50, null), shop.At("b/o"));
        Assert.Equal((20, 30, WorkState.Unconfirmed), shop.At("c/o"));
    }

    [Fact]
    public void A_visit_whose_completion_was_lost_leaves_its_bay_when_the_next_one_starts()
    {
        var fleet = Vans([Due("oil", 3), Due("oil", 6), Due("oil", 9)])
            .Told("started", 3, "a/oil")
            .Told("started", 6, "b/oil")
            .Told("completed", 7, "b/oil")
            .Then("clock", 20);

        Assert.Equal((3, 6, WorkState.Started), fleet.At("a/oil"));
        Assert.Equal((9, 10, WorkState.Unconfirmed), fleet.At("c/oil"));
        Assert.Equal(["a/oil", "c/oil"], fleet.Alerts(AlertType.Unconfirmed));
    }

    [Fact]
    public void A_late_completion_with_no_start_took_its_usual_time_and_recalls_nobody()
    {
        var fleet = Vans([Due("oil", 3), Due("oil", 5), Due("oil", 7)])
            .Then("clock", 9)
            .Told("completed", 11, "a/oil");

        Assert.Equal((10, 11, WorkState.Done), fleet.At("a/oil"));
        Assert.Equal((5, 6, WorkState.Unconfirmed), fleet.At("b/oil"));
    }

    [Fact]
    public void Completing_one_task_of_a_visit_leaves_the_other_unconfirmed()
    {
        var fleet = Vans([$"{Due("oil", 10)}, {Due("test", 10)}"], """ "confirmWithin": 3, """)
            .Told("completed", 12, "a/oil");

        Assert.Equal(((10, 12, WorkState.Done), (10, 12, WorkState.Unconfirmed)),
            (fleet.At("a/oil"), fleet.At("a/test")));
        Assert.Equal((15, 16, null), fleet.Then("clock", 15).At("a/test"));
    }

    [Fact]
    public void A_service_that_a_larger_one_covered_may_be_reported_too_and_is_not_done_twice()
    {
        var covered = Vans(["""{"id": "oil", "everyDays": 100, "lastRepair": -90}, """
            + Due("major",
            10, """, "includes": ["oil"]""")])
            .Told("completed", 11, "a/major");

        var twice = covered.Told("completed", 11, "a/oil");

        Assert.Empty(twice.Plan.Changes);
        Assert.Equal(["a/major", "a/oil#2"], twice.Plan.Assignments.Select(row => row.Task));
    }

    [Fact]
    public void Word_of_a_breakdown_that_comes_after_its_repair_calls_for_no_second_one()
    {
        var repaired = Vans(["""{"id": "oil", "everyDays": 500, "lastRepair": -400}"""])
            .Told("completed", 9, "a/oil");

        var row = Assert.Single(repaired.Told("breakdown", 7, "a/oil").Plan.Assignments);

        Assert.Equal((9, WorkState.Done), (row.End, row.State));
    }

    [Theory]
    [InlineData("2027-01-19T16:00", 15)]
    [InlineData("2027-01-19", 15)]
    [InlineData("2027-01-23", 19)]
    public void A_one_day_job_was_done_on_the_date_of_its_completion_even_on_a_closed_day(
        string date, int day)
    {
        var weekdays = """ "workingDays": ["mon", "tue", "wed", "thu", "fri"], """;
        var fleet = Vans([Due("oil", 15)], workshop: weekdays).Told("completed", date, "a/oil");

        Assert.Equal(((day, day + 1, WorkState.Done), day), (fleet.At("a/oil"), fleet.Now));
    }

    [Theory]
    [InlineData("2027-01-19", 15, 8, 10)]
    [InlineData("2027-01-21", 17, 8, 10)]
    [InlineData("2027-01-21T15:00", 17, 13, 15)]
    public void In_hours_a_date_keeps_the_opening_hours_and_a_time_is_the_end(
        string at, int day, int from, int until)
    {
        var fleet = Vans([Due("oil", 15)], workshop: OpenHours, length: "\"hours\": 2")
            .Told("completed", at, "a/oil");

        var (start, end, state) = fleet.At("a/oil");
        Assert.Equal((from, until, WorkState.Done),
            (Math.Round(24 * (start - day), 3), Math.Round(24 * (end - day), 3), state));
    }

    [Fact]
    public void A_missed_deadline_is_named_from_the_late_start_until_the_work_leaves_the_plan()
    {
        var started = Vans([Due("test", 10, """, "deadline": 10""")]).Told("started", 14, "a/test");
        var done = started.Told("completed", 15, "a/test");

        Assert.All(
            [started, done],
            fleet => Assert.Equal(["a/test"], fleet.Alerts(AlertType.DeadlineMissed)));
        Assert.Empty(done.Then("clock", 50).Result.Alerts);
    }

    [Fact]
    public void A_window_that_is_passed_is_at_risk_first_and_then_missed()
    {
        var delayed = Route().Then("resource-down", 0, new { resource = "t", until = 450 });

        Assert.Equal(["a"], delayed.Alerts(AlertType.DeadlineAtRisk));
        Assert.Equal(["a"], delayed.Then("clock", 401).Alerts(AlertType.DeadlineMissed));
    }

    [Fact]
    public void A_published_plan_has_its_alerts_before_any_re_plan()
    {
        var opening = ThreeJobs();
        var later = opening.Scenario.After(
            """{"id": "r1", "type": "started", "at": 0, "task": "a/o"}""",
            """{"id": "r2", "type": "clock", "at": 15}""");

        var alerts = Planner.AlertsOf(later, opening.Baseline)
            .Select(alert => (alert.Type, alert.Task));

        Assert.Equal([(AlertType.Overdue, "a/o"), (AlertType.Unconfirmed, "b/o")], alerts);
    }
}
