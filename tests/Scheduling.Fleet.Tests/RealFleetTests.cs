using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class RealFleetTests
{
    [Fact]
    public void Case_21_a_job_to_be_done_by_sunday_with_friday_a_holiday_is_done_by_thursday()
    {
        var van = Van("a", Due("oil", 6, ", \"deadline\": \"2027-01-10\""));
        Assert.Equal(
            (3, 3, 4),
            Open(WorkshopJson(more: Weekdays), [van], ", \"holidays\": [\"2027-01-08\"]")
                .Solve()
                .Times("a/oil"));
    }

    [Fact]
    public void Case_22_a_three_day_repair_from_friday_keeps_the_vehicle_away_until_tuesday()
    {
        var demand =
            """
            , "demands": [{"id": "d", "from": "2027-01-09", "to": "2027-01-11", "vehicles": 1}]
            """;
        var result = Open(
            WorkshopJson(more: Weekdays),
            [Van("a", Due("brakes", 4, ", \"time\": 3, \"earlyDays\": 0, \"lateDays\": 0"))],
            demand).Solve();
        Assert.Equal((4, 4, 9), result.Times("a/brakes"));
        Assert.Equal(
            (5, 2), (result.Plan().Objectives["workload"], result.Plan().Objectives["shortfall"]));
    }

    [Fact]
    public void Case_23_an_overdue_service_stays_overdue_by_the_same_distance_and_is_done_once()
    {
        var van =
            Van(
                "a",
                """{"id": "oil", "dueKm": 25000, "everyKm": 4000}""",
                """, "odometer": {"reading": 30468, "perDay": 100}""");
        var scenario = Open(WorkshopJson(), [van], ", \"horizon\": 90");
        for (var look = 0; look < 3; look++)
        {
            Assert.Equal(
                (25_000, 5_468),
                (scenario.Service("oil").DueKm, scenario.Service("oil").OverdueKm));
            Assert.Equal([0, 40, 80], scenario.Solve().Plan().Assignments.Select(row => row.Start));
            scenario = Kind.Open(scenario.Problem.Text());
        }
    }

    [Theory, InlineData(""), InlineData(", \"correction\": true")]
    public void Case_24_an_implausible_jump_is_queried_and_a_correction_restores_the_dates(
        string flag)
    {
        var read = Metered().Told("meter-read", 10, Km(150_000));
        var jumped = read.Told("meter-read", 11, Km(300_000));
        Assert.Matches("300,000 km.*150,000", Assert.Single(jumped.Kind.QueriesOf(jumped.Problem)));
        var corrected = jumped.Told("meter-read", 11, Km(150_100) + flag);
        Assert.Empty(corrected.Kind.QueriesOf(corrected.Problem));
        Assert.Equal([70, 170, 270, 370], read.DueDays("oil"));
        Assert.Equal(read.DueDays("oil"), jumped.DueDays("oil"));
        Assert.Equal(read.DueDays("oil"), corrected.DueDays("oil"));
        Assert.Equal(3, corrected.Reports.Count);
    }

    [Fact]
    public void A_believed_reading_moves_the_dates_until_it_is_corrected()
    {
        var wrong = Metered().Told("meter-read", 10, Km(155_000));
        Assert.InRange(wrong.DueDays("oil")[0], 11, 20);
        Assert.Equal(
            [70, 170, 270, 370],
            wrong.Told("meter-read", 12, Km(150_200) + ", \"correction\": true").DueDays("oil"));
    }

    [Fact]
    public void A_confirmed_jump_makes_the_service_due_once_however_many_intervals_it_spans()
    {
        var days = Metered()
            .Told("meter-read", 10, Km(300_000) + ", \"confirmed\": true")
            .DueDays("oil");
        Assert.InRange(days[0], int.MinValue, 0);
        Assert.Equal(110, days[1]);
    }

    [Theory, InlineData("fixed", "2028-11-03"), InlineData("completion", "2028-10-08")]
    public void Case_25_the_next_due_day_follows_the_anchor(string anchor, string next)
    {
        var scenario =
            Open(
                WorkshopJson(),
                [Van(
                    "a",
                    $$"""
                    {"id": "major", "everyMonths": 12, "due": "2027-11-03", "anchor": "{{anchor}}"}
                    """)]);
        var done = scenario.After(
            """{"id": "r", "type": "completed", "at": "2027-10-08", "task": "a/major"}""");
        Assert.Equal(next, done.Outline.Describe(done.Service("major").Due ?? 0));
        Assert.Contains("a/major#2", done.Outline.Tasks);
    }

    [Fact]
    public void A_service_recurs_at_whichever_comes_first()
    {
        var meters =
            """
            , "odometer": {"reading": 0, "perDay": 100}, "hourMeter": {"reading": 0, "perDay": 5}
            """;
        var services = """
            {"id": "oil", "everyDays": 120, "everyKm": 9000},
            {"id": "tyres", "everyDays": 150, "everyKm": 90000},
            {"id": "brakes", "everyDays": 300, "everyHours": 800}
            """;
        var scenario = Open(WorkshopJson(), [Van("a", services, meters)]);
        Assert.Equal([90, 180, 270, 360], scenario.DueDays("oil"));
        Assert.Equal([150, 300], scenario.DueDays("tyres"));
        Assert.Equal([160, 320], scenario.DueDays("brakes"));
    }

    [Fact]
    public void A_vehicle_has_its_class_services_unless_it_overrides_or_cancels_them()
    {
        var classes =
            """
            , "classes": [{"id": "van", "services": [
              {"id": "oil", "everyDays": 100}, {"id": "tyres", "everyDays": 200}]}]
            """;
        var scenario = Open(
            WorkshopJson(),
            [Van("a", """{"id": "oil", "lastRepair": -70}""", ", \"class\": \"van\"")],
            classes);
        Assert.Equal([30, 130, 230, 330], scenario.DueDays("oil"));
        Assert.Equal([200], scenario.DueDays("tyres"));
        Assert.Equal(
            [130, 230, 330], scenario.Told("task-cancelled", 0, Task("a/oil")).DueDays("oil"));
        var without = scenario.Told("task-cancelled", 0, $"{Task("a/tyres")}, \"series\": true");
        Assert.Empty(Kind.Open(without.Problem.Text()).DueDays("tyres"));
    }

    [Fact]
    public void A_service_that_includes_another_takes_its_place_and_restarts_it()
    {
        var services =
            """
            {"id": "major", "everyDays": 365, "due": 190, "includes": ["oil"]},
            {"id": "oil", "everyDays": 100}
            """;
        var scenario = Open(WorkshopJson(), [Van("a", services)]);
        Assert.Equal([100, 290], scenario.DueDays("oil"));
        var done = scenario.Told("completed", 100, Task("a/oil"))
            .Told("completed", 180, Task("a/major"));
        Assert.Equal([280, 380, 480], done.DueDays("oil"));
    }

    [Fact]
    public void Work_waits_for_its_parts_and_then_counts_as_late()
    {
        var result = Open(
            WorkshopJson(teams: 2),
            [Van("a", Due("oil", 10, ", \"partsReady\": 14")), Van("b", Due("oil", 10))]).Solve();
        Assert.Equal(14, result.Row("a/oil").Start);
        Assert.Equal(50, result.Plan().Objectives["onTime"]);
    }

    [Fact]
    public void A_demand_for_a_class_holds_back_only_that_class()
    {
        string[] fleet =
        [
            Van("a", Due("oil", 10), ", \"class\": \"van\""),
            Van("b", Due("oil", 10), ", \"class\": \"truck\""),
        ];
        var result = Open(WorkshopJson(teams: 2), fleet,
            """, "demands": [{"id": "d", "from": 8, "to": 12, "vehicles": 1, "class": "van"}]""")
                .Solve();
        Assert.Equal((7, 10), (result.Row("a/oil").Start, result.Row("b/oil").Start));
    }

    [Fact]
    public void A_retired_vehicle_takes_its_work_with_it_and_no_longer_serves_demands()
    {
        var scenario = Open(WorkshopJson(), [Van("a", Due("oil", 10)), Van("b", Due("oil", 30))],
            """, "demands": [{"id": "d", "from": 50, "to": 52, "vehicles": 2}]""");
        var result = scenario.Told("vehicle-retired", 5, "\"vehicle\": \"b\"")
            .Replan(scenario.Solve());
        Assert.Equal("a/oil", Assert.Single(result.Plan().Assignments).Task);
        Assert.Equal(2, result.Plan().Objectives["shortfall"]);
        Assert.Contains("vehicle-retired b", Assert.Single(result.Plan().Changes).Cause);
    }

    [Fact]
    public void A_schedule_that_runs_for_years_stays_the_same_size()
    {
        var scenario =
            Open(
                WorkshopJson(more: Weekdays),
                [Van(
                    "a",
                    """{"id": "oil", "everyDays": 30}, {"id": "tyres", "everyDays": 200}""")]);
        var result = scenario.Solve(work: 2);
        while (scenario.Situation.Now < 3 * 365)
        {
            var next = result.Plan().Assignments.First(
                row => !scenario.Situation.Completions.ContainsKey(row.Task));
            scenario = scenario.Told("completed", (int)next.End, Task(next.Task));
            result = scenario.Replan(result, work: 2);
            Assert.True(result.KeepsEveryRule);
            Assert.InRange(result.Plan().Assignments.Count, 12, 18);
        }
    }

    private static string Km(int reading) => $"\"vehicle\": \"a\", \"km\": {reading}";

    private static Scenario Metered() => Open(
        WorkshopJson(), [Van("a", """{"id": "oil", "dueKm": 156000, "everyKm": 10000}""",
            """, "odometer": {"reading": 149000, "perDay": 100}""")]);
}
