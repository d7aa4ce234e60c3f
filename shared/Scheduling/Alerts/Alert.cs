namespace Replan.Scheduling;

/// <summary>
/// Something that people should act on. There is at most one for each task and type.
/// </summary>
/// <param name="Type">One of <see cref="AlertType"/>.</param>
/// <param name="Task">Null for a query that is about no one task.</param>
public sealed record Alert(string Type, string? Task, string Message);

/// <summary>The types of alert in the contract.</summary>
public static class AlertType
{
    public const string DeadlineMissed = "deadline-missed";
    public const string DeadlineAtRisk = "deadline-at-risk";
    public const string Overdue = "overdue";
    public const string Unconfirmed = "unconfirmed";
    public const string Query = "query";

    /// <summary>The most urgent first.</summary>
    public static IReadOnlyList<string> All { get; } =
        [DeadlineMissed, DeadlineAtRisk, Overdue, Unconfirmed, Query];
}
