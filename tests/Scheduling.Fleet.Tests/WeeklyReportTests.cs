using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>What a fleet reports every week.</summary>
public sealed class WeeklyReportTests
{
    private const string Gearbox = """ "vehicle": "a", "description": "Gearbox" """;

    private static readonly Scenario ByKm = Open(WorkshopJson(), [Van(
        "a",
        """{"id": "oil", "everyKm": 10000, "lastKm": 90000, "lastRepair": -80}""",
        """, "odometer": {"reading": 98000, "perDay": 100}""")]);

    private static readonly Scenario Monthly = Open(WorkshopJson(), [Van(
        "a",
        """
        {"id": "oil", "everyMonths": 1, "anchor": "fixed", "due": "2027-01-15",
         "lastRepair": "2026-12-15"}
        """)]);

    [Fact]
    public void A_fault_takes_its_vehicle_off_the_road_and_each_has_an_id_of_its_own()
    {
        var broken = ByKm.Told("breakdown", 5, $"{Gearbox}, \"duration\": 3");
        var result = broken.Replan(ByKm.Solve());
        Assert.Equal(
            ((5, 5, 8), "Gearbox"), (result.Times("a/fault-1"), result.Row("a/fault-1").Label));
        var later = broken.Told("completed", 8, Task("a/fault-1"))
            .Told("clock", 90)
            .Told("breakdown", 90, Gearbox);
        Assert.Equal(
            ["oil", "fault-2"], later.Fleet().Vehicles[0].Components.Select(service => service.Id));
        Assert.Contains(
            "planned as one working day", Assert.Single(later.Kind.QueriesOf(later.Problem)));
    }

    [Fact]
    public void A_vehicle_with_a_drivable_fault_drives_until_its_repair_starts()
    {
        var scenario = ByKm.Told("resource-down", 1, """ "resource": "w", "until": 12 """)
            .Told("breakdown", 5, $"{Gearbox}, \"repairHours\": 10, \"drivable\": true");
        Assert.Equal((12, 12), scenario.Solve().Times("a/fault-1") is var times
            ? (times.Arrive, times.Start)
            : default);
        Assert.Equal(2, scenario.Service("fault-1").Time);
    }

    [Fact]
    public void A_service_by_its_bare_name_is_its_next_open_occurrence()
    {
        var scenario = Open(
            WorkshopJson(),
            [Van("a", """{"id": "brakes", "everyDays": 500, "lastRepair": -490}""")])
            .Told("completed", 11, Task("a/brakes"))
            .Told("clock", 60)
            .Told("breakdown", 60, Task("a/brakes"));
        Assert.Equal(60, scenario.Solve().Row("a/brakes#2").Start);
        Assert.Equal(2, scenario.Told("completed", 62, Task("a/brakes")).Service("brakes").Passed);
    }

    [Fact]
    public void Work_reported_twice_is_not_taken_for_the_next_occurrence()
    {
        var done = Monthly.Told("completed", 11, Task("a/oil"));
        Assert.Contains(
            "completed",
            Assert.Single(
                Scenarios.FaultsOf(() => done.Told("completed", 12, Task("a/oil")))).Message);
        Assert.Equal(2, done.Told("completed", 40, Task("a/oil")).Service("oil").Passed);
    }

    [Theory]
    [InlineData("completed", """ "task": "van-3/oil" """, null)]
    [InlineData("task-postponed", """ "task": "van-2/tyres", "until": 9 """, null)]
    [InlineData("meter-read", """ "vehicle": "van-3", "km": 5 """, null)]
    [InlineData("completed", """ "task": "Van 2/oill" """, "van-2/oil")]
    [InlineData("breakdown", """ "vehicle": "Van 2" """, "van-2")]
    public void A_hint_never_names_another_vehicle(string type, string fields, string? hint)
    {
        var scenario = Open(
            WorkshopJson(),
            [Van("van-1", $"{Due("oil", 9)}, {Due("tyres", 9)}"), Van("van-2", Due("oil", 9))]);
        var message = Assert.Single(
            Scenarios.FaultsOf(() => scenario.Told(type, 1, fields))).Message;
        Assert.Equal(hint is null ? [] : [$"\"{hint}\"?"], message.Split("did you mean ").Skip(1));
    }

