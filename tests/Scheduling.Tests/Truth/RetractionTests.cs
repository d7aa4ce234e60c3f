using static Replan.Scheduling.Tests.Small;

namespace Replan.Scheduling.Tests;

public sealed class RetractionTests
{
    [Fact]
    public void A_retracted_completion_brings_its_work_back()
    {
        var fleet = Vans([Due("test", 50, """, "deadline": 50""")])
            .Told("completed", 5, "a/test")
            .Undo(5);

        Assert.Equal((50, 51, null), fleet.At("a/test"));
        Assert.Equal(
            "completed a/test (report r1) was retracted (report r2)", fleet.CauseOf("a/test"));
        Assert.InRange(ThreeJobs().Told("completed", 2, "c/o").Undo(3).At("c/o").Start, 20, 22);
        Assert.Equal((300, 330, null), Route().Told("completed", 100, "a").Undo(101).At("a"));
    }

    [Fact]
    public void A_mistyped_year_that_is_retracted_with_its_own_date_leaves_nothing()
    {
        var fleet = Vans([Due("oil", 20), Due("oil", 40)])
            .Then("clock", 370)
            .Undo(370)
            .Told("breakdown", 6, "b/oil");

        Assert.Equal(
            (6, (20, 21, null), (6, 7, null)), (fleet.Now, fleet.At("a/oil"), fleet.At("b/oil")));
        Assert.Empty(fleet.Alerts(AlertType.Unconfirmed));
    }

    [Fact]
    public void A_retraction_at_another_time_tells_that_time_has_passed_and_a_mistyped_one_can_be_taken_back()
    {
        var mistyped = ThreeJobs().Told("completed", 2, "c/o").Undo(900);
        var mended = mistyped.Undo(900, report: "r2");

        Assert.Equal((900, 0), (mistyped.Now, mended.Now));
        Assert.Empty(mended.Scenario.Situation.Completions);
    }

    [Fact]
    public void A_start_counts_again_once_the_outage_that_interrupted_it_is_retracted()
    {
        var interrupted = ThreeJobs().Told("started", 0, "a/o")
            .Then("resource-down", 4, new { resource = "m", until = 50 });

        Assert.Null(interrupted.At("a/o").State);
        Assert.Equal((0, 10, WorkState.Started), interrupted.Undo(5, report: "r2").At("a/o"));
    }

    [Fact]
    public void The_repair_of_a_retracted_breakdown_is_not_presumed()
    {
        var fleet = Vans([Due("oil", 90)]).Told("breakdown", 5, "a/oil").Then("clock", 8).Undo(8);

        Assert.Equal((90, 91, null), fleet.At("a/oil"));
    }

    [Fact]
    public void A_schedule_that_the_first_release_left_with_a_retracted_completion_in_its_plan_recovers()
    {
        var stuck = Replayed(
            Vans([Due("test", 50, """, "deadline": 50""")]),
            """{"id": "r1", "type": "completed", "at": 5, "task": "a/test"}""",
            """{"id": "r2", "type": "retracted", "at": 6, "report": "r1"}""",
            """{"id": "r3", "type": "clock", "at": 9}""");
        var published = new Plan(
            [new Assignment("a/test", "w/1", 4, 5) { Asset = "a", Arrive = 4 }]);

        var result = Planner.Solve(
            stuck, new SolveOptions { Work = 5 }, new Baseline(published, ReportsKnown: 3));

        Assert.Equal(50, result.Row("a/test").Start);
    }

    [Fact]
    public void A_schedule_that_the_first_release_left_in_a_mistyped_year_recovers()
    {
        // That release's console dated every retraction with now.
        var stuck = Replayed(
            ThreeJobs(),
            """{"id": "r1", "type": "clock", "at": 4}""",
            """{"id": "r2", "type": "clock", "at": 9000}""",
            """{"id": "r3", "type": "retracted", "at": 9000, "report": "r2"}""",
            """{"id": "r4", "type": "started", "at": 6, "task": "a/o"}""",
            """{"id": "r5", "type": "retracted", "at": 9000, "report": "r4"}""");

        Assert.Equal(4, stuck.Situation.Now);
    }

    private static Scenario Replayed(Moment opening, params string[] reports) =>
        reports.Aggregate(
            opening.Scenario,
            (scenario, report) => scenario.Replay(Json.Parse(report), meaning: null));
}
