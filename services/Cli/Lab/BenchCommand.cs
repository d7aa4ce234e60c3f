using Replan.Lab;

namespace Replan.Cli;

internal static class BenchCommand
{
    public static Command Create()
    {
        var command = new Command(
            "bench",
            "Race methods over problems and seeds. Ctrl-C reports the runs that have finished");
        var input = new InputFlags(command, LabFiles.Help);
        var flags = new BenchFlags(command);
        var outputs = new Option<string[]>("--out", "-o")
        {
            Description = "Write the report to an .html or .json file; may be repeated",
            HelpName = "FILE",
        };
        var json = new Option<bool>("--json") { Description = "Print only the report, as JSON" };
        command.Add(outputs);
        command.Add(json);
        command.SetAction(async (given, interrupted) =>
        {
            var files = given.GetValue(outputs) ?? [];
            var inputs = input.Paths(given).SelectMany(LabFiles.FilesOf).ToList();
            var problems = await LabFiles.ReadAsync(input, given, interrupted);
            var bench = flags.Read(given, problems, inputs.Add);
            foreach (var file in files)
            {
                PlanFiles.Check(file, inputs);
                if (PlanFiles.FormatOf(file) is "html" or "json") continue;
                throw new BadInputException(
                    "--out", $"must name an .html or .json file, not \"{file}\"");
            }

            var report = await Task.Run(
                () => bench.Run(Terminal.Note, interrupted), CancellationToken.None);
            if (given.GetValue(json)) Terminal.WriteJson(report);
            else Show(report);
            foreach (var file in files)
            {
                var text = PlanFiles.FormatOf(file) == "html"
                    ? BenchPage.Write(report)
                    : LabFiles.ToJson(report);
                await File.WriteAllTextAsync(file, text, CancellationToken.None);
            }

            var standings = report.Problems.SelectMany(race => race.Methods);
            var hasFailed = standings.SelectMany(it => it.Runs)
                .Any(run => run.Attempt.Ending == Ending.Failed);
            return !report.IsComplete || hasFailed ? Exit.Fault
                : report.Problems.All(race => race.Methods.Any(it => it.Valid > 0)) ? Exit.Done
                : Exit.NoValidPlan;
        });
        return command;
    }

    private static void Show(BenchReport report)
    {
        Terminal.Say(BenchTables.Conditions(report));
        foreach (var race in report.Problems)
        {
            Terminal.Say($"\n{race.Name}: {BenchTables.Caption(race)}");
            LabFiles.Show(BenchTables.Of(race));
        }

        if (report.Problems.Count < 2) return;
        Terminal.Say("\nAll problems");
        LabFiles.Show(BenchTables.Overall(report));
    }
}
