namespace Replan.Scheduling;

/// <summary>
/// What a problem says of one task, for the people who do the work and answer for it.
/// </summary>
public sealed record TaskTerms
{
    /// <summary>
    /// The vehicle, unit or job. A task that names one is listed even while no plan has it.
    /// </summary>
    public string? Asset { get; init; }

    /// <summary>
    /// What the work is called, without its asset or the number of its occurrence.
    /// </summary>
    public string? Name { get; init; }

    public double? Due { get; init; }

    public DueRule DueRule { get; init; }

    public double? Deadline { get; init; }

    /// <summary>What it is expected to cost, in money.</summary>
    public double? Cost { get; init; }

    /// <summary>The task as part of which this one is done.</summary>
    public string? IncludedIn { get; init; }

    /// <summary>
    /// The last reading of each of the asset's meters, by the field in which a report gives one.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Meters { get; init; }

    /// <summary>Null for work that has no due time.</summary>
    public bool? IsOnTime(double start, double end)
    {
        if (Due is not { } due) return null;
        var time = DueRule switch
        {
            DueRule.End => end,
            DueRule.PeriodOfStart => Math.Floor(start + Assignment.Tolerance),
            _ => start,
        };
        return time <= due + Assignment.Tolerance;
    }
}

/// <summary>What must come no later than a task's due time.</summary>
public enum DueRule
{
    Start,

    /// <summary>The work may start at any moment of the period in which it is due.</summary>
    PeriodOfStart,
    End,
}

/// <summary>Finds the terms of a task; null where the problem gives none.</summary>
/// <param name="resource">Where it is planned, on which its cost may depend.</param>
public delegate TaskTerms? TaskTermsLookup(string task, string? resource);

/// <summary>In what a problem's times, money and distances are shown to people.</summary>
/// <param name="Distance"><c>km</c> or <c>miles</c>, for a kind that has odometers.</param>
public sealed record DisplayUnits(
    bool HasWholePeriods, string? Currency = null, string? Distance = null);
