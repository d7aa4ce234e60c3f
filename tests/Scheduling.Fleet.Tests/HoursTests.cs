using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>What a manager expects of a fleet in hours, with the answers worked on paper.</summary>
public sealed class HoursTests
{
    private const string OnRoad = ", \"waiting\": \"on-road\"";

    [Fact]
    public void Short_jobs_share_a_day_from_opening_time_on()
    {
        var result = Open(Bays(1), Vans(4, Due("oil", -3)), OnRoad).Solve();
        Assert.Equal(
            ["Mon 08:00-09:30", "Mon 09:30-11:00", "Mon 11:00-12:30", "Mon 12:30-14:00"],
            result.Plan().Assignments.Select(Clock));
        Assert.Equal(0.25, result.Plan().Objectives["workload"]);
    }

    [Fact]
    public void A_long_job_carries_over_the_night_and_the_weekend()
    {
        var van = Van("a", Due("major", 4, ", \"earlyDays\": 0"));
        Assert.Equal(
            "Fri 08:00-Mon 11:00", Clock(Open(Bays(1), [van], OnRoad).Solve().Row("a/major")));
    }

    [Fact]
    public void A_backlog_is_cleared_by_risk_with_deadlines_first_and_nobody_parked()
    {
        string[] vans =
        [
            .. Vans(4, Due("oil", -40)),
            Van("b1", Due("brakes", -40)),
            Van("b2", Due("brakes", -40)),
            Van("legal", Due("test", -1, ", \"deadline\": 9")),
        ];
        var result = Open(Bays(1), vans, OnRoad).Solve();
        Assert.True(result.KeepsEveryRule);
        Assert.Equal("Mon 08:00-11:00", Clock(result.Row("legal/test")));
        Assert.Equal(
            ["Mon 11:00-14:00", "Mon 14:00-17:00"], RowsOf(result, "brakes").Select(Clock));
        Assert.All(RowsOf(result, "oil"), row => Assert.StartsWith("Tue", Clock(row)));
        Assert.All(result.Plan().Assignments, row => Assert.Equal(row.Start, row.Arrive));
    }

    [Fact]
    public void A_broken_windscreen_goes_ahead_of_the_backlog_at_the_next_free_minute()
    {
        var scenario = Open(Bays(1), Vans(5, Due("oil", -3)), OnRoad);
        var first = scenario.Solve();
        var van = first.Plan().Assignments[^1].Asset;
        var report = $$"""
            {"id": "r", "type": "breakdown", "at": "2027-01-04T08:45", "vehicle": "{{van}}",
             "description": "Windscreen", "repairHours": 2, "cost": 350}
            """;
        var result = scenario.After(report).Replan(first);
        var repair = result.Row($"{van}/fault-1");
        Assert.StartsWith("Mon 09:30", Clock(repair));
        Assert.Equal((8.75 / 24, "Windscreen"), (repair.Arrive, repair.Label));
        Assert.Equal((5 * 100) + 350, result.Plan().Breakdown?.ByRule["repairs"]);
    }

    [Fact]
    public void A_visit_gives_way_within_its_day_to_a_vehicle_that_stands_waiting()
    {
        var scenario = Open(
            Bays(1),
            [.. Vans(4, Due("oil", -3)), Van("x", Due("oil", 200))],
            $"{OnRoad}, \"changeCost\": 400");
        var report =
            """
            {"id": "r", "type": "breakdown", "at": "2027-01-04T08:45", "vehicle": "x",
             "repairHours": 1.5}
            """;
        var result = scenario.After(report).Replan(scenario.Solve());
        Assert.Equal("Mon 09:30-11:00", Clock(result.Row("x/fault-1")));
        Assert.Equal("Mon 14:00-15:30", Clock(result.Row(Assert.Single(result.Moved()))));
    }

