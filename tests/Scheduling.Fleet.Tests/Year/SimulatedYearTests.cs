using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

public sealed class SimulatedYearTests
{
    private const string Life = """ "life": {"shape": 3, "scale": 90} """;

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    /// <summary>
    /// With shape 2.5, scale 1,000 and costs of 1 and 5, replacing at age 493 is best, at 0.00346 a
    /// day. Replacing only on failure costs 5 for each mean life of 887.3 days.
    /// </summary>
    [Theory]
    [InlineData(PolicyOutcome.DueDay, 493, 0.00346, 12)]
    [InlineData(PolicyOutcome.DueDay, 250, 0.00453, 3)]
    [InlineData(PolicyOutcome.RunToFailure, 7000, 0.00564, 4)]
    public void Age_replacement_costs_what_renewal_theory_says(
        string policy, int age, double perDay, int runs)
    {
        var costs = CostsPerDay(policy, age, scale: 1000, days: 1500, runs);
        Assert.Equal(perDay, costs.Value, 0.04 * perDay);
    }

    /// <summary>The same case, with time running ten times as fast.</summary>
    [Fact]
    public void The_re_planner_reaches_the_age_replacement_cost_too()
    {
        var costs = CostsPerDay(PolicyOutcome.Replan, age: 49, scale: 100, days: 200, runs: 4);
        Assert.Equal(0.0346, costs.Value, 0.06 * 0.0346);
    }

    [Fact]
    public void With_no_failures_and_no_queue_a_year_costs_its_visits_under_every_policy()
    {
        // From Monday on, every ten days: the workshop works every day.
        var van = Van("a", """{"id": "oil", "everyDays": 10, "anchor": "fixed", "graceDays": 0}""");
        var year = Kind.SimulateYear(
            Open(WorkshopJson(), [van]), new() { Days = 95, Runs = 2 }, Cancel);
        Assert.All(year.Policies, policy =>
        {
            Assert.Equal(new Estimate(9 * 300, 9 * 300, 9 * 300), policy.Cost);
            Assert.Equal(9, policy.DaysOffRoad.Value);
            Assert.Equal(0, policy.Failures.Value + policy.MissedDeadlines.Value);
        });
    }

    [Fact]
    public void A_queue_misses_deadlines_and_demands_that_planning_ahead_or_more_teams_keep()
    {
        var vans = Enumerable.Range(0, 3)
            .Select(i => Van($"v{i}", Due("oil", 10, ", \"deadline\": 10")));
        const string Demand = """, "demands": [{"id": "d", "from": 10, "to": 11, "vehicles": 2}]""";
        var scenario = Open(WorkshopJson(), [.. vans], Demand);
        var options = new YearOptions { Days = 30, Runs = 2 };
        var saving = Kind.SimulateYear(scenario, options, Cancel).Savings[0];
        Assert.Equal(PolicyOutcome.DueDay, saving.Against);
        Assert.Equal(2, saving.MissedDeadlines.Value);
        Assert.Equal(2, saving.Shortfall.Value);
        Assert.Equal(1 + 2, saving.DaysOffRoad.Value);

        var larger = Kind.SimulateYear(scenario, options with { ExtraTeams = 2 }, Cancel);
        Assert.Equal(0, larger.Policies[1].MissedDeadlines.Value);
        Assert.Contains(larger.Assumptions, said => said.StartsWith("w has 3 teams in place of 1"));
    }

    [Fact]
    public void Policies_that_act_alike_meet_the_same_failures_on_any_number_of_threads()
    {
        var vans = Enumerable.Range(0, 5)
            .Select(i => Van($"v{i}", $$"""{"id": "oil", "everyDays": 2000, {{Life}} }"""));
        var scenario = Open(WorkshopJson(teams: 5), [.. vans]);
        var options = new YearOptions { Days = 200, Runs = 4, Threads = 1 };
        var year = Kind.SimulateYear(scenario, options, Cancel);
        Assert.InRange(year.Policies[0].Failures.Value, 8, 13);
        Assert.True(year.Policies[0].Failures.Low < year.Policies[0].Failures.High);
        Assert.All(year.Savings, saving => Assert.Equal(new Estimate(0, 0, 0), saving.Cost));
        Assert.Equal(
            year.Policies,
            Kind.SimulateYear(scenario, options with { Threads = 3 }, Cancel).Policies);
        Assert.NotEqual(
            year.Policies, Kind.SimulateYear(scenario, options with { Seed = 9 }, Cancel).Policies);
    }

    [Fact]
    public void Simulated_failures_agree_with_those_that_a_plan_expects()
    {
        var vans = Enumerable.Range(0, 30)
            .Select(i => Van($"v{i}", Due("oil", 20, ", \"dueSpread\": 5")));
        var scenario = Open(WorkshopJson(teams: 30), [.. vans], ", \"failureCost\": 12");
        var expected = scenario.Solve().Plan().Objectives["failures"];
        Assert.InRange(expected, 3, 25);
        var year = Kind.SimulateYear(scenario, new() { Days = 40, Runs = 12 }, Cancel);
        Assert.Equal(expected, year.Policies[0].Failures.Value, 2.0);
        Assert.Equal(30, year.Policies[2].Failures.Value);
    }

