namespace Replan.Scheduling;

/// <summary>What is known of a row of a plan. A row that is still to come has no state.</summary>
public enum WorkState
{
    /// <summary>Its start has passed with no report, so it is only presumed.</summary>
    Unconfirmed,

    /// <summary>It was reported started, and not completed.</summary>
    Started,

    /// <summary>It was reported completed.</summary>
    Done,
}
