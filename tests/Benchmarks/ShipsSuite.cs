using System.Text.Json.Nodes;
using Replan.Scheduling;
using Replan.Scheduling.Ships;
using Replan.Support;

namespace Replan.Benchmarks;

/// <summary>Ship maintenance cycles: the exact front, the largest fleet and re-plans.</summary>
internal sealed class ShipsSuite : Suite
{
    private static readonly ShipsKind Kind = new();

    public override string Name => "ships";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
        [("front", _ => Front()), ("large", _ => Large()), ("replan", _ => Replans())];

    private static void Front()
    {
        var exact = File.ReadLines(Checkout.Sample("ships-modes-front.csv")).Skip(1)
            .Select(line => line.Split(',').Select(double.Parse).ToArray()).ToList();
        var result = Planner.Solve(Load("modes"), new SolveOptions { Seconds = 10 });
        var found = exact.Count(point => result.Plans.Any(
            plan => point.SequenceEqual(
                (result.Run?.Objectives ?? []).Select(name => plan.Objectives[name]))));
        Target(
            $"all {exact.Count} points in 10 s",
            $"{found}, {result.Status}, in {result.Run?.Seconds} s",
            found == exact.Count);
    }

    private static void Large()
    {
        double? first = null;
        var watch = new SolveControl
        {
            OnProgress = progress => first ??= progress.Best is null ? null : progress.Seconds,
        };
        var result = Planner.Solve(
            HundredShips(), new SolveOptions { Seconds = 10 }, control: watch);
        var measured =
            $"the first after {first:0.00} s, and {result.Recommended?.Objectives["readiness"]} "
            + "weeks in the end";
        Target("100 ships: a valid plan in 10 s", measured, result.KeepsEveryRule);
    }

    private static void Replans()
    {
        Header("sample", "slack", "report", "status", "moved", "seconds");
        var slowest = 0.0;
        foreach (var (sample, slack) in new[]
        {
            ("readiness", 0),
            ("readiness", 4),
            ("squadrons", 4),
            ("modes", 4),
        })
        {
            var scenario = Edit(Load(sample), slack, _ => { });
            var problem = (ShipsProblem)scenario.Problem;
            var published = Planner.Solve(scenario, new SolveOptions { Work = 100 }).Plans[0];
            var next = published.Assignments.First(row => row.Start > 50);
            (string Type, string Fields)[] reports =
            [
                ("breakdown", $"\"task\": \"{next.Task}\""),
                (
                    "resource-down",
                    $"\"resource\": \"{problem.Resources[0].Id}\", \"from\": 60, \"until\": 66, "
                    + $"\"units\": {Math.Ceiling(problem.Resources[0].Capacity.Max * 0.4)}"),
                (
                    "task-changed",
                    $"\"task\": \"{next.Task}\", \"duration\": {next.End - next.Start + 4}"),
                ("demand-added",
                    $"\"demand\": {{\"id\": \"d\", \"from\": 100, \"to\": 106, \"ships\": "
                    + $"{problem.Ships.Count * 3 / 4}}}"),
            ];
            foreach (var (type, fields) in reports)
            {
                var after = scenario.Apply(
                    Json.Parse($$"""{"id": "r", "at": 40, "type": "{{type}}", {{fields}}}"""));
                var result = Planner.Solve(after, new SolveOptions(), new Baseline(published));
                Row(
                    sample,
                    slack,
                    type,
                    result.Status,
                    result.Recommended?.Changes.Count(change => change.IsMove),
                    result.Run?.Seconds);
                slowest = Math.Max(slowest, result.Run?.Seconds ?? 0);
            }
        }

        Target("a re-plan of any sample in under 1 s", $"{slowest} s at most", slowest < 1);
    }

    private static Scenario Load(string sample) =>
        ReferenceData.Sample(Kind, $"ships-{sample}.json");

    /// <summary>
    /// The thesis's two classes in the same proportion, in ten squadrons, with as many docks for
    /// each ship.
    /// </summary>
    private static Scenario HundredShips() => Edit(Load("readiness"), slack: 0, document =>
    {
        document["resources"] = new JsonArray(
            new JsonObject { ["id"] = "dock", ["capacity"] = 42 });
        document["squadrons"] = List(
            10, squadron => new JsonObject { ["id"] = $"q{squadron}", ["minAvailable"] = 0.5 });
        document["ships"] = List(100, ship =>
            new JsonObject
            {
                ["id"] = $"s{ship}",
                ["class"] = ship % 3 == 0 ? "A" : "B",
                ["squadron"] = $"q{ship % 10}",
            });
    });

    private static JsonArray List(int count, Func<int, JsonNode> make) =>
        new([.. Enumerable.Range(0, count).Select(make)]);

    private static Scenario Edit(Scenario scenario, int slack, Action<JsonObject> edit)
    {
        var problem = (ShipsProblem)scenario.Problem;
        var classes =
            problem.Classes.Select(
                known => known with
                {
                    Cycle = [.. known.Cycle.Select(step => step with { Slack = slack })],
                });
        var document = JsonObject.Create(Json.ToElement(problem with { Classes = [.. classes] }))
            ?? [];
        edit(document);
        return Scenario.Read(Kind, Json.ToElement(document));
    }
}
