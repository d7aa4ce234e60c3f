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
    private readonly Option<string> _weights = new("--weights")
    {
        Description = "Choose from a front by weights, in place of its knee",
        HelpName = "a=1,b=2",
    };
    private readonly Option<int?> _alternatives = new("--alternatives")
    {
        Description = "Up to this many clearly different good plans for one objective",
        HelpName = "N",
    };
    private readonly Option<double?> _within = new("--within")
    {
        Description = "How much worse than the best an alternative may be; 5 by default",
        HelpName = "PERCENT",
    };
    private readonly RunFlags _run;

    public SolveFlags(Command command)
    {
        _run = new RunFlags(command);
        foreach (var option in (Option[])[_method, _changeCost, _set, _tuning]) command.Add(option);
        foreach (var option in (Option[])[_weights, _alternatives, _within]) command.Add(option);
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
            Weights = given.GetValue(_weights) is { } weights ? ReadWeights(weights) : null,
            Alternatives = given.GetValue(_alternatives),
            Within = given.GetValue(_within),
        };
    }

    private static Dictionary<string, double> ReadWeights(string text)
    {
        var weights = new Dictionary<string, double>();
        foreach (var pair in text.Split(',', StringSplitOptions.TrimEntries))
        {
            var split = pair.LastIndexOf('=');
            if (split < 0 || !double.TryParse(pair[(split + 1)..], out var weight))
            {
                throw new BadInputException(
                    "--weights", $"must read as in cost=0.35,cycle=0.65, not \"{pair}\"");
            }

            weights[pair[..split].Trim()] = weight;
        }

        return weights;
    }
}
