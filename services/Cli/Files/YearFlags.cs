namespace Replan.Cli;

/// <summary>The flags of a simulated year.</summary>
internal sealed class YearFlags
{
    private readonly Option<bool> _year = new("--year")
    {
        Description = "For a fleet: compare a year of re-planning with simpler policies",
    };

    private readonly Option<int?> _days = new("--days")
    {
        Description = "With --year: how many days; 365 by default",
        HelpName = "N",
    };

    private readonly Option<double?> _failureCost = new("--failure-cost")
    {
        Description = "With --year: what a failure costs on top of its repair",
        HelpName = "C",
    };

    private readonly Option<int?> _extraTeams = new("--extra-teams")
    {
        Description = "With --year: teams or bays to add, or below 0 to take away",
        HelpName = "N",
    };

    private readonly Option<string> _workshop = new("--workshop")
    {
        Description = "With --extra-teams: which workshop; the first by default",
        HelpName = "ID",
    };

    public YearFlags(Command command)
    {
        foreach (var option in Details.Prepend(_year)) command.Add(option);
    }

    private IEnumerable<Option> Details => [_days, _failureCost, _extraTeams, _workshop];

    /// <summary>Null when no year is asked for.</summary>
    public YearOptions? Read(ParseResult given)
    {
        if (!given.GetValue(_year))
        {
            RiskFlags.RefuseGiven(given, Details, "needs --year");
            return null;
        }

        return new YearOptions
        {
            Days = given.GetValue(_days),
            FailureCost = given.GetValue(_failureCost),
            ExtraTeams = given.GetValue(_extraTeams),
            Workshop = given.GetValue(_workshop),
        };
    }
}
