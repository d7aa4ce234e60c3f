namespace Replan.Scheduling;

public enum WorkStage
{
    /// <summary>It is free to be planned.</summary>
    ToCome,

    /// <summary>The published plan has it begun, and no report says otherwise.</summary>
    Presumed,
    Started,
    Done,
}

/// <summary>How far one piece of work has got.</summary>
/// <param name="Row">The row that every new plan must have; null for work that is to come.</param>
/// <param name="Report">The report on whose word it is started or done.</param>
public sealed record WorkStatus(
    WorkItem Work, WorkStage Stage, Assignment? Row = null, string? Report = null)
{
    /// <summary>
    /// Why work that had begun, or was presumed to have, is planned again in whole or in part.
    /// </summary>
    public Setback? Setback { get; init; }

    public bool IsReported => Stage is WorkStage.Started or WorkStage.Done;
}

public enum SetbackType
{
    /// <summary>Its row stood on a report that has been retracted.</summary>
    Withdrawn,

    /// <summary>
    /// It was reported missed, or news of its task or resource shows that it did not happen.
    /// </summary>
    Contradicted,

    /// <summary>Nobody confirmed it in time.</summary>
    Lapsed,

    /// <summary>Its resource went down under it.</summary>
    Interrupted,

    /// <summary>
    /// Other work had its resource or asset, or work that comes before it was not over.
    /// </summary>
    Displaced,
}

/// <param name="Cause">
/// In a planner's words, with the report behind it. Null leaves that to the causes of change.
/// </param>
public sealed record Setback(SetbackType Type, string? Cause = null);
