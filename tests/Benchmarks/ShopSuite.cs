using Replan.Scheduling;
using Replan.Scheduling.Shop;

namespace Replan.Benchmarks;

/// <summary>
/// The shop's fronts against Wang's published points, re-plans, setups, workers and shifts.
/// </summary>
internal sealed class ShopSuite : Suite
{
    private static readonly ShopKind Kind = new();
    private static readonly string[] ThreeObjectives =
        ["makespan", "totalWorkload", "criticalWorkload"];

    /// <summary>Wang (2022), table 5.6.</summary>
    private static readonly Dictionary<string, double[][]> WangsPoints = new()
    {
        ["mk06"] =
        [
            [61, 427, 53],
            [63, 428, 52],
            [63, 435, 51],
            [65, 453, 49],
            [66, 451, 49],
            [66, 457, 48],
        ],
        ["mk10"] =
        [
            [218, 1973, 195],
            [218, 1991, 194],
            [219, 1965, 195],
            [220, 1984, 191],
            [225, 1979, 194],
            [226, 1954, 196],
            [226, 1974, 194],
            [226, 1979, 192],
            [228, 1973, 194],
            [235, 1938, 199],
            [236, 1978, 193],
        ],
    };

    public override string Name => "shop";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
    [
        ("front", Front),
        ("replan", Breakdown),
        ("setups-workers", SetupsAndWorkers),
        ("month", Month),
    ];

    private static Scenario Load(ReferenceData data, string name) =>
        data.Load(Kind, $"public/flexible-job-shop/{name}.txt");

    private static Result Solve(Scenario scenario, double seconds, string[] objectives) =>
        Planner.Solve(scenario, new SolveOptions { Seconds = seconds, Objectives = objectives });

    private static double Makespan(Result result) =>
        result.KeepsEveryRule
            ? result.Plans.Min(plan => plan.Objectives["makespan"])
            : double.PositiveInfinity;

    private static string Shown(Result result) =>
        !result.KeepsEveryRule ? "no plan"
        : result.Status == SolveStatus.Optimal
            ? $"{Makespan(result)}, proved in {result.Run?.Seconds:0.00} s"
        : $"{Makespan(result)}";

    private static void Front(ReferenceData data)
    {
        foreach (var (name, wangs) in WangsPoints)
        {
            var front = Solve(Load(data, name), 30, ThreeObjectives).Plans
                .Select(plan =>
                    Array.ConvertAll(ThreeObjectives, objective => plan.Objectives[objective]))
                .ToList();
            var covers = Array.ConvertAll(
                wangs, point => front.Find(ours => Pareto.Covers(ours, point)));
            Header($"Wang, {name}", "Matched or dominated by");
            foreach (var (point, cover) in wangs.Zip(covers))
            {
                Row(string.Join(", ", point), cover is null ? null : string.Join(", ", cover));
            }

            var count = covers.Count(cover => cover is not null);
            Target(
                $"in 30 s the front covers most of table 5.6 on {name}",
                $"{count} of {wangs.Length}, with {front.Count} plans",
                2 * count > wangs.Length);
        }
    }

    /// <summary>
    /// The busiest machine fails a quarter of the way through the plan, for a tenth of its length.
    /// </summary>
    private static void Breakdown(ReferenceData data)
    {
        var scenario = Load(data, "mk10");
        var plan = Planner.Solve(scenario, new SolveOptions { Work = 1000 }).Plans[0];
        var length = plan.Objectives["makespan"];
        var busiest = plan.Assignments.GroupBy(row => row.Resource)
            .MaxBy(rows => rows.Sum(row => row.End - row.Start))?.Key;
        var at = Math.Round(0.25 * length);
        var until = Math.Round(0.35 * length);
        var broken =
            scenario.Apply(
                Json.ToElement(
                    new
                    {
                        id = "down",
                        type = ReportType.ResourceDown,
                        resource = busiest,
                        at,
                        until,
                    }));
        Header("Method", "Change cost", "Makespan before", "After", "Moved, of 240", "Seconds");
        foreach (var (method, changeCost)
            in new (string, double?)[]
            {
                ("default", null),
                ("default", 2),
                ("default", 0),
                ("cp-sat", null),
            })
        {
            var options = new SolveOptions
            {
                Seconds = ReplanSeconds,
                Method = method,
                ChangeCost = changeCost,
            };
            var result = Planner.Solve(broken, options, new Baseline(plan));
            var moved = result.Recommended?.Changes.Count(change => change.IsMove);
            var price = Kind.Prepare(broken, changeCost: changeCost).ChangeCost;
            Row(method, price, length, Shown(result), moved, result.Run?.Seconds);
            if (method != Method.DefaultName || changeCost is not null) continue;
            Target(
                "a breakdown on Mk10 is re-planned in 1 s",
                $"{result.Run?.Seconds} s",
                result is { KeepsEveryRule: true, Run.Seconds: <= 1 });
        }
    }