    [Theory]
    [InlineData(
        1, "days"), InlineData(2, "road"), InlineData(3, "hours"), InlineData(4, "hours on road")]
    [InlineData(5, "uncertain days"), InlineData(6, "uncertain hours on road")]
    public void No_policy_books_a_team_or_vehicle_twice_or_works_through_an_outage(
        int seed, string way)
    {
        var scenario = Random(seed, vehicles: 10, services: 4, days: 60, recurs: true);
        if (way.Contains("hours")) scenario = scenario.InHours(seed, step: 0.5);
        if (way.Contains("road")) scenario = scenario.OnRoad(seed);
        if (way.Contains("uncertain")) scenario = scenario.Uncertain(seed, mostSpread: 8);
        scenario = scenario.Told("breakdown", 2, Task("v1/s0"))
            .Told("resource-down", 3, """ "resource": "w0/1", "from": 10, "until": 30 """);
        var setting = new YearSetting(scenario, new YearOptions { Days = 120 });
        IYearPolicy[] policies =
        [
            new ReplanPolicy(setting, seed, Cancel),
            new QueuePolicy(setting, false),
            new QueuePolicy(setting, true),
        ];
        foreach (var policy in policies)
        {
            var recorded = new RecordedPolicy(policy);
            new YearRun(setting, recorded, seed).Live(Cancel);
            var visits = recorded.Visits;
            Assert.Contains(visits, visit => visit.Tasks.Exists(task => task.Id == "v1/s0"));
            var ticks = setting.Resolution;
            var outage = visits[0] with
            {
                Resource = "w0/1",
                Start = ticks.StartOf(10),
                End = ticks.StartOf(30),
            };
            AssertOneAtATime(visits.Append(outage).GroupBy(visit => visit.Resource));
            AssertOneAtATime(visits.GroupBy(visit => visit.Vehicle.Id));
        }
    }

    [Fact]
    public void A_reported_fault_is_repaired_at_once_under_every_policy_and_never_fails()
    {
        const string Fault = """ "vehicle": "a", "duration": 2, "cost": 50, "drivable": true """;
        var scenario = Open(WorkshopJson(), [Van("a", "")]).Told("breakdown", 3, Fault);
        var year = Kind.SimulateYear(scenario, new() { Days = 90, Runs = 2 }, Cancel);
        Assert.All(year.Policies, policy => Assert.Equal(100 + 50 + 200, policy.Cost.Value));
    }

    [Fact]
    public void What_is_assumed_is_said_and_wrong_options_are_refused()
    {
        var scenario = Kind.OpenSample("fleet-demo.json");
        var options = new YearOptions { Days = 10, Runs = 2 };
        var said = string.Join('\n', Kind.SimulateYear(scenario, options, Cancel).Assumptions);
        Assert.Contains("5% are assumed to fail before they are due", said);
        Assert.Contains("never fail, and are done when due under every policy: inspection", said);
        Assert.Contains("twice the mean repair", said);

        Assert.Equal("runs", PathOf(options with { Runs = 1 }));
        Assert.Equal("workshop", PathOf(options with { Workshop = "Nowhere" }));
        Assert.Equal("extraTeams", PathOf(options with { ExtraTeams = -2 }));
        Assert.ThrowsAny<OperationCanceledException>(
            () => Kind.SimulateYear(scenario, options, new CancellationToken(canceled: true)));

        string PathOf(YearOptions wrong) =>
            Assert.Single(
                Scenarios.FaultsOf(() => Kind.SimulateYear(scenario, wrong, Cancel))).Path;
    }

    private static void AssertOneAtATime(IEnumerable<IGrouping<string?, Visit>> byHolder)
    {
        foreach (var held in byHolder)
        {
            var inOrder = held.OrderBy(visit => visit.Start).ToList();
            Assert.All(
                inOrder.Zip(inOrder.Skip(1)),
                pair => Assert.True(pair.First.End <= pair.Second.Start));
        }
    }

    /// <summary>
    /// For each of 100 parts that are repaired at once, whose ages are spread as they would be
    /// after many years.
    /// </summary>
    private static Estimate CostsPerDay(string policy, int age, double scale, int days, int runs)
    {
        const int Parts = 100;
        var lasting = Enumerable.Range(0, age)
            .Select(day => Math.Exp(-Math.Pow(day / scale, 2.5)))
            .ToList();
        var vehicles = Enumerable.Range(0, Parts).Select(i => new Vehicle($"v{i}")
        {
            Components =
            [
                new("part")
                {
                    EveryDays = age,
                    LastRepair = -AgeAt((i + 0.5) / Parts),
                    Life = new(2.5, scale),
                },
            ],
        });
        var repairs = new Dictionary<string, Repair> { ["part"] = new(0, 1) };
        var fleet = new FleetProblem([new Workshop("w", 1, 0, 0, repairs)], [.. vehicles])
        {
            FailureCost = 4,
        };
        var setting = new YearSetting(Kind.Open(fleet.Text()), new YearOptions { Days = days });
        var costs = Enumerable.Range(0, runs)
            .Select(run => FleetYear.Live(setting, policy, seed: 1, run, Cancel).Cost);
        return Estimate.OfMean([.. costs.Select(cost => cost / Parts / days)]);

        int AgeAt(double quantile)
        {
            var left = quantile * lasting.Sum();
            var day = 0;
            for (; left > lasting[day]; day++) left -= lasting[day];
            return day;
        }
    }

    private sealed class RecordedPolicy(IYearPolicy policy) : IYearPolicy
    {
        public List<Visit> Visits { get; } = [];

        public bool IsWaiting(string vehicle, int today) => policy.IsWaiting(vehicle, today);

        public List<Visit> VisitsOn(int today, Scenario scenario, bool hasNewFailure)
        {
            var visits = policy.VisitsOn(today, scenario, hasNewFailure);
            Visits.AddRange(visits);
            return visits;
        }
    }
}
