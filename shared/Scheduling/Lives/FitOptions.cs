namespace Replan.Scheduling;

/// <summary>How to learn from a history. Everything has a default.</summary>
public sealed record FitOptions
{
    /// <summary>What ages are counted in: one of <see cref="AgeUnits.All"/>.</summary>
    public string? By { get; init; }

    /// <summary>Fits each service once, over all classes.</summary>
    public bool Pool { get; init; }

    /// <summary>The date from which a service history is complete.</summary>
    public string? From { get; init; }

    /// <summary>The date up to which a service history is complete.</summary>
    public string? Until { get; init; }

    /// <summary>What a planned service costs, in place of what the history says.</summary>
    public double? Cost { get; init; }

    /// <summary>What a failure costs on top of its repair, in place of the problem's own.</summary>
    public double? FailureCost { get; init; }

    /// <exception cref="BadInputException">An option is out of its range.</exception>
    public void Validate()
    {
        var faults = new Faults();
        if (By is not null && !AgeUnits.All.Contains(By))
        {
            faults.Add("by", $"must be one of {string.Join(", ", AgeUnits.All)}, not \"{By}\"");
        }

        if (Cost is not (null or (> 0 and <= Field.Largest)))
        {
            faults.Add("cost", $"must be above 0 and at most {Field.Largest}, not {Cost}");
        }

        if (FailureCost is not (null or (>= 0 and <= Field.Largest)))
        {
            faults.Add("failureCost", $"must be from 0 to {Field.Largest}, not {FailureCost}");
        }

        faults.ThrowIfAny();
    }
}

public static class AgeUnits
{
    public const string Days = "days";
    public const string Km = "km";
    public const string Miles = "miles";

    /// <summary>Engine hours.</summary>
    public const string Hours = "hours";

    public static IReadOnlyList<string> All { get; } = [Days, Km, Miles, Hours];
}
