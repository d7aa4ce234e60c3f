using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>What a plan costs and who waits, in whole days.</summary>
public sealed class OnRoadTests
{
    private const string OnRoad = ", \"waiting\": \"on-road\"";

    [Fact]
    public void Vans_due_on_one_day_drive_until_their_turn()
    {
        var vans = Enumerable.Range(0, 6).Select(number => Van($"v{number}", Due("oil", 20)));
        var rows = Open(WorkshopJson(), [.. vans], OnRoad).Solve().Plan().Assignments;
        Assert.Equal([15, 16, 17, 18, 19, 20], rows.Select(row => row.Start));
        Assert.All(rows, row => Assert.Equal(row.Start, row.Arrive));
    }

    [Fact]
    public void Overdue_work_at_two_workshops_is_late_and_not_impossible()
    {
        var workshops = """
            {"id": "w", "teams": 1, "repairs": {"brakes": {"time": 2, "cost": 400} } },
            {"id": "x", "teams": 1, "repairs": {"oil": {"time": 1, "cost": 5} } }
            """;
        var result = Open(workshops, [Van("a", $"{Due("brakes", -20)}, {Due("oil", -30)}")], OnRoad)
            .Solve();
        Assert.Equal(((0, 0, 2), (2, 2, 3)), (result.Times("a/brakes"), result.Times("a/oil")));
    }

    [Fact]
    public void Work_without_a_price_is_still_done_on_time()
    {
        const string Free =
            """{"id": "w", "teams": 1, "repairs": {"oil": {"time": 1, "cost": 0} } }""";
        var result = Open(
            Free,
            [Van("a", """{"id": "oil", "due": 22}"""), Van("b", Due("oil", -9))],
            OnRoad).Solve();
        Assert.Equal((22, 0), (result.Row("a/oil").Start, result.Row("b/oil").Start));
    }

    [Theory, InlineData(""), InlineData(OnRoad)]
    public void Work_with_a_deadline_keeps_its_margin_where_there_is_room(string waiting)
    {
        string[] vans =
        [
            Van("a", Due("brakes", 30, ", \"deadline\": 30")),
            Van("b", Due("brakes", 3, ", \"deadline\": 3")),
        ];
        var result = Open(WorkshopJson(), vans, $"{waiting}, \"deadlineMargin\": 7").Solve();
        Assert.True(result.KeepsEveryRule);
        Assert.Equal(
            ((22, 22, 24), (0, 0, 2)), (result.Times("a/brakes"), result.Times("b/brakes")));
    }

    [Theory, InlineData("", false), InlineData(", \"missedDeadlines\": \"urgent\"", true)]
    public void Work_whose_deadline_has_passed_goes_first_with_an_alert(
        string setting, bool isPublished)
    {
        string[] vans =
            [Van("a", Due("tyres", -50)), Van("b", Due("oil", -5, ", \"deadline\": -2"))];
        var result = Open(WorkshopJson(), vans, OnRoad + setting).Solve();
        Assert.Equal((isPublished, 0), (result.KeepsEveryRule, result.Row("b/oil").Start));
        Assert.Equal(
            "b/oil",
            Assert.Single(result.Alerts, alert => alert.Type == AlertType.DeadlineMissed).Task);
    }

    [Fact]
    public void Money_is_shown_apart_from_the_penalties_that_steer()
    {
        var plan = Open(
            WorkshopJson(), [Van("a", Due("oil", -2))], $"{OnRoad}, \"currency\": \"EUR\"")
            .Solve()
            .Plan();
        Assert.Equal(
            (100 + 100 + 100, 2000), (plan.Objectives["money"], plan.Objectives["penalties"]));
        Assert.Equal(2300, plan.Objectives["totalCost"]);
        Assert.Equal("EUR", plan.Breakdown?.Currency);
        Assert.Equal(300, plan.Breakdown?.MoneyRules?.Sum(rule => plan.Breakdown.ByRule[rule]));
    }

    [Theory, InlineData(", \"lateFactor\": 10", "", 20), InlineData(
        ", \"lateFactor\": 10", ", \"lateFactor\": 3", 6)]
    public void The_late_factor_is_the_components_or_else_the_documents(
        string document, string component, double late)
    {
        var plan = Open(WorkshopJson(), [Van("a", Due("oil", -2, component))], document)
            .Solve()
            .Plan();
        Assert.Equal(late, plan.Breakdown?.ByRule["late"]);
    }

    [Fact]
    public void A_vehicles_own_setup_decides_its_workshop_and_the_length_of_its_visit()
    {
        const string Setups = """, "setups": {"w": {"cost": 900}, "x": {"time": 2, "cost": 20} }""";
        var result = Open(
            $"{WorkshopJson("w")}, {WorkshopJson("x")}",
            [Van("a", Due("oil", 10), Setups)]).Solve();
        Assert.Equal(("x/1", (10, 10, 13)), (result.Row("a/oil").Resource, result.Times("a/oil")));
        Assert.Equal(20, result.Plan().Breakdown?.ByRule["setups"]);
    }
}
