using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>Work at one site, done in one go by one team.</summary>
public sealed record Job(string Id, string Location, double Duration)
{
    public IReadOnlyList<string>? Skills { get; init; }

    /// <summary>A team does its urgent jobs before its others.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Urgent { get; init; }

    /// <summary>The earliest and the latest start.</summary>
    public IReadOnlyList<double>? Window { get; init; }

    /// <summary>
    /// In place of <see cref="Window"/>: several, in order, of which the start must lie in one.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Windows { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Load { get; init; }

    /// <summary>The price of leaving it out. Null makes it required.</summary>
    public double? SkipCost { get; init; }

    internal IReadOnlyList<IReadOnlyList<double>> AllWindows =>
        Windows ?? (Window is null ? [] : [Window]);

    internal double? LatestStart => AllWindows is [.., var last] ? last[1] : null;

    internal bool MayStartAt(double time, double slack) =>
        AllWindows.Count == 0
        || AllWindows.Any(window => time >= window[0] - slack && time <= window[1] + slack);
}
