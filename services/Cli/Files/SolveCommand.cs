namespace Replan.Cli;

internal static class SolveCommand
{
    public static Command Create()
    {
        var command = new Command(
            "solve",
            "Plan, or re-plan, with no server. Ctrl-C ends the search early and keeps its "
            + "best plan");
        var input = new InputFlags(command);
        var solve = new SolveFlags(command);
        var replan = new ReplanFlags(command);
        var risk = new RiskFlags(command);
        var outputs = PlanFiles.Option();
        var json = new Option<bool>("--json") { Description = "Print only the result document" };
        var vroom = new Option<bool>("--vroom")
        {
            Description = "Print only the plan of a routes problem, in VROOM's output format",
        };
        command.Add(outputs);
        command.Add(json);
        command.Add(vroom);
        command.SetAction(async (given, interrupted) =>
        {
            var options = solve.Read(given);
            var files = given.GetValue(outputs) ?? [];
            foreach (var file in files)
            {
                PlanFiles.Check(file, [.. input.Paths(given), .. replan.ReportPaths(given)]);
            }

            var scenario = replan.Apply(given, await input.ReadAsync(given, interrupted));
            foreach (var file in files) PlanFiles.CheckFormat(file, scenario);
            if (given.GetValue(vroom)) VroomView.Check(scenario, withJson: given.GetValue(json));
            foreach (var query in scenario.Kind.QueriesOf(scenario.Problem))
            {
                Terminal.Note($"query: {query}");
            }

            options = risk.AddTo(options, given, scenario.Problem.Calendar);
            var baseline = replan.ReadBaseline(given, scenario);
            var result = await Task.Run(
                () => Solve(scenario, options, baseline, interrupted), CancellationToken.None);

            if (given.GetValue(json)) Terminal.WriteJson(result);
            else if (given.GetValue(vroom)) VroomView.Show(scenario, result);
            else new PlanView(result.Calendar).Show(result, isReplan: baseline is not null);
            if (result.KeepsEveryRule && result.Plans.Count < options.Alternatives)
            {
                Terminal.Note(
                    $"Found {result.Plans.Count} of {options.Alternatives} clearly different good "
                    + "plans. More time or a higher --within may find others.");
            }

            foreach (var file in files)
            {
                if (PlanFiles.Render(file, scenario, result) is { } bytes)
                {
                    await File.WriteAllBytesAsync(file, bytes, CancellationToken.None);
                }
                else
                {
                    Terminal.Note($"There is no plan to write to {file}.");
                }
            }

            var isValid = given.GetValue(vroom) ? VroomView.IsValid(result) : result.KeepsEveryRule;
            return isValid ? Exit.Done : Exit.NoValidPlan;
        });
        return command;
    }

    private static Result Solve(
        Scenario scenario, SolveOptions options, Baseline? baseline, CancellationToken interrupted)
    {
        // A search that has no plan to give a second after Ctrl-C is given up.
        using var cancel = new CancellationTokenSource();
        using var giveUp = interrupted.Register(() => cancel.CancelAfter(TimeSpan.FromSeconds(1)));
        using var progress = new ProgressLine();
        var control = new SolveControl
        {
            Cancel = cancel.Token,
            CutShort = interrupted,
            OnProgress = progress.Show,
        };
        return Planner.Solve(scenario, options, baseline, control);
    }
}
