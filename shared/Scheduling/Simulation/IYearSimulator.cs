namespace Replan.Scheduling;

/// <summary>
/// A kind that can live through a year with the re-planner in the loop, and compare it with simpler
/// policies.
/// </summary>
public interface IYearSimulator
{
    /// <summary>
    /// The same scenario, options and seed give the same answer, on any number of threads.
    /// </summary>
    /// <exception cref="BadInputException">An option is wrong.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    YearComparison SimulateYear(Scenario scenario, YearOptions options, CancellationToken cancel);
}
