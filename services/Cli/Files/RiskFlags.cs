namespace Replan.Cli;

/// <summary>The flags that say how uncertain the world is, and how safe a plan should be.</summary>
internal sealed class RiskFlags
{
    private readonly Option<double?> _chance = Number(
        "--chance", "P", "Plan to keep all deadlines and demands with this chance, such as 0.9");

    private readonly Option<bool> _each = new("--each")
    {
        Description = "With --chance: hold each deadline and demand to it on its own",
    };

    private readonly Option<int?> _runs = new("--runs")
    {
        Description = "How often to live through the plan; 1000 by default",
        HelpName = "N",
    };

    private readonly Option<double?> _spread = Number(
        "--spread", "SHARE", "The standard deviation of a task's length; 0.2 of it by default");

    private readonly Option<double?> _durationFactor = Number(
        "--duration-factor", "F", "A task's mean length over its planned one; 1 by default");

    private readonly Option<double?> _downtime = Number(
        "--downtime", "SHARE", "The share of time lost to breakdowns; 0.02 by default");

    private readonly Option<double?> _repairTime = Number(
        "--repair-time", "PERIODS", "The mean length of a breakdown; a typical task's by default");

    private readonly Option<string> _finishBy = new("--finish-by")
    {
        Description = "A deadline for all the work, as a period or a date",
        HelpName = "TIME",
    };

    public RiskFlags(Command command)
    {
        foreach (var option in PlanOptions.Append(_runs)) command.Add(option);
    }

    /// <summary>Those that mean something only for the simulation of one plan.</summary>
    public IEnumerable<Option> PlanOptions =>
        [_chance, _each, _spread, _durationFactor, _downtime, _repairTime, _finishBy];

    public int? Runs(ParseResult given) => given.GetValue(_runs);

    public SimulationOptions Read(ParseResult given, int? seed, PlanCalendar? calendar) => new()
    {
        Runs = Runs(given),
        Seed = seed,
        Spread = given.GetValue(_spread),
        DurationFactor = given.GetValue(_durationFactor),
        Downtime = given.GetValue(_downtime),
        RepairTime = given.GetValue(_repairTime),
        FinishBy = given.GetValue(_finishBy) is { } text ? ReadTime(text, calendar) : null,
    };

    /// <summary>Null when no chance is asked for.</summary>
    public ReliabilityGoal? ReadReliability(ParseResult given, SimulationOptions simulation)
    {
        if (given.GetValue(_chance) is { } chance)
        {
            bool? each = given.GetValue(_each) ? true : null;
            return new ReliabilityGoal(chance) { Each = each, Simulation = simulation };
        }

        RefuseGiven(given, [_each], "needs --chance");
        return null;
    }

    /// <summary>For a command that simulates only to reach a chance.</summary>
    public SolveOptions AddTo(SolveOptions options, ParseResult given, PlanCalendar? calendar)
    {
        var reliability = ReadReliability(given, Read(given, options.Seed, calendar));
        if (reliability is null) RefuseGiven(given, PlanOptions.Append(_runs), "needs --chance");
        return options with { Reliability = reliability };
    }

    /// <summary>A flag that would have no effect is refused, and not passed over.</summary>
    public static void RefuseGiven(ParseResult given, IEnumerable<Option> options, string why)
    {
        var idle = options.FirstOrDefault(option => given.GetResult(option) is { Implicit: false });
        if (idle is not null) throw new BadInputException(idle.Name, why);
    }

    private static Option<double?> Number(string name, string unit, string description) =>
        new(name) { Description = description, HelpName = unit };

    private double ReadTime(string text, PlanCalendar? calendar)
    {
        if (double.TryParse(text, out var periods)) return periods;
        var faults = new Faults();
        var time = new Field(Json.ToElement(text), faults, calendar, _finishBy.Name).Time();
        faults.ThrowIfAny();
        return time;
    }
}
