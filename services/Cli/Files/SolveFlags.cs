namespace Replan.Cli;

/// <summary>The flags that say how to solve.</summary>
internal sealed class SolveFlags
{
    private readonly Option<string> _method = new("--method")
    {
        Description = "A paper's method or a baseline, in place of the default",
    };
    private readonly Option<double?> _changeCost = new("--change-cost")
    {
        Description = "The price of each moved task; 0 frees a re-plan",
        HelpName = "C",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Set a parameter of the method; may be repeated",
        HelpName = "name=value",
    };
    private readonly Option<string> _tuning = new("--tuning")
    {
        Description = "A file of a method and its parameters",
        HelpName = "FILE",
    };
    private readonly RunFlags _run;

    public SolveFlags(Command command)
    {
        _run = new RunFlags(command);
        foreach (var option in (Option[])[_method, _changeCost, _set, _tuning]) command.Add(option);
    }

    public SolveOptions Read(ParseResult given)
    {
        var tuned = given.GetValue(_tuning) is { } path
            ? MethodSetting.Read(InputFlags.LoadJson(path), path)
            : null;
        var parameters = tuned?.Parameters?.ToDictionary() ?? [];
        foreach (var pair in given.GetValue(_set) ?? [])
        {
            if (pair.Split('=', 2) is not [var name, var value])
            {
                throw new BadInputException("--set", $"must read name=value, not \"{pair}\"");
            }

            parameters[name] = value;
        }

        return _run.Read(given) with
        {
            Method = given.GetValue(_method) ?? tuned?.Method,
            ChangeCost = given.GetValue(_changeCost),
            Parameters = parameters.Count > 0 ? parameters : null,
            TunedFor = tuned?.Kind,
        };
    }
}
