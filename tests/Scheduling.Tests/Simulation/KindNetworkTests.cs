using static Replan.Scheduling.Tests.Worked;

namespace Replan.Scheduling.Tests;

/// <summary>What waits for what in each kind, on plans that can be followed by hand.</summary>
public sealed class KindNetworkTests
{
    private const string TwoVans = """
        {"kind": "fleet", "calendar": {"start": "2027-01-04", "unit": "day"}, "downtimeCost": 100,
         "waiting": "on-road",
         "workshops": [{"id": "w", "teams": 1, "setupTime": 0, "setupCost": 0,
                        "workingDays": ["mon", "tue", "wed", "thu", "fri"],
                        "repairs": {"brakes": {"time": 2, "cost": 400}}}],
         "vehicles": [
           {"id": "a", "components": [{"id": "brakes", "due": 0, "lastRepair": -100}]},
           {"id": "b", "components": [
             {"id": "brakes", "due": 2, "lastRepair": -100, "deadline": 4}]}],
         "demands": [{"id": "friday", "from": 4, "to": 5, "vehicles": 2}]}
        """;

    private static readonly Assignment[] TwoVisits =
        [new("a/brakes", "w/1", 0, 2), new("b/brakes", "w/1", 2, 4)];

    [Fact]
    public void A_fleets_overrun_holds_up_the_next_van_over_the_weekend()
    {
        // The first van leaves on Wednesday night. The second takes Thursday, Friday and Monday.
        var result = Simulate(TwoVans, HalfAgain, TwoVisits);

        Assert.Equal(3 + 5, result.Measure("daysOffRoad").Median.Value);
        Assert.Equal(800 + 400, result.Measure("money").Planned);
        Assert.Equal(800 + 800, result.Measure("money").Median.Value);
        Assert.Equal(3, result.Risk("b/brakes").MissedBy);
        Assert.Equal(1, result.Risk("friday").MissedBy);
    }

    [Fact]
    public void A_demand_for_every_van_is_missed_when_any_is_broken_down()
    {
        var options = OnlyLengths with { Spread = 0, Downtime = 0.1, RepairTime = 1 };

        var result = Simulate(TwoVans, options, TwoVisits);

        // A van breaks at the rate 1/9 and mends at the rate 1. It must run on day 4, and last it.
        var runsAtDawn = 0.9 + (0.1 * Math.Exp(-4 * (1 + (1.0 / 9))));
        result.Risk("friday").Chance.Holds(1 - Math.Pow(runsAtDawn * Math.Exp(-1.0 / 9), 2));
    }

    [Theory]
    [InlineData(""" "life": {"shape": 2.5, "scale": 100} """, 0.27875)]
    [InlineData(""" "dueSpread": 1 """, 0.29869)]
    public void A_part_fails_before_its_visit_as_often_as_its_life_says(string life, double chance)
    {
        // By its life: 1 - exp(0.5^2.5 - 0.76^2.5). By its spread: on day 24 or 25, of 24 to 28.
        var problem = $$"""
            {"kind": "fleet", "downtimeCost": 0, "failureCost": 1000,
             "workshops": [{"id": "w", "teams": 1, "setupTime": 0, "setupCost": 0,
                            "repairs": {"belt": {"time": 1, "cost": 50} } }],
             "vehicles": [{"id": "a", "components": [
               {"id": "belt", "due": 26, "lastRepair": -50, {{life}} }]}]}
            """;

        var result = Simulate(problem, OnlyLengths, new Assignment("a/belt", "w/1", 26, 27));

        result.Measure("failures").Mean.Holds(chance);
        result.Measure("money").Mean.Holds(50 + (1000 * chance));
        Assert.Equal(result.Measure("failures").Mean.Value, result.Tasks[0].Fails?.Value);
    }

