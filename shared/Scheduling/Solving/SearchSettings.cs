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
        var known = kind.ObjectivesOf(scenario.Problem);
        Objectives = FindObjectives(known, ObjectiveNames(scenario, options, known), faults);
        Weights = options.Weights ?? scenario.Problem.Weights;
        CheckWeights(options.Weights, known, faults);
        CheckAlternatives(options, faults);
        _parameters = options.Parameters ?? new Dictionary<string, string>();
        if (!faults.Has("method")) CheckParameters(faults);
        faults.ThrowIfAny();
        options.Reliability?.Check();
        Seed = options.Seed ?? 1;
        Threads = options.Threads ?? Environment.ProcessorCount;
        Improves = options.Improve == true;
        Budget = new Budget(options.TimeLimit, options.Work, Objectives[0], control);
    }

    public Method Method { get; }

    /// <summary>One for a single plan, several for a front.</summary>
    public IReadOnlyList<Objective> Objectives { get; }

    /// <summary>By objective: those of the options, or else of the problem.</summary>
    public IReadOnlyDictionary<string, double>? Weights { get; }

    public int Seed { get; }

    public int Threads { get; }

    /// <summary>A better plan is wanted even where the published one is unharmed.</summary>
    public bool Improves { get; }

    public Budget Budget { get; }

    public string Text(Parameter parameter) =>
        _parameters.GetValueOrDefault(parameter.Name, parameter.Default);

    public double Number(Parameter parameter) => double.Parse(Text(parameter));

    public int Whole(Parameter parameter) => (int)Number(parameter);

    /// <summary>A weight for each selected objective; null when none of them has any.</summary>
    public double[]? InOrderOfObjectives(IReadOnlyDictionary<string, double>? weights)
    {
        double[] each = [.. Objectives.Select(one => weights?.GetValueOrDefault(one.Name) ?? 0)];
        return each.Sum() > 0 ? each : null;
    }

    /// <summary>Weights select their objectives, unless the problem's own include them.</summary>
    private static IReadOnlyList<string>? ObjectiveNames(
        Scenario scenario, SolveOptions options, IReadOnlyList<Objective> known)
    {
        var own = scenario.Problem.Objectives;
        if (options.Objectives is not null || options.Weights is not { } weights)
        {
            return options.Objectives ?? own;
        }

        var weighed = known.Select(objective => objective.Name).Where(weights.ContainsKey).ToList();
        return own is not null && weighed.All(own.Contains) ? own : weighed;
    }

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

    private void CheckWeights(
        IReadOnlyDictionary<string, double>? weights, IReadOnlyList<Objective> known, Faults faults)
    {
        if (weights is null) return;
        foreach (var (name, weight) in weights)
        {
            var place = $"weights.{name}";
            if (known.All(objective => objective.Name != name))
            {
                var choices = string.Join(", ", known.Select(objective => objective.Name));
                faults.Add(place, $"there is no objective \"{name}\"; choose from {choices}");
            }
            else if (Objectives.All(objective => objective.Name != name))
            {
                faults.Add(place, $"{name} is not among the objectives; add it, or leave it out");
            }
            else if (weight is not (>= 0 and <= Field.Largest))
            {
                faults.Add(place, $"must be from 0 to {Field.Largest}, not {weight}");
            }
        }

        if (weights.Values.All(weight => weight == 0))
        {
            faults.Add("weights", "must give some objective a weight above 0");
        }
    }

    private void CheckAlternatives(SolveOptions options, Faults faults)
    {
        const int most = SolveOptions.MostAlternatives;
        if (options.Alternatives is < 1 or > most)
        {
            faults.Add("alternatives", $"must be from 1 to {most}, not {options.Alternatives}");
        }
        else if (options.Alternatives > 1 && options.Reliability is not null)
        {
            faults.Add("alternatives", "cannot be had together with a chance to keep deadlines");
        }
        else if (options.Alternatives > 1 && Objectives.Count > 1)
        {
            var names = string.Join(", ", Objectives.Select(objective => objective.Name));
            faults.Add("alternatives", $"are for one objective; choose one of {names}");
        }

        if (options.Within is not (null or (>= 0 and <= 100)))
        {
            faults.Add("within", $"must be a percentage from 0 to 100, not {options.Within}");
        }
        else if (options.Within is not null && options.Alternatives is null)
        {
            faults.Add("within", "limits alternatives, so say how many are wanted");
        }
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
