using System.Diagnostics;
using Replan.Scheduling;
using Replan.Scheduling.Fleet;

namespace Replan.Benchmarks;

/// <summary>The fleet kind's re-plans and its largest problems.</summary>
internal sealed class FleetSuite : Suite
{
    private static readonly FleetKind Kind = new();

    public override string Name => "fleet";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
    [
        ("large", _ => Large()),
        ("large-quickly", _ => LargeQuickly()),
        ("replan", _ => Replan()),
        ("recurring", _ => Recurring()),
        ("hours", _ => Hours()),
        ("risk", FleetRisk.Front),
        ("year", _ => FleetRisk.Year()),
    ];

    private static void Large()
    {
        var result = Solve(ReferenceData.Generate(Kind, "fleet 5000"), 30);
        var measured =
            $"{BoundGap(result):0.###}% in {result.Run?.Seconds:0.#} s, shortfall "
            + $"{Shortfall(result)}, {PeakMegabytes:0} MB";
        Target(
            "5,000 vehicles within 1% of the bound in 30 s, under 1 GB",
            measured,
            BoundGap(result) <= 1 && PeakMegabytes < 1000);
    }

    private static void LargeQuickly()
    {
        var scenario = ReferenceData.Generate(Kind, "fleet 5000 --seed 2");
        var first = Solve(scenario, 1);
        var later = Solve(scenario, 10);
        var dearer = Gap(Cost(first), Cost(later));
        Target(
            "5,000 vehicles have a valid plan in 1 s",
            $"{first.Status} in {first.Run?.Seconds:0.##} s, shortfall {Shortfall(first)}, "
                + $"{dearer:0.#}% dearer than in 10 s",
            first.KeepsEveryRule && first.Run?.Seconds <= 1);
        Target(
            "5,000 vehicles within 0.5% of the bound in 10 s",
            $"{BoundGap(later):0.###}%, shortfall {Shortfall(later)}",
            BoundGap(later) <= 0.5);
    }

    private static void Replan()
    {
        var scenario = ReferenceData.Sample(Kind, "fleet-500.json");
        var runs = Breakdowns(scenario, Solve(scenario, 5), 20);
        var gaps = runs.Take(8).Select(run => Gap(Cost(run.Result), Cost(
            Planner.Solve(
                run.Scenario, new SolveOptions { Seconds = 3, ChangeCost = 0 }, run.Baseline))))
                .ToList();
        var moved = runs.Average(run => Moved(run.Result));
        Target("at most 15 tasks move on average",
            $"{moved:0.#}, at most {runs.Max(run => Moved(run.Result))}, over {runs.Count} "
            + "breakdowns", moved <= 15);
        Target("within 0.5% of a free re-solve of 3 s",
            $"{gaps.Average():0.###}%, at worst {gaps.Max():0.###}%, over {gaps.Count}",
            gaps.Average() <= 0.5);
        Target(
            "each re-plan valid within 1 s",
            Times(runs),
            runs.TrueForAll(run => run.Result.KeepsEveryRule && run.Seconds <= 1));
    }

    private static void Recurring()
    {
        var scenario = Open(new MadeUpFleets(500, seed: 1).InDays());
        var first = Solve(scenario, 10);
        var measured = $"{first.Recommended?.Assignments.Count} tasks in "
            + $"{first.Run?.Seconds:0.#} s, "
            + $"{BoundGap(first):0.###}% above the bound";
        Target(
            "500 vehicles with 8 recurring services planned in 10 s",
            measured,
            first.KeepsEveryRule && first.Run?.Seconds <= 10);
        var runs = Breakdowns(scenario, first, 10);
        measured =
            $"{Times(runs)}; {runs.Average(run => Moved(run.Result)):0.#} tasks moved on average";
        Target(
            "re-planned in 1 s",
            measured,
            runs.TrueForAll(run => run.Result.KeepsEveryRule && run.Seconds <= 1));
    }

