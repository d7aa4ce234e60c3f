namespace Replan.Cli;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var command = new Command(
            "convert",
            "Print the problem document for any supported input, with any reports applied");
        var input = new InputFlags(command);
        var replan = new ReplanFlags(command, takesPlan: false);
        var output = new Option<string>("--out", "-o")
        {
            Description = "Write it to a file instead",
            HelpName = "FILE",
        };
        command.Add(output);
        command.SetAction(async (given, cancel) =>
        {
            var file = given.GetValue(output);
            if (file is not null)
            {
                PlanFiles.Check(file, [.. input.Paths(given), .. replan.ReportPaths(given)]);
            }

            var problem = replan.Apply(given, await input.ReadAsync(given, cancel)).Problem;
            if (file is null)
            {
                Terminal.WriteJson(problem);
            }
            else
            {
                await File.WriteAllTextAsync(
                    file, JsonSerializer.Serialize<object>(problem, Json.Indented) + "\n", cancel);
            }
        });
        return command;
    }
}
