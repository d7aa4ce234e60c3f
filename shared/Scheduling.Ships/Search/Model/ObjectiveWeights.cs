namespace Replan.Scheduling.Ships;

/// <summary>How much each objective counts when one plan must be chosen.</summary>
internal static class ObjectiveWeights
{
    public static Parameter Parameter { get; } = Parameter.Text(
        "weights",
        "How much each objective counts, as in cost=0.35,cycle=0.65. "
        + "It overrides the problem's weights.");

    /// <summary>The weights that the options or else the problem give; null for none.</summary>
    public static IReadOnlyDictionary<string, double>? Given(
        ShipsProblem problem, SearchSettings settings)
    {
        var text = settings.Text(Parameter);
        if (text.Length == 0) return settings.Weights;
        var known = ShipsObjectives.Of(problem.Squadrons).Select(one => one.Name).ToList();
        var weights = new Dictionary<string, double>();
        foreach (var part in text.Split(',', StringSplitOptions.TrimEntries))
        {
            var split = part.LastIndexOf('=');
            var isNumber = double.TryParse(part[(split + 1)..], out var weight);
            if (split < 0 || !isNumber || weight is not (>= 0 and <= Field.Largest))
            {
                throw Refuse("must list objectives with weights of 0 or more, "
                    + $"as in cost=0.35,cycle=0.65, not \"{part}\"");
            }

            var name = part[..split].Trim();
            if (!known.Contains(name))
            {
                throw Refuse(
                    $"there is no objective \"{name}\"; choose from {string.Join(", ", known)}");
            }

            weights[name] = weight;
        }

        return weights;
    }

    /// <summary>A weight for each selected objective; null when none is given any.</summary>
    public static double[]? Of(ShipsProblem problem, SearchSettings settings) =>
        settings.InOrderOfObjectives(Given(problem, settings));

    private static BadInputException Refuse(string why) => new($"parameters.{Parameter.Name}", why);
}
