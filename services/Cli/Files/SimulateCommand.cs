namespace Replan.Cli;

/// <summary>Lives through a plan many times, with no server.</summary>
internal sealed class SimulateCommand
{
    /// <summary>
    /// A plan that is made here is limited by work and not by time, on a fixed number of threads,
    /// so that the same command gives the same answer on any machine.
    /// </summary>
    private const double UsualWork = 1000;
    private const double UsualWorkForChance = 3000;
    private const int UsualThreads = 2;

    private readonly Command _command = new(
        "simulate", "Live through a plan many times, under uncertain durations and breakdowns");

    private readonly Option<string[]> _outputs = PlanFiles.Option();
    private readonly Option<string> _picture = new("--picture")
    {
        Description = "Draw the outcome in an SVG file",
        HelpName = "FILE",
    };

    private readonly Option<bool> _json =
        new("--json") { Description = "Print the answer as JSON" };
    private readonly InputFlags _input;
    private readonly RunFlags _run;
    private readonly ReplanFlags _replan;
    private readonly RiskFlags _risk;
    private readonly YearFlags _year;

    private SimulateCommand()
    {
        _input = new InputFlags(_command);
        _replan = new ReplanFlags(_command);
        _risk = new RiskFlags(_command);
        _run = new RunFlags(_command);
        _year = new YearFlags(_command);
        foreach (var option in (Option[])[_outputs, _picture, _json]) _command.Add(option);
        _command.SetAction(RunAsync);
    }

    /// <summary>The flags that mean something only when a plan is made here.</summary>
    private IEnumerable<Option> SolveOnly => Named("--seconds", "--work", "--objectives", "--out");

    public static Command Create() => new SimulateCommand()._command;

    private static SolveOptions Repeatable(SolveOptions given)
    {
        var usualWork = given.Reliability is null ? UsualWork : UsualWorkForChance;
        return given with
        {
            Work = given.Work ?? (given.Seconds is null ? usualWork : null),
            Threads = given.Threads ?? UsualThreads,
        };
    }

    private static string DescribeOrigin(SolveOptions options) => options.Seconds is { } seconds
        ? $"The plan was made here in {seconds:0.##} s, so another try may simulate another plan."
        : $"The plan was made here, with --work {options.Work} and --threads {options.Threads}.";

    private async Task<int> RunAsync(ParseResult given, CancellationToken cancel)
    {
        var year = _year.Read(given);
        var scenario = _replan.Apply(given, await _input.ReadAsync(given, cancel));
        if (year is null) return await SimulatePlanAsync(given, scenario, cancel);

        var ofOnePlan = _risk.PlanOptions.Concat(SolveOnly)
            .Append(_picture)
            .Concat(Named("--from"));
        RiskFlags.RefuseGiven(given, ofOnePlan, "is for one plan, and cannot go with --year");
        var run = _run.Read(given);
        year = year with { Runs = _risk.Runs(given), Seed = run.Seed, Threads = run.Threads };
        var comparison = Simulator.SimulateYear(scenario, year, cancel);
        if (given.GetValue(_json)) Terminal.WriteJson(comparison);
        else YearView.Show(comparison);
        return Exit.Done;
    }

    private async Task<int> SimulatePlanAsync(
        ParseResult given, Scenario scenario, CancellationToken cancel)
    {
        var baseline = _replan.ReadBaseline(given, scenario);
        var run = _run.Read(given);
        var simulation = _risk.Read(given, run.Seed, scenario.Problem.Calendar);
        var reliability = _risk.ReadReliability(given, simulation);
        CheckOutputs(given, scenario);

        List<string> origin = [];
        if (baseline is not null && reliability is null)
        {
            RiskFlags.RefuseGiven(given, SolveOnly, "is for making a plan, and --from gives one");
        }
        else
        {
            var options = Repeatable(run with { Reliability = reliability });
            var solved = Planner.Solve(scenario, options, baseline, new() { Cancel = cancel });
            await WritePlanAsync(given, scenario, solved);
            if (solved is not { KeepsEveryRule: true, Recommended: { } plan })
            {
                Terminal.Note("No plan keeps every rule, so there is none to simulate:");
                foreach (var reason in solved.Reasons) Terminal.Note($"  {reason}");
                return Exit.NoValidPlan;
            }

            baseline = new Baseline(plan, scenario.ReportCount);
            origin.Add(DescribeOrigin(options));
            if (given.GetValue(_json)) origin.AddRange(solved.Reasons);
            else foreach (var reason in solved.Reasons) Terminal.Say(reason);
        }

        var result = Simulator.Simulate(scenario, baseline, simulation, run.Threads, cancel);
        result = result with { Assumptions = [.. origin, .. result.Assumptions] };
        await ShowAsync(given, scenario, result);
        return Exit.Done;
    }

    private async Task ShowAsync(ParseResult given, Scenario scenario, SimulationResult result)
    {
        if (given.GetValue(_json)) Terminal.WriteJson(result);
        else SimulationView.Show(result, scenario.Outline);
        if (given.GetValue(_picture) is not { } picture) return;
        await File.WriteAllTextAsync(picture, SimulationPicture.Of(result));
    }

    private IEnumerable<Option> Named(params string[] names) =>
        _command.Options.Where(option => names.Contains(option.Name));

    private void CheckOutputs(ParseResult given, Scenario scenario)
    {
        string[] inputs = [.. _input.Paths(given), .. _replan.ReportPaths(given)];
        foreach (var file in given.GetValue(_outputs) ?? [])
        {
            PlanFiles.Check(file, inputs);
            PlanFiles.CheckFormat(file, scenario);
        }

        if (given.GetValue(_picture) is not { } picture) return;
        if (!picture.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                _picture.Name, $"must name an .svg file, not \"{picture}\"");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(picture))))
        {
            throw new BadInputException(_picture.Name, $"there is no folder for {picture}");
        }
    }

    private async Task WritePlanAsync(ParseResult given, Scenario scenario, Result solved)
    {
        foreach (var file in given.GetValue(_outputs) ?? [])
        {
            if (PlanFiles.Render(file, scenario, solved) is not { } bytes) continue;
            await File.WriteAllBytesAsync(file, bytes);
        }
    }
}
