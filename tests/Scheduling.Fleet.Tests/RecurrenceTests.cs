using static Replan.Scheduling.Fleet.Tests.Fleets;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>
/// Due dates against a plain model that keeps only the facts, and works each date out from them
/// when asked.
/// </summary>
public sealed class RecurrenceTests
{
    private const int KmPerDay = 100;

    /// <summary>The years that follow hold a leap day.</summary>
    private static readonly DateOnly DayZero = new(2027, 1, 4);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory, MemberData(nameof(Seeds))]
    public void Due_dates_follow_the_facts_through_corrections_and_new_meters(int seed)
    {
        var rng = new Rng(seed);
        var facts = new Facts
        {
            LastDay = -rng.Between(4, 7),
            Months = rng.Between(1, 3),
            EveryKm = 1000 * rng.Between(3, 12),
        };
        facts.LastKm = TotalKm(facts.LastDay);
        var service = $$"""
            {"id": "oil", "everyMonths": {{facts.Months}}, "everyKm": {{facts.EveryKm}},
             "lastRepair": {{facts.LastDay}}, "lastKm": {{facts.LastKm}} }
            """;
        var meter = $$""", "odometer": {"reading": {{TotalKm(0)}}, "perDay": {{KmPerDay}} }""";
        var scenario = Open(WorkshopJson(), [Van("a", service, meter)]);
        for (var day = 0; day < 500; day += rng.Between(9, 31))
        {
            scenario = Happen(scenario, facts, day, rng);
            var byDate = DayOf(DateOf(facts.LastDay).AddMonths(facts.Months));
            var byKm = (int)Math.Floor(
                (facts.LastKm + facts.EveryKm - TotalKm(0)) / (double)KmPerDay);
            Assert.Equal(Math.Min(byDate, byKm), scenario.DueDays("oil")[0]);
            Assert.Equal(
                facts.LastKm + facts.EveryKm - facts.MeterZero, scenario.Service("oil").DueKm);
            Assert.Equal(
                scenario.Problem.Text(), Kind.Open(scenario.Problem.Text()).Problem.Text());
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_fixed_monthly_service_returns_to_its_day_after_a_short_month(int seed)
    {
        var rng = new Rng(seed);
        var origin = new DateOnly(2027, 1, rng.Between(27, 31));
        var months = rng.Between(1, 3);
        var service =
            $$"""
            {"id": "oil", "everyMonths": {{months}}, "anchor": "fixed",
             "due": "{{origin:yyyy-MM-dd}}"}
            """;
        var scenario = Open(WorkshopJson(), [Van("a", service)]);
        for (var passed = 0; passed < 18;)
        {
            int[] expected = [.. Enumerable.Range(0, 3)
                .Select(ahead => DayOf(origin.AddMonths(passed + (ahead * months))))];
            Assert.Equal(expected, scenario.DueDays("oil")[..3]);
            var type = rng.Chance(0.8) ? "completed" : "task-cancelled";
            scenario = scenario.Told(type, expected[0] + rng.Between(-5, 5), Task("a/oil"));
            if (rng.Chance(0.3))
            {
                months = rng.Between(1, 3);
                scenario = Change(
                    scenario, (int)scenario.Situation.Now, $"\"everyMonths\": {months}");
            }

            passed += months;
            Assert.Equal(
                scenario.Problem.Text(), Kind.Open(scenario.Problem.Text()).Problem.Text());
        }
    }

    [Fact]
    public void A_service_with_no_history_follows_a_new_interval_from_what_was_assumed()
    {
        var van = Van(
            "a",
            """{"id": "oil", "everyDays": 100, "everyKm": 10000}""",
            """, "odometer": {"reading": 98000}""");
        var changed = Change(
            Open(WorkshopJson(), [van]), 7, "\"everyDays\": 60, \"everyKm\": 12000")
            .Service("oil");
        Assert.Equal((60, 102_000), (changed.Due, changed.DueKm));
    }

    [Fact]
    public void An_estimated_last_reading_gives_way_to_the_readings_around_it()
    {
        var van = Van(
            "a",
            """{"id": "oil", "everyKm": 10000}""",
            """, "odometer": {"reading": 9000, "perDay": 100}""");
        var done = Open(WorkshopJson(), [van]).Told("completed", 10, Task("a/oil"));
        Assert.Equal(20_000, done.Service("oil").DueKm);
        Assert.Equal(
            21_000,
            done.Told("meter-read", 20, """ "vehicle": "a", "km": 13000 """).Service("oil").DueKm);
    }

    private static Scenario Happen(Scenario scenario, Facts facts, int day, Rng rng)
    {
        switch (rng.Next(8))
        {
            case 0:
                facts.Months = rng.Between(1, 3);
                return Change(scenario, day, $"\"everyMonths\": {facts.Months}");
            case 1:
                facts.EveryKm = 1000 * rng.Between(3, 12);
                return Change(scenario, day, $"\"everyKm\": {facts.EveryKm}");
            case 2:
                facts.LastDay -= rng.Between(1, 3);
                facts.LastKm = TotalKm(facts.LastDay);
                return Change(
                    scenario,
                    day,
                    $"\"lastRepair\": {facts.LastDay}, \"lastKm\": "
                    + $"{facts.LastKm - facts.MeterZero}");
            case 3:
                var first = rng.Next(3) * 500;
                facts.MeterZero = TotalKm(day) - first;
                return scenario.Told(
                    "meter-read", day, $"\"vehicle\": \"a\", \"km\": {first}, \"replaced\": true");
            case 4:
                var shown = TotalKm(day) - facts.MeterZero;
                return scenario
                    .Told("meter-read", day, $"\"vehicle\": \"a\", \"km\": {shown + 700}")
                    .Told(
                        "meter-read",
                        day,
                        $"\"vehicle\": \"a\", \"km\": {shown}, \"correction\": true");
            case 5:
                var mistaken = scenario.Told("completed", day, Task("a/oil"));
                return mistaken.Told("retracted", day, $"\"report\": \"r{mistaken.ReportCount}\"");
            default:
                facts.LastDay = day;
                facts.LastKm = TotalKm(day);
                var reading = rng.Chance(0.5) ? $", \"km\": {facts.LastKm - facts.MeterZero}" : "";
                return scenario.Told("completed", day, Task("a/oil") + reading);
        }
    }

    private static Scenario Change(Scenario scenario, int day, string fields) =>
        scenario.Told(
            "task-changed", day, $$""" "task": {"vehicle": "a", "id": "oil", {{fields}} } """);

    /// <summary>What the van has driven in its life, whatever its meter shows.</summary>
    private static int TotalKm(int day) => 50_000 + (KmPerDay * day);

    private static DateOnly DateOf(int day) => DayZero.AddDays(day);

    private static int DayOf(DateOnly date) => date.DayNumber - DayZero.DayNumber;

    private sealed class Facts
    {
        public int LastDay { get; set; }

        public int LastKm { get; set; }

        public int Months { get; set; }

        public int EveryKm { get; set; }

        /// <summary>The total at which today's meter would show 0.</summary>
        public int MeterZero { get; set; }
    }
}
