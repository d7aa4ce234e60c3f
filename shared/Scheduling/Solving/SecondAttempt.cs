namespace Replan.Scheduling;

/// <summary>
/// A small problem always gets a plan. On a busy machine, a short time limit can pass before the
/// search has had the processor at all; it then runs again, limited by work and not by the clock.
/// </summary>
internal static class SecondAttempt
{
    private const int MostTasks = 500;

    /// <summary>About 50 milliseconds of an idle core.</summary>
    private const double Work = 50;

    /// <summary>The settings to run again with; null when the first result stands.</summary>
    public static SearchSettings? After(
        Result first,
        SearchSettings settings,
        Scenario scenario,
        SolveOptions options,
        SolveControl? control)
    {
        var wasStarved = first.Status == SolveStatus.Unknown
            && options.Work is null
            && settings.Budget.IsOver
            && settings.Budget.Spent < Work;
        var isOwed = settings.Method.Name == Method.DefaultName
            && scenario.Outline.Tasks.Count <= MostTasks;
        if (!wasStarved || !isOwed) return null;
        return new SearchSettings(scenario, options with { Seconds = null, Work = Work }, control);
    }
}
