namespace Replan.Scheduling.Simulation;

internal enum MarginType
{
    BeforeDeadline,
    AboveDemand,
    BeforeDemand,
}

/// <summary>How much room a plan should leave around each deadline and demand, by name.</summary>
public sealed class Margins
{
    private readonly Dictionary<(MarginType Type, string Name), double> _sizes;

    private Margins(Dictionary<(MarginType Type, string Name), double> sizes) => _sizes = sizes;

    internal static Margins None { get; } = new([]);

    /// <summary>How many periods early the work should be.</summary>
    public double BeforeDeadline(string name) =>
        _sizes.GetValueOrDefault((MarginType.BeforeDeadline, name));

    /// <summary>How much should be spare, against breakdowns.</summary>
    public double AboveDemand(string name) =>
        _sizes.GetValueOrDefault((MarginType.AboveDemand, name));

    /// <summary>How many whole periods early the assets should be back, against overruns.</summary>
    public int BeforeDemand(string name) =>
        (int)Math.Ceiling(_sizes.GetValueOrDefault((MarginType.BeforeDemand, name)));

    /// <summary>These margins, each raised to what is needed where that is more.</summary>
    internal Margins RaisedTo(IEnumerable<(MarginType Type, string Name, double Size)> needs)
    {
        var sizes = _sizes.ToDictionary();
        foreach (var (type, name, size) in needs)
        {
            // The runs' outcomes are kept in single precision, which must not round a margin up.
            var rounded = Math.Round(size, 3);
            if (rounded > sizes.GetValueOrDefault((type, name))) sizes[(type, name)] = rounded;
        }

        return new Margins(sizes);
    }

    internal Margins HalfwayBackTo(Margins smaller) => new(_sizes.ToDictionary(
        margin => margin.Key,
        margin => (margin.Value + smaller._sizes.GetValueOrDefault(margin.Key)) / 2));
}
