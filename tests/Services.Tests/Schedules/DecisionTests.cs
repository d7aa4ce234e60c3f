using Replan.Rescheduling;
using Replan.Scheduling;

namespace Replan.Services.Tests;

/// <summary>
/// The pure decisions, with the worker's part played in an order that a test chooses.
/// </summary>
public sealed class DecisionTests
{
    private readonly PlayedSchedule _played = new(Fleets.Of(30));

    private Schedule Schedule => _played.Schedule;

    [Fact]
    public void A_plan_that_would_move_work_begun_meanwhile_is_discarded_and_the_next_holds_more()
    {
        var row = Schedule.Plans.Plan?.Assignments.First(row =>
            row.Task.EndsWith("oil", StringComparison.Ordinal))
            ?? throw new InvalidOperationException();
        _played.Report(Fleets.Redate("r1", int.Parse(row.Task[4..^4]), due: 200));
        var answer = _played.Solve();
        _played.Report(new { Id = "r2", Type = "started", At = row.Start, row.Task });
        _played.Conclude(answer);

        Assert.Equal((1, 1), (Schedule.State.Published?.Revision, Schedule.State.Discards));
        Assert.True(Schedule.State.Solve?.Requested.HoldUntil > row.Start);
    }

    [Fact]
    public void An_overtaken_plan_that_moves_no_begun_work_is_published_as_based_on_what_it_knew()
    {
        _played.Report(Fleets.Redate("r1", van: 5, due: 200));
        var answer = _played.Solve();
        _played.Report(Fleets.Clock("r2", 1));
        _played.Conclude(answer);

        Assert.Equal(
            (2, answer.Answer.BasedOn),
            (Schedule.State.Published?.Revision, Schedule.State.Published?.BasedOn));
        Assert.Equal(ScheduleStatus.Solving, Schedule.State.Status);
    }

    [Fact]
    public void Time_that_runs_on_during_every_solve_does_not_starve_publication()
    {
        var worst = 0;
        for (var day = 12; day < 70; day += 2)
        {
            // Every van is wanted on the days that pass during the solve, so every plan would move
            // their work.
            var demand = new { Id = $"all{day}", From = day, To = day + 2, Vehicles = 30 };
            _played.Report(
                new { Id = $"demand{day}", Type = "demand-added", At = day, Demand = demand });
            var answer = _played.Solve();
            _played.Report(Fleets.Clock($"clock{day}", day + 2));
            _played.Conclude(answer);
            worst = Math.Max(worst, Schedule.State.Discards);
        }

        Assert.InRange(worst, 1, 4);
        Assert.InRange(Schedule.State.Published?.Revision ?? 0, 8, 30);
    }

    [Fact]
    public void An_answer_that_comes_twice_or_after_a_cancellation_changes_nothing()
    {
        _played.Report(Fleets.Breakdown("r1", van: 1));
        var first = _played.Solve();
        _played.Conclude(first);
        Assert.Empty(SolveDecisions.Conclude(Schedule, first.Request, first.Answer));

        _played.Report(Fleets.Breakdown("r2", van: 2));
        var second = _played.Solve();
        _played.Pending.Record(new SolveCancelled(second.Request));
        Assert.Empty(SolveDecisions.Conclude(Schedule, second.Request, second.Answer));
    }

    [Fact]
    public void Revisions_are_stored_as_changes_with_a_whole_copy_now_and_then()
    {
        var plans = new List<Plan>();
        var scenarios = new List<Scenario>();
        for (var i = 0; i < 60; i++)
        {
            _played.Report(Fleets.Redate($"r{i}", 1 + (i % 30), 150 + (3 * i)));
            _played.Conclude(_played.Solve());
            scenarios.Add(Schedule.Scenario);
            plans.Add(Schedule.Plans.Plan ?? throw new InvalidOperationException());
        }

        var stored = _played.Pending.Events.Select(it => it.Decode())
            .OfType<Rescheduling.PlanPublished>()
            .Select(it => it.Plan).ToList();
        Assert.InRange(stored.Count(plan => plan.Assignments is not null), 2, 10);
        for (var i = 0; i < plans.Count; i++)
        {
            var unpacked = PackedPlan.Unpack(null, stored[..(i + 2)]);
            Assert.True(JsonElement.DeepEquals(Json.ToElement(plans[i]), Json.ToElement(unpacked)));
            var verdict = Planner.Check(scenarios[i], unpacked);
            Assert.Empty(verdict.Violations);
            Assert.Equal(verdict.Objectives["totalCost"], unpacked.Objectives["totalCost"]);
        }

        Assert.InRange(plans.Count(plan => plan.Changes.Count > 0), 30, 60);
    }

    [Fact]
    public void A_re_plan_that_changes_nothing_stores_no_part_of_the_plan_however_often_it_comes()
    {
        var plan = Schedule.Plans.Plan;
        var before = _played.Pending.Events.Count;
        for (var i = 0; i < 80; i++)
        {
            _played.Report(Fleets.Clock($"r{i}", 0));
            _played.Conclude(_played.Solve());
        }

        var revisions = _played.Pending.Events.Skip(before)
            .Where(it => it.Type == EventTypes.PlanPublished).ToList();
        Assert.Equal(80, revisions.Count);
        Assert.All(
            revisions, revision => Assert.InRange(revision.Data.GetRawText().Length, 0, 500));
        Assert.Equal(
            Json.ToElement(plan ?? new Plan([])).Text(),
            Json.ToElement(Schedule.Plans.Plan ?? new Plan([])).Text());
    }
}