    [Theory]
    [InlineData("\"vehicle\": \"x\"", "x/fault-1"), InlineData("\"task\": \"x/oil\"", "x/oil")]
    public void A_fault_takes_a_fraction_of_a_day_as_a_listed_service_does(string what, string task)
    {
        var scenario = Open(Bays(1), [Van("x", Due("oil", 200))], OnRoad);
        var told = scenario.Told("breakdown", 0, $"{what}, \"duration\": 0.5");
        var row = told.Replan(scenario.Solve()).Row(task);
        var setup = told.Fleet().Workshops[0].SetupHours ?? 0;
        Assert.Equal(4.5 + setup, 24 * (row.End - row.Start), 0.01);
    }

    [Fact]
    public void A_replan_with_no_time_to_search_still_makes_room_for_a_deadline()
    {
        var scenario = Open(
            Bays(1), [.. Vans(6, Due("oil", -3)), Van("x", Due("oil", 200))], OnRoad);
        var urgent = scenario.Told(
            "task-added",
            0,
            """ "task": {"vehicle": "x", "id": "test", "due": 0, "deadline": 0} """);
        var result = Planner.Solve(
            urgent, new SolveOptions { Seconds = 1e-6 }, new Baseline(scenario.Solve().Plan()));
        Assert.True(result.KeepsEveryRule, string.Join("; ", result.Reasons));
        Assert.StartsWith("Mon", Clock(result.Row("x/test")));
    }

    [Fact]
    public void A_pin_to_a_date_is_kept_at_any_hour_and_one_to_a_time_to_the_minute()
    {
        var scenario = Open(Bays(1), Vans(2, Due("oil", 10)), OnRoad).After(
            """{"id": "p1", "type": "pinned", "at": 0, "task": "v0/oil", "start": "2027-01-07"}""",
            """
            {"id": "p2", "type": "pinned", "at": 0, "task": "v1/oil", "start": "2027-01-07T08:20"}
            """);
        var result = scenario.Solve();
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(
            ["Thu 08:20-09:50", "Thu 09:50-11:20"], result.Plan().Assignments.Select(Clock));
    }

    [Fact]
    public void A_demand_lets_only_so_many_be_away_at_once()
    {
        var demand = """, "demands": [{"id": "d", "from": 0, "to": 5, "vehicles": 2}]""";
        var result = Open(Bays(3), Vans(3, Due("oil", -3)), OnRoad + demand).Solve();
        Assert.Equal(0, result.Plan().Objectives["shortfall"]);
        Assert.Equal(
            ["Mon 08:00-09:30", "Mon 09:30-11:00", "Mon 11:00-12:30"],
            result.Plan().Assignments.Select(Clock));
    }

    [Fact]
    public void A_job_that_fits_a_day_stays_overnight_only_to_keep_a_deadline()
    {
        const string SixHours = ", \"hours\": 6";
        var atLeisure = Open(Bays(1), Vans(3, Due("oil", -3, SixHours)), OnRoad).Solve();
        Assert.Equal(
            ["Mon 08:00-14:00", "Tue 08:00-14:00", "Wed 08:00-14:00"],
            atLeisure.Plan().Assignments.Select(Clock));
        var pressed = Open(Bays(1), Vans(3, Due("oil", -3, $"{SixHours}, \"deadline\": 1")), OnRoad)
            .Solve();
        Assert.Equal(
            ["Mon 08:00-14:00", "Mon 14:00-Tue 11:00", "Tue 11:00-17:00"],
            pressed.Plan().Assignments.Select(Clock));
    }

    [Fact]
    public void Deadlines_that_need_more_hours_than_there_are_are_named_with_the_numbers()
    {
        var result = Open(Bays(1), Vans(4, Due("test", 0, ", \"deadline\": 0")), OnRoad).Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.EndsWith(
            "by 2027-01-04: they need 12 team-hours at w, and 9 are available",
            Assert.Single(result.Reasons));
        Assert.Equal("deadline", Assert.Single(result.LeastHarmful?.Violations ?? []).Rule);
    }

