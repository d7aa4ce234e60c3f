using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

public sealed class ClashTests
{
    [Fact]
    public void The_papers_margin_is_explained_in_megawatts()
    {
        var result = Kind.OpenSample("generators-21-impossible.json").Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("needs 39 MW", result.Reasons[0]);
        Assert.Contains("1.2 MW to spare (5688 MW available, 5686.8 needed", result.Reasons[0]);
        Assert.Equal(21, result.LeastHarmful!.Assignments.Count);
    }

    [Theory, InlineData(1, "1, 1, 1"), InlineData(10, "10, 10, 10"), InlineData(15, "10, 8, 12")]
    public void Two_outages_that_cannot_share_their_crew_are_named_and_a_third_is_not(
        int crew, string needs)
    {
        var result = Flat(
            10,
            crew,
            Units(Unit("a", 0, 1, needs), Unit("b", 0, 1, needs), Unit("third", 0, 9, "1")))
            .Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(
            "a and b must be done from period 0 until 4, and the crew can take only one at a time: "
            + "6 periods needed, 4 available",
            Assert.Single(result.Reasons));
    }

    [Fact]
    public void The_least_harmful_plan_is_late_rather_than_short_of_crew()
    {
        var result = Flat(
            10, 10, Units(Unit("a", 0, 1, "10, 10, 10"), Unit("b", 0, 1, "10, 10, 10"))).Solve();
        Assert.Equal("window", Assert.Single(result.LeastHarmful!.Violations!).Rule);
        Assert.Equal([0, 3], result.LeastHarmful.Assignments.Select(row => row.Start));
    }

    [Fact]
    public void Too_much_work_for_a_span_is_counted_in_crew_periods()
    {
        var units = Enumerable.Range(1, 5)
            .Select(i => Unit($"u{i}", 2, 4, "4, 5"))
            .Append(Unit("other", 0, 9, "1"));
        Assert.Equal(
            "u1, u2, u3, u4 and u5 must be done from period 2 until 6, and they share the crew: "
            + "45 crew-periods needed, 40 available",
            Assert.Single(Flat(10, 10, Units([.. units])).Solve().Reasons));
    }

    [Fact]
    public void A_clash_that_counting_misses_is_narrowed_to_its_outages_and_limits()
    {
        // Each pair is kept apart by another set, and two periods cannot part three outages.
        var scenario = Flat(
            6,
            9,
            Units(
                Unit("a", 0, 1, "1"),
                Unit("b", 0, 1, "1"),
                Unit("c", 0, 1, "1"),
                Unit("d", 0, 5, "1")),
            """
            , "exclusions": [{"id": "ab", "units": ["a", "b"], "max": 1}, {"id": "bc",
             "units": ["b", "c"], "max": 1},
                             {"id": "ac", "units": ["a", "c"], "max": 1}, {"id": "ad",
                              "units": ["a", "d"], "max": 1}]
            """);
        var result = scenario.Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(
            "a, b and c cannot all be done within exclusion set ab (1 at a time), exclusion set ac "
            + "(1 at a time) "
            + "and exclusion set bc (1 at a time)",
            result.Reasons[0]);
        Assert.Equal(
            "a starts from 0 to 1, and takes 50 MW for 1 period with up to 1 crew",
            result.Reasons[1]);
    }

    [Fact]
    public void An_outage_that_needs_more_crew_than_there_is_says_so() => Assert.Equal(
        ["a starts from 0 to 3, but the crew rules out every start: at best it needs 12 crew in "
            + "period 1, with 10 available"],
        Flat(6, 10, Unit("a", 0, 3, "5, 12")).Solve().Reasons);

    [Fact]
    public void Demand_above_all_supply_is_named_with_its_period()
    {
        var result = Flat(6, 10, Unit("a", 0, 3, "5"))
            .After(
                """
                {"id": "r", "type": "demand-added", "at": 0, "demand": {"from": 4, "to": 5,
                 "load": 70}}
                """)
            .Solve();
        Assert.Equal(
            ["too little reserve in period 4: 170 MW needed for demand and margin, 150 available "
                + "with every unit running"],
            result.Reasons);
        Assert.Single(result.LeastHarmful!.Violations!);
    }
}
