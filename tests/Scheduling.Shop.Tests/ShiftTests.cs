namespace Replan.Scheduling.Shop.Tests;

/// <summary>Shifts, holidays and overtime. Time 0 is the midnight that begins a Friday.</summary>
public sealed class ShiftTests
{
    private const string Days =
        """[{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "08:00", "to": "15:00"}]""";

    private const string Pausable = """ "times": {"m": 8}, "pausable": true """;

    [Theory]
    [InlineData("default")]
    [InlineData("cp-sat")]
    public void Work_that_may_pause_carries_on_after_the_weekend(string method)
    {
        var result = Shop(Pausable).Solve(work: 2000, method: method);

        Assert.Equal((SolveStatus.Optimal, ("m", 8, 81)), (result.Status, result.Place("a/o")));
        Assert.Equal(8, result.Value("totalWorkload"));
    }

    [Fact]
    public void A_holiday_closes_every_shift_that_begins_on_it() => Assert.Equal(
        ("m", 8, 105), Shop(Pausable, """ "holidays": ["2027-01-11"], """).Solve().Place("a/o"));

    [Fact]
    public void Work_that_fits_no_shift_says_so_and_overtime_makes_room_for_it()
    {
        var shop = Shop(""" "times": {"m": 8} """);
        var stuck = shop.Solve();
        var overtime = new
        {
            resource = "m",
            from = "2027-01-11T15:00",
            until = "2027-01-11T17:00",
        };

        var result = shop.Told("overtime", 0, overtime).Solve();

        Assert.Equal(SolveStatus.Infeasible, stuck.Status);
        Assert.Equal(
            "a/o takes 8 hours on m and may not pause, but no shift is long enough: "
                + "the longest is 7 hours; make it pausable, or report enough overtime",
            Assert.Single(stuck.Reasons));
        Assert.Equal("shift", Assert.Single(stuck.LeastHarmful!.Violations!).Rule);
        Assert.Equal((true, ("m", 80, 88)), (result.KeepsEveryRule, result.Place("a/o")));
    }

    [Fact]
    public void Overtime_ends_running_work_sooner_and_its_retraction_undoes_that()
    {
        var shop = Shop(Pausable);
        var longer = shop.Told("overtime", 10, new { resource = "m", from = 15, until = 18 });

        var sooner = longer.Replan(shop.Solve());
        var undone = longer.Told("retracted", 10, new { report = "r1" }).Replan(sooner);

        Assert.Equal((("m", 8, 16), ("m", 8, 81)), (sooner.Place("a/o"), undone.Place("a/o")));
        Assert.Equal("overtime m (report r1)", Assert.Single(sooner.Plan().Changes).Cause);
    }

    [Fact]
    public void A_service_in_closed_hours_does_not_disturb_paused_work()
    {
        var shop = Shop(Pausable);
        var serviced = shop.Told("resource-down", 30, new { resource = "m", until = 40 });
        var announced = shop.Told(
            "resource-down", 0, new { resource = "m", from = 30, until = 40 });

        Assert.Empty(serviced.Replan(shop.Solve()).Plan().Changes);
        Assert.Equal(("m", 8, 81), announced.Solve().Place("a/o"));
    }

    [Theory]
    [InlineData("2027-03-27", 22, 46)]
    [InlineData("2027-10-30", 22, 30)]
    public void A_night_shift_is_an_hour_shorter_or_longer_when_the_clocks_change(
        string saturday, double start, double end)
    {
        var shop = Shops.Kind.Open($$$"""
            {"kind": "shop",
             "calendar": {"start": "{{{saturday}}}", "unit": "hour", "timeZone": "Europe/Rome"},
             "machines": [{"id": "m", "shifts": [{"from": "22:00", "to": "06:00"}]}],
             "jobs": [{"id": "a", "release": 12,
                       "operations": [{"id": "o", "times": {"m": 8}, "pausable": true}]}]}
            """);

        // In March the second night begins 45 hours in, with one hour left to do.
        Assert.Equal(("m", start, end), shop.Solve().Place("a/o"));
    }

    [Fact]
    public void Shifts_are_kept_however_many_years_the_work_takes()
    {
        var result = Shop(""" "times": {"m": 7000}, "pausable": true """).Solve();

        // The last of 200 weeks of 35 hours ends on a Thursday.
        Assert.Equal(
            (SolveStatus.Optimal, (((200 * 7) - 1) * 24) + 15), (result.Status, result.Value()));
    }

    [Fact]
    public void A_worker_and_a_machine_with_no_hours_in_common_are_named()
    {
        var night = """
            "workers": [{"id": "w", "skills": ["s"], "shifts": [{"from": "22:00", "to": "06:00"}]}],
            """;
        var result = Shop(""" "times": {"m": 1}, "skill": "s" """, night).Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains(
            "such as w, but they have no shift in common", Assert.Single(result.Reasons));
    }

    [Fact]
    public void A_pin_outside_the_shifts_is_explained() => Assert.EndsWith(
        "but no shift of m has room for it then",
        Assert.Single(
            Shop(Pausable).Told("pinned", 0, new { task = "a/o", start = 3 }).Solve().Reasons));

    [Theory]
    [InlineData("ga")]
    [InlineData("fjsp-moea")]
    public void A_published_method_says_that_it_knows_no_shifts(string method) => Assert.Contains(
        "cannot plan what this shop has: shifts",
        Assert.Single(Scenarios.FaultsOf(() => Shop(Pausable).Solve(method: method))).Message);

    [Fact]
    public void The_sample_is_planned_and_takes_its_reports()
    {
        var shop = Shops.Kind.OpenSample("shop-shifts.json");
        var reports = Json.Parse(File.ReadAllText(Checkout.Sample("shop-shifts-reports.json")));

        var result = shop.ApplyAll(reports).Replan(shop.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.Contains(result.Plan().Changes, change => change.Cause.Contains("w2 is absent"));
    }

    private static Scenario Shop(string operation, string more = "") => Shops.Kind.Open($$$"""
        {"kind": "shop", "calendar": {"start": "2027-01-08", "unit": "hour"}, {{{more}}}
         "machines": [{"id": "m", "shifts": {{{Days}}}}],
         "jobs": [{"id": "a", "operations": [{"id": "o", {{{operation}}}}]}]}
        """);
}
