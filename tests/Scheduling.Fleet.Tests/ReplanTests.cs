using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class ReplanTests
{
    private static readonly Scenario TwoVans =
        Open(WorkshopJson(), [Van("a", Due("brakes", 10)), Van("b", Due("brakes", 12))]);
    private static readonly Result Published = TwoVans.Solve();

    [Fact]
    public void Case_2_an_overrun_keeps_its_start_and_delays_the_next_visit()
    {
        var result = TwoVans.Told("started", 10, Task("a/brakes"))
            .Told("clock", 15)
            .Replan(Published);
        Assert.True(result.KeepsEveryRule);
        Assert.Equal((10, 10, 15), result.Times("a/brakes"));
        Assert.True(result.Row("a/brakes").Overrunning);
        Assert.Equal((12, 15, 17), result.Times("b/brakes"));
    }

    [Fact]
    public void Case_3_nothing_moves_without_news_or_for_a_job_that_fits_a_gap()
    {
        var scenario = Kind.OpenSample("fleet-100.json");
        var first = scenario.Solve(work: 5);
        Assert.Empty(scenario.Replan(first).Plan().Changes);
        var added = scenario
            .Told("vehicle-added", 0, $"\"vehicle\": {Van("new", Due("brakes", 200))}")
            .Replan(first);
        Assert.Equal("new/brakes", Assert.Single(added.Plan().Changes).Task);
    }

    [Fact]
    public void Case_4_a_fully_pinned_plan_returns_at_once_and_two_overlapping_pins_are_both_named()
    {
        var pinned = TwoVans.Told("pinned", 0, Pin("a", 8)).Told("pinned", 0, Pin("b", 10));
        Assert.InRange(pinned.Solve(work: 1e6).Run?.Work ?? -1, 0, 5);
        var result = pinned.Told("pinned", 0, Pin("b", 9)).Replan(Published, work: 1e6);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches(
            "a/brakes.*r1.*b/brakes.*r3|b/brakes.*r3.*a/brakes.*r1", Assert.Single(result.Reasons));
        Assert.Equal("pin", Assert.Single(result.LeastHarmful?.Violations ?? []).Rule);

        static string Pin(string van, int start) =>
            $"{Task($"{van}/brakes")}, \"resource\": \"w/1\", \"start\": {start}";
    }

    [Fact]
    public void Case_5_a_task_pinned_to_a_workshop_that_closes_stays_there_on_another_day()
    {
        var scenario = Open(
            $"{WorkshopJson("w")}, {WorkshopJson("x")}", [Van("a", Due("brakes", 10))])
            .Told("pinned", 0, $"{Task("a/brakes")}, \"resource\": \"x\"");
        var result = scenario
            .Told("resource-down", 1, """ "resource": "x", "from": 10, "until": 13 """)
            .Replan(scenario.Solve());
        Assert.Equal(("x/1", 8), (result.Row("a/brakes").Resource, result.Row("a/brakes").Start));
        Assert.Contains("x/1 is down", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void Case_26_slots_are_ranked_by_added_cost_and_move_nothing()
    {
        var scenario = TwoVans.Told(
            "task-added",
            0,
            """ "task": {"vehicle": "b", "id": "oil", "due": 13, "lastRepair": -87} """);
        var slots = Planner.RankSlots(scenario, new Baseline(Published.Plan()), 4);
        var added = slots.Select(slot => slot.Added["totalCost"]).ToList();
        Assert.Equal([12, 9, 8, 7], slots.Select(slot => Assert.Single(slot.Assignments).Start));
        Assert.Equal(added.Order(), added);
        Assert.Equal(100 + 100 + 2, added[0]);
        Assert.DoesNotContain(slots.SelectMany(slot => slot.Changes), change => change.IsMove);
    }

    [Fact]
    public void A_breakdown_arrives_at_once_and_work_that_is_soon_due_joins_it()
    {
        var scenario =
            Open(
                WorkshopJson(more: ", \"setupTime\": 1"),
                [Van("a", $"{Due("brakes", 200)}, {Due("oil", 14)}, {Due("tyres", 90)}")]);
        var result = scenario.Told("breakdown", 10, $"{Task("a/brakes")}, \"duration\": 4")
            .Replan(scenario.Solve());
        Assert.Equal((10, 10, 16), result.Times("a/brakes"));
        Assert.Equal(result.Times("a/brakes"), result.Times("a/oil"));
        Assert.Equal(["a/brakes", "a/oil"], result.Moved());
        Assert.All(
            result.Plan().Changes,
            change => Assert.Contains("breakdown a/brakes (report r1)", change.Cause));
    }

    [Fact]
    public void A_breakdown_waits_for_begun_work_but_pushes_aside_what_has_not_begun()
    {
        var scenario =
            Open(
                WorkshopJson(),
                [
                    Van("a", Due("brakes", 10)),
                    Van("b", Due("oil", 12, ", \"cost\": 1")),
                    Van("c", Due("tyres", 90)),
                ]);
        var result = scenario.Told("breakdown", 11, Task("c/tyres")).Replan(scenario.Solve());
        Assert.Equal((10, 10, 12), result.Times("a/brakes"));
        Assert.Equal(11, result.Row("c/tyres").Arrive);
        Assert.InRange(result.Row("c/tyres").Start, 12, 13);
    }

    [Fact]
    public void An_interrupted_vehicle_keeps_its_arrival_and_moves_up_when_the_workshop_is_back()
    {
        var down = TwoVans.Told("resource-down", 11, """ "resource": "w", "until": 20 """);
        var waiting = down.Replan(Published);
        Assert.Equal(10, waiting.Row("a/brakes").Arrive);
        Assert.InRange(waiting.Row("a/brakes").Start, 20, 22);
        var result = down.Told("resource-restored", 14, "\"resource\": \"w\"").Replan(waiting);
        Assert.Equal(10, result.Row("a/brakes").Arrive);
        Assert.Equal([14, 16], result.Plan().Assignments.Select(row => row.Start));
    }

    [Fact]
    public void A_new_demand_moves_only_the_visit_in_its_way_and_is_named_as_the_cause()
    {
        var demand = """ "demand": {"id": "fair", "from": 10, "to": 12, "vehicles": 2} """;
        var result = TwoVans.Told("demand-added", 1, demand).Replan(Published);
        Assert.Equal(0, result.Plan().Objectives["shortfall"]);
        Assert.Contains("demand fair", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void Work_done_early_stands_as_reported_and_leaves_the_problem_a_month_later()
    {
        var done = TwoVans.Told("completed", 5, Task("a/brakes"));
        var result = done.Replan(Published);
        Assert.Equal((3, 3, 5), result.Times("a/brakes"));
        var later = done.Told("clock", 36);
        Assert.Empty(later.Fleet().Vehicles[0].Components);
        Assert.Equal("b/brakes", Assert.Single(later.Replan(result).Plan().Assignments).Task);
    }

    [Fact]
    public void A_repair_under_way_takes_the_longer_time_that_a_report_gives_it()
    {
        var result = TwoVans.Told(
            "task-changed", 11, """ "task": {"vehicle": "a", "id": "brakes", "time": 5} """)
            .Replan(Published);
        Assert.Equal((10, 10, 15), result.Times("a/brakes"));
        Assert.Equal(15, result.Row("b/brakes").Start);
    }

    [Fact]
    public void Overdue_work_that_no_one_workshop_can_do_is_a_named_clash_with_a_plan_to_approve()
    {
        var workshops = """
            {"id": "w", "teams": 1, "repairs": {"brakes": {"time": 2, "cost": 5} } },
            {"id": "x", "teams": 1, "repairs": {"oil": {"time": 1, "cost": 5} } }
            """;
        var result = Open(workshops, [Van("a", $"{Due("brakes", -20)}, {Due("oil", -30)}")])
            .Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches("a/brakes.*a/oil.*no one workshop", Assert.Single(result.Reasons));
        Assert.Equal("window", Assert.Single(result.LeastHarmful?.Violations ?? []).Rule);
    }

    [Fact]
    public void Deadlines_that_need_more_team_days_than_there_are_are_named_with_the_numbers()
    {
        var urgent = Due("brakes", 2, ", \"deadline\": 2");
        var result = Open(
            WorkshopJson(), [Van("a", urgent), Van("b", urgent), Van("c", Due("oil", 50))])
            .Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(
            "a/brakes, b/brakes must be done by 2027-01-06: they need 4 team-days at w, and 3 are "
            + "available",
            Assert.Single(result.Reasons));
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    /// <summary>
    /// Whatever is reported, a plan comes back in which only a date or a pin can be missed, and it
    /// then stands.
    /// </summary>
    [Theory, MemberData(nameof(Seeds))]
    public void Any_run_of_reports_leaves_a_sound_and_stable_plan(int seed)
    {
        var scenario = Random(seed, vehicles: 8, services: 3, days: 60, recurs: true);
        var rng = new Rng(seed);
        var at = 0;
        var result = scenario.Solve(work: 3, threads: 1);
        for (var step = 0; step < 25; step++)
        {
            at += rng.Next(4);
            if (TryReport(scenario, result.Plan(), at, rng) is not { } next) continue;
            scenario = next;
            result = next.Replan(result, work: 2);
            var last = $"{scenario.Reports[^1].Document}";
            var broken = (result.Plan().Violations ?? [])
                .Where(violation => violation.Rule is not ("window" or "deadline" or "pin"));
            Assert.True(!broken.Any(), $"{last}: {string.Join("; ", broken)}");
            Assert.All(result.Plan().Changes, change => Assert.NotEmpty(change.Cause));
            Assert.Equal(
                scenario.Problem.Text(), Kind.Open(scenario.Problem.Text()).Problem.Text());
            if (!result.KeepsEveryRule) continue;
            var again = scenario.Replan(result, work: 2).Plan();
            Assert.True(
                again.Changes.Count == 0 && again.Violations is null,
                $"{last}: {string.Join("; ", again.Changes)}");
        }
    }

    private static Scenario? TryReport(Scenario scenario, Plan plan, int at, Rng rng)
    {
        if (plan.Assignments.Where(row => row.End >= at - 2).Take(6).ToList() is not [_, ..] near)
        {
            return null;
        }

        var row = near[rng.Next(near.Count)];
        var task = Task(row.Task);
        var service = $"\"vehicle\": \"{row.Asset}\", \"id\": \"s{rng.Next(3)}\"";
        var (type, fields) = rng.Next(14) switch
        {
            0 or 1 => ("breakdown", task),
            2 or 3 => ("started", task),
            4 or 5 or 6 => ("completed", task),
            7 => (
                "resource-down",
                $"\"resource\": \"{row.Resource}\", \"until\": {at + rng.Between(1, 6)}"),
            8 => ("resource-restored", "\"resource\": \"w0\""),
            9 => ("pinned", $"{task}, \"start\": {row.Start + rng.Between(-1, 1)}"),
            10 => ("task-cancelled", task),
            11 => ("task-changed", $"\"task\": {{ {service}, \"time\": {rng.Next(4)} }}"),
            12 => (
                "task-added",
                $"\"task\": {{ {service}, \"due\": {at + 9}, \"lastRepair\": {at - 30} }}"),
            _ => ("retracted", $"\"report\": \"r{scenario.Reports.Count}\""),
        };
        try
        {
            return scenario.Told(type, at, fields);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