    [Theory]
    [InlineData(10, 10, 11.5, null)]
    [InlineData(7, 7, 9.5, "opening-hours")]
    [InlineData(10, 10, 11, "visit-length")]
    [InlineData(9, 10, 11.5, "keeps-driving")]
    [InlineData(16, 16, 32.5, null)]
    [InlineData(10.005, 10.005, 11.505, "whole-minutes")]
    public void Each_rule_of_hours_is_broken_by_its_own_fault_alone(
        double arrive, double start, double end, string? rule)
    {
        var row = new Assignment("v0/oil", "w/1", start / 24, end / 24) { Arrive = arrive / 24 };
        var verdict = Planner.Check(Open(Bays(1), Vans(1, Due("oil", 3)), OnRoad), new Plan([row]));
        Assert.Equal(rule, verdict.Violations.SingleOrDefault()?.Rule);
    }

    [Fact]
    public void Hours_without_opening_times_get_the_usual_ones_and_the_problem_says_so()
    {
        var scenario = Open(
            WorkshopJson(),
            [Van("a", Due("oil", 2, ", \"hours\": 2")), Van("b", Due("brakes", 8))]);
        Assert.Contains("\"opens\":\"08:00\",\"closes\":\"17:00\"", scenario.Problem.Text());
        Assert.Equal(
            ["Wed 08:00-10:00", "Tue 08:00-Wed 17:00"],
            scenario.Solve().Plan().Assignments.Select(Clock));
    }

    [Theory]
    [InlineData(""" "opens": "8am" """, "workshops[0].opens", "time of day")]
    [InlineData(""" "opens": "22:00", "closes": "06:00" """, "workshops[0].closes", "after opens")]
    [InlineData(""" "setupTime": 1, "setupHours": 2 """, "workshops[0].setupHours", "not both")]
    [InlineData(""" "setupTime": 0.5 """, "workshops[0].setupTime", "give setupHours")]
    public void Wrong_hours_are_refused_with_their_cause(string fields, string path, string cause)
    {
        var fault = Assert.Single(
            Scenarios.FaultsOf(
                () => Open(WorkshopJson(more: $", {fields}"), Vans(1, Due("oil", 3)))));
        Assert.Equal(path, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void A_whole_day_fleet_turns_to_hours_only_by_a_report_about_a_workshop()
    {
        var scenario = Open(WorkshopJson(), [Van("a", Due("oil", 10))]);
        const string InHours = """ "task": {"vehicle": "a", "id": "oil", "hours": 2} """;
        Assert.Contains(
            "whole days",
            Assert.Single(
                Scenarios.FaultsOf(() => scenario.Told("task-changed", 1, InHours))).Message);
        var turned = scenario
            .Told("workshop-changed", 1, """ "workshop": {"id": "w", "opens": "07:00"} """)
            .Told("task-changed", 1, InHours);
        Assert.Equal("Thu 07:00-09:00", Clock(turned.Replan(scenario.Solve()).Row("a/oil")));
    }

    private static string Bays(int count) => $$$"""
        {"id": "w", "teams": {{{count}}}, "opens": "08:00", "closes": "17:00"{{{Weekdays}}},
         "repairs": {"oil": {"hours": 1.5, "cost": 100}, "brakes": {"hours": 3, "cost": 400},
                     "test": {"hours": 3, "cost": 10}, "major": {"hours": 12, "cost": 900}}
        }
        """;

    private static string[] Vans(int count, string services) =>
        [.. Enumerable.Range(0, count).Select(number => Van($"v{number}", services))];

    private static IEnumerable<Assignment> RowsOf(Result result, string service) =>
        result.Plan().Assignments.Where(
            row => row.Task.EndsWith(service, StringComparison.Ordinal));

    private static string Clock(Assignment row)
    {
        var monday = new DateTime(2027, 1, 4);
        var start = monday.AddMinutes(Math.Round(row.Start * 1440));
        var end = monday.AddMinutes(Math.Round(row.End * 1440));
        return start.Date == end.Date
            ? $"{start:ddd HH:mm}-{end:HH:mm}"
            : $"{start:ddd HH:mm}-{end:ddd HH:mm}";
    }
}
