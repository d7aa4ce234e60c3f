using System.Text.Json;

namespace Replan.Scheduling.Generators.Tests;

/// <summary>Small power systems for tests, written out or drawn at random.</summary>
internal static class Systems
{
    public const string Squares = "squaredReserve";

    public static GeneratorsKind Kind { get; } = new();

    /// <summary>
    /// A flat demand of 100 MW, and a base unit that covers it and never goes out.
    /// </summary>
    public static Scenario Flat(
        int periods, int crew, string units, string more = "") => Kind.Open($$"""
        {"kind": "generators", "demand": [{{string.Join(", ", Enumerable.Repeat(100, periods))}}],
         "crew": {{crew}},
         "units": [{"id": "base", "capacity": 100}, {{units}}]{{more}}}
        """);

    public static string Unit(
        string id, int earliest, int latest, string crew, int capacity = 50) =>
        $$"""
        {"id": "{{id}}", "capacity": {{capacity}}, "earliest": {{earliest}}, "latest": {{latest}},
         "crew": [{{crew}}]}
        """;

    public static string Units(params string[] units) => string.Join(", ", units);

    /// <summary>
    /// Tight enough that many have no plan. Some have varying or fractional capacities, or a failed
    /// unit.
    /// </summary>
    public static Scenario Random(int seed, int count = 4, int periods = 9, bool mayFail = true)
    {
        var rng = new Rng(seed);
        var units = Enumerable.Range(0, count)
            .Select(i => RandomUnit($"u{i}", rng, periods))
            .ToList();
        if (mayFail && rng.Chance(0.3))
        {
            units[0] = units[0] with { FailedAt = units[0].Earliest, Latest = periods - 1 };
        }

        var total = units.Sum(unit => unit.Capacity.Max);
        return Scenario.Of(Kind, new GeneratorsProblem(
            [.. Enumerable.Range(0, periods)
                .Select(_ => Math.Round(total * (0.2 + (0.25 * rng.NextDouble()))))],
            rng.Next(3) * 0.05,
            new PerPeriod([.. Enumerable.Range(0, periods).Select(_ => (double)rng.Between(5, 9))]),
            units,
            [new Exclusion("x", ["u0", "u1", "u2"], rng.Between(1, 2))]));
    }

    public static Brief<GeneratorsProblem> Brief(
        this Scenario scenario, Baseline? baseline = null) =>
        Kind.Prepare(scenario, baseline);

    public static string Document(this Scenario scenario) =>
        JsonSerializer.Serialize<object>(scenario.Problem, Json.Options);

    /// <summary>Every plan that the checker passes, with its squared reserve.</summary>
    public static List<(Plan Plan, double Squares)> ValidPlans(Scenario scenario)
    {
        IEnumerable<Assignment[]> plans = [[]];
        foreach (var unit in ((GeneratorsProblem)scenario.Problem).Units)
        {
            var starts = Enumerable.Range(
                unit.Earliest!.Value, unit.Latest!.Value - unit.Earliest.Value + 1);
            plans = plans.SelectMany(
                _ => starts, (rows, start) => rows.Append(unit.RowAt(start)).ToArray());
        }

        var brief = scenario.Brief();
        return
        [
            .. from rows in plans
               let verdict = GeneratorsChecker.Check(brief, new Plan(rows))
               where verdict.Violations.Count == 0
               select (new Plan(rows), verdict.Objectives[Squares]),
        ];
    }

    private static Unit RandomUnit(string id, Rng rng, int periods)
    {
        var length = rng.Between(1, periods / 3);
        var size = rng.Between(10, 60) + (rng.Chance(0.1) ? 0.5 : 0);
        var earliest = rng.Next(periods - length);
        var capacity = rng.Chance(0.2)
            ? new PerPeriod([.. Enumerable.Range(0, periods).Select(_ => size - rng.Next(8))])
            : new PerPeriod(size);
        var latest = Math.Min(periods - length, earliest + rng.Between(1, periods / 2));
        return new Unit(
            id,
            capacity,
            earliest,
            latest,
            [.. Enumerable.Range(0, length).Select(_ => (double)rng.Between(1, 6))]);
    }
}