    /// <summary>The race of the same name adds CP-SAT and the runs of one second.</summary>
    private static void SetupsAndWorkers(ReferenceData data)
    {
        var known = File.ReadLines(data.PathOf("public/best-known.csv"))
            .Select(line => line.Split(','))
            .ToList();
        var fileColumn = Array.IndexOf(known[0], "file");
        var bestColumn = Array.IndexOf(known[0], "best_known");
        foreach (var (folder, most) in new[] { ("shop-setups", 0.5), ("shop-workers", 1.5) })
        {
            Header(folder, "Best known", "Default, 10 s", "Gap, %");
            List<double> gaps = [];
            var files = known.Where(row => Path.GetDirectoryName(row[fileColumn]) == folder);
            foreach (var row in files)
            {
                var best = double.Parse(row[bestColumn]);
                var result = Solve(data.Load(Kind, $"public/{row[fileColumn]}"), 10, ["makespan"]);
                gaps.Add(Math.Max(0, Gap(Makespan(result), best)));
                Row(row[0], best, Shown(result), gaps[^1]);
            }

            Target(
                $"a mean gap of at most {most}% on {folder} in 10 s, a new best counted as 0",
                $"{gaps.Average():0.00}%",
                gaps.Average() <= most);
        }
    }

    /// <summary>
    /// A made-up month with shifts, setups and workers, and news in its second week.
    /// </summary>
    private static void Month(ReferenceData data)
    {
        const double Day = 1440;
        const double At = (7 * Day) + 600;
        var scenario = ReferenceData.Generate(Kind, "shop 2000 --seed 101");
        var first = Planner.Solve(scenario, new SolveOptions { Seconds = 10 });
        var plan = first.Plans[0];
        Header("News", "Weighted tardiness", "Changeovers", "Moved", "Seconds");
        Show("none: the first plan", first);
        object[] reports =
        [
            new { id = "breakdown", type = "resource-down", resource = "mill-1", at = At, until = At
                + Day },
            new { id = "absence", type = "resource-down", resource = "w3", at = At, until = At
                + (3 * Day) },
            new { id = "overtime", type = "overtime", resource = "w1", at = At, until = At + 480 },
        ];
        List<Result> replans = [];
        foreach (var report in reports.Select(Json.ToElement))
        {
            var options = new SolveOptions { Seconds = ReplanSeconds };
            replans.Add(Planner.Solve(scenario.Apply(report), options, new Baseline(plan)));
            Show($"{report.GetProperty("id")}", replans[^1]);
        }

        Target(
            "2,000 operations are planned in 10 s",
            $"{first.Run?.Seconds} s",
            first is { KeepsEveryRule: true, Run.Seconds: <= 10 });
        Target(
            "they are re-planned in 1 s",
            $"{replans.Max(result => result.Run?.Seconds)} s at most",
            replans.TrueForAll(result => result is { KeepsEveryRule: true, Run.Seconds: <= 1 }));

        static void Show(string news, Result result) => Row(
            news,
            result.Recommended?.Objectives["weightedTardiness"],
            result.Recommended?.Objectives["setupTime"],
            result.Recommended?.Changes.Count(change => change.IsMove),
            result.Run?.Seconds);
    }
}
