using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class ReaderTests
{
    [Fact]
    public void Case_17_twin_ids_are_refused_naming_both()
    {
        var fault =
            Assert.Single(
                Scenarios.FaultsOf(
                    () => Open(
                        $"{WorkshopJson("T1")}, {WorkshopJson("T1")}", [Van("a", Due("oil", 5))])));
        Assert.Equal(
            "workshops[1].id: \"T1\" is used twice: here and at workshops[0].id", fault.ToString());
    }

    [Fact]
    public void Every_fault_is_listed_with_its_path()
    {
        string[] vans =
        [
            Van("a", Due("brake", 5)),
            Van("b", """{"id": "oil", "due": 5, "lastRepair": 9}"""),
            Van("c", """{"id": "oil", "dew": 5, "lastRepair": -9}"""),
            Van("d", """{"id": "oil", "due": 1000000000, "lastRepair": -9}"""),
            Van("e", """{"id": "oil", "everyKm": 5000}"""),
            Van("f", """{"id": "oil", "everyDays": 9, "includes": ["oil"]}"""),
        ];
        var more =
            """
            , "horizon": 99999,
            "demands": [{"id": "d", "from": 5, "to": 5, "vehicles": 1, "site": "moon"}]
            """;
        var faults = Scenarios.FaultsOf(() => Open(WorkshopJson(teams: 0), vans, more));
        Assert.Equal(
            [
                "workshops[0].teams",
                "horizon",
                "vehicles[0].components[0].id",
                "vehicles[1].components[0].due",
                "vehicles[2].components[0].due",
                "vehicles[2].components[0].dew",
                "vehicles[3].components[0].due",
                "vehicles[4].components[0]", "vehicles[5]", "demands[0].site", "demands[0].to",
            ],
            faults.Select(fault => fault.Path));
        Assert.Equal("no workshop repairs \"brake\"; did you mean \"brakes\"?", faults[2].Message);
    }

    [Fact]
    public void A_horizon_with_too_many_occurrences_is_refused()
    {
        var faults =
            Scenarios.FaultsOf(
                () => Open(
                    WorkshopJson(),
                    [Van("a", """{"id": "oil", "everyDays": 1}""")],
                    ", \"horizon\": 3000"));
        Assert.Contains("shorten the horizon", Assert.Single(faults).Message);
    }

    [Theory]
    [InlineData("breakdown", """ "task": "a/oill" """, "task", "did you mean \"a/oil\"")]
    [InlineData("task-cancelled", """ "task": "a/oil#3" """, "task", "only the next occurrence")]
    [InlineData(
        "task-added",
        """ "task": {"vehicle": "a", "id": "oil", "everyDays": 5} """,
        "task.id",
        "already has")]
    [InlineData(
        "task-added",
        """ "task": {"vehicle": "z", "id": "oil", "everyDays": 5} """,
        "task.vehicle",
        "no vehicle")]
    [InlineData(
        "task-changed",
        """ "task": {"vehicle": "a", "id": "tyres", "due": 5} """,
        "task.id",
        "no component")]
    [InlineData(
        "demand-changed",
        """ "demand": {"id": "d", "from": 1, "to": 2, "vehicles": 1} """,
        "demand.id",
        "no demand")]
    [InlineData("meter-read", """ "vehicle": "a" """, "km", "give km, hours or both")]
    [InlineData("vehicle-added", """ "vehicle": {"id": "a"} """, "vehicle.id", "already a vehicle")]
    [InlineData(
        "workshop-changed",
        """ "workshop": {"id": "w", "repairs": {} } """,
        "workshop.repairs",
        "no workshop would be left")]
    public void A_report_that_cannot_apply_is_refused_with_its_cause(
        string type, string fields, string path, string cause)
    {
        var scenario = Open(WorkshopJson(), [Van("a", """{"id": "oil", "everyDays": 50}""")]);
        var fault = Assert.Single(Scenarios.FaultsOf(() => scenario.Told(type, 1, fields)));
        Assert.Equal(path, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void The_demo_is_planned_and_its_reports_apply()
    {
        var scenario = Kind.OpenSample("fleet-demo.json");
        var first = scenario.Solve(work: 50);
        var after = scenario.ApplyAll(
            Json.Parse(File.ReadAllText(Checkout.Sample("fleet-demo-reports.json"))));
        var result = after.Replan(first, work: 50);
        Assert.True(first.KeepsEveryRule && result.KeepsEveryRule);
        Assert.Equal(0, result.Plan().Objectives["shortfall"]);
        Assert.InRange(result.Moved().Length, 2, 20);
        Assert.Contains(
            after.Kind.Charts(after.Kind.Prepare(after), result.Plan()),
            chart => chart.Title == "Class van on the road");
    }
}
