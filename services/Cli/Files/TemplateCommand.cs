namespace Replan.Cli;

internal static class TemplateCommand
{
    public static Command Create()
    {
        var kind = new Argument<string>("KIND")
        {
            Description = "fleet, generators, routes, shop, machines or ships",
        };
        var output = new Option<string>("--out", "-o")
        {
            Description = "KIND-template.xlsx by default",
            HelpName = "FILE",
        };
        var command = new Command("template", "Write a workbook to fill in") { kind, output };
        command.SetAction(given =>
        {
            var name = given.GetRequiredValue(kind);
            if (!Templates.Kinds.Contains(name))
            {
                throw new BadInputException(
                    "KIND", $"must be one of {string.Join(", ", Templates.Kinds)}, not \"{name}\"");
            }

            var file = given.GetValue(output) ?? $"{name}-template.xlsx";
            PlanFiles.Check(file, []);
            if (File.Exists(file) && new FileInfo(file).Length > 0)
            {
                throw new BadInputException(
                    file, "is already there, and may be filled in; name another file with --out");
            }

            File.WriteAllBytes(file, Templates.Workbook(name));
            Terminal.Say($"Wrote {file}. Fill it in, then: replan solve {file}");
        });
        return command;
    }
}
