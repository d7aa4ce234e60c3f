namespace Replan.Cli;

/// <summary>
/// The reports so far and the plan to start from, for commands that need no server.
/// </summary>
internal sealed class ReplanFlags
{
    private readonly Option<string> _from =
        new("--from") { Description = "The result to re-plan from", HelpName = "RESULT" };
    private readonly Option<string> _reports = new("--reports")
    {
        Description = "A JSON array of all the reports so far",
        HelpName = "FILE",
    };

    public ReplanFlags(Command command, bool takesPlan = true)
    {
        if (takesPlan) command.Add(_from);
        command.Add(_reports);
    }

    public static PlanFile ReadPlans(string path, Scenario scenario)
    {
        var document = InputFlags.LoadJson(path);
        try
        {
            var file = PlanReader.Read(document, scenario.Problem.Calendar);
            return (file.Kind ?? scenario.Kind.Name) == scenario.Kind.Name
                ? file
                : throw new BadInputException(
                    "kind", $"is {file.Kind}, but the problem is a {scenario.Kind.Name} one");
        }
        catch (BadInputException bad)
        {
            throw new BadInputException(
                [.. bad.Faults.Select(fault => fault with { Path = $"{path}, {fault.Path}" })]);
        }
    }

    public IEnumerable<string> ReportPaths(ParseResult given) =>
        given.GetValue(_reports) is { } path ? [path] : [];

    public Scenario Apply(ParseResult given, Scenario scenario) =>
        given.GetValue(_reports) is { } path
            ? scenario.ApplyAll(InputFlags.LoadJson(path), Path.GetFileName(path))
            : scenario;

    /// <summary>
    /// The result's own record of its last report tells which reports are news to it.
    /// </summary>
    public Baseline? ReadBaseline(ParseResult given, Scenario scenario)
    {
        if (given.GetValue(_from) is not { } path) return null;
        var file = ReadPlans(path, scenario);
        var known = scenario.Reports.FindIndex(report => report.Id == file.LastReport) + 1;
        if (file.LastReport is not null && known == 0)
        {
            Terminal.Note(
                $"note: {path} was planned with report {file.LastReport}, which --reports does "
                + "not hold; "
                + "give all the reports so far.");
        }

        return new Baseline(file.Plans[file.Chosen], known);
    }
}
