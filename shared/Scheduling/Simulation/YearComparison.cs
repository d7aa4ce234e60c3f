namespace Replan.Scheduling;

/// <summary>
/// What a simulated year comes to under each policy. Every policy meets the same lives of the same
/// parts.
/// </summary>
/// <param name="Policies">The re-planner first.</param>
/// <param name="Savings">One for each of the other policies.</param>
/// <param name="Assumptions">Sentences to show beside the figures.</param>
public sealed record YearComparison(
    int Days,
    int Runs,
    int Seed,
    IReadOnlyList<PolicyOutcome> Policies,
    IReadOnlyList<PolicySaving> Savings,
    IReadOnlyList<string> Assumptions)
{
    public string? Currency { get; init; }
}

/// <summary>The means over all runs of one policy.</summary>
/// <param name="Policy">One of the constants here.</param>
/// <param name="Cost">Money: setups, repairs, downtime and failures.</param>
/// <param name="Shortfall">Vehicle-days by which demands are missed.</param>
public sealed record PolicyOutcome(
    string Policy,
    Estimate Cost,
    Estimate DaysOffRoad,
    Estimate Failures,
    Estimate MissedDeadlines,
    Estimate Shortfall)
{
    public const string Replan = "replan";
    public const string DueDay = "due-day";
    public const string RunToFailure = "run-to-failure";
}

/// <summary>
/// Another policy's figures less the re-planner's, run by run. Above 0, the re-planner does better.
/// </summary>
public sealed record PolicySaving(
    string Against,
    Estimate Cost,
    Estimate DaysOffRoad,
    Estimate Failures,
    Estimate MissedDeadlines,
    Estimate Shortfall);
