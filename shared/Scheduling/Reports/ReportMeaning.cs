namespace Replan.Scheduling;

/// <summary>
/// What a report was taken to mean when it was accepted. Stored with the report, it lets any later
/// release fold it in the same sense, without judging it again.
/// </summary>
/// <param name="Rules">The version of the rules that accepted it.</param>
/// <param name="At">Its time, in periods.</param>
/// <param name="Task">
/// The exact task that it is about, which it may have named loosely or not at all.
/// </param>
/// <param name="IsDay">Its time was given as a date, and not as a number.</param>
public sealed record ReportMeaning(int Rules, double At, string? Task = null, bool IsDay = false)
{
    /// <summary>The rules of release 0.1.0, which stored no meaning.</summary>
    public const int FirstRules = 1;

    /// <summary>
    /// Raised whenever a report that was accepted before would now mean something else.
    /// </summary>
    public const int CurrentRules = 2;
}
