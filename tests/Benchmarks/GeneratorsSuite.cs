using Replan.Scheduling;
using Replan.Scheduling.Generators;

namespace Replan.Benchmarks;

/// <summary>How fast generator outages are re-planned.</summary>
internal sealed class GeneratorsSuite : Suite
{
    private static readonly GeneratorsKind Kind = new();
    private static readonly string[] Systems = ["generators-21", "generators-32", "generators-157"];

    public override string Name => "generators";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
        [("replan", _ => Replans())];

    /// <summary>
    /// Each report comes alone, and the re-plan has the default budget, so it must end by itself.
    /// </summary>
    private static void Replans()
    {
        Header("Problem", "Report", "Status", "Moved", "Seconds");
        var slowest = 0.0;
        foreach (var system in Systems)
        {
            var scenario = ReferenceData.Sample(Kind, $"{system}.json");
            var published = Planner.Solve(scenario, new SolveOptions { Work = 200 }).Plans[0];
            foreach (var (name, report) in Reports((GeneratorsProblem)scenario.Problem, published))
            {
                var later = scenario.Apply(Json.Parse($$"""{"id": "r", "at": 10, {{report}}}"""));
                var result = Planner.Solve(later, new SolveOptions(), new Baseline(published));
                Row(
                    system,
                    name,
                    result.Status,
                    result.Recommended?.Changes.Count(change => change.IsMove),
                    result.Run?.Seconds);
                slowest = Math.Max(slowest, result.Run?.Seconds ?? 0);
            }
        }

        Console.WriteLine();
        Target("a re-plan of any sample takes under 1 s", $"{slowest} s at worst", slowest < 1);
    }

    private static (string Name, string Fields)[] Reports(GeneratorsProblem problem, Plan published)
    {
        var running = published.Assignments.Last(row => row.Start < 10);
        var last = published.Assignments[^1];
        var length = 12 - running.Start;
        var load = Math.Round(0.03 * problem.Demand[30]);
        var crew = Math.Round(0.3 * problem.Crew[30]);
        var largest = problem.Units.MaxBy(unit => unit.Capacity.Max)?.Id;
        return
        [
            ("forced outage", $$""" "type": "breakdown", "task": "{{last.Task}}", "duration": 3"""),
            (
                "new forecast",
                $$""" "type": "demand-added", "demand": {"from": 30, "to": 38, "load": {{load}}}"""),
            (
                "fewer crew",
                $$""" "type": "resource-down", "resource": "crew", "units": {{crew}}, "from": 30, "until": 34"""),
            (
                "far fewer crew",
                $$""" "type": "resource-down", "resource": "crew", "units": {{crew}}, "until": 52"""),
            (
                "largest unit trips",
                $$""" "type": "resource-down", "resource": "{{largest}}", "until": 22"""),
            (
                "overrun",
                $$""" "type": "task-changed", "task": "{{running.Task}}", "duration": {{length}}"""),
            (
                "new unit",
                """ "type": "task-added", "task": {"id": "new", "capacity": 150, "crew": [10, 10, 5]}"""),
        ];
    }
}
