using System.Text.Json;

namespace Replan.Scheduling.Shop.Tests;

/// <summary>Short ways to write shops and reports.</summary>
internal static class Shops
{
    public static ShopKind Kind { get; } = new();

    /// <summary>
    /// Jobs j1, j2, ... on machines m1 to m4, each written as "m1:3 m2:4|m3:5", and after a star in
    /// any order.
    /// </summary>
    public static Scenario Of(params string[] jobs) =>
        Open(
            new ShopProblem(
                ["m1", "m2", "m3", "m4"],
                [.. jobs.Select((job, index) => Job($"j{index + 1}", job))]));

    public static Scenario Open(ShopProblem problem) =>
        Scenario.Read(Kind, Json.ToElement(problem));

    public static Job Job(string id, string text) => new(
        id,
        [
            .. text.TrimStart('*').Split(' ').Select((operation, index) => new Operation(
                $"o{index + 1}",
                operation.Split('|').Select(option => option.Split(':'))
                    .ToDictionary(parts => parts[0], parts => double.Parse(parts[1])))),
        ])
    { Ordered = text[0] != '*' };

    /// <summary>
    /// A quarter of the jobs are in any order, and some operations take no time or come back to a
    /// machine.
    /// </summary>
    public static ShopProblem Random(
        int seed, int jobs, int operations, int machines, int flexibility = 2, bool hasDates = true)
    {
        var rng = new Rng(seed);
        string[] names = [.. Enumerable.Range(1, machines).Select(machine => $"m{machine}")];
        return new ShopProblem(names, [.. Enumerable.Range(1, jobs).Select(NewJob)]);

        Job NewJob(int index) =>
            new($"j{index}", [.. Enumerable.Range(1, operations).Select(Operation)])
            {
                Ordered = rng.Chance(0.75),
                Release = hasDates && rng.Chance(0.3) ? rng.Next(8) : null,
                Due = hasDates && rng.Chance(0.7) ? rng.Next(8 * operations) : null,
                Weight = hasDates ? rng.Between(1, 4) / 2.0 : null,
            };

        Operation Operation(int index) => new(
            $"o{index}",
            Enumerable.Range(0, rng.Between(1, flexibility))
                .Select(_ => names[rng.Next(machines)])
                .Distinct()
                .ToDictionary(machine => machine, _ => rng.Chance(0.04) ? 0.0 : rng.Between(1, 9)));
    }

    /// <summary>
    /// Applies a report with the next free id; its fields are those of an anonymous object.
    /// </summary>
    public static Scenario Told(
        this Scenario scenario, string type, double at, object? fields = null)
    {
        var report = JsonSerializer.SerializeToNode(fields ?? new object(), Json.Options)!;
        report["id"] = $"r{scenario.Reports.Count + 1}";
        report["type"] = type;
        report["at"] = at;
        return scenario.After(report.ToJsonString());
    }

    public static Result Optimise(
        this Scenario scenario,
        string objectives,
        double work = 20,
        string? method = null,
        int threads = 2) =>
        Planner.Solve(
            scenario,
            new SolveOptions
            {
                Work = work,
                Threads = threads,
                Method = method,
                Objectives = objectives.Split(','),
            });

    public static ShopSearchModel SearchModel(this Scenario scenario) =>
        ShopSearchModelBuilder.Build(Kind.Prepare(scenario));

    public static ShopSearchSettings DefaultSettings(this Scenario scenario) =>
        new(new SearchSettings(scenario, new SolveOptions()));

    public static ShopSolution Decoded(this ShopSearchModel model, ShopSolution solution)
    {
        Decoder.For(model).Decode(solution);
        return solution;
    }

    public static Plan PlanOf(this ShopSearchModel model, ShopSolution solution) =>
        new ShopPlanWriter(model).Write(solution);

    public static double Value(this Result result, string objective = "makespan") =>
        result.Plan().Objectives[objective];

    public static IEnumerable<string> Moved(this Result result) =>
        result.Plan().Changes.Where(change => change.IsMove).Select(change => change.Task);

    public static (string? Machine, double Start, double End) Place(
        this Result result, string task) =>
        (result.Row(task).Resource, result.Row(task).Start, result.Row(task).End);
}
