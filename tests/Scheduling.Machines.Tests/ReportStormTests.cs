namespace Replan.Scheduling.Machines.Tests;

public class ReportStormTests
{
    [Fact]
    public void Whatever_is_reported_a_plan_breaks_no_rule_but_a_pin_and_then_stays_put()
    {
        var replans = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            var rng = new Rng(seed, 1);
            var problem =
                Problems.Random(
                    seed,
                    rng.Between(1, 12),
                    rng.Between(1, 4),
                    rng.Between(1, 3),
                    splitting: rng.Chance(0.7));
            var scenario = (problem with
            {
                Resuming = rng.Chance(0.5),
                MinPart = rng.Chance(0.5)
                ? 0.2
                : null,
                ChangeCost = rng.Chance(0.2) ? 0 : null
            }).Open();
            var result = scenario.Solve(work: 1, threads: 1);
            for (var step = 0; step < 12; step++)
            {
                scenario = TryApply(scenario, Report(rng, $"r{step}", scenario));
                if (rng.Chance(0.3)) continue;
                result = scenario.Replan(result, work: 1);
                replans = replans + 1;
                var story =
                    $"seed {seed}, step {step}: {scenario.Reports.LastOrDefault()?.Document}";
                var broken = (result.Plan().Violations ?? []).Where(
                    violation => violation.Rule != "pin");
                Assert.True(!broken.Any(), $"{story}: {string.Join("; ", broken)}");
                if (!result.KeepsEveryRule || scenario.Problem.ChangeCost == 0) continue;
                var changes = scenario.Replan(result, work: 1).Plan().Changes;
                Assert.True(changes.Count == 0, $"{story}: then {string.Join("; ", changes)}");
            }
        }

        Assert.True(replans > 900);
    }

    [Theory, InlineData("makespan"), InlineData("weightedTardiness")]
    public void Under_shifts_too_a_plan_breaks_only_pins_or_leaves_out_what_fits_no_shift(
        string objective)
    {
        var valid = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var rng = new Rng(seed, 2);
            var problem = ShiftProblem.Random(seed, rng.Between(1, 10), rng.Between(1, 4)).Problem;
            var scenario = (problem with
            {
                Splitting = rng.Chance(0.6),
                Resuming = rng.Chance(0.5),
                Objectives = [objective],
            }).Open();
            var result = scenario.Solve(work: 1, threads: 1);
            for (var step = 0; step < 12; step++)
            {
                var report = rng.Chance(0.15)
                    ? Overtime(rng, $"r{step}", scenario)
                    : Report(rng, $"r{step}", scenario);
                scenario = TryApply(scenario, report);
                result = scenario.Replan(result, work: 1);
                var story = $"seed {seed}, step {step}: {report}";
                var broken = (result.Plan().Violations ?? [])
                    .Where(violation => violation.Rule is not ("pin" or Violation.RequiredWork));
                Assert.True(!broken.Any(), $"{story}: {string.Join("; ", broken)}");
                if (!result.KeepsEveryRule) continue;
                valid++;
                var changes = scenario.Replan(result, work: 1).Plan().Changes;
                Assert.True(changes.Count == 0, $"{story}: then {string.Join("; ", changes)}");
            }
        }

        Assert.True(valid > 230, $"{valid} plans kept every rule");
    }

    private static string Overtime(Rng rng, string id, Scenario scenario)
    {
        var now = scenario.Situation.Now;
        var from = now + rng.Between(0, 20);
        var resource = rng.Chance(0.3) ? "crews" : "m1";
        return $$"""
            {"id": "{{id}}", "at": {{now}}, "type": "overtime", "from": {{from}},
             "until": {{from + rng.Between(1, 9)}}, "resource": "{{resource}}"}
            """;
    }

    private static Scenario TryApply(Scenario scenario, string report)
    {
        try
        {
            return scenario.After(report);
        }
        catch (BadInputException)
        {
            return scenario;
        }
    }

    private static string Report(Rng rng, string id, Scenario scenario)
    {
        var problem = (MachinesProblem)scenario.Problem;
        var at = Math.Max(0, scenario.Situation.Now + (rng.Between(-2, 8) / 2.0));
        var job = problem.Jobs[rng.Next(problem.Jobs.Count)].Id;
        var machine = problem.Machines[rng.Next(problem.Machines.Count)].Id;
        var place = rng.Chance(0.5) ? $", \"resource\": \"{machine}\"" : "";
        var later = at + rng.Between(0, 12);
        var span = $"\"from\": {(rng.Chance(0.5) ? at : later)}, \"until\": {later + 3}";
        var rest = rng.Next(13) switch
        {
            0 or 1 => $$""" "resource-down", "resource": "{{machine}}", {{span}} """,
            2 => $$""" "resource-down", "resource": "crews", "units": 1, {{span}} """,
            3 => $$""" "resource-restored", "resource": "{{machine}}" """,
            4 => $$""" "task-added", "task": {"id": "new-{{id}}", "like": "{{job}}"} """,
            5 =>
                $$"""
                "task-changed", "task": {"id": "{{job}}", "times": {{rng.Between(1, 30)}}}
                """,
            6 => $$""" "task-cancelled", "task": "{{job}}" """,
            7 => $$""" "started", "task": "{{job}}" {{place}} """,
            8 => $$""" "completed", "task": "{{job}}" {{place}} """,
            9 => $$""" "pinned", "task": "{{job}}" {{place}} """,
            10 => $$""" "pinned", "task": "{{job}}", "start": {{later + 8}} {{place}} """,
            11 => $$""" "retracted", "report": "r{{rng.Next(8)}}" """,
            _ => "\"clock\"",
        };
        return $$"""{"id": "{{id}}", "at": {{at}}, "type": {{rest}}}""";
    }
}
