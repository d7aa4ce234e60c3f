using Replan.Scheduling;
using Replan.Scheduling.Machines;

namespace Replan.Benchmarks;

/// <summary>The machines kind at its largest, under shifts, and in re-plans.</summary>
internal sealed class MachinesSuite : Suite
{
    private static readonly MachinesKind Kind = new();

    public override string Name => "machines";

    public override IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts =>
        [("large", _ => Large()), ("replan", _ => Replan()), ("shifts", _ => Shifts())];

    private static Result Solve(Scenario scenario, double seconds, Baseline? baseline = null)
    {
        var result = Planner.Solve(scenario, new SolveOptions { Seconds = seconds }, baseline);
        return result.KeepsEveryRule
            ? result
            : throw new InvalidOperationException(
                $"No valid plan: {string.Join("; ", result.Reasons)}");
    }

    private static double Makespan(Result result) => result.Plans[0].Objectives["makespan"];

    private static void Large()
    {
        var result = Solve(
            ReferenceData.Generate(Kind, "machines 1000 --seed 25 --resources 20"), 30);
        var measured =
            $"{Makespan(result):0.00}, {Gap(Makespan(result), result.Bounds["makespan"]):0.00}% "
            + "above its bound";
        Target(
            "a valid plan for 1,000 jobs on 20 machines in 30 s",
            $"{measured}, in {result.Run!.Seconds} s",
            result.Run.Seconds <= 30);
        Target(
            "under 2 GB, reading the document included",
            $"{PeakMegabytes:0} MB",
            PeakMegabytes < 2000);
    }

    /// <summary>A first plan and re-plans of a month with shifts, for each objective.</summary>
    private static void Shifts()
    {
        const int Tuesday = (24 + 10) * 60;
        (string What, string Fields)[] reports =
        [
            ("a machine down", """ "resource-down", "resource": "m2", "until": 4000 """),
            ("overtime", $$""" "overtime", "resource": "m1", "until": {{Tuesday + 600}} """),
            ("a rush order", """ "task-added", "task": {"id": "rush", "like": "j7", "due": 0} """),
        ];
        Header("objective", "report", "value", "bound", "jobs moved", "seconds");
        var longest = 0.0;
        foreach (var objective in new[] { "makespan", "weightedTardiness" })
        {
            var mill = ShiftMills.Month(jobs: 1000, machines: 12, seed: 31);
            var document = Json.ToElement(mill with { Objectives = [objective] });
            var scenario = Scenario.Read(Kind, document);
            var first = Solve(scenario, 10);
            Show(objective, "none", first);
            foreach (var (what, fields) in reports)
            {
                var report = Json.Parse($$"""{"id": "r", "at": {{Tuesday}}, "type": {{fields}}}""");
                var baseline = new Baseline(first.Plans[0]);
                var result = Solve(scenario.Apply(report), ReplanSeconds, baseline);
                Show(objective, what, result);
                longest = Math.Max(longest, result.Run!.Seconds);
            }
        }

        Console.WriteLine();
        Target("a re-plan of 1,000 jobs with shifts in 1 s", $"at most {longest} s", longest <= 1);

        static void Show(string objective, string report, Result result)
        {
            var plan = result.Plans[0];
            var moved = plan.Changes.Where(change => change.IsMove).DistinctBy(each => each.Task);
            var bound = result.Bounds.GetValueOrDefault(objective);
            Row(objective, report, plan.Objectives[objective], bound, moved.Count(),
                result.Run!.Seconds);
        }
    }

    private static void Replan()
    {
        var scenario = ReferenceData.Generate(Kind, "machines 200 --seed 26 --resources 20");
        var first = Solve(scenario, 2);
        var at = Math.Round(0.3 * Makespan(first));
        var until = Math.Round(0.55 * Makespan(first));
        (string What, string Fields)[] reports =
        [
            (
                "a machine down",
                $$""" "type": "resource-down", "resource": "m3", "until": {{until}} """),
            (
                "a crew absent",
                $$""" "type": "resource-down", "resource": "crews", "units": 1, "until": {{until}} """),
            ("a new order", """ "type": "task-added", "task": {"id": "rush", "like": "j7"} """),
            (
                "a cancelled order",
                $$""" "type": "task-cancelled", "task": "{{first.Plans[0].Assignments[150].Task}}" """),
        ];
        Header("report", "makespan before", "after", "jobs moved", "seconds");
        var longest = 0.0;
        foreach (var (what, fields) in reports)
        {
            var result = Solve(
                scenario.Apply(Json.Parse($$"""{"id": "r", "at": {{at}}, {{fields}}}""")),
                ReplanSeconds, new Baseline(first.Plans[0]));
            var moved = result.Plans[0].Changes.Where(change => change.IsMove)
                .DistinctBy(change => change.Task)
                .Count();
            Row(what, Makespan(first), Makespan(result), moved, result.Run!.Seconds);
            longest = Math.Max(longest, result.Run.Seconds);
        }

        Console.WriteLine();
        Target("a re-plan of 200 jobs in 1 s", $"at most {longest} s", longest <= 1);
    }
}
