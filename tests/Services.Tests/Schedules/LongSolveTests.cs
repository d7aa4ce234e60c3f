using Replan.Rescheduling;
using Replan.Scheduling;

namespace Replan.Services.Tests;

/// <summary>
/// Reports never wait for a long solve, never end it, and never make the plan worse.
/// </summary>
public sealed class LongSolveTests(RunningSystem system)
{
    private static readonly string Fleet = File.ReadAllText(Checkout.Sample("fleet-100.json"));
    private static readonly SolveOptions Thorough = new() { Work = 300, ChangeCost = 0 };

    private readonly Api _api = system.Admin;

    public static TheoryData<string> Kinds =>
        [.. Scheduling.Kinds.AllKinds.Registry.All.Select(kind => kind.Name)];

    [Fact]
    public async Task A_breakdown_is_published_while_a_long_solve_goes_on()
    {
        var id = await _api.PlanAsync(Fleet);
        var task = (await _api.GetAsync($"schedules/{id}"))["plan.assignments"].Each("task")[^1];
        var options = new { Seconds = 900, ChangeCost = 0 };
        var request = (await _api.PostAsync($"schedules/{id}/solve", options)).Expect(
            202)["request"];
        await system.AwaitWorkerAsync(id);

        var version = await _api.ReportAsync(
            id, new { Id = "b1", Type = "breakdown", At = 0, Task = task });
        Assert.Contains(
            task, (await _api.PlanCoveringAsync(id, version))["plan.changes"].Each("task"));
        var during = await _api.GetAsync($"schedules/{id}");
        Assert.Equal(
            ("solving", request.Text()), (during["status"].Text(), during["solve.request"].Text()));
        Assert.Equal("published", during["solve.lastOutcome"].Text());
        Assert.True(
            (await _api.PostAsync($"schedules/{id}/cancel")).Expect(200)["cancelled"].GetBoolean());
    }

    [Fact]
    public async Task A_first_solve_that_a_report_cuts_short_is_taken_up_again_for_the_rest_of_its_time()
    {
        var id = await _api.OpenAsync(Fleet, """ "seconds": 900 """);
        await system.AwaitWorkerAsync(id);
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, Fleets.Clock("r1", 0)));
        var asked = (await _api.EventsAsync(id))
            .Where(it => it.At("type").Text() == "solve-requested")
            .ElementAt(1);
        Assert.InRange(asked.At("data.options.seconds").GetDouble(), 700, 900);
        (await _api.PostAsync($"schedules/{id}/cancel")).Expect(200);
    }

    [Fact]
    public async Task A_long_solve_that_reports_have_passed_still_improves_the_plan_and_keeps_what_they_settled()
    {
        var played = new PlayedSchedule(Fleet, work: 1);
        var rows = played.Plan.Assignments;
        var found = played.SolveAgain(Thorough);
        played.Report(new { Id = "b1", Type = "breakdown", At = 1, rows[^1].Task });
        played.Conclude(played.Solve());
        played.Report(Fleets.Clock("r2", (int)rows[3].Start + 1));
        played.Conclude(played.Solve());
        var before = played.Plan;

        played.Conclude(found);
        Assert.Equal(found.Request, played.Schedule.State.Solve?.Requested.TakesUp);
        played.Conclude(played.Solve());

        Assert.True(played.Plan.Objectives["totalCost"] < before.Objectives["totalCost"]);
        Assert.Contains(
            before.Assignments.Single(row => row.Task == rows[^1].Task), played.Plan.Assignments);
        Assert.Contains(before.Assignments[0], played.Plan.Assignments);
        Assert.Equal(ScheduleStatus.Published, played.Schedule.State.Status);
        await AssertSoundAsync(played);
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task In_every_kind_taking_up_a_long_solve_gives_a_valid_plan_that_is_no_worse(
        string kind)
    {
        var played = new PlayedSchedule(
            File.ReadAllText(Checkout.Sample($"{kind}-demo.json")), work: 2);
        var found = played.SolveAgain(Thorough with { Work = 60 });
        foreach (var report in Json.Parse(
            File.ReadAllText(Checkout.Sample($"{kind}-demo-reports.json"))).EnumerateArray())
        {
            played.Report(report);
            played.Conclude(played.Solve());
        }

        var scenario = played.Schedule.Scenario;
        var objective = new SearchSettings(scenario, new SolveOptions()).Objectives[0];
        var before = played.Plan.Objectives[objective.Name];
        played.Conclude(found);
        if (played.Schedule.State.Solve is not null) played.Conclude(played.Solve());

        Assert.False(played.Schedule.State.IsSolving);
        Assert.Null(played.Plan.Violations);
        Assert.True(
            objective.ToLoss(played.Plan.Objectives[objective.Name]) <= objective.ToLoss(before));
        await AssertSoundAsync(played);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Under_manual_approval_a_better_plan_stays_on_offer_through_a_steady_feed(
        bool isOvertaken)
    {
        var played = new PlayedSchedule(Fleet, work: 1, Approval.Manual);
        await played.ApproveAsync();
        var before = played.Plan.Objectives["totalCost"];
        var found = played.SolveAgain(Thorough);
        if (isOvertaken) Feed("early");
        played.Conclude(found);
        if (isOvertaken) played.Conclude(played.Solve());
        Assert.Equal(ScheduleStatus.AwaitingApproval, played.Schedule.State.Status);

        var read = played.Schedule.State.Shown;
        Feed("later");
        Assert.Equal(read, played.Schedule.State.Shown);
        played.Report(Fleets.Clock("unanswered", 0));
        await played.ApproveAsync(read?.Request);
        played.Conclude(played.Solve());

        Assert.True(played.Plan.Objectives["totalCost"] < before);
        Assert.Equal(ScheduleStatus.Published, played.Schedule.State.Status);
        await AssertSoundAsync(played);

        void Feed(string id)
        {
            played.Report(Fleets.Clock(id, 0));
            played.Conclude(played.Solve());
        }
    }

    [Fact]
    public void A_solve_that_finds_nothing_better_publishes_the_plan_that_it_had_to_beat()
    {
        var played = new PlayedSchedule(Fleet, work: 300);
        var good = played.Plan;
        played.Conclude(
            played.SolveAgain(new SolveOptions { Work = 0.1, ChangeCost = 0, Seed = 7 }));
        Assert.True(played.Plan.Objectives["totalCost"] <= good.Objectives["totalCost"]);
        Assert.Equal(2, played.Schedule.Revision);
    }

    [Fact]
    public void A_proposal_that_answers_a_report_is_not_hidden_by_a_long_solve_or_by_its_cancellation()
    {
        var played = new PlayedSchedule(Fleets.Of(3));
        var found = played.SolveAgain(Thorough);
        played.Report(
            """{"id": "p1", "type": "pinned", "at": 0, "task": "van-1/brakes", "resource": "north/1", "start": 24}""");
        played.Report(
            """{"id": "p2", "type": "pinned", "at": 0, "task": "van-2/brakes", "resource": "north/1", "start": 24}""");
        played.Conclude(played.Solve());
        Assert.Equal(ScheduleStatus.Infeasible, played.Schedule.State.Status);
        played.Pending.Record(new SolveCancelled(found.Request));
        Assert.Equal(ScheduleStatus.Infeasible, played.Schedule.State.Status);
    }

    private static async Task AssertSoundAsync(PlayedSchedule played)
    {
        var audit = AuditBundle.Verify(
            new StringReader(string.Join('\n', await played.BundleAsync())), "bundle", []);
        Assert.True(audit.Finding == AuditFinding.Sound, audit.Cause);
    }
}
