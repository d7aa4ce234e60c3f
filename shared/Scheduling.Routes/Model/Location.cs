namespace Replan.Scheduling.Routes;

/// <summary>A base or a site.</summary>
public sealed record Location(string Id)
{
    public double? Lat { get; init; }

    public double? Lon { get; init; }

    /// <summary>With <see cref="Y"/>, a position on a plane. It is only drawn.</summary>
    public double? X { get; init; }

    public double? Y { get; init; }

    /// <summary>
    /// The only vehicles that reach it, each by its id, its type or its team's id. Null admits all.
    /// </summary>
    public IReadOnlyList<string>? Vehicles { get; init; }

    /// <summary>The setup of the jobs here that give none of their own.</summary>
    public double? Setup { get; init; }
}
