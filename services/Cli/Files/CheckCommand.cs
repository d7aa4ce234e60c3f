namespace Replan.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command(
            "check", "List the broken rules and the objectives of any plan, hand-edited ones too");
        var input = new InputFlags(command, "The problem's files, then the result");
        var replan = new ReplanFlags(command);
        var json = new Option<bool>("--json") { Description = "Print the verdicts as JSON" };
        command.Add(json);
        command.SetAction(async (given, cancel) =>
        {
            if (input.Paths(given) is not [_, .., var result] paths)
            {
                throw new BadInputException("check", "needs a problem and a result");
            }

            var scenario = replan.Apply(given, await input.ReadAsync(given, cancel, paths[..^1]));
            var file = ReplanFlags.ReadPlans(result, scenario);
            var baseline = replan.ReadBaseline(given, scenario);

            // Without the plan before it, a plan is its own record of what had begun.
            var verdicts = file.Plans
                .Select(plan => Planner.Check(scenario, plan, baseline ?? AsOwnBaseline(plan)))
                .ToList();

            Baseline? AsOwnBaseline(Plan plan) =>
                scenario.Reports.IsEmpty ? null : new Baseline(plan, scenario.Reports.Count);

            var isValid = verdicts.All(verdict => verdict.Violations.Count == 0);
            if (given.GetValue(json)) Terminal.WriteJson(new { Valid = isValid, Plans = verdicts });
            else Show(verdicts);
            return isValid ? Exit.Done : Exit.NoValidPlan;
        });
        return command;
    }

    private static void Show(List<Verdict> verdicts)
    {
        foreach (var (index, (violations, objectives, _)) in verdicts.Index())
        {
            var finding = violations.Count == 0
                ? "keeps every rule"
                : $"has {violations.Count} {(violations.Count == 1 ? "breach" : "breaches")}";
            var name = verdicts.Count > 1 ? $"Plan {index}" : "The plan";
            Terminal.Say($"{name} {finding}: {PlanView.Figures(objectives)}");
            foreach (var violation in violations) Terminal.Say($"  {violation}");
        }
    }
}
