using Replan.Scheduling;
using Replan.Scheduling.Fleet.Tests;
using Replan.Scheduling.Kinds;
using Replan.Support;

namespace Replan.Benchmarks;

/// <summary>
/// What it costs to price a move by how soon the work is. All of it is counted in work, so it
/// repeats.
/// </summary>
internal sealed class SteadinessSuite : Suite
{
    private const int Outages = 12;
    private const int ShopSeeds = 4;

    public override string Name => "steadiness";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts { get; } =
    [
        ("fleet", _ => FleetYear()),
        ("outages", _ => SampleOutages()),
        ("tardiness", _ => Tardiness()),
    ];

    private static void FleetYear()
    {
        Header(
            "Near term",
            "Jobs done",
            "Moved in their last week",
            "Deadlines missed",
            "Mean cost of the plan");
        foreach (var nearTerm in new double?[] { 0, null })
        {
            var years = Enumerable.Range(1, 3)
                .Select(seed => new FleetLife(seed, vans: 50, work: 20, nearTerm).Live(365))
                .ToList();
            Row(
                nearTerm?.ToString() ?? "default",
                years.Sum(year => year.Done),
                years.Sum(year => year.Moved),
                years.Sum(year => year.DeadlinesMissed),
                Math.Round(years.Average(year => year.Cost)));
        }
    }

    /// <summary>
    /// A resource stops just before one of the first rows of a sample's plan, for as long as that
    /// row takes.
    /// </summary>
    private static void SampleOutages()
    {
        Header("Kind", "Near term", "Moves in the near term", "Later moves", "Mean objective");
        foreach (var kind in AllKinds.Registry.All.Where(kind => kind.Name != "fleet"))
        {
            var problem = kind.Read(
                Json.Parse(File.ReadAllText(Checkout.Sample($"{kind.Name}-demo.json"))));
            var first = Planner.Solve(Scenario.Of(kind, problem), Working(500));
            var plan = first.Plans[first.Chosen];
            var end = plan.Assignments.Max(row => row.End);
            foreach (var nearTerm in new double?[] { 0, null })
            {
                var scenario = Scenario.Of(kind, problem with { NearTerm = nearTerm });
                var replans = plan.Assignments.Where(row => row.BeginsAt > 0).Take(Outages)
                    .Select(row =>
                        (Now: row.BeginsAt, Plan: Replan(Stop(scenario, row), plan, Working(100))))
                    .ToList();
                var moves = replans.SelectMany(
                    replan => replan.Plan.Changes.Where(change => change.IsMove),
                    (replan, change) =>
                        change.Before?.BeginsAt < replan.Now + ((end - replan.Now) / 4)).ToList();
                var objective = first.Run?.Objectives[0] ?? "";
                Row(
                    $"{kind.Name}, {objective}",
                    nearTerm?.ToString() ?? "default",
                    moves.Count(isNear => isNear),
                    moves.Count(isNear => !isNear),
                    Math.Round(replans.Average(replan => replan.Plan.Objectives[objective]), 1));
            }
        }
    }

    /// <summary>
    /// In made-up shops of 20 jobs of 6 operations on 8 machines, one machine stops for two
    /// operations' length.
    /// </summary>
    private static void Tardiness()
    {
        Header("Price of a move", "Mean operations moved, of 120", "Mean weighted tardiness");
        var shops = Enumerable.Range(1, ShopSeeds).Select(TardyShop)
            .Select(shop => (Shop: shop, Plan: Planner.Solve(shop, Working(1000)).Plans[0]))
            .ToList();
        Row(
            "before the outage",
            0,
            Math.Round(shops.Average(one => one.Plan.Objectives["weightedTardiness"])));
        foreach (var changeCost in new double?[] { 0, 2.5, null })
        {
            var down = Json.ToElement(
                new
                {
                    id = "down",
                    type = ReportType.ResourceDown,
                    resource = "m2",
                    at = 60,
                    until = 150,
                });
            var plans = shops.ConvertAll(one =>
                Replan(
                    one.Shop.Apply(down), one.Plan, Working(400) with { ChangeCost = changeCost }));
            Row(
                changeCost?.ToString() ?? "default",
                plans.Average(plan => plan.Changes.Count(change => change.IsMove)),
                Math.Round(plans.Average(plan => plan.Objectives["weightedTardiness"])));
        }
    }

    private static Scenario TardyShop(int seed)
    {
        var rng = new Rng(seed);
        string[] machines = [.. Enumerable.Range(0, 8).Select(machine => $"m{machine}")];
        var jobs = Enumerable.Range(0, 20).Select(job =>
        {
            var operations = Enumerable.Range(0, 6)
                .Select(operation => new { id = $"o{operation}", times = Times() }).ToList();
            var work = operations.Sum(operation => operation.times.Values.Min());
            return new
            {
                id = $"j{job}",
                operations,
                weight = 1 << rng.Next(3),
                due = work * rng.Between(13, 30) / 10,
            };
        });
        string[] objectives = ["weightedTardiness"];
        return AllKinds.Registry.Read(
            Json.ToElement(new { kind = "shop", machines, jobs = jobs.ToList(), objectives }));

        Dictionary<string, int> Times() => Enumerable.Range(0, rng.Between(1, 2))
            .Select(_ => machines[rng.Next(machines.Length)])
            .Distinct()
            .ToDictionary(machine => machine, _ => rng.Between(10, 90));
    }

    private static Scenario Stop(Scenario scenario, Assignment row) =>
        scenario.Apply(Json.ToElement(new
        {
            id = "down",
            type = ReportType.ResourceDown,
            resource = row.Resource ?? scenario.Outline.Resources[0].Id,
            at = row.BeginsAt,
            until = row.End,
        }));

    private static Plan Replan(Scenario scenario, Plan published, SolveOptions options) =>
        Planner.Solve(scenario, options, new Baseline(published)).Recommended ?? published;

    private static SolveOptions Working(double work) => new() { Work = work, Threads = 1 };
}