    [Fact]
    public void An_outage_waits_for_its_exclusion_set_and_then_meets_the_peak()
    {
        const string Problem = """
            {"kind": "generators", "demand": [50, 50, 50, 50, 150, 50, 50],
             "safetyMargin": 0, "crew": 9,
             "units": [{"id": "a", "capacity": 100, "earliest": 0, "latest": 0, "crew": [1, 1]},
                       {"id": "b", "capacity": 100, "earliest": 0, "latest": 2, "crew": [1, 1]}],
             "exclusions": [{"id": "site", "units": ["a", "b"], "max": 1}]}
            """;

        var result = Simulate(Problem, HalfAgain, new("a", "crew", 0, 2), new("b", "crew", 2, 4));

        Assert.Equal(1, result.Risk("b").MissedBy);
        Assert.Equal(50, result.Risk("demand in 4").MissedBy);
        Assert.Equal(2, result.Risks.Count(risk => risk.Chance.Value > 0));
        Assert.Equal((6 * 50 * 50) + (150 * 150), result.Measure("squaredReserve").Median.Value);
    }

    [Fact]
    public void A_ship_waits_at_sea_for_the_only_dock()
    {
        const string Problem = """
            {"kind": "ships", "horizon": 12, "repeat": false, "readinessTarget": 1,
             "resources": [{"id": "dock", "capacity": 1, "cost": 10}],
             "maintenance": [{"id": "refit", "modes": [{"duration": 2, "uses": {"dock": 1}}]}],
             "classes": [{"id": "cutter", "cycle": [{"maintenance": "refit", "service": 10}]}],
             "ships": [{"id": "a", "class": "cutter", "start": 0},
                       {"id": "b", "class": "cutter", "start": 2}],
             "demands": [{"id": "patrol", "from": 5, "to": 8, "ships": 2}]}
            """;

        var result = Simulate(Problem, HalfAgain, new("a/0", null, 0, 2), new("b/0", null, 2, 4));

        Assert.Equal(8, result.Measure("readiness").Planned);
        Assert.Equal(6, result.Measure("readiness").Median.Value);
        Assert.Equal(60, result.Measure("dockingCost").Median.Value);
        Assert.Equal(1, result.Risk("patrol").Chance.Value);
    }

    [Fact]
    public void A_split_docking_frees_the_dock_in_its_pause_but_not_its_ship()
    {
        const string Problem = """
            {"kind": "ships", "horizon": 20, "repeat": false, "readinessTarget": 1,
             "resources": [{"id": "dock", "capacity": 1, "cost": 10}],
             "maintenance": [{"id": "refit", "modes": [{"duration": 4, "uses": {"dock": 1}}],
                              "split": {"cost": 1, "maxPause": 3}}],
             "classes": [{"id": "cutter", "cycle": [{"maintenance": "refit", "service": 16}]}],
             "ships": [{"id": "a", "class": "cutter", "start": 1}]}
            """;
        var row = new Assignment("a/0", null, 1, 8) { PauseStart = 3, PauseEnd = 6 };

        var result = Simulate(Problem, HalfAgain, row);

        // The parts take 1 to 4 and 6 to 9.
        Assert.Equal(12, result.Measure("readiness").Median.Value);
        Assert.Equal(40, result.Measure("dockingCost").Planned);
        Assert.Equal(60, result.Measure("dockingCost").Median.Value);
    }

    [Fact]
    public void An_operation_waits_for_its_worker_and_then_for_a_shift_that_it_fits()
    {
        const string Problem = """
            {"kind": "shop", "calendar": {"start": "2027-01-04T00:00", "unit": "hour"},
             "machines": ["m", "n"],
             "workers": [{"id": "ann", "skills": ["turning"],
                          "shifts": [{"days": ["mon", "tue"], "from": "08:00", "to": "16:00"}]}],
             "jobs": [
               {"id": "a", "operations": [{"id": "1", "times": {"m": 4}, "skill": "turning"}]},
               {"id": "b", "operations": [
                 {"id": "1", "times": {"n": 4}, "skill": "turning", "wait": 5},
                 {"id": "2", "times": {"m": 2}}]}]}
            """;

        var result = Simulate(
            Problem,
            HalfAgain,
            new("a/1", "m", 8, 12) { Worker = "ann" },
            new("b/1", "n", 12, 16) { Worker = "ann" },
            new("b/2", "m", 21, 23));

        // Ann is free at 14:00, too late for four hours of work. She starts again on Tuesday at 8.
        Assert.Equal(32 + 6 + 5 + 3, result.Measure("makespan").Median.Value, precision: 6);
    }

