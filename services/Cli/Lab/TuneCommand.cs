using Replan.Lab;

namespace Replan.Cli;

internal static class TuneCommand
{
    public static Command Create()
    {
        var command = new Command(
            "tune", "Search a method's parameters. Each run is a solve with the flags of solve");
        var input = new InputFlags(command, LabFiles.Help);
        var solve = new SolveFlags(command);
        var only = new Option<string[]>("--only")
        {
            Description =
                "The parameters to tune, with any narrower range; all that are not set by default",
            HelpName = "a,b=0..1",
        };
        var trials = Count("--trials", "Settings that each search tries", Tuner.DefaultTrials);
        var seeds = Count("--seeds", "Runs on each problem in a trial", Tuner.DefaultSeeds);
        var fresh = Count(
            "--fresh-seeds",
            "Runs on each problem in the last comparison",
            Tuner.DefaultFreshSeeds);
        var alone = new Option<bool>("--no-random")
        {
            Description = "Leave out random search, which halves the time",
        };
        var output = new Option<string>("--out", "-o")
        {
            Description = "The tuning file to write",
            HelpName = "FILE",
        };
        var json = new Option<bool>("--json") { Description = "Print only the tuning file" };
        foreach (var option in (Option[])[only, trials, seeds, fresh, alone, output, json])
        {
            command.Add(option);
        }

        command.SetAction(async (given, interrupted) =>
        {
            var options = solve.Read(given);
            var file = given.GetValue(output);
            if (file is not null)
            {
                PlanFiles.Check(file, input.Paths(given).SelectMany(LabFiles.FilesOf));
            }
            else if (!given.GetValue(json))
            {
                throw new BadInputException("--out", "is missing; name the tuning file to write");
            }

            var tuner = new Tuner(await LabFiles.ReadAsync(input, given, interrupted))
            {
                Options = options,
                Only =
                [
                    .. (given.GetValue(only) ?? []).SelectMany(
                        list => list.Split(',', StringSplitOptions.TrimEntries)),
                ],
                Trials = given.GetValue(trials),
                Seeds = given.GetValue(seeds),
                FreshSeeds = given.GetValue(fresh),
                HasRandomSearch = !given.GetValue(alone),
            };
            var tuning = await Task.Run(
                () => tuner.Run(Terminal.Note, interrupted), CancellationToken.None);
            if (given.GetValue(json))
            {
                Terminal.WriteJson(tuning);
            }
            else
            {
                LabFiles.Show(TuningTables.Parameters(tuning));
                LabFiles.Show(TuningTables.Comparison(tuning));
            }

            if (file is not null)
            {
                await File.WriteAllTextAsync(file, LabFiles.ToJson(tuning), CancellationToken.None);
                Terminal.Note($"Wrote {file}. Use it with: replan solve FILE --tuning {file}");
            }

            return tuning.FreshSeeds.Count == 0 ? Exit.Fault
                : tuning.Comparison.All(finalist => finalist.Fresh?.Gap is null) ? Exit.NoValidPlan
                : Exit.Done;
        });
        return command;
    }

    private static Option<int> Count(string name, string help, int usual) =>
        new(name) { Description = help, HelpName = "N", DefaultValueFactory = _ => usual };
}
