using System.Diagnostics;
using Replan.Scheduling;
using Replan.Scheduling.Routes;
using Replan.Support;

namespace Replan.Benchmarks;

/// <summary>
/// Crew routes: Longo's experiment over again, the largest problem, an urgent call and a week.
/// </summary>
internal sealed class RoutesSuite : Suite
{
    private const double SicilyOptimum = 114.7263;

    private static readonly RoutesKind Kind = new();

    public override string Name => "routes";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
    [
        ("sicily", _ => ProveSicily()),
        ("large", _ => Large()),
        ("replan", _ => UrgentCall()),
        ("week", _ => Week()),
    ];

    private static double? CostOf(Result result) =>
        result.KeepsEveryRule ? result.Plan().Objectives["cost"] : null;

    private static (Result Result, double Seconds) Timed(
        Scenario scenario, SolveOptions options, Baseline? baseline = null)
    {
        var clock = Stopwatch.StartNew();
        return (Planner.Solve(scenario, options, baseline), clock.Elapsed.TotalSeconds);
    }

    private static void ProveSicily()
    {
        var scenario = ReferenceData.Sample(Kind, "routes-sicily.json");
        var optimum = SicilyOptimum;
        var (result, seconds) = Timed(scenario, new SolveOptions());
        var isMet = result.Status == SolveStatus.Optimal
            && CostOf(result) == optimum
            && seconds < 1;
        Target(
            $"{optimum}, proved, in under 1 s",
            $"{CostOf(result)}, {result.Status}, {seconds:0.00} s from cold",
            isMet);
        Header("Method", "Runs", "Mean above the optimum, %", "Mean seconds");
        Repeat("exhaustive", 1, new SolveOptions { Method = "exhaustive" });
        foreach (var (alpha, lowest) in new[]
        {
            ("0.3", "0.001"),
            ("0.03", "0.001"),
            ("0.003", "0.001"),
            ("0.003", "0.01"),
        })
        {
            var parameters = new Dictionary<string, string>
            {
                ["alpha"] = alpha,
                ["lowest"] = lowest,
            };
            Repeat($"sa, alpha {alpha}, lowest {lowest}", 200, new SolveOptions
            {
                Method = "sa",
                Threads = 1,
                Parameters = parameters,
            });
        }

        void Repeat(string name, int count, SolveOptions options)
        {
            var runs = Enumerable.Range(1, count)
                .Select(seed => Timed(scenario, options with { Seed = seed }))
                .ToList();
            Row(name, count, runs.Average(run => Gap(CostOf(run.Result) ?? double.NaN, optimum)),
                runs.Average(run => run.Seconds));
        }
    }

    private static void Large()
    {
        // The limit leaves the checker room to finish within 30 s.
        var (result, seconds) = Timed(
            ReferenceData.Generate(Kind, "routes 5000 --seed 1"),
            new SolveOptions { Seconds = 29.5 });
        var measured = $"cost {CostOf(result)} in {seconds:0.0} s, {PeakMegabytes:0} MB";
        Target(
            "5,000 jobs: a valid plan in 30 s, under 1 GB",
            measured,
            result.KeepsEveryRule && seconds <= 30
            && PeakMegabytes < 1000);
    }

    private static void UrgentCall()
    {
        var scenario = ReferenceData.Generate(Kind, "routes 500 --seed 1");
        var published = Planner.Solve(scenario, new SolveOptions { Seconds = 2 }).Plan();
        var call = scenario.After("""
            {"id": "r1", "type": "task-added", "at": 120,
             "task": {"id": "call", "location": "p250", "duration": 45, "skills": ["s1"], "urgent": true}}
            """);
        var (result, seconds) = Timed(call, new SolveOptions(), new Baseline(published));
        var measured =
            $"{seconds:0.00} s with the default limit, "
            + $"{result.Plan().Changes.Count(change => change.IsMove)} jobs moved";
        Target(
            "an urgent call among 500 jobs is placed in 1 s",
            measured,
            result.KeepsEveryRule && seconds <= 1);
    }

    private static void Week()
    {
        // The limit leaves the checker room to finish within 10 s.
        var scenario = ReferenceData.Generate(Kind, "week 2000 --resources 40 --seed 1");
        var (planned, seconds) = Timed(scenario, new SolveOptions { Seconds = 9.8 });
        var plan = planned.Plan();
        Target(
            "a week of 2,000 jobs and 40 crews is planned in 10 s",
            $"cost {plan.Objectives["cost"]:0} in {seconds:0.0} s, {plan.Unassigned.Count} jobs "
                + $"left out, {plan.Objectives.GetValueOrDefault("daysLate")} days late",
            planned.KeepsEveryRule && seconds <= 10);

        var call = scenario.After("""
            {"id": "r1", "type": "task-added", "at": "2027-01-04T10:00",
             "task": {"id": "call", "location": "p250", "duration": 45, "skills": ["s1"],
                      "urgent": true, "due": "2027-01-04"}}
            """);
        var (result, callSeconds) = Timed(call, new SolveOptions(), new Baseline(plan));
        var start = result.Plan().Assignments.FirstOrDefault(row => row.Task == "call")?.Start;
        var moved = result.Plan().Changes.Count(change => change.IsMove);
        var placed = start is { } time ? result.Calendar?.Describe(time) : "no time";
        Target(
            "an urgent call in that week, on Monday at 10:00, is placed in 1 s",
            $"{callSeconds:0.00} s with the default limit, for {placed}, {moved} jobs moved",
            result.KeepsEveryRule && callSeconds <= 1);
    }
}
