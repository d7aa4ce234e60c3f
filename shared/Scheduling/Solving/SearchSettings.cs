namespace Replan.Scheduling;

/// <summary>
/// The options of a solve, checked and with their defaults filled in, as a method receives them.
/// </summary>
public sealed class SearchSettings
{
    private readonly IReadOnlyDictionary<string, string> _parameters;

    /// <summary>
    /// Checks the options against the scenario's kind, and starts the budget's clock.
    /// </summary>
    /// <exception cref="BadInputException">
    /// An option is out of range, or not one that this kind or method has.
    /// </exception>
    public SearchSettings(Scenario scenario, SolveOptions options, SolveControl? control = null)
    {
        var kind = scenario.Kind;
        var faults = new Faults();
        if (options.TunedFor is { } other && other != kind.Name)
        {
            throw new BadInputException(
                "tuning", $"was made for the kind {other}, and this problem's kind is {kind.Name}");
        }

        CheckRanges(options, faults);
        Method = FindMethod(kind, options.Method ?? Method.DefaultName, faults);
        Objectives = FindObjectives(
            kind.ObjectivesOf(scenario.Problem),
            options.Objectives ?? scenario.Problem.Objectives,
            faults);
        _parameters = options.Parameters ?? new Dictionary<string, string>();
        if (!faults.Has("method")) CheckParameters(faults);
        faults.ThrowIfAny();
        options.Reliability?.Check();
        Seed = options.Seed ?? 1;
        Threads = options.Threads ?? Environment.ProcessorCount;
        Improves = options.Improve == true;
        var seconds = options.Seconds
            ?? (options.Work is null ? SolveOptions.DefaultSeconds : null);
        Budget = new Budget(seconds, options.Work, Objectives[0], control);
    }

    public Method Method { get; }

    /// <summary>One for a single plan, several for a front.</summary>
    public IReadOnlyList<Objective> Objectives { get; }

    public int Seed { get; }

    public int Threads { get; }

    /// <summary>A better plan is wanted even where the published one is unharmed.</summary>
    public bool Improves { get; }

    public Budget Budget { get; }

    public string Text(Parameter parameter) =>
        _parameters.GetValueOrDefault(parameter.Name, parameter.Default);

    public double Number(Parameter parameter) => double.Parse(Text(parameter));

    public int Whole(Parameter parameter) => (int)Number(parameter);

    private static void CheckRanges(SolveOptions options, Faults faults)
    {
        if (options.Seconds is not (null or (> 0 and <= SolveOptions.MostSeconds)))
        {
            var most = SolveOptions.MostSeconds;
            faults.Add("seconds", $"must be above 0 and at most {most}, not {options.Seconds}");
        }

        if (options.Work is not (null or (> 0 and <= 1e9)))
        {
            faults.Add("work", $"must be above 0 and at most 1e9, not {options.Work}");
        }

        if (options.Threads is < 1 or > SolveOptions.MostThreads)
        {
            faults.Add(
                "threads", $"must be from 1 to {SolveOptions.MostThreads}, not {options.Threads}");
        }

        if (options.ChangeCost is not (null or (>= 0 and <= 1e15)))
        {
            faults.Add("changeCost", $"must be from 0 to 1e15, not {options.ChangeCost}");
        }
    }

    private static Method FindMethod(IKind kind, string name, Faults faults)
    {
        if (kind.Methods.FirstOrDefault(method => method.Name == name) is { } found) return found;
        var known = string.Join(", ", kind.Methods.Select(method => method.Name));
        faults.Add("method", $"{kind.Name} has no method \"{name}\"; it has {known}");
        return kind.Methods[0];
    }

    private static List<Objective> FindObjectives(
        IReadOnlyList<Objective> known, IReadOnlyList<string>? names, Faults faults)
    {
        var byName = known.ToDictionary(objective => objective.Name);
        if (names?.Where(name => !byName.ContainsKey(name)).ToList() is [_, ..] unknown)
        {
            var wrong = string.Join("\" or \"", unknown);
            var choices = string.Join(", ", byName.Keys);
            faults.Add("objectives", $"there is no objective \"{wrong}\"; choose from {choices}");
        }

        var chosen = (names ?? []).Distinct()
            .Where(byName.ContainsKey)
            .Select(name => byName[name])
            .ToList();
        return chosen.Count > 0 ? chosen : [known[0]];
    }

    private void CheckParameters(Faults faults)
    {
        var known = Method.Parameters.ToDictionary(parameter => parameter.Name);
        var has = known.Count == 0 ? "none" : string.Join(", ", known.Keys);
        foreach (var (name, value) in _parameters)
        {
            var refusal = known.TryGetValue(name, out var parameter)
                ? parameter.Refuse(value)
                : $"method {Method.Name} has no such parameter; it has {has}";
            if (refusal is not null) faults.Add($"parameters.{name}", refusal);
        }
    }
}
