using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A rest between two jobs or on the road, taken only on a day that is long enough to need it. For
/// a team with several shifts, its window comes round every day at the same time.
/// </summary>
/// <param name="Window">Its earliest and latest start. Null when it has several.</param>
/// <param name="After">
/// The longest day, from the start of the shift, that needs none. Null: a day that ends within the
/// window.
/// </param>
public sealed record Break(double Duration, IReadOnlyList<double>? Window, double? After)
{
    /// <summary>Its name among a team's several breaks.</summary>
    [JsonPropertyOrder(-1)]
    public string? Id { get; init; }

    public IReadOnlyList<IReadOnlyList<double>>? Windows { get; init; }

    /// <summary>The most that may be on board during it, in each dimension of load.</summary>
    public IReadOnlyList<double>? MaxLoad { get; init; }

    public string? Description { get; init; }

    internal IReadOnlyList<IReadOnlyList<double>> AllWindows => Windows ?? [Window ?? [0, 0]];
}
