namespace Replan.Cli;

/// <summary>How to fit, and how to read the spreadsheets.</summary>
internal sealed class FitFlags
{
    private readonly Option<string> _by = new("--by")
    {
        Description = "What ages are counted in",
        HelpName = string.Join('|', AgeUnits.All),
    };
    private readonly Option<bool> _pool = new("--pool")
    {
        Description = "Fit each service once, over all classes",
    };
    private readonly Option<double?> _cost = new("--cost")
    {
        Description = "What a planned service costs, in place of what the history says",
        HelpName = "MONEY",
    };
    private readonly Option<double?> _failureCost = new("--failure-cost")
    {
        Description = "What a failure costs on top of its repair: towing, lost work, a hired van",
        HelpName = "MONEY",
    };
    private readonly Option<string> _from = new("--from")
    {
        Description = "The day from which a service history holds every failure",
        HelpName = "DATE",
    };
    private readonly Option<string> _until = new("--until")
    {
        Description = "The day up to which it does",
        HelpName = "DATE",
    };
    private readonly CellFlags _cells;

    public FitFlags(Command command)
    {
        Option[] options = [_by, _pool, _cost, _failureCost, _from, _until];
        foreach (var option in options) command.Add(option);
        _cells = new CellFlags(command);
    }

    /// <exception cref="BadInputException">A flag is out of its range.</exception>
    public FitOptions Options(ParseResult given)
    {
        var options = new FitOptions
        {
            By = given.GetValue(_by),
            Pool = given.GetValue(_pool),
            Cost = given.GetValue(_cost),
            FailureCost = given.GetValue(_failureCost),
            From = given.GetValue(_from),
            Until = given.GetValue(_until),
        };
        options.Validate();
        return options;
    }

    public ImportOptions Reading(ParseResult given) => _cells.Options(given);
}