    /// <summary>The search was tuned on seeds below these.</summary>
    private static void Hours()
    {
        Header(
            "Seed",
            "Vans a bay",
            "Tasks",
            "Seconds",
            "Shortfall",
            "% above the bound",
            "Re-plans",
            "Tasks moved");
        var gaps = new List<double>();
        var replans = new List<Repaired>();
        foreach (var (seed, vansPerBay) in new[] { (11, 35), (12, 35), (13, 50), (14, 50) })
        {
            var scenario = Open(new MadeUpFleets(500, seed).InHours(vansPerBay));
            var first = Solve(scenario, 5);
            var runs = Breakdowns(scenario, first, 10);
            gaps.Add(BoundGap(first));
            replans.AddRange(runs);
            var moved = runs.Average(run => Moved(run.Result));
            var tasks = first.Recommended?.Assignments.Count;
            Row(
                seed,
                vansPerBay,
                tasks,
                first.Run?.Seconds,
                Shortfall(first),
                gaps[^1],
                Times(runs),
                moved);
        }

        var isClose = gaps.TrueForAll(gap => gap <= 1);
        Target(
            "500 vehicles in hours within 1% of the bound in 5 s",
            $"at worst {gaps.Max():0.###}%",
            isClose);
        Target(
            "re-planned in 1 s",
            Times(replans),
            replans.TrueForAll(run => run.Result.KeepsEveryRule && run.Seconds <= 1));
    }

    private static Scenario Open(FleetProblem fleet) => Scenario.Read(Kind, Json.ToElement(fleet));

    /// <summary>
    /// One schedule's life: every few days a random task that is still ahead breaks down, and the
    /// re-plan is published.
    /// </summary>
    private static List<Repaired> Breakdowns(Scenario scenario, Result published, int count)
    {
        var rng = new Rng(1);
        var runs = new List<Repaired>();
        var day = 0;
        while (runs.Count < count && published.Recommended is { } plan)
        {
            day += rng.Between(1, 12);
            var ahead = plan.Assignments.Where(row => row.Start > day)
                .DistinctBy(row => row.Task.Split('#')[0])
                .ToList();
            var report = new
            {
                Id = $"r{runs.Count}",
                Type = ReportType.Breakdown,
                At = day,
                ahead[rng.Next(ahead.Count)].Task,
            };
            var baseline = new Baseline(plan, scenario.Reports.Count);
            var clock = Stopwatch.StartNew();
            scenario = scenario.Apply(Json.ToElement(report));
            published = Planner.Solve(
                scenario, new SolveOptions { Seconds = ReplanSeconds }, baseline);
            if (!published.KeepsEveryRule)
            {
                Console.WriteLine($"After {report.Task} broke down: {published.Reasons[0]}");
            }

            runs.Add(new Repaired(scenario, baseline, published, clock.Elapsed.TotalSeconds));
        }

        return runs;
    }

    private static Result Solve(Scenario scenario, double seconds) =>
        Planner.Solve(scenario, new SolveOptions { Seconds = seconds });

    private static double Cost(Result result) =>
        result.KeepsEveryRule ? result.Plans[result.Chosen].Objectives["totalCost"] : double.NaN;

    private static double? Shortfall(Result result) =>
        result.KeepsEveryRule ? result.Recommended?.Objectives["shortfall"] : null;

    private static double BoundGap(Result result) =>
        Gap(Cost(result), result.Bounds.GetValueOrDefault("totalCost"));

    private static int Moved(Result result) =>
        result.Recommended?.Changes.Count(change => change.IsMove) ?? 0;

    private static string Times(List<Repaired> runs) =>
        $"{runs.Count(run => run.Result.KeepsEveryRule)} of {runs.Count} valid, "
        + $"in {runs.Average(run => run.Seconds):0.##} s on average "
        + $"and {runs.Max(run => run.Seconds):0.##} s at most";

    private sealed record Repaired(
        Scenario Scenario, Baseline Baseline, Result Result, double Seconds);
}