    [Fact]
    public void One_occurrence_is_put_off_and_its_series_keeps_its_dates()
    {
        var postponed = Monthly.Told(
            "task-postponed", 2, $"{Task("a/oil")}, \"until\": \"2027-01-22\"");
        var result = postponed.Replan(Monthly.Solve());
        Assert.Equal(
            ((18, 18, 19), (42, 42, 43)), (result.Times("a/oil"), result.Times("a/oil#2")));
        Assert.Equal(["a/oil"], result.Moved());
        Assert.Equal(42, postponed.Told("completed", 19, Task("a/oil")).DueDays("oil")[0]);
        Assert.Equal(
            [11, 50, 70],
            Monthly.Told("task-postponed", 2, $"{Task("a/oil#2")}, \"until\": 50")
                .DueDays("oil")[..3]);
    }

    [Fact]
    public void Work_is_not_put_off_past_its_deadline()
    {
        var scenario = Open(WorkshopJson(), [Van("a", Due("oil", 10, ", \"graceDays\": 2"))]);
        var faults = Scenarios.FaultsOf(
            () => scenario.Told("task-postponed", 1, $"{Task("a/oil")}, \"until\": 13"));
        Assert.Contains("after the deadline of a/oil, 2027-01-16", Assert.Single(faults).Message);
    }

    [Fact]
    public void Miles_go_wherever_km_do()
    {
        Assert.Equal(
            9,
            ByKm.Told("meter-read", 10, """ "vehicle": "a", "miles": 62200 """).DueDays("oil")[0]);
        var done = ByKm.Told(
            "completed", 1, $"{Task("a/oil")}, \"miles\": 60000, \"replaced\": true");
        Assert.Equal(106_560.64, done.Service("oil").DueKm);
        var van = Van(
            "a",
            """
            {"id": "oil", "everyMiles": 5000, "lastMiles": 60000},
            {"id": "tyres", "dueMiles": 62000}
            """,
            """, "odometer": {"miles": 61000, "milesPerDay": 100}""");
        var scenario = Open(
            WorkshopJson(), [van], ", \"showDistancesIn\": \"miles\", \"horizon\": 60");
        Assert.Equal((40, 10), (scenario.DueDays("oil")[0], scenario.DueDays("tyres")[0]));
        var odd = scenario.Told("meter-read", 1, """ "vehicle": "a", "miles": 500 """);
        Assert.Matches(
            "500 miles.*after 61,000.*replaced", Assert.Single(odd.Kind.QueriesOf(odd.Problem)));
    }

    [Fact]
    public void A_replaced_meter_takes_up_the_count_and_a_late_reading_of_the_old_one_still_fits()
    {
        var replaced = ByKm.Told(
            "meter-read", 5, """ "vehicle": "a", "km": 0, "replaced": true """);
        Assert.Equal((20, 1500), (replaced.DueDays("oil")[0], replaced.Service("oil").DueKm));
        Assert.Equal(replaced.Problem.Text(), Kind.Open(replaced.Problem.Text()).Problem.Text());
        Assert.Equal(
            9_800,
            replaced.Told("completed", 3, $"{Task("a/oil")}, \"km\": 98300").Service("oil").DueKm);
    }

    [Fact]
    public void The_real_cost_replaces_the_planned_one()
    {
        var first = Monthly.Solve();
        var result = Monthly.Told("completed", 12, $"{Task("a/oil")}, \"cost\": 175").Replan(first);
        Assert.Equal(
            (100 * result.Plan().Assignments.Count) + 75,
            result.Plan().Breakdown?.ByRule["repairs"]);
    }

    [Theory]
    [InlineData(""" "everyKm": 8500 """, 98_500)]
    [InlineData(""" "lastKm": 89000 """, 99_000)]
    [InlineData(""" "everyKm": null, "everyDays": 100 """, null)]
    public void A_due_reading_follows_its_interval_and_its_last_reading(string change, int? due)
    {
        var changed = ByKm.Told(
            "task-changed", 1, $$""" "task": {"vehicle": "a", "id": "oil", {{change}} } """);
        Assert.Equal(due, changed.Service("oil").DueKm);
    }

    [Fact]
    public void A_due_reading_follows_a_correction_of_the_reading_that_its_completion_gave()
    {
        var corrected = ByKm.Told("completed", 10, $"{Task("a/oil")}, \"km\": 99900")
            .Told("meter-read", 10, """ "vehicle": "a", "km": 99000, "correction": true """);
        Assert.Equal(109_000, corrected.Service("oil").DueKm);
    }

    [Fact]
    public void Correcting_an_interval_does_not_end_a_breakdown()
    {
        var scenario = ByKm.Told("breakdown", 2, Task("a/oil"))
            .Told(
                "task-changed", 2, """ "task": {"vehicle": "a", "id": "oil", "everyKm": 20000} """);
        Assert.Equal(2, scenario.Solve().Row("a/oil").Arrive);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_workshop_that_is_shut_for_a_season_does_one_service_when_it_reopens(
        bool isReported)
    {
        var workshop = WorkshopJson(
            more: isReported ? "" : """, "closures": [{"from": 2, "to": 90}]""");
        var van = Van("a", """{"id": "oil", "everyDays": 30, "lastRepair": -15}""");
        var scenario = Open(workshop, [van], ", \"waiting\": \"on-road\"");
        if (isReported)
        {
            scenario = scenario.Told("resource-down", 2, """ "resource": "w", "until": 90 """);
        }

        Assert.Equal(
            [90, 135], scenario.Solve().Plan().Assignments.Take(2).Select(row => row.Start));
    }

    [Theory]
    [InlineData(", \"from\": 90", null)]
    [InlineData("", """ "vehicle": "a", "duration": 88 """)]
    public void A_vehicle_that_is_laid_up_gets_one_service_on_its_return(
        string vehicle, string? breakdown)
    {
        var scenario = Open(
            WorkshopJson(),
            [Van("a", """{"id": "oil", "everyDays": 30, "lastRepair": -15}""", vehicle)]);
        if (breakdown is not null) scenario = scenario.Told("breakdown", 2, breakdown);
        var result = scenario.Solve();
        Assert.True(result.KeepsEveryRule);
        Assert.Single(
            result.Plan().Assignments, row => row.Task.Contains("oil") && row.Start < 100);
    }
}