    [Fact]
    public void A_part_that_overruns_its_shift_ends_in_the_next_and_is_tardy()
    {
        const string Problem = """
            {"kind": "machines", "calendar": {"start": "2027-01-04T00:00", "unit": "hour"},
             "jobs": [{"id": "a", "due": 20, "weight": 2}],
             "machines": [{"id": "m", "times": [8], "firstSetups": [0], "setups": [[0]],
                           "shifts": [{"days": ["mon", "tue"], "from": "08:00", "to": "16:00"}]}]}
            """;

        var result = Simulate(Problem, HalfAgain, new Assignment("a", "m", 8, 16));

        Assert.Equal(36 - 20, result.Risk("a").MissedBy);
        Assert.Equal(2 * (36 - 20), result.Measure("weightedTardiness").Median.Value, precision: 6);
    }

    [Fact]
    public void A_setup_waits_for_the_only_crew()
    {
        const string Problem = """
            {"kind": "machines", "setupCrews": 1, "jobs": [{"id": "a"}, {"id": "b"}],
             "machines": [
               {"id": "m", "times": [2, null], "firstSetups": [4, 4], "setups": [[0, 0], [0, 0]]},
               {"id": "n", "times": [null, 2], "firstSetups": [4, 4], "setups": [[0, 0], [0, 0]]}]}
            """;

        var result = Simulate(
            Problem,
            HalfAgain,
            new("a", "m", 4, 6) { SetupStart = 0 },
            new("b", "n", 8, 10) { SetupStart = 4 });

        Assert.Equal(6 + 6 + 3, result.Measure("makespan").Median.Value, precision: 6);
    }

    [Fact]
    public void A_late_crew_holds_up_its_partner_and_the_job_that_comes_after()
    {
        const string Problem = """
            {"kind": "routes", "locations": [{"id": "site"}],
             "travel": {"distances": [[0]], "times": [[0]]},
             "teams": [{"id": "t", "base": "site", "shift": [0, 480]},
                       {"id": "u", "base": "site", "shift": [0, 480]}],
             "jobs": [{"id": "a", "location": "site", "duration": 100},
                      {"id": "b", "location": "site", "duration": 10},
                      {"id": "c", "location": "site", "duration": 20, "with": "b"},
                      {"id": "d", "location": "site", "duration": 10, "after": "c",
                       "latestEnd": 130}]}
            """;

        var result = Simulate(
            Problem,
            HalfAgain,
            new("a", "t", 0, 100),
            new("b", "t", 100, 110),
            new("c", "u", 100, 120),
            new("d", "t", 120, 130));

        Assert.Equal(150 + 30 + 15 - 130, result.Risk("end of d").MissedBy);
        Assert.Equal("a", result.Tasks[0].Task);
    }

    [Fact]
    public void A_crew_that_runs_late_misses_a_window_and_is_paid_overtime()
    {
        const string Problem = """
            {"kind": "routes", "locations": [{"id": "base"}, {"id": "site"}],
             "travel": {"distances": [[0, 10], [10, 0]], "times": [[0, 20], [20, 0]]},
             "teams": [{"id": "t", "base": "base", "shift": [0, 160], "maxOvertime": 60,
                        "overtimePerHour": 60, "costPerKm": 1}],
             "jobs": [{"id": "a", "location": "site", "duration": 60},
                      {"id": "b", "location": "site", "duration": 60, "window": [0, 100]}]}
            """;

        var result = Simulate(Problem, HalfAgain, new("a", "t", 20, 80), new("b", "t", 80, 140));

        // The day takes 240 minutes in place of 160.
        Assert.Equal(20, result.Risk("b").MissedBy);
        Assert.Equal(20, result.Risk("return of t").MissedBy);
        Assert.Equal(20, result.Measure("cost").Planned);
        Assert.Equal(20 + 80, result.Measure("cost").Median.Value, precision: 6);
    }
}
