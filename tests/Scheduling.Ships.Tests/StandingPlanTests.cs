namespace Replan.Scheduling.Ships.Tests;

/// <summary>Reports must mean the same when the plan that followed them is read again.</summary>
public class StandingPlanTests
{
    [Fact]
    public void Overrunning_work_stays_so_when_its_duration_is_cut()
    {
        var result = Follow(
            Fleets.InTurn(docks: 3),
            """ "type": "started", "at": 5, "task": "b/0" """,
            """ "type": "task-changed", "at": 11, "task": "b/0", "duration": 2 """);
        Assert.Equal((11, true), (result.Pass("b/0", 0).End, result.Pass("b/0", 0).Overrunning));
    }

    [Fact]
    public void A_cancelled_pass_before_pass_0_keeps_the_rhythm()
    {
        var free = Fleets.InTurn(docks: 3).Edit(document =>
        {
            document.At("ships", 2).AsObject().Remove("start");
            document.At("classes", 0, "cycle").AsArray()
                .Add(document.At("classes", 0, "cycle", 0).DeepClone());
        });
        var published = Fleets.Cycles(free, [(0, [0, 0]), (5, [0, 0]), (30, [0, 0])]);
        var scenario = free.After(
            """{"id": "r", "type": "task-cancelled", "at": 1, "task": "c/1", "pass": -1}""");
        var rows = ShipDockings
            .WithAllPasses(free.Ships(), ShipCycle.AllOf(free.Ships()), published)
            .Where(row => (row.Task, row.Pass) != ("c/1", -1));
        var plan = new Plan([.. rows]);
        Assert.Empty(Planner.Check(scenario, plan, new Baseline(plan, 1)).Violations);
    }

    [Fact]
    public void A_pin_holds_for_a_last_pass_whose_published_start_has_gone_by()
    {
        var result = Follow(
            Fleets.InTurn(repeat: false),
            """ "type": "pinned", "at": 11, "task": "c/0", "start": 11 """);
        Assert.Equal(11, result.Pass("c/0", 0).Start);
    }

    [Fact]
    public void Of_two_starts_at_one_time_the_later_report_has_the_ship()
    {
        var result = Follow(
            Fleets.InTurn(docks: 3),
            """ "type": "started", "at": 5, "task": "b/0", "pass": 0 """,
            """ "type": "started", "at": 5, "task": "b/0", "pass": 1 """,
            """ "type": "clock", "at": 11 """);
        Assert.Equal((5, 5), (result.Pass("b/0", 0).Start, result.Pass("b/0", 0).End));
        Assert.Equal((5, 11), (result.Pass("b/0", 1).Start, result.Pass("b/0", 1).End));
    }

    [Fact]
    public void A_ship_that_breaks_down_while_it_overruns_has_been_out_since_the_start()
    {
        var result = Follow(
            Fleets.InTurn(docks: 3),
            """ "type": "started", "at": 5, "task": "b/0" """,
            """ "type": "clock", "at": 11 """,
            """ "type": "breakdown", "at": 11, "task": "b/0" """);
        Assert.Equal(5, result.Pass("b/0", 0).Arrive);
    }

    /// <summary>Re-plans after each report. Each plan must be sound and stand.</summary>
    private static Result Follow(Scenario scenario, params string[] reports)
    {
        var result = scenario.Solve();
        foreach (var (index, fields) in reports.Index())
        {
            scenario = scenario.After($$"""{"id": "r{{index}}", {{fields}}}""");
            result = scenario.Replan(result);
            var baseline = new Baseline(result.Plan(), scenario.Reports.Count);
            Assert.Empty(Planner.Check(scenario, result.Plan(), baseline).Violations);
            Assert.Empty(scenario.Replan(result).Plan().Changes);
        }

        return result;
    }
}
